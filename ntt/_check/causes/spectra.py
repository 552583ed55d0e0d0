"""Mistakes in a transform whose values follow from the right ones."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ntt._base.types import Array
from ntt._check import inputs
from ntt._check.causes.evidence import Evidence, Suspect, each
from ntt._check.cosines import Mirrored
from ntt._check.transforms import Fourier, RealInverse, Transform
from ntt._math.cooley_tukey import bit_reversal
from ntt._math.sizes import is_power_of_two

_OPPOSITE = "the exponent has the opposite sign, as in the other direction"
_FATES = {"doubled": 2, "lost": 0, "halved": 0.5}
_FATES_AT_A_MIRROR = {"sqrt(2) times too large": 2**0.5, "sqrt(2) times too small": 2**-0.5}


def opposite_sign(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    yield [_OPPOSITE], _opposite(problem, evidence)
    if len(problem.axes) > 1:
        is_half = isinstance(problem, Fourier) and problem.layout is not None
        for axis in problem.axes[:-1] if is_half else problem.axes:
            clause = f"the exponent has the opposite sign along axis {axis}"
            yield [clause], negated_indices(evidence.truth, (axis,))


def _opposite(problem: Transform, evidence: Evidence) -> Array:
    if isinstance(problem, Fourier) and problem.layout is not None:
        return _stored(problem, _spectrum(problem, evidence).conj())
    return negated_indices(evidence.truth, problem.axes)


def negated_indices(values: Array, axes: tuple[int, ...]) -> Array:
    return np.roll(np.flip(values, axes), 1, axes)


def _spectrum(problem: Fourier, evidence: Evidence) -> Array:
    is_plain = problem.layout in (None, "complex")
    return evidence.truth if is_plain else evidence.doubles(problem.spectrum.values)


def _stored(problem: Fourier, spectrum: Array) -> Array:
    return inputs.joined(problem.stored(inputs.parted(spectrum)))


def mishandled_input(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    if problem.layout is not None:
        return
    of_conjugate = _opposite(problem, evidence).conj()  # the transform of conj(x)
    yield ["the real and imaginary parts of x are swapped"], 1j * of_conjugate
    if len(problem.x.parts) == 2:
        yield ["x was conjugated"], of_conjugate
        yield ["the imaginary parts of x were dropped"], (evidence.truth + of_conjugate) / 2


def reordered(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """Along all axes or one of them, and with either sign of the exponent."""
    choices = {problem.axes: ""}
    if len(problem.axes) > 1:
        choices.update({(axis,): f" along axis {axis}" for axis in problem.axes})
    for clauses, values in ([], evidence.truth), ([_OPPOSITE], _opposite(problem, evidence)):
        for axes, where in choices.items():
            for clause, moved in _usual_orders(values, axes):
                yield [*clauses, f"the order{where} is {clause}"], moved
        sizes = np.array([values.shape[axis] for axis in problem.axes])
        for origin in evidence.origins(values):
            shifts = (sizes // 2 - origin[list(problem.axes)]) % sizes - sizes // 2
            if shifts.any():
                clause = f"the order is shifted by {each(shifts)}"
                yield [*clauses, clause], np.roll(values, tuple(shifts), problem.axes)


def _usual_orders(values: Array, axes: tuple[int, ...]) -> Iterator[tuple[str, Array]]:
    sizes = [values.shape[axis] for axis in axes]
    for name, sign in ("fftshift", 1), ("ifftshift", -1):
        yield f"shifted, as by {name}", np.roll(values, [sign * (n // 2) for n in sizes], axes)
    if all(map(is_power_of_two, sizes)):
        for axis, n in zip(axes, sizes):
            values = values.take(bit_reversal(n), axis)
        yield "bit-reversed", values


def end_bins(problem: Fourier | RealInverse, evidence: Evidence) -> Iterator[Suspect]:
    """The bins at 0 and at n/2 have no partner, so real transforms treat them apart."""
    axis, period = problem.axes[-1], problem.periods[-1]
    places = {"DC": 0, "Nyquist": period // 2} if period % 2 == 0 else {"DC": 0}
    if isinstance(problem, RealInverse) or problem.inverse:
        shares = {name: _of_one_term(problem, evidence, k) for name, k in places.items()}
        yield from _reweighted(evidence, shares, "bin", _FATES)
        return
    spectrum = _spectrum(problem, evidence)
    shares = {name: _stored(problem, _only(spectrum, (axis,), k)) for name, k in places.items()}
    yield from _reweighted(evidence, shares, "bin", _FATES)
    if len(problem.axes) > 1:
        origin = {"DC": _only(spectrum, problem.axes, 0)}
        yield from _reweighted(evidence, origin, "bin, at index 0 of every axis,", _FATES)


def mirrored_ends(problem: Mirrored, evidence: Evidence) -> Iterator[Suspect]:
    """Likewise the places on a mirror. A DCT of type 1 has them on both sides."""
    if len(problem.axes) > 1:
        return
    (period,), fates = problem.periods, {**_FATES, **_FATES_AT_A_MIRROR}
    terms, values = (
        np.flatnonzero(places.on_a_mirror(problem.n, period)).tolist()
        for places in (problem.definition.terms, problem.definition.values)
    )
    shares = {"Nyquist" if k else "DC": _only(evidence.truth, problem.axes, k) for k in values}
    yield from _reweighted(evidence, shares, "bin", fates)
    first, last, noun = ("first", "last", "term") if values else ("DC", "Nyquist", "bin")
    shares = {last if k else first: _of_one_term(problem, evidence, k) for k in terms}
    yield from _reweighted(evidence, shares, noun, fates)


def _reweighted(
    evidence: Evidence, shares: dict[str, Array], noun: str, fates: dict[str, float]
) -> Iterator[Suspect]:
    """The truth, with another weight on one of its shares or on both."""
    subjects = {f"the {name} {noun} is": share for name, share in shares.items()}
    if len(shares) == 2:
        subjects[f"the {' and '.join(shares)} {noun}s are"] = np.add(*shares.values())
    for subject, share in subjects.items():
        for fate, weight in fates.items():
            yield [f"{subject} {fate}"], evidence.truth + (weight - 1) * share


def _of_one_term(problem: Transform, evidence: Evidence, k: int) -> Array:
    """What the terms of x at index k of the last of the axes add to the truth."""
    alone = _only(problem.x.parts, (problem.axes[-1] + 1,), k)
    return evidence.doubles(problem.on(alone).reference.values)


def _only(values: Array, axes: tuple[int, ...], k: int) -> Array:
    """Zeros, but at the index k of these axes."""
    place = tuple(k if axis in axes else slice(None) for axis in range(values.ndim))
    out = np.zeros_like(values)
    out[place] = values[place]
    return out
