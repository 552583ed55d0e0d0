"""Mistakes in a convolution or a correlation."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Literal

import numpy as np

from ntt._base.math.sizes import power_of_two_at_least
from ntt._base.types import Array
from ntt._check.causes import estimates, factors
from ntt._check.causes.estimates import negated_indices
from ntt._check.causes.evidence import Evidence, Suspect, each, origins
from ntt._check.convolutions import Convolution, Correlation

_SPOILT = 1e-4, 2e-2  # shares of the largest error that stand out from fine and from coarse noise


def _full(problem: Convolution, evidence: Evidence) -> Array:
    if problem.mode == "full":
        return evidence.truth
    a, b = estimates.factors_of(problem, *evidence.operands)
    return estimates.full_convolution(a, b, problem.axes)


def correlated(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """A correlation reverses its second operand. Most libraries also conjugate it."""
    if isinstance(problem, Correlation):
        return
    (a, b), axes, is_cyclic = evidence.operands, problem.axes, problem.mode == "cyclic"

    def of_a_with(second: Array) -> Array:
        values = evidence.with_operand("b", np.flip(second, axes))
        return np.roll(values, [1 - n for _, n in problem.pairs], axes) if is_cyclic else values

    def other_way_round(values: Array) -> Array:
        return negated_indices(values, axes) if is_cyclic else np.flip(values, axes)

    def suspect(first: str, second: str, undo: str, values: Array) -> Suspect:
        what = f"this is the correlation of {first} with {second}"
        return [f"{what}, so {undo} {second} to get a convolution"], values

    plain = with_conjugate = of_a_with(b)
    yield suspect("a", "b", "reverse", plain)
    yield suspect("b", "a", "reverse", other_way_round(plain))
    if np.iscomplexobj(b):
        with_conjugate = of_a_with(b.conj())
        yield suspect("a", "b", "reverse and conjugate", with_conjugate)
    if np.iscomplexobj(a):
        yield suspect("b", "a", "reverse and conjugate", other_way_round(with_conjugate.conj()))


def not_correlated(problem: Correlation, evidence: Evidence) -> Iterator[Suspect]:
    (a, b), axes = evidence.operands, problem.axes
    clause = "the lags are reversed: this is the correlation of b with a, so swap them"
    yield [clause], np.flip(evidence.truth, axes).conj()
    undo = "reverse and conjugate" if np.iscomplexobj(b) else "reverse"
    clause = f"this is the convolution of a with b, so {undo} b to get a correlation"
    yield from evidence.of(clause, Convolution(problem.operands, axes, problem.mode))
    if np.iscomplexobj(a) or np.iscomplexobj(b):
        unconjugated = evidence.with_operand("b", b.conj())
        yield ["b was not conjugated"], unconjugated
        yield ["a was conjugated in place of b"], evidence.truth.conj()
        yield ["b was conjugated, but not reversed"], evidence.with_operand("b", np.flip(b, axes))


def shifted(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """Another window of the full convolution, or the right one rotated."""
    full = evidence.truth if problem.mode == "cyclic" else _full(problem, evidence)
    shape, axes, starts = evidence.result.shape, problem.axes, problem.starts
    halves = [[sign * (shape[axis] // 2) for axis in axes] for sign in (1, -1)]
    found = (
        np.subtract(starts, origin[list(axes)]).tolist()
        for origin in origins(evidence.result, full)
    )
    for shifts in itertools.chain(halves, found):
        if not any(shifts):
            continue
        values = full
        for axis, start, shift in zip(axes, starts, shifts):
            indices = (np.arange(shape[axis]) + start - shift) % full.shape[axis]
            values = values.take(indices, axis)
        sizes = [full.shape[axis] for axis in axes]
        least = [(shift + size // 2) % size - size // 2 for shift, size in zip(shifts, sizes)]
        clause = f"the entries are shifted by {each(least)}"
        yield [clause], values
        yield [clause], np.roll(evidence.truth, shifts, axes)
        yield [clause], np.where(evidence.result == 0, 0, values)  # with zeros shifted in


def wrapped_ends(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """Cyclic convolutions, cut to the window or from 0 on, and repeated or padded with zeros."""
    result, axes, full = evidence.result, problem.axes, _full(problem, evidence)
    needed, longer = [m + n - 1 for m, n in problem.pairs], [max(pair) for pair in problem.pairs]
    guesses = {tuple(longer), tuple(map(power_of_two_at_least, longer))}
    guesses.add(tuple(result.shape[axis] for axis in axes))
    advice = f"so pad both inputs with zeros to at least {each(needed)}"
    if problem.mode == "cyclic":
        advice = f"but the period is {each(longer)}, so do not pad"
    for origin in {tuple(problem.starts), (0,) * len(axes)}:
        for periods in sorted(guesses | _visible_periods(result, full, axes, origin)):
            if min(periods) < 1 or all(p >= size for p, size in zip(periods, needed)):
                continue
            what = f"the ends wrap around, as in a cyclic convolution of length {each(periods)}"
            for repeat in True, False:
                values = full
                for axis, period, start in zip(axes, periods, origin):
                    values = _cyclic(values, axis, period, start, result.shape[axis], repeat)
                yield [f"{what}, {advice}"], values


def unwrapped_ends(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    if problem.mode != "cyclic":
        return
    full, shape = _full(problem, evidence), evidence.result.shape
    head = full[tuple(map(slice, shape))]
    yield ["the ends do not wrap around: this is the start of the linear convolution"], head
    if len(problem.axes) == 1:
        clause = "the ends wrap around with the opposite sign, as in a negacyclic convolution"
        yield [clause], 2 * head - evidence.truth
    centred = Convolution(problem.operands, problem.axes, "same")
    yield from evidence.of("the ends do not wrap around: this is the mode 'same'", centred)


def lost_terms(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """A loop that starts late or stops early. A full convolution shows any lost terms by itself."""
    for name, x in zip(evidence.names, evidence.operands) if len(problem.axes) == 1 else ():
        for end, k in ("first", 0), ("last", -1):
            shorter = x.copy()
            np.moveaxis(shorter, problem.axes[0], 0)[k] = 0
            yield [f"the {end} term of {name} is lost"], evidence.with_operand(name, shorter)


def wrong_padding(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """A filter of images may continue its input in some way, where a convolution has zeros."""
    (a, b), axes = estimates.factors_of(problem, *evidence.operands), problem.axes
    if problem.mode not in ("same", "causal"):
        return
    margins = [b.shape[axis] - 1 if axis in axes else 0 for axis in range(a.ndim)]
    ways: list[Literal["edge", "reflect", "symmetric"]] = ["edge", "reflect", "symmetric"]
    for way in ways:
        values = estimates.full_convolution(np.pad(a, np.c_[margins, margins], way), b, axes)
        for axis, start in zip(axes, problem.starts):
            values = values.take(np.arange(a.shape[axis]) + start + margins[axis], axis)
        yield [f"a was continued as by np.pad(mode={way!r}), not with zeros"], values


def wrong_products(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """A complex product takes four real ones."""
    a, b = evidence.operands
    if np.iscomplexobj(a) and np.iscomplexobj(b):
        real, imaginary = (
            estimates.answer(problem, part(a), part(b)) for part in (np.real, np.imag)
        )
        yield (
            ["the real parts and the imaginary parts were multiplied apart"],
            real + 1j * imaginary,
        )
        clause = "the product of the imaginary parts has the wrong sign"
        yield [clause], evidence.truth + 2 * (real - evidence.truth.real)


def overlaps(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """In overlap-add, the product of each block has a tail that reaches into the next ones."""
    if len(problem.axes) > 1 or problem.mode == "cyclic":
        return
    (axis,), (start,) = problem.axes, problem.starts
    rows = (np.moveaxis(x, axis, -1) for x in estimates.factors_of(problem, *evidence.operands))
    taps, signal = sorted(rows, key=lambda x: x.shape[-1])
    result, truth = (np.moveaxis(x, axis, -1) for x in (evidence.result, evidence.truth))
    errors = abs(result - truth).reshape(-1, result.shape[-1]).max(axis=0)
    wrong = start + np.flatnonzero(errors > _SPOILT[0] * errors.max())
    runs = wrong[np.diff(wrong, prepend=-2) > 1][:3].tolist()
    for length in sorted({*runs[:2], *np.diff(runs[1:]).tolist()} & {*range(2, signal.shape[-1])}):
        if taps.shape[-1] > 8 * length:
            continue  # the blocks' products would be far larger than the result
        blocks = estimates.in_blocks(signal, length)
        pieces = estimates.full_convolution(blocks, taps[..., None, :], (signal.ndim,))
        fates = {
            "is dropped or overwritten, not added to the next": pieces[..., :length],
            "wraps around to its start, so pad the blocks": estimates.folded(pieces, -1, length),
        }
        for fate, heads in fates.items():
            values = result + 0 * truth  # how the last block ends is left open
            known = heads.reshape(*heads.shape[:-2], -1)[..., start : signal.shape[-1]]
            values[..., : known.shape[-1]] = known[..., : values.shape[-1]]
            clause = f"in overlap-add with blocks of {length} terms, the tail of each block {fate}"
            yield [clause], np.moveaxis(values, -1, axis)


def truncated_products(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """In fixed point, a shift after each product loses half a step on average."""
    if not evidence.precision.is_fixed or any(len(x) > 1 for x in problem.factors):
        return
    counts = estimates.answer(problem, *(np.asarray(x != 0, float) for x in evidence.operands))
    clause = "each product was truncated before the sum, so round it, or sum in a wider accumulator"
    values = evidence.truth - counts * evidence.precision.step / 2 * evidence.one
    # With another factor, a fraction of this loss would mimic one truncation of the whole sum.
    if np.abs(factors.fitted(evidence.result, values) - 1) < 0.25:
        yield [clause], values


def _visible_periods(
    result: Array, full: Array, axes: tuple[int, ...], starts: tuple[int, ...]
) -> set[tuple[int, ...]]:
    """With the period p, the last len(full) - p terms spoil the first, and zeros may follow p."""
    window = full
    for axis, start in zip(axes, starts):
        window = window.take(np.arange(start, start + result.shape[axis]), axis)
    errors = abs(result - window)

    def leading(flags: Array) -> list[int]:
        """For each axis, how many places at its start have a flag."""
        others = [tuple(i for i in range(result.ndim) if i != axis) for axis in axes]
        return [int(flags.any(each).argmin()) for each in others]

    periods = set()
    for share in _SPOILT:
        spoilt = zip(axes, starts, leading(errors > share * errors.max()))
        periods.add(tuple(full.shape[axis] - start - count for axis, start, count in spoilt))
    if (filled := np.argwhere(result)).size:
        ends = filled.max(axis=0)[list(axes)] + 1
        periods.add(tuple((ends + starts).tolist()))
    return periods


def _cyclic(values: Array, axis: int, period: int, start: int, size: int, repeat: bool) -> Array:
    indices = np.arange(start, start + size)
    out = estimates.folded(values, axis, period).take(indices % period, axis)
    if not repeat:
        np.moveaxis(out, axis, 0)[indices >= period] = 0
    return out
