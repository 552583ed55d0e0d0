"""Mistakes in a transform: its sign, its padding and the weights of its ends."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator

import numpy as np

from ntt._base.math.sizes import power_of_two_at_least
from ntt._check.causes import estimates
from ntt._check.causes.estimates import negated_indices
from ntt._check.causes.evidence import Evidence, Side, Suspect, each
from ntt._check.comparison import l2_norm
from ntt._check.cosines import Mirrored
from ntt._check.transforms import Fourier, RealInverse, Transform

_OPPOSITE = "the exponent has the opposite sign"
_FATES = {
    1: "",
    2: "doubled",
    0: "lost",
    0.5: "halved",
    -1: "negated",
    math.sqrt(2): "sqrt(2) times too large",
    math.sqrt(0.5): "sqrt(2) times too small",
}


def opposite_sign(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    truth, axes = evidence.truth, problem.axes
    values = negated_indices(truth, axes)
    if isinstance(problem, Fourier) and problem.layout is not None:
        values = estimates.stored(problem, estimates.unstored(problem, truth).conj())
        axes = axes[:-1]
    yield [f"{_OPPOSITE}, as in the other direction"], values
    for axis in axes if len(problem.axes) > 1 else ():
        yield [f"{_OPPOSITE} along axis {axis}"], negated_indices(truth, (axis,))


def padded(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """Zeros make the length a power of two, but they also move every bin."""
    (x,), lengths = evidence.operands, tuple(map(power_of_two_at_least, problem.periods))
    if lengths != problem.periods and problem.layout in (None, "complex"):
        added = dict(zip(problem.axes, np.subtract(lengths, problem.periods)))
        longer = np.pad(x, [(0, added.get(axis, 0)) for axis in range(x.ndim)])
        values = estimates.answer(problem, longer)
        clause = f"x was padded with zeros to {each(lengths)} terms, which gives other frequencies"
        yield [clause], values
        yield [f"{clause}, and the result was cut"], values[tuple(map(slice, problem.shape))]


def slipped_angles(problem: Mirrored, evidence: Evidence) -> Iterator[Suspect]:
    """The angle of a DCT or DST is pi (j + a)(k + b) / m, for the term j and the value k."""
    (x,), (terms, values, extra) = evidence.operands, problem.definition
    a, b = terms.start / terms.stride, values.start / values.stride
    slips = [(step, 0, 0) for step in (-1, -0.5, 0.5, 1)] + [
        (0, step, 0) for step in (-1, -0.5, 0.5, 1)
    ]
    slips += [(-1, -1, 0), (0, 0, -2), (0, 0, 2)]

    def angle(term: float, value: float, longer: int) -> str:
        return f"pi (j{a + term:+g})(k{b + value:+g})/(n{extra + longer // 2:+d})"

    for slip in slips if min(x.shape[axis] for axis in problem.axes) > 3 else ():
        made = x
        for axis in problem.axes:
            made = estimates.mirrored(problem, made, axis, *slip)
        clause = f"the angle for the term j and the value k is {angle(*slip)}, not {angle(0, 0, 0)}"
        yield [re.sub(r"\((\w)\+0\)", r"\1", clause)], made


def ends(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    """The first and last entries have weights of their own in many transforms, and in loops."""
    choices = {problem.axes: ""}
    if len(problem.axes) > 1:
        choices = {(axis,): f" along axis {axis}" for axis in problem.axes}
        choices[problem.axes] = " along each axis"
    for side, (axes, where) in itertools.product(evidence.sides, choices.items()):
        names = _names_of_ends(problem, side, axes[-1])
        weights = _weights(side, axes[-1], list(names))
        wrong = [k for k in names if weights[k] != 1]
        for chosen in itertools.chain(*(itertools.combinations(wrong, count) for count in (1, 2))):
            values = side.expected.copy()
            for axis, k in itertools.product(axes, chosen):
                place = -1 if k == side.seen.shape[axes[-1]] - 1 else k
                np.moveaxis(values, axis, 0)[place % values.shape[axis]] *= weights[k]
            fates = {names[k]: weights[k] for k in chosen}
            yield [_ends_clause(fates) + where], side.onward(values)


def _names_of_ends(problem: Transform, side: Side, axis: int) -> dict[int, str]:
    """A bin that is its own mirror image is DC or Nyquist."""
    n, period = side.seen.shape[axis], problem.periods[problem.axes.index(axis)]
    noun = "term of x" if side.is_input else "value"
    names = {0: f"first {noun}", n - 1: f"last {noun}"}
    is_spectrum, unpaired = side.is_input == problem.inverse, [0, period // 2][: 2 - period % 2]
    if isinstance(problem, Mirrored):
        terms, values, _ = problem.definition
        unpaired = np.flatnonzero(
            (terms if side.is_input else values).on_a_mirror(n, period)
        ).tolist()
        is_spectrum |= problem.type != 1
    if is_spectrum:
        names.update({k: "Nyquist bin" if k else "DC bin" for k in unpaired})
    return names


def _weights(side: Side, axis: int, places: list[int]) -> dict[int, float]:
    """For each place, the usual weight that is nearest to its own, relative to the other places."""
    seen, expected = (np.moveaxis(x, axis, 0) for x in (side.seen, side.expected))
    inner_seen, inner = (np.delete(x, places, axis=0) for x in (seen, expected))
    gains = (inner.conj() * inner_seen).sum(axis=0) / np.square(abs(inner)).sum(axis=0)
    gains = np.where(np.isfinite(gains), gains, 1)

    def nearest(k: int) -> float:
        return min(_FATES, key=lambda weight: l2_norm(seen[k] - weight * gains * expected[k]))

    return {k: nearest(k) for k in places}


def _ends_clause(weights: dict[str, float]) -> str:
    if list(weights) == ["DC bin", "Nyquist bin"] and len(set(weights.values())) == 1:
        return f"the DC and Nyquist bins are {_FATES[weights['DC bin']]}"
    clause = " and ".join(f"the {name} is {_FATES[weight]}" for name, weight in weights.items())
    is_swap = len(weights) == 2 and min(weights.values()) > 0
    is_swap = is_swap and math.isclose(math.prod(weights.values()), 1)
    return f"the wrong end is scaled: {clause}" if is_swap else clause


def imaginary_ends(problem: RealInverse, evidence: Evidence) -> Iterator[Suspect]:
    """The DC and Nyquist bins of a real signal are real, so an inverse must ignore the rest.

    If it does not, each imaginary part goes into one of those two bins, with some sign.
    """
    (x,), axis, n = evidence.operands, problem.axes[-1], problem.n
    gain = math.prod(problem.periods) ** -problem.power
    spectrum = gain * np.fft.ifftn(x, axes=problem.axes[:-1], norm="forward")
    bins = {"DC": 0, "Nyquist": n // 2} if n % 2 == 0 else {"DC": 0}
    junk = {name: spectrum.take([k], axis).imag for name, k in bins.items()}
    signs = (-1) ** np.arange(n).reshape(n, *[1] * (x.ndim - 1 - axis))
    waves = [signs**0, signs][: len(bins)]
    errors = evidence.result - evidence.truth
    leaks = [(errors * wave).mean(axis, keepdims=True) for wave in waves]
    for names in itertools.chain(*(itertools.combinations(junk, count) for count in (1, 2))):
        values = evidence.truth
        choices = itertools.product([0, 1, -1, 1j, -1j, 2, -2], repeat=len(names))
        mixes = [sum(w * junk[name] for w, name in zip(weights, names)) for weights in choices]
        for wave, leak in zip(waves, leaks):
            values = values + wave * mixes[np.argmin([l2_norm(leak - mix) for mix in mixes])]
        what = f"part of the {names[0]} bin was"
        if len(names) > 1:
            what = "parts of the DC and Nyquist bins were"
        yield [f"the imaginary {what} used, which an inverse real transform must ignore"], values
