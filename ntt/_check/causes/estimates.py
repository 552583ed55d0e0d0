"""The answer to a problem for any operands, in doubles: quick, and good enough to name a cause."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterator

import numpy as np

from ntt._base.math.modes import mode_window
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._base.types import Array, Shape
from ntt._check import inputs
from ntt._check.convolutions import Convolution, Correlation
from ntt._check.cosines import Mirrored
from ntt._check.problem import Problem
from ntt._check.transforms import Fourier, RealInverse, Transform

Rounding = Callable[[Array], Array]
TO_WHOLE: dict[str, Rounding] = {
    "rounded to whole numbers": np.rint,
    "rounded down to whole numbers": np.floor,
    "cut towards zero, to whole numbers": np.trunc,
}


def roundings(error: float) -> Iterator[tuple[str, Rounding]]:
    """The usual ways to round real numbers that may leave an error of about this size."""

    def to_steps(count: float) -> Rounding:
        return lambda x: np.rint(x * count) / count

    yield from TO_WHOLE.items()
    yield "rounded to float16", lambda x: x.astype(np.float16).astype(float)
    for places in range(1, 25):
        if 1 / 30 < error * 10.0**places < 3:
            yield f"rounded to {places} decimals", to_steps(10.0**places)
        if 1 / 8 < error * 2**places < 2:
            yield f"rounded to multiples of 2^-{places}", to_steps(2**places)
            yield f"rounded to multiples of 1/{2**places - 1}", to_steps(2**places - 1)


def on_parts(rounded: Rounding, values: Array, one: float = 1) -> Array:
    """Both parts of the values rounded, at a scale where `one` stands for 1."""
    return inputs.joined(rounded(inputs.parted(values) / one) * one)


def roots(turns: Array) -> Array:
    """exp(-2 pi i t) for each fraction t of a turn."""
    return np.asarray(np.exp(-2j * np.pi * turns))


def answer(problem: Problem, *operands: Array) -> Array:
    """What the operation of `problem` gives for these operands, in place of its own."""
    if isinstance(problem, Convolution):
        return _convolution(problem, *operands)
    assert isinstance(problem, Transform)
    (x,), axes = operands, problem.axes
    if isinstance(problem, Mirrored):
        for axis in axes:
            x = mirrored(problem, x, axis)
        return x
    lengths = problem.periods if isinstance(problem, RealInverse) else [x.shape[i] for i in axes]
    divisor = math.prod(lengths) ** problem.power
    if isinstance(problem, RealInverse):
        return np.asarray(np.fft.irfftn(x / divisor, lengths, axes, norm="forward"))
    assert isinstance(problem, Fourier)
    if problem.layout is not None:
        return stored(problem, np.fft.rfftn(x / divisor, axes=axes))
    if problem.inverse:
        return np.fft.ifftn(x / divisor, axes=axes, norm="forward")
    return np.fft.fftn(x / divisor, axes=axes)


def sources(
    problem: Problem, operands: list[Array], errors: Array
) -> Iterator[tuple[Array, Array, float]]:
    """Each operand, the change in it that comes nearest to making these errors, and the usual
    ratio of such a change to the errors. A window of a convolution does not tell its operands.
    """
    if isinstance(problem, Transform):
        (x,), change = operands, _preimage(problem, errors)
        if isinstance(problem, RealInverse):  # without the parts that it ignores
            x = _preimage(problem, answer(problem, x))
        yield x, change, math.prod(problem.periods) ** (problem.power - 0.5)
    elif isinstance(problem, Convolution) and problem.mode == "full":
        (a, b), axes = factors_of(problem, *operands), problem.axes
        yield operands[0], *_quotient(errors, b, a.shape, axes)
        change, gain = _quotient(errors, a, b.shape, axes)
        yield operands[1], factors_of(problem, a, change)[1], gain


def _preimage(problem: Transform, values: Array) -> Array:
    if isinstance(problem, RealInverse):
        gain = math.prod(problem.periods) ** (problem.power - 1)
        return np.asarray(gain * np.fft.rfftn(values.real, axes=problem.axes))
    if isinstance(problem, Fourier) and problem.layout is not None:
        gain = math.prod(problem.periods) ** problem.power
        signal = np.fft.irfftn(unstored(problem, values), problem.periods, problem.axes)
        return np.asarray(gain * signal)
    return answer(dataclasses.replace(problem, inverse=not problem.inverse), values)


def _quotient(
    product: Array, divisor: Array, shape: Shape, axes: tuple[int, ...]
) -> tuple[Array, float]:
    """Deconvolution, and the factor by which it enlarges noise."""
    periods = _periods([product.shape[axis] for axis in axes])
    forward, backward = _transforms(product, divisor)
    inverse = np.nan_to_num(1 / forward(divisor, periods, axes), posinf=0, neginf=0)
    quotient = backward(forward(product, periods, axes) * inverse, periods, axes)
    return quotient[tuple(map(slice, shape))].copy(), math.sqrt(np.square(abs(inverse)).mean())


def _periods(lengths: list[int]) -> list[int]:
    """Lengths for a quick FFT. Padding every axis would take too much memory."""
    longest = max(lengths)
    return [power_of_two_at_least(n) if n == longest else n for n in lengths]


def _transforms(a: Array, b: Array) -> tuple[Callable[..., Array], Callable[..., Array]]:
    if np.iscomplexobj(a) or np.iscomplexobj(b):
        return np.fft.fftn, np.fft.ifftn
    return np.fft.rfftn, np.fft.irfftn


def stored(problem: Fourier, spectrum: Array) -> Array:
    """A spectrum in the layout of the problem."""
    return inputs.joined(problem.stored(inputs.parted(spectrum + 0j)))


def unstored(problem: Fourier, values: Array) -> Array:
    """The spectrum that these values hold, in the layout of the problem."""
    if problem.layout in (None, "complex"):
        return values
    parts = np.zeros((2, *dataclasses.replace(problem, layout="complex").shape))
    places = problem.stored(np.arange(parts.size).reshape(parts.shape))
    parts.flat[places] = inputs.parted(values + 0j)[: len(places)]
    return inputs.joined(parts)


def mirrored(
    problem: Mirrored, x: Array, axis: int, term: float = 0, value: float = 0, longer: int = 0
) -> Array:
    """A DCT or DST along one axis. Terms or values at half places turn the phases of one FFT.

    The last three arguments are added to the place of each term, of each value, and to the period.
    """
    (terms, values, extra), n = problem.definition, x.shape[axis]
    period, places = 2 * (n + extra), np.arange(n)
    at_mirror = math.sqrt(2) if problem.norm == "ortho" else 1
    before = np.where(terms.on_a_mirror(n, period), at_mirror, 2)
    after = 1 / np.where(values.on_a_mirror(n, period), at_mirror, 1) / period**problem.power
    term += terms.start / terms.stride
    value += values.start / values.stride
    period += longer

    rows = np.moveaxis(inputs.parted(x), axis + 1, -1) * (before * roots(places * value / period))
    sums = np.fft.fft(rows, period)[..., :n] * (after * roots(term * (places + value) / period))
    parts = sums.real if problem.family == "dct" else -sums.imag
    return np.moveaxis(inputs.joined(parts), -1, axis)


def full_convolution(a: Array, b: Array, axes: tuple[int, ...]) -> Array:
    lengths = [a.shape[axis] + b.shape[axis] - 1 for axis in axes]
    periods, (forward, backward) = _periods(lengths), _transforms(a, b)
    values = backward(forward(a, periods, axes) * forward(b, periods, axes), periods, axes)
    for axis, length in zip(axes, lengths):
        values = values.take(np.arange(length), axis)
    return values


def factors_of(problem: Convolution, a: Array, b: Array) -> tuple[Array, Array]:
    """The two arrays that are convolved."""
    return a, np.flip(b, problem.axes).conj() if isinstance(problem, Correlation) else b


def _convolution(problem: Convolution, a: Array, b: Array) -> Array:
    values = full_convolution(*factors_of(problem, a, b), problem.axes)
    for axis in problem.axes:
        m, n = a.shape[axis], b.shape[axis]
        if problem.mode == "cyclic":
            values = folded(values, axis, max(m, n))
        else:
            window = slice(m) if problem.mode == "causal" else mode_window(m, n, problem.mode)
            values = values.take(np.arange(m + n - 1)[window], axis)
    return values


def negated_indices(values: Array, axes: tuple[int, ...]) -> Array:
    return np.roll(np.flip(values, axes), 1, axes)


def in_blocks(values: Array, length: int) -> Array:
    """The last axis cut into blocks, of which the last is padded with zeros."""
    count = ceil_div(values.shape[-1], length)
    padded = np.zeros((*values.shape[:-1], count * length), values.dtype)
    padded[..., : values.shape[-1]] = values
    return padded.reshape(*values.shape[:-1], count, length)


def folded(values: Array, axis: int, period: int) -> Array:
    """The sums of the entries whose indices are congruent modulo the period."""
    blocks = in_blocks(np.moveaxis(values, axis, -1), period)
    sums: Array = blocks.sum(axis=-2)
    return np.moveaxis(sums, -1, axis)
