"""The checks from end to end: read the arguments, compute the truth, compare, and diagnose."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np

from ntt._base.arguments import axis_index, choice
from ntt._base.types import Array
from ntt._boundary.axes import convolution_axes
from ntt._check import diagnosis, fixed, inputs, reference, rounding
from ntt._check.comparison import Comparison, convolution_allowance, transform_allowance
from ntt._check.inputs import Numbers
from ntt._check.report import Report
from ntt._math.modes import LINEAR_MODES
from ntt._product.axes import needed_batch

# A window of a product that is this many times its operands and itself did not come from an FFT.
_MOST_UNSEEN = 64


def exact_convolution(a: Any, b: Any, mode: str, axes: Any) -> Array:
    x, y, axes = _operands(a, b, mode, axes)
    out = rounding.nearest(fixed.convolve_parts(x.parts, y.parts, axes, mode))
    return out.astype(complex, copy=False) if len(x.parts) + len(y.parts) > 2 else out


def convolution(a: Any, b: Any, result: Any, mode: str, axes: Any, tolerance: Any) -> Report:
    x, y, axes = _operands(a, b, mode, axes)
    given, limit = inputs.read_any(result, "result"), inputs.tolerance(tolerance)
    truth = fixed.convolve_parts(x.parts, y.parts, axes, mode)
    advice = "check mode and axes, and pad a convolution by FFT so that it does not wrap around"
    _require_shape(given, truth.shape, f"the {mode!r} convolution", advice)

    outputs = math.prod(x.shape[axis] + y.shape[axis] - 1 for axis in axes)
    kept = math.prod(truth.shape[axis] for axis in axes)
    sizes = [math.prod(each.shape[axis] for axis in axes) for each in (x, y)]

    @functools.cache
    def full() -> fixed.Fixed | None:
        if outputs > _MOST_UNSEEN * (kept + sum(sizes)):
            return None
        return truth if mode == "full" else fixed.convolve_parts(x.parts, y.parts, axes, "full")

    comparison = Comparison(given, truth, axes, convolution_allowance(outputs, min(sizes)))
    if given.parts.size:
        # An FFT's errors follow ||a|| ||b|| and the full result, whatever cancels or is cut off.
        # But no one entry errs by more than a few epsilons of ||a|| ||b|| (see `bounds`).
        norms = sum(rounding.widen(each.parts).log_norms(axes) for each in (x, y))
        comparison.scales = np.maximum(comparison.scales, norms)
        if mode != "full" and not comparison.is_rounding_in(comparison.precision):  # noqa: SIM102
            if (everything := full()) is not None:
                full_norms = rounding.approximate(everything).log_norms(axes)
                in_window = np.minimum(full_norms, norms + math.log2(kept) / 2)
                comparison.scales = np.maximum(comparison.scales, in_window)
    whole = x.is_meant_whole() and y.is_meant_whole()
    return comparison.report(
        limit,
        [x, y] if whole else [],
        lambda: diagnosis.of_convolution(comparison, x.parts, y.parts, mode, whole, full),
    )


def reference_transform(x: Any, inverse: bool, norm: Any, axis: Any) -> Array:
    numbers, index, power = _signal(x, inverse, norm, axis)
    return rounding.nearest(*reference.transform(numbers.parts, index, inverse, power))


def transform(
    x: Any, result: Any, inverse: bool, norm: Any, axis: Any, tolerance: Any, half: bool
) -> Report:
    numbers, index, power = _signal(x, inverse, norm, axis)
    given, limit = inputs.read_any(result, "result"), inputs.tolerance(tolerance)
    if half and len(numbers.parts) > 1:
        raise TypeError("x must be real for rfft: check a transform of complex input with fft")
    n, shape = numbers.shape[index], list(numbers.shape)
    shape[index] = n // 2 + 1 if half else n
    advice = "check axis, pad x as the transform did, and use rfft for half a spectrum"
    _require_shape(given, tuple(shape), "the transform", advice)
    truth, floor = reference.transform(numbers.parts, index, inverse, power)
    truth = truth.holding(truth.limbs[tuple(map(slice, [None, None, *shape]))])
    comparison = Comparison(given, truth, (index,), transform_allowance(n), floor)

    def diagnose() -> str | None:
        if not half and numbers.holds_pairs and given.holds_pairs:
            signal, spectrum = (each.parts[0] @ np.array([1, 1j]) for each in (numbers, given))
            if transform(signal, spectrum, inverse, norm, -1, 1e-3, half):
                return (
                    "The last axis holds real and imaginary parts, so pass "
                    "x[..., 0] + 1j * x[..., 1], and the result likewise."
                )
        return diagnosis.of_transform(comparison, numbers.parts, half)

    return comparison.report(limit, [], diagnose)


def _operands(a: Any, b: Any, mode: str, axes: Any) -> tuple[Numbers, Numbers, tuple[int, ...]]:
    choice(mode, "mode", LINEAR_MODES)
    x = inputs.read(a, "a")
    y = x if a is b else inputs.read(b, "b")
    axes = convolution_axes(x.parts[0], y.parts[0], axes)
    batch = needed_batch(x.parts[0], y.parts[0], axes, mode)
    return x, y._replace(parts=y.parts[(slice(None), *batch)]), axes


def _signal(x: Any, inverse: bool, norm: Any, axis: Any) -> tuple[Numbers, int, float]:
    norm = "backward" if norm is None else choice(norm, "norm", inputs.NORMS)
    numbers = inputs.read(x, "x")
    index = axis_index(axis, len(numbers.shape))
    if not numbers.shape[index]:
        raise ValueError("x is empty along the axis: a transform needs at least one term")
    return numbers, index, inputs.divisor_power(norm, inverse)


def _require_shape(result: Numbers, shape: tuple[int, ...], what: str, advice: str) -> None:
    if result.shape != shape:
        raise ValueError(
            f"result has the shape {result.shape}, but {what} has the shape {shape}: {advice}"
        )
