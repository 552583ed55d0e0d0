"""How far a good algorithm may be from the truth, in each kind of format, and why.

Sizes and limits are base-2 logarithms, one for each slice, so that none can overflow.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array, Shape
from ntt._check import grids, rounding
from ntt._check.inputs import Numbers
from ntt._check.precision import SINGLE, Precision
from ntt._float_fft import bounds

# A good FFT errs by less than this many epsilons of its scale. The allowances have room to spare.
_USUAL_EPSILONS = 4
# In fixed point, the theory is for rounding. Cutting bits off instead doubles the root mean square
# of each error, and its bias adds up from level to level, which can double it again. That is 12 dB.
_TRUNCATION = 4


class Allowance(NamedTuple):
    """The default tolerance in floating point, in epsilons: of the result, or of the scale."""

    of_result: float
    of_scale: float


class Steps(NamedTuple):
    """The errors of a real or imaginary part in fixed point, in steps of the format."""

    variance: float  # if each operation rounds to nearest
    worst: float  # if each one truncates, and all errors have one direction
    levels: int = 0  # of inexact twiddle factors, whose errors grow with the values


class Sizes(NamedTuple):
    """What the errors of each slice depend on."""

    entries: int
    parts: int  # 1 for real values, and 2 for complex ones
    norms: Array
    scales: Array
    peaks: Callable[[], Array]
    input_error: Array  # relative, as `input_error` gives it


class Limits(NamedTuple):
    """The errors that pass."""

    norm: Array
    peak: Array | None  # for the largest part, where the norm would let one wrong entry pass
    usual: Array  # true values above this norm do not drown in the errors


def transform_allowance(periods: Shape) -> Allowance:
    """Each level adds less than about one epsilon."""
    epsilons = 4 + sum(map(bounds.levels, periods))
    return Allowance(epsilons, epsilons)


def convolution_allowance(outputs: int, terms: int) -> Allowance:
    """Transforms err in proportion to the scale, and plain sums of `terms` products to the sum."""
    by_transforms = 4 + 2 * bounds.levels(outputs)
    return Allowance(by_transforms + math.sqrt(terms), by_transforms)


def transform_steps(length: int, gain: float) -> Steps:
    """For a radix-2 FFT that spreads `gain` evenly over its levels, after Oppenheim and Weinstein.

    A rounding has the variance 1/12. A butterfly rounds two products for each part, and twice as
    much if it scales. Every later level sums two such errors, and scales them along. Truncation
    loses at most a step for each of those two products and for the scaling, in both parts.
    """
    levels = max(1, bounds.levels(length))
    radix, scaling = length ** (1 / levels), min(gain, 1) ** (1 / levels)
    added = 1 / 3 if scaling < 1 else 1 / 6
    variance = added * sum((radix * scaling**2) ** later for later in range(levels))
    worst = 3 * math.sqrt(2) * sum((radix * scaling) ** later for later in range(levels))
    return Steps(variance * max(gain, 1) ** 2, worst * max(gain, 1), levels)


def convolution_steps(products: int, gain: float) -> Steps:
    """For a plain sum that rounds each of its products. A wide accumulator does better."""
    count = max(products, 1)
    return Steps(count / 12 * max(gain, 1) ** 2, count * max(gain, 1))


def default_tolerance(epsilons: float, precision: Precision) -> float:
    """So many epsilons, but never more than half of the digits."""
    epsilon = max(precision.epsilon, 2.0**-96)  # no finer than the reference transform
    return min(epsilons * epsilon, math.sqrt(epsilon))


def input_error(
    operands: tuple[Numbers, ...], axes: tuple[int, ...], precision: Precision
) -> Array:
    """How far the operands may be from those that the algorithm saw, relative to their norms.

    Fixed point had to round what is not on its grid. An operand that has as many decimals as the
    result was probably printed along with it. Zeros count as exact, or else those around an impulse
    would excuse any result.
    """
    total = np.array(-np.inf)
    for operand in operands if precision.is_fixed or precision.decimals else ():
        wide, distance = rounding.widen(operand.parts), 0.0
        values = wide.scaled()
        if precision.is_fixed and grids.fractional_bits(values) > precision.digits:
            distance += precision.step
        if precision.decimals and grids.seems_printed(values, precision.decimals):
            distance += 10.0**-precision.decimals / 2
        if distance:
            summed = (0, *(axis + 1 for axis in axes))
            counts = np.maximum(np.count_nonzero(values, summed, keepdims=True)[0], 1)
            relative = math.log2(distance) + np.log2(counts) / 2 - wide.log_norms(axes)
            total = np.logaddexp2(total, np.minimum(relative, 0))
    return total


def limits(precision: Precision, allowance: Allowance, steps: Steps, sizes: Sizes) -> Limits:
    """The errors of the arithmetic, and on top of them those of the operands and of printing."""
    if precision.is_fixed:
        arithmetic = _in_fixed_point(precision, steps, sizes)
    else:
        arithmetic = _in_floating_point(precision, allowance, sizes)
    if not precision.last_place:
        return arithmetic
    # A transform keeps relative errors, but for the factor of up to 2 by which its terms' weights
    # differ. One entry gets its share of the norm, or follows a large value.
    root = math.log2(max(sizes.entries * sizes.parts, 1)) / 2
    share = sizes.input_error + 1
    norm, peak = share + sizes.scales, share + np.maximum(sizes.scales + 1 - root, sizes.peaks())
    if precision.decimals is not None:
        half_a_place = math.log2(10.0**-precision.decimals / 2)
        norm, peak = np.logaddexp2(norm, half_a_place + root), np.logaddexp2(peak, half_a_place)
    return Limits(
        np.logaddexp2(arithmetic.norm, norm),
        np.logaddexp2(arithmetic.norm if arithmetic.peak is None else arithmetic.peak, peak),
        np.logaddexp2(arithmetic.usual, norm + 1),
    )


def _in_floating_point(precision: Precision, allowance: Allowance, sizes: Sizes) -> Limits:
    # The 16-bit formats are too coarse to be allowed a share of the operands' scale: that can
    # exceed the result itself. They get a share of the result, on top of single precision.
    of_result, of_scale = allowance
    working = precision if precision.digits >= SINGLE.digits else SINGLE
    share = math.log2(default_tolerance(of_result, precision))
    underflow = max(precision.least_exponent + 1, working.least_exponent + math.log2(of_result))

    def noise(epsilons: float, count: int = max(sizes.entries, 1)) -> Array:
        limit = sizes.scales + math.log2(default_tolerance(epsilons, working))
        return np.asarray(np.maximum(limit, underflow + math.log2(count) / 2))

    peak = None if working is precision else np.maximum(noise(of_scale, 1), sizes.peaks() + share)
    return Limits(np.maximum(noise(of_scale), sizes.norms + share), peak, noise(_USUAL_EPSILONS))


def _in_fixed_point(precision: Precision, steps: Steps, sizes: Sizes) -> Limits:
    # A twiddle factor is off by up to a step, and a divisor that is kept in the format by two.
    relative = math.log2(3 * steps.levels * precision.step) if steps.levels else -math.inf
    absolute = math.log2(_TRUNCATION) + _rounding_norm(precision, steps, sizes)
    worst = math.log2(steps.worst * precision.step * precision.multiplier)
    norm = np.logaddexp2(absolute, sizes.norms + relative)
    return Limits(norm, np.logaddexp2(worst, sizes.norms + relative), norm + 1)


def predicted_noise(precision: Precision, steps: Steps, sizes: Sizes) -> Array:
    """The norm of the errors that theory expects in fixed point, with rounding to nearest.

    Each level turns half of the values by a twiddle factor, of which both parts were rounded.
    """
    variance = steps.levels * precision.step**2 / 12 + np.exp2(2 * sizes.input_error) / 12
    with np.errstate(divide="ignore"):
        relative = np.log2(variance) + 2 * sizes.norms
    return np.asarray(np.logaddexp2(2 * _rounding_norm(precision, steps, sizes), relative) / 2)


def _rounding_norm(precision: Precision, steps: Steps, sizes: Sizes) -> float:
    count = max(sizes.entries * sizes.parts, 1)
    return math.log2(math.sqrt(steps.variance * count) * precision.step * precision.multiplier)
