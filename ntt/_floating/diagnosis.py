"""Naming the cause of a wrong result: make each usual mistake, and see which one gives it.

Nothing here bears on the verdict, so doubles are accurate enough.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ntt._base.cache import Array
from ntt._core.plan import power_of_two_above
from ntt._core.shapes import mode_window
from ntt._floating import bounds, fixed, inputs, rounding
from ntt._floating.comparison import DOUBLE, SINGLE, Comparison
from ntt._floating.fixed import Fixed
from ntt._math.cooley_tukey import bit_reversal

# The mistakes that were made, as clauses, and the values that they give.
Suspect = tuple[list[str], Array]

_PEAKS = 6  # how many places are tried as the origin of a shifted result
_ROUNDING_AT_MOST = 1e-6  # the relative error of single precision, with room to spare


class _Evidence:
    """The result and the truth, scaled alike to about 1."""

    def __init__(self, comparison: Comparison) -> None:
        self._top = max(comparison.wide_result.top(), comparison.wide_truth.top())
        self.result = inputs.joined(comparison.wide_result.scaled(self._top))
        self.truth = inputs.joined(comparison.wide_truth.scaled(self._top))
        # A mistake explains the result if it leaves a small part of the error, and of the values.
        share = max(1e-3, 8 * float(np.finfo(comparison.dtype).eps))
        self._slack = share * min(_norm(self.result), 10 * _norm(self.result - self.truth))

    def doubles(self, values: Fixed) -> Array:
        return inputs.joined(rounding.approximate(values).scaled(self._top))

    def explain(self, suspects: Iterable[Suspect], n: int) -> str | None:
        """The first suspect that gives the result, perhaps but for a constant factor."""
        for clauses, values in suspects:
            if clauses and _norm(self.result - values) < self._slack:
                return _sentence(clauses)
            factor = complex(np.vdot(values, self.result) / np.vdot(values, values))
            if _norm(self.result - factor * values) < self._slack:
                return _sentence([*clauses, _normalisation(factor, n)])
        return None

    def origins(self, source: Array) -> Iterator[Array]:
        """Where in `source` the result may start, judging by its largest entry."""
        peak = np.unravel_index(abs(self.result).argmax(), self.result.shape)
        distances = abs(source - self.result[peak]).ravel()
        for flat in np.argpartition(distances, min(_PEAKS, source.size) - 1)[:_PEAKS]:
            yield np.subtract(np.unravel_index(flat, source.shape), peak)


def of_transform(comparison: Comparison, n: int, half: bool) -> str | None:
    """The cause of a wrong transform of length n, of which `half` may be given, as by rfft."""
    if comparison.is_rounding_in(comparison.dtype):
        return _lost_precision(comparison)
    evidence, (axis,) = _Evidence(comparison), comparison.axes
    size = evidence.truth.shape[axis]
    opposite = evidence.truth.conj() if half else evidence.truth.take(-np.arange(n), axis)
    signs: list[Suspect] = [([], evidence.truth)]
    signs.append((["the exponent has the opposite sign, as in the other direction"], opposite))

    def orders(clauses: list[str], values: Array) -> Iterator[Suspect]:
        for name, shift in ("fftshift", size // 2), ("ifftshift", -(size // 2)):
            yield [*clauses, f"the order is shifted, as by {name}"], np.roll(values, shift, axis)
        if size & (size - 1) == 0:
            yield [*clauses, "the order is bit-reversed"], values.take(bit_reversal(size), axis)
        for origin in evidence.origins(values):
            shift = (size // 2 - int(origin[axis])) % size - size // 2
            yield [*clauses, f"the order is shifted by {shift}"], np.roll(values, shift, axis)

    conjugate: Suspect = ["the values are conjugated"], evidence.truth.conj()
    real: Suspect = ["the imaginary parts were dropped"], evidence.truth.real
    suspects = itertools.chain(signs, [conjugate, real], *(orders(*sign) for sign in signs))
    return evidence.explain(suspects, n) or _lost_precision(comparison)


def of_convolution(
    comparison: Comparison, a: Array, b: Array, mode: str, whole: bool, full: Callable[[], Fixed]
) -> str | None:
    """The cause of a wrong convolution of the `Numbers.parts` a and b."""
    axes = comparison.axes
    lengths = [(a.shape[axis + 1], b.shape[axis + 1]) for axis in axes]
    cause = _overflow(comparison) if whole else None
    if cause is None and not comparison.is_rounding_in(comparison.dtype):
        evidence = _Evidence(comparison)
        everything = evidence.doubles(full())
        rearranged = comparison.relative_error > _ROUNDING_AT_MOST  # trying these costs the most
        suspects = itertools.chain(
            [([], evidence.truth)],
            _correlations(evidence, a, b, axes, mode) if rearranged else (),
            _shifts(evidence, everything, axes, lengths, mode) if rearranged else (),
            _wraps(evidence, everything, axes, lengths, mode),
        )
        cause = evidence.explain(suspects, math.prod(m + n - 1 for m, n in lengths))
    if cause is None and whole:
        cause = _misrounding(comparison, a, b, lengths)
    return cause or _lost_precision(comparison)


def _correlations(
    evidence: _Evidence, a: Array, b: Array, axes: tuple[int, ...], mode: str
) -> Iterator[Suspect]:
    flipped = np.flip(b, tuple(axis + 1 for axis in axes))
    operands = [flipped]
    if len(b) == 2:
        operands.append(np.stack([flipped[0], -flipped[1]]))
    for operand in operands:
        values = evidence.doubles(fixed.convolve_parts(a, operand, axes, mode))
        yield ["this is the correlation of a with b, so reverse b to get a convolution"], values
        swapped = np.flip(values if operand is flipped else values.conj(), axes)
        yield ["this is the correlation of b with a, so reverse a to get a convolution"], swapped


def _shifts(
    evidence: _Evidence,
    full: Array,
    axes: tuple[int, ...],
    lengths: list[tuple[int, int]],
    mode: str,
) -> Iterator[Suspect]:
    shape, starts = evidence.result.shape, _starts(lengths, mode)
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
        clause = f"the entries are shifted by {_each(least)}"
        yield [clause], values
        yield [clause], np.roll(evidence.truth, shifts, axes)


def _wraps(
    evidence: _Evidence,
    full: Array,
    axes: tuple[int, ...],
    lengths: list[tuple[int, int]],
    mode: str,
) -> Iterator[Suspect]:
    """Cyclic convolutions, cut to the window or from 0 on, and repeated or padded with zeros."""
    result, needed = evidence.result, [m + n - 1 for m, n in lengths]
    longer = [max(pair) for pair in lengths]
    guesses = {tuple(longer), tuple(map(power_of_two_above, longer))}
    guesses.add(tuple(result.shape[axis] for axis in axes))
    for origin in {tuple(_starts(lengths, mode)), (0,) * len(axes)}:
        for periods in sorted(guesses | _visible_periods(result, full, axes, origin)):
            if min(periods) < 1 or all(p >= size for p, size in zip(periods, needed)):
                continue
            clause = (
                f"the ends wrap around, as in a cyclic convolution of length {_each(periods)}, "
                f"so pad both inputs with zeros to at least {_each(needed)}"
            )
            for repeat in True, False:
                values = full
                for axis, period, start in zip(axes, periods, origin):
                    values = _cyclic(values, axis, period, start, result.shape[axis], repeat)
                yield [clause], values


def _visible_periods(
    result: Array, full: Array, axes: tuple[int, ...], starts: tuple[int, ...]
) -> set[tuple[int, ...]]:
    """With the period p, the last len(full) - p terms spoil the first, and zeros may follow p."""
    window = full
    for axis, start in zip(axes, starts):
        window = window.take(np.arange(start, start + result.shape[axis]), axis)
    errors = abs(result - window)
    wrong, filled = errors > 1e-4 * errors.max(), result != 0
    by_errors, by_zeros = [], []
    for axis, start in zip(axes, starts):
        others = tuple(i for i in range(result.ndim) if i != axis)
        by_errors.append(full.shape[axis] - start - int(wrong.any(others).argmin()))
        by_zeros.append(start + result.shape[axis] - int(filled.any(others)[::-1].argmax()))
    return {tuple(by_errors), tuple(by_zeros)}


def _cyclic(values: Array, axis: int, period: int, start: int, size: int, repeat: bool) -> Array:
    moved = np.moveaxis(values, axis, 0)
    folded = np.zeros((-(-len(moved) // period) * period, *moved.shape[1:]), moved.dtype)
    folded[: len(moved)] = moved
    indices = np.arange(start, start + size)
    out: Array = folded.reshape(-1, period, *moved.shape[1:]).sum(axis=0)[indices % period]
    if not repeat:
        out[indices >= period] = 0
    return np.moveaxis(out, 0, axis)


def _starts(lengths: list[tuple[int, int]], mode: str) -> list[int]:
    return [mode_window(m, n, mode).start for m, n in lengths]


def _overflow(comparison: Comparison) -> str | None:
    """Whether whole numbers wrapped around, or were cast to a type that cannot hold them."""
    result, truth = comparison.result, comparison.wide_truth
    if not result.is_whole() or len(result.parts) != len(truth.fraction):
        return None
    bits, advice = truth.top(), "so use ntt.convolve or a wider type"
    errors = fixed.residues(fixed.from_parts(result.parts, 30)) - fixed.residues(comparison.truth)
    for width in 64, 32, 16, 8:
        wrapped = comparison.wide_result.top() <= width + (width == 64) and bits >= width
        if wrapped and not (errors << np.uint64(64 - width)).any():
            return (
                f"Integer overflow: the values wrapped around modulo 2^{width}, "
                f"but the largest has {bits} bits, {advice}."
            )
    if result.dtype.kind in "iu" and bits > np.iinfo(result.dtype).max.bit_length():
        limits = np.iinfo(result.dtype)
        if np.isin(result.parts, np.array([limits.min, limits.max], result.dtype)).any():
            return (
                f"Integer overflow: the largest value has {bits} bits, which {result.dtype.name} "
                f"cannot hold, {advice}."
            )
    return None


def _misrounding(
    comparison: Comparison, a: Array, b: Array, lengths: list[tuple[int, int]]
) -> str | None:
    """Whether rounding errors alone spoilt a convolution of whole numbers."""
    errors = comparison.errors.scaled()
    if not comparison.misrounded().any():
        return None
    m, n = (math.prod(sizes) * len(x) for sizes, x in zip(zip(*lengths), (a, b)))
    outputs = math.prod(i + j - 1 for i, j in lengths)
    a_bits, b_bits = (max(0, rounding.widen(x).top()) for x in (a, b))
    for dtype in comparison.dtype, SINGLE:
        arithmetic = bounds.to_nearest(int(np.finfo(dtype).nmant) + 1)
        safe = bounds.safe_bits(m, n, outputs, arithmetic)
        if a_bits + b_bits > 2 * safe and comparison.is_rounding_in(dtype):
            kind = {2: "half", 4: "single", 8: "double"}.get(np.finfo(dtype).bits // 8, "extended")
            return (
                f"Lost precision: the errors are those of {kind} precision. The inputs have "
                f"{a_bits} and {b_bits} bits, where {safe} bits each would have been safe at this "
                "length, so use ntt.convolve, or pass a tolerance if close is enough."
            )
        truncated = abs(errors).max() == 1 and np.count_nonzero(errors) > errors.size // 8 + 1
        if truncated and (errors * comparison.wide_truth.fraction <= 0).all():
            return "The values were cut towards zero: round them before converting to integers."
    return None


def _lost_precision(comparison: Comparison) -> str | None:
    """Whether the errors are small enough to be rounding errors, and in which format."""
    error = comparison.relative_error
    if not 0 < error < 1:
        return None
    right = f"about {int(-math.log2(error))} bits of the result are right"
    if comparison.is_rounding_in(comparison.dtype):
        return f"These are the usual rounding errors of {comparison.dtype.name}: {right}."
    spread = np.count_nonzero(comparison.errors.exponent > comparison.errors.top() - 12)
    if spread <= comparison.result.parts.size // 100:
        return None  # a few stray entries, whereas rounding touches them all
    for name, dtype in ("double", DOUBLE), ("single", SINGLE):
        if comparison.is_rounding_in(dtype):
            if error > np.finfo(dtype).eps / 64:
                return f"Some step was done in {name} precision: only {right}."
            return f"Lost precision: only {right}, so look for inaccurate twiddle factors."
    return None


def _normalisation(factor: complex, n: int) -> str:
    names = {"n": n, "1/n": 1 / n, "sqrt(n)": n**0.5, "1/sqrt(n)": n**-0.5}
    closest = min(names, key=lambda name: abs(factor / names[name] - 1))
    if n > 1 and abs(factor / names[closest] - 1) < 2e-4:
        size = f"{closest} times the right ones, for n = {n}"
    else:
        real = abs(factor.imag) < 1e-4 * abs(factor)
        size = f"{factor.real if real else factor:.12g} times the right ones"
    return f"the normalisation is wrong: the values are {size}"


def _sentence(clauses: list[str]) -> str:
    text = ", and ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."


def _each(numbers: Iterable[int]) -> str:
    return " x ".join(map(str, numbers))


def _norm(values: Array) -> float:
    return float(np.linalg.norm(values.ravel()))
