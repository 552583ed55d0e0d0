"""Naming the cause of a wrong result: make each usual mistake, and see which one gives it.

Nothing here bears on the verdict, so doubles are accurate enough.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ntt._base.types import Array
from ntt._check import fixed, inputs, lost_digits, rounding
from ntt._check.comparison import Comparison, l2_norm
from ntt._check.fixed import Fixed
from ntt._math.cooley_tukey import bit_reversal
from ntt._math.modes import mode_window
from ntt._math.sizes import ceil_div, power_of_two_at_least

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
        share = max(1e-3, 8 * comparison.precision.epsilon)
        self._slack = share * min(l2_norm(self.result), 10 * l2_norm(self.result - self.truth))

    def doubles(self, values: Fixed) -> Array:
        return inputs.joined(rounding.approximate(values).scaled(self._top))

    def explain(self, suspects: Iterable[Suspect], n: int) -> str | None:
        """The first suspect that gives the result, perhaps but for a constant factor.

        A complex factor is the last resort: with it, one mistake can pass for another.
        """
        fallback = None
        for clauses, values in suspects:
            if clauses and l2_norm(self.result - values) < self._slack:
                return _sentence(clauses)
            factor = complex(np.vdot(values, self.result) / np.vdot(values, values))
            if l2_norm(self.result - factor * values) < self._slack:
                sentence = _sentence([*clauses, _normalisation(factor, n)])
                if _is_real(factor):
                    return sentence
                fallback = fallback or sentence
        return fallback

    def mishandled_parts(self) -> Iterator[Suspect]:
        """What can happen to right complex values on their way out."""
        if np.iscomplexobj(self.truth) or np.iscomplexobj(self.result):
            yield ["the values are conjugated"], self.truth.conj()
            yield ["the real and imaginary parts are swapped"], 1j * self.truth.conj()
            yield ["the imaginary parts were dropped"], self.truth.real
        yield ["these are the magnitudes of the values"], abs(self.truth)

    def origins(self, source: Array) -> Iterator[Array]:
        """Where in `source` the result may start, judging by its largest entry."""
        peak = np.unravel_index(abs(self.result).argmax(), self.result.shape)
        distances = abs(source - self.result[peak]).ravel()
        for flat in np.argpartition(distances, min(_PEAKS, source.size) - 1)[:_PEAKS]:
            yield np.subtract(np.unravel_index(flat, source.shape), peak)


def of_transform(comparison: Comparison, x: Array, half: bool) -> str | None:
    """The cause of a wrong transform of the `Numbers.parts` x. `half` is as given by rfft."""
    if comparison.is_rounding_in(comparison.precision):
        return lost_digits.lost_precision(comparison)
    if printed := lost_digits.printing(comparison, [x]):
        return printed
    evidence, (axis,) = _Evidence(comparison), comparison.axes
    n, size = x.shape[axis + 1], evidence.truth.shape[axis]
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

    def mishandled_input() -> Iterator[Suspect]:
        of_conjugate = opposite.conj()  # the transform of conj(x)
        yield ["the real and imaginary parts of x are swapped"], 1j * of_conjugate
        if len(x) == 2:
            yield ["x was conjugated"], of_conjugate
            yield ["the imaginary parts of x were dropped"], (evidence.truth + of_conjugate) / 2

    suspects = itertools.chain(
        signs, evidence.mishandled_parts(), mishandled_input(), *(orders(*sign) for sign in signs)
    )
    return evidence.explain(suspects, n) or lost_digits.lost_precision(comparison)


def of_convolution(
    comparison: Comparison,
    a: Array,
    b: Array,
    mode: str,
    whole: bool,
    full: Callable[[], Fixed | None],
) -> str | None:
    """The cause of a wrong convolution of the `Numbers.parts` a and b.

    `full` gives the full convolution, unless that is out of all proportion to the result.
    """
    axes = comparison.axes
    lengths = [(a.shape[axis + 1], b.shape[axis + 1]) for axis in axes]
    cause = lost_digits.overflow(comparison) if whole else None
    if cause is None and not comparison.is_rounding_in(comparison.precision):
        evidence = _Evidence(comparison)

        def suspects() -> Iterator[Suspect]:
            yield [], evidence.truth
            yield from evidence.mishandled_parts()
            rearranged = comparison.relative_error > _ROUNDING_AT_MOST  # these cost the most
            if rearranged:
                yield from _correlations(evidence, a, b, axes, mode)
            if (exact := full()) is not None:
                everything = evidence.doubles(exact)
                if rearranged:
                    yield from _shifts(evidence, everything, axes, lengths, mode)
                yield from _wraps(evidence, everything, axes, lengths, mode)

        cause = lost_digits.printing(comparison, [a, b]) if not whole else None
        cause = cause or evidence.explain(suspects(), math.prod(m + n - 1 for m, n in lengths))
    if cause is None and whole:
        cause = lost_digits.misrounding(comparison, a, b, lengths)
    return cause or lost_digits.lost_precision(comparison)


def _correlations(
    evidence: _Evidence, a: Array, b: Array, axes: tuple[int, ...], mode: str
) -> Iterator[Suspect]:
    """A correlation reverses its second operand. Most libraries also conjugate it."""

    def suspect(first: str, second: str, conjugated: bool, values: Array) -> Suspect:
        undo = "reverse and conjugate" if conjugated else "reverse"
        what = f"this is the correlation of {first} with {second}"
        return [f"{what}, so {undo} {second} to get a convolution"], values

    flipped = np.flip(b, tuple(axis + 1 for axis in axes))
    plain = conjugated = evidence.doubles(fixed.convolve_parts(a, flipped, axes, mode))
    yield suspect("a", "b", False, plain)
    yield suspect("b", "a", False, np.flip(plain, axes))
    if len(b) == 2:
        conjugate = np.stack([flipped[0], -flipped[1]])
        conjugated = evidence.doubles(fixed.convolve_parts(a, conjugate, axes, mode))
        yield suspect("a", "b", True, conjugated)
    if len(a) == 2:
        yield suspect("b", "a", True, np.flip(conjugated.conj(), axes))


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
    guesses = {tuple(longer), tuple(map(power_of_two_at_least, longer))}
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
    folded = np.zeros((ceil_div(len(moved), period) * period, *moved.shape[1:]), moved.dtype)
    folded[: len(moved)] = moved
    indices = np.arange(start, start + size)
    out: Array = folded.reshape(-1, period, *moved.shape[1:]).sum(axis=0)[indices % period]
    if not repeat:
        out[indices >= period] = 0
    return np.moveaxis(out, 0, axis)


def _starts(lengths: list[tuple[int, int]], mode: str) -> list[int]:
    return [mode_window(m, n, mode).start for m, n in lengths]


def _normalisation(factor: complex, n: int) -> str:
    names = {"n": n, "1/n": 1 / n, "sqrt(n)": n**0.5, "1/sqrt(n)": n**-0.5}
    closest = min(names, key=lambda name: abs(factor / names[name] - 1))
    if n > 1 and abs(factor / names[closest] - 1) < 2e-4:
        size = f"{closest} times the right ones, for n = {n}"
    else:
        size = f"{factor.real if _is_real(factor) else factor:.12g} times the right ones"
    return f"the normalisation is wrong: the values are {size}"


def _is_real(factor: complex) -> bool:
    return abs(factor.imag) < 1e-4 * abs(factor)


def _sentence(clauses: list[str]) -> str:
    text = ", and ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."


def _each(numbers: Iterable[int]) -> str:
    return " x ".join(map(str, numbers))
