"""How far a good algorithm may be from the truth, in each kind of format, and why.

Every source of error gives `Limits`: one for the norm of each slice, and one for its entries.
Sizes and limits are base-2 logarithms, one for each slice, so that none can overflow.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ntt._base.math.number_theory import prime_factors
from ntt._base.types import Array, Shape
from ntt._check import grids, rounding
from ntt._check.inputs import Numbers
from ntt._check.precision import SINGLE, Precision
from ntt._core.float_fft import bounds

# A good FFT errs by less than this many epsilons of its scale. The allowances have room to spare.
_USUAL_EPSILONS = 4
# The crest factor of noise: one normal error in 5 * 10^8 is this many times the root mean square.
_CREST = 6
# The butterflies that build a large entry leave spurs in a few small ones, of one epsilon of the
# large one, or two with twiddle factors from rounded angles. Where a spur can stand out from the
# noise, the tolerance is at least 12 epsilons, so this part of it is three or more.
_SPUR = 1 / 4
# A transform this short may be summed by its definition. A mixed-radix FFT does that for a prime
# factor of any size, but past the second length the random errors alone exceed the tolerance.
_LONGEST_DIRECT = 1024
_LARGEST_RADIX = 8192
# In fixed point, the theory is for rounding. Cutting bits off instead doubles the root mean square
# of each error, and its bias adds up from level to level, which can double it again. That is 12 dB.
_TRUNCATION = 4
# An FFT that scales may shift its input down first, to leave room for the sums, by two bits at
# radix 4. In Q31 it has no wider register to work in. There CMSIS-DSP shifts by up to five bits
# more than it scales, and keeps only the high word of each product, which is in Q30.
_INPUT_STEPS, _Q31_INPUT_STEPS = 4, 32
_Q31_PRODUCT_STEPS = 2


class Allowance(NamedTuple):
    """The default tolerance in floating point, in epsilons: of the result, or of the scale."""

    of_result: float
    of_scale: float
    plain_sum: int = 0  # how many terms of a transform may have been added one by one
    largest_prime: int = 0  # of the factors of a transform's lengths


class Steps(NamedTuple):
    """The errors of a real or imaginary part in fixed point, in steps of the format."""

    variance: float  # if each operation rounds to nearest
    worst: float  # if each one truncates, and all errors have one direction
    levels: int = 0  # of inexact twiddle factors, whose errors grow with the values
    of_input: float = 0  # what is left of noise of one step in the input, if that is scaled down


class Sizes(NamedTuple):
    """What the errors of each slice depend on."""

    entries: int
    parts: int  # 1 for real values, and 2 for complex ones
    norms: Array
    scales: Array
    peaks: Array  # the largest part, or the size of the terms that cancel in one
    input_error: Array  # relative, as `input_error` gives it

    @property
    def norm_of_ones(self) -> float:
        """A norm, less this, is the root mean square of the parts."""
        return math.log2(max(self.entries * self.parts, 1)) / 2


class Limits(NamedTuple):
    """The errors that pass. An entry must be within `peak`, or within `share` of its own size."""

    norm: Array
    peak: Array
    usual: Array  # true values above this norm do not drown in the errors
    share: float = -math.inf
    # The relative error of an entry that has the whole norm, and in proportion of one that has
    # less. It counts towards neither limit.
    drift: float = -math.inf

    def plus(self, other: Limits) -> Limits:
        """The limits for both sources of error together."""
        return Limits(
            norm=np.logaddexp2(self.norm, other.norm),
            peak=np.logaddexp2(self.peak, other.peak),
            usual=np.logaddexp2(self.usual, other.usual),
            share=float(np.logaddexp2(self.share, other.share)),
            drift=float(np.logaddexp2(self.drift, other.drift)),
        )


def transform_allowance(lengths: Shape, periods: Shape) -> Allowance:
    """Each level adds less than about one epsilon."""
    epsilons = 4 + sum(map(bounds.levels, periods))
    direct = [length for length in lengths if length <= _LONGEST_DIRECT]
    primes = [prime for period in periods for prime in prime_factors(period) or ()]
    radices = [prime for prime in primes if prime <= _LARGEST_RADIX]
    return Allowance(
        of_result=epsilons,
        of_scale=epsilons,
        plain_sum=max(direct + radices, default=0),
        largest_prime=max(primes, default=0),
    )


def convolution_allowance(outputs: int, terms: int, are_equal: bool) -> Allowance:
    """Transforms err in proportion to the scale, and plain sums of `terms` products to the sum.

    Equal terms may all round the same way, by half an epsilon of a partial sum. Others do not.
    """
    by_transforms = 4 + 2 * bounds.levels(outputs)
    by_sums = max(math.sqrt(terms), terms / 4 if are_equal else 0)
    return Allowance(of_result=by_transforms + by_sums, of_scale=by_transforms)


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
    return Steps(
        variance=variance * max(gain, 1) ** 2,
        worst=worst * max(gain, 1),
        levels=levels,
        of_input=gain * math.sqrt(length) if scaling < 1 else 0,
    )


def convolution_steps(products: int, gain: float) -> Steps:
    """For a plain sum that rounds each of its products. A wide accumulator does better."""
    count = max(products, 1)
    return Steps(variance=count / 12 * max(gain, 1) ** 2, worst=count * max(gain, 1))


def default_tolerance(epsilons: float, precision: Precision) -> float:
    """So many epsilons, but never more than half of the digits."""
    epsilon = max(precision.epsilon, 2.0**-96)  # no finer than the reference transform
    return min(epsilons * epsilon, math.sqrt(epsilon))


def limits(precision: Precision, allowance: Allowance, steps: Steps, sizes: Sizes) -> Limits:
    """The errors of the arithmetic, and on top of them those of the operands and of printing."""
    if precision.is_fixed:
        total = _in_fixed_point(precision, steps, sizes)
    else:
        total = _in_floating_point(precision, allowance, sizes)
    if precision.decimals is not None:
        half_a_place = np.array(math.log2(10.0**-precision.decimals / 2))
        norm = half_a_place + sizes.norm_of_ones
        total = total.plus(Limits(norm=norm, peak=half_a_place, usual=norm + 1))
    return total.plus(_of_rounded_operands(sizes))


def within_tolerance(tolerance: float, sizes: Sizes) -> Limits:
    """The limits that a caller asks for. They may let the truth drown."""
    # The logarithms are rounded, and a result with exactly this relative error has to pass.
    share = math.log2(tolerance) + 2.0**-28 if tolerance else -math.inf
    return _in_proportion(share, sizes)._replace(usual=np.array(np.inf))


def _in_proportion(share: float, sizes: Sizes, at_least: Array | float = -math.inf) -> Limits:
    """Errors of 2^share times the truth, or of the norm `at_least`, as noise or as spurs."""
    norm = np.maximum(sizes.norms + share, at_least)
    noise = norm - sizes.norm_of_ones + math.log2(_CREST)
    spur = sizes.peaks + share + math.log2(_SPUR)
    return Limits(norm=norm, peak=np.maximum(noise, spur), usual=np.array(-np.inf), share=share)


def _in_floating_point(precision: Precision, allowance: Allowance, sizes: Sizes) -> Limits:
    # Formats below single precision are too coarse to be allowed a share of the operands' scale:
    # that can exceed the result itself. They get a share of the result, on top of single precision.
    working = precision if precision.digits >= SINGLE.digits else SINGLE
    lost_in_sums = working.least_exponent + math.log2(allowance.of_result)
    underflow = max(precision.least_exponent + 1, lost_in_sums)

    def noise(epsilons: float) -> Array:
        of_scale = sizes.scales + math.log2(default_tolerance(epsilons, working))
        return np.asarray(np.maximum(of_scale, underflow + math.log2(max(sizes.entries, 1)) / 2))

    def errors_of(arithmetic: Precision) -> Limits:
        share = math.log2(default_tolerance(allowance.of_result, arithmetic))
        allowed = _in_proportion(share, sizes, at_least=noise(allowance.of_scale))
        return allowed._replace(usual=noise(_USUAL_EPSILONS))

    own = errors_of(precision)
    if working is precision:
        own = _with_summed_roots(own, allowance.largest_prime, precision, sizes)
        return _with_plain_sums(own, allowance.plain_sum, precision, sizes)
    # Nor can they be allowed the crest of their noise, which would be half of a typical entry.
    most = np.maximum(sizes.peaks + own.share, errors_of(working).peak)
    return own._replace(peak=np.minimum(own.peak, most))


def _with_summed_roots(allowed: Limits, prime: int, precision: Precision, sizes: Sizes) -> Limits:
    """Rader's algorithm sums all the roots of unity of a prime order once, for all its entries.

    With a rounded pi they all lean one way, so their sum is off by up to half an epsilon for each.
    A constant input then leaves that share of its peak in each of `prime` entries.
    """
    if not prime:
        return allowed
    norm = sizes.peaks + math.log2(default_tolerance(math.sqrt(prime) / 2, precision))
    return allowed._replace(norm=np.maximum(allowed.norm, norm))


def _with_plain_sums(allowed: Limits, terms: int, precision: Precision, sizes: Sizes) -> Limits:
    """In the entry where all terms line up, each addition may err the same way by half an epsilon.

    Its neighbours have partial sums of a third of its size, whose random errors grow as the root
    of the number of terms. A quarter of that root is five standard deviations.
    """
    if not terms:
        return allowed
    spur = sizes.peaks + math.log2(default_tolerance(math.sqrt(terms) / 4, precision))
    drift = math.log2(default_tolerance(terms / 2, precision))
    return allowed._replace(peak=np.maximum(allowed.peak, spur), drift=drift)


def _in_fixed_point(precision: Precision, steps: Steps, sizes: Sizes) -> Limits:
    is_q31_fft = precision.digits == 31 and steps.levels
    of_products = _Q31_PRODUCT_STEPS if is_q31_fft else 1
    of_input = (_Q31_INPUT_STEPS if is_q31_fft else _INPUT_STEPS) * steps.of_input
    typical = _TRUNCATION * of_products * math.sqrt(steps.variance) + of_input
    worst = of_products * steps.worst + _CREST * of_input
    step = precision.step * precision.multiplier
    norm = np.array(math.log2(typical * step) + sizes.norm_of_ones)
    total = Limits(norm=norm, peak=np.array(math.log2(worst * step)), usual=norm)
    if steps.levels:
        # A twiddle factor is off by up to a step, and a divisor that is kept in the format by two.
        total = total.plus(_in_proportion(math.log2(3 * steps.levels * precision.step), sizes))
    return total._replace(usual=total.norm + 1)


def _of_rounded_operands(sizes: Sizes) -> Limits:
    """A transform keeps relative errors, but for the factor of sqrt(2) between its terms' weights.

    One entry gets twice its share of the norm. Or it follows the largest entry, as the errors of a
    periodic operand are periodic too.
    """
    share = sizes.input_error + 1 / 2
    scale = np.minimum(sizes.scales, sizes.peaks + sizes.norm_of_ones)
    largest = np.maximum(scale - sizes.norm_of_ones + 1, sizes.peaks)
    return Limits(norm=share + scale, peak=share + largest + 1 / 2, usual=share + scale + 1)


def input_error(
    operands: tuple[Numbers, ...], axes: tuple[int, ...], precision: Precision
) -> Array:
    """How far the operands may be from those that the algorithm saw, relative to their norms.

    The default tolerance of single precision and above has room for rounding them. Zeros count as
    exact, or else those around an impulse would excuse any result.
    """
    total = np.array(-np.inf)
    is_coarse = not precision.is_fixed and precision.digits < SINGLE.digits
    for operand in operands if precision.last_place or is_coarse else ():
        wide = rounding.widen(operand.parts)
        if is_coarse and (np.ldexp(wide.fraction, precision.digits) % 1).any():
            total = np.logaddexp2(total, math.log2(precision.epsilon))
        if distance := _last_place_lost(wide.scaled(), precision):
            summed = (0, *(axis + 1 for axis in axes))
            counts = np.maximum(np.count_nonzero(wide.fraction, summed, keepdims=True)[0], 1)
            relative = math.log2(distance) + np.log2(counts) / 2 - wide.log_norms(axes)
            total = np.logaddexp2(total, np.minimum(relative, 0))
    return total


def _last_place_lost(values: Array, precision: Precision) -> float:
    """How far an operand's parts were moved, to fit fixed point or to be printed."""
    distance = 0.0
    if precision.is_fixed and grids.fractional_bits(values) > precision.digits:
        distance += precision.step
    if precision.decimals and (decimals := grids.printed_decimals(values, precision.decimals)):
        distance += 10.0**-decimals / 2
    return distance


def predicted_noise(precision: Precision, steps: Steps, sizes: Sizes) -> Array:
    """The norm of the errors that theory expects in fixed point, with rounding to nearest.

    Each level turns half of the values by a twiddle factor, of which both parts were rounded.
    """
    step = precision.step * precision.multiplier
    absolute = math.log2(steps.variance * step**2) + 2 * sizes.norm_of_ones
    variance = steps.levels * precision.step**2 / 12 + np.exp2(2 * sizes.input_error) / 12
    with np.errstate(divide="ignore"):
        relative = np.log2(variance) + 2 * sizes.norms
    return np.asarray(np.logaddexp2(absolute, relative) / 2)
