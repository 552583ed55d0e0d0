"""Mistakes in a convolution or a correlation."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from ntt._base.types import Array
from ntt._check import fixed
from ntt._check.causes import factors
from ntt._check.causes.evidence import Evidence, Suspect, each
from ntt._check.causes.spectra import negated_indices
from ntt._check.convolutions import Convolution, Correlation, conjugated, reversed_along
from ntt._math.sizes import ceil_div, power_of_two_at_least

_ROUNDING_AT_MOST = 1e-6  # the relative error of single precision, with room to spare
_SPOILT = 1e-4, 2e-2  # shares of the largest error that stand out from fine and from coarse noise


def _may_be_rearranged(evidence: Evidence) -> bool:
    """Whether it is worth another convolution, or a search through the full one."""
    assert evidence.comparison is not None
    return evidence.comparison.relative_error > _ROUNDING_AT_MOST


def correlated(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """A correlation reverses its second operand. Most libraries also conjugate it."""
    if isinstance(problem, Correlation) or not _may_be_rearranged(evidence):
        return
    (a, b), axes, is_cyclic = problem.factors, problem.axes, problem.mode == "cyclic"

    def of_a_with(second: Array) -> Array:
        values = evidence.doubles(problem.on(a, reversed_along(second, axes)).reference.values)
        return np.roll(values, [1 - n for _, n in problem.pairs], axes) if is_cyclic else values

    def other_way_round(values: Array) -> Array:
        return negated_indices(values, axes) if is_cyclic else np.flip(values, axes)

    def suspect(first: str, second: str, undo: str, values: Array) -> Suspect:
        what = f"this is the correlation of {first} with {second}"
        return [f"{what}, so {undo} {second} to get a convolution"], values

    plain = with_conjugate = of_a_with(b)
    yield suspect("a", "b", "reverse", plain)
    yield suspect("b", "a", "reverse", other_way_round(plain))
    if len(b) == 2:
        with_conjugate = of_a_with(conjugated(b))
        yield suspect("a", "b", "reverse and conjugate", with_conjugate)
    if len(a) == 2:
        yield suspect("b", "a", "reverse and conjugate", other_way_round(with_conjugate.conj()))


def not_correlated(problem: Correlation, evidence: Evidence) -> Iterator[Suspect]:
    if not _may_be_rearranged(evidence):
        return
    (a, b), axes = (operand.parts for operand in problem.operands), problem.axes
    clause = "the lags are reversed: this is the correlation of b with a, so swap them"
    yield [clause], np.flip(evidence.truth, axes).conj()
    undo = "reverse and conjugate" if len(b) == 2 else "reverse"
    clause = f"this is the convolution of a with b, so {undo} b to get a correlation"
    yield from evidence.of(clause, Convolution(problem.operands, axes, problem.mode))
    if len(b) == 2:
        yield from evidence.of("b was not conjugated", problem.on(a, conjugated(b)))
        unreversed = problem.on(a, reversed_along(b, axes))
        yield from evidence.of("b was conjugated, but not reversed", unreversed)


def shifted(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """Another window of the full convolution, or the right one rotated."""
    is_cyclic = problem.mode == "cyclic"
    if not _may_be_rearranged(evidence) or problem.full is None:
        return
    full = evidence.truth if is_cyclic else evidence.doubles(problem.full)
    shape, axes, starts = evidence.result.shape, problem.axes, problem.starts
    halves = [[sign * (shape[axis] // 2) for axis in axes] for sign in (1, -1)]
    found = (np.subtract(starts, origin[list(axes)]).tolist() for origin in evidence.origins(full))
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


def wrapped_ends(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """Cyclic convolutions, cut to the window or from 0 on, and repeated or padded with zeros."""
    if problem.full is None:
        return
    result, axes, full = evidence.result, problem.axes, evidence.doubles(problem.full)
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
    if problem.mode != "cyclic" or problem.full is None:
        return
    full, shape = evidence.doubles(problem.full), evidence.result.shape
    head = full[tuple(map(slice, shape))]
    yield ["the ends do not wrap around: this is the start of the linear convolution"], head
    if len(problem.axes) == 1:
        clause = "the ends wrap around with the opposite sign, as in a negacyclic convolution"
        yield [clause], 2 * head - evidence.truth
    centred = Convolution(problem.operands, problem.axes, "same")
    yield from evidence.of("the ends do not wrap around: this is the mode 'same'", centred)


def truncated_products(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """In fixed point, a shift after each product loses half a step on average."""
    if not evidence.precision.is_fixed or any(len(x) > 1 for x in problem.factors):
        return
    present = [np.asarray(operand.parts != 0, np.int64) for operand in problem.operands]
    counts = problem.on(*present).reference.values
    half_steps = fixed.Fixed(
        counts.limbs, counts.exponent - evidence.precision.digits - 1, counts.bits
    )
    clause = "each product was truncated before the sum, so round it, or sum in a wider accumulator"
    values = evidence.truth - evidence.doubles(half_steps)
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
    moved = np.moveaxis(values, axis, 0)
    folded = np.zeros((ceil_div(len(moved), period) * period, *moved.shape[1:]), moved.dtype)
    folded[: len(moved)] = moved
    indices = np.arange(start, start + size)
    out: Array = folded.reshape(-1, period, *moved.shape[1:]).sum(axis=0)[indices % period]
    if not repeat:
        out[indices >= period] = 0
    return np.moveaxis(out, 0, axis)
