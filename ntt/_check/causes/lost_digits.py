"""Naming the cause of a result that has the right values in their places, but too few digits."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import grids, rounding
from ntt._check.comparison import Comparison, l2_norm
from ntt._check.convolutions import Convolution
from ntt._check.precision import BFLOAT16, DOUBLE, HALF, SINGLE, Precision, fixed_point
from ntt._core.float_fft import bounds

# Values with fewer fractional bits may have them by chance, and with more they are plain floats.
_FIXED_POINT_BITS = range(8, 32)
# Input with fewer decimals or digits than this was more likely typed than printed.
_PRINTED_DIGITS = 4


class _Format(NamedTuple):
    """A way to print numbers, and the distance from each to the next one that it can show."""

    digits: int
    unit: str
    steps: Array

    def __str__(self) -> str:
        return f"only {self.digits} {self.unit}" if self.digits else "no decimals"

    def after(self, precision: Precision) -> Precision:
        """That of values which were printed so. Significant digits make another float format."""
        if self.unit == "decimals":
            return precision._replace(decimals=self.digits)
        bits = math.ceil(self.digits * math.log2(10)) + 1
        return precision._replace(digits=min(bits, precision.digits))


def _formats(values: Array) -> list[_Format]:
    """The fewest decimals, and the fewest significant digits, that show all these doubles."""
    found = []
    if (decimals := grids.fewest_decimals(values)) is not None:
        found.append(_Format(decimals, "decimals", np.full(values.shape, 10.0**-decimals)))
    if (fraction := grids.fewest_decimals(values, "e")) is not None and fraction >= 2:
        steps = 10 ** (np.floor(np.log10(abs(values))) - fraction)
        if not found or steps.max() > 2 * found[0].steps.max():  # or the decimals say it all
            found.append(_Format(fraction + 1, "significant digits", steps))
    return found


def coarser_formats(values: Array, own: Precision) -> Iterator[tuple[str, Precision]]:
    """Those that a result may have passed through unstated, each with a clause that says so."""
    formats = [each for each in _formats(values) if each.digits >= _PRINTED_DIGITS - 1]
    for each in formats:
        yield f"the result has {each}", each.after(own)
    if own.digits > SINGLE.digits:
        yield "the other errors are those of single precision", SINGLE
        for each in formats:
            yield f"the result has {each} and the errors of single precision", each.after(SINGLE)
    if (bits := grids.fractional_bits(values)) in _FIXED_POINT_BITS:
        yield f"the other errors are those of fixed point with {bits} bits", fixed_point(bits)


def printing(comparison: Comparison) -> str | None:
    """Whether the result, or an operand that it came from, went through short text."""
    if not 0 < comparison.relative_error < 0.1 or comparison.result.dtype.kind not in "fc":
        return None
    if comparison.is_rounding_in(comparison.precision) or comparison.problem.is_whole():
        return None
    operands = [operand.parts for operand in comparison.problem.operands]
    advice = "so print 17 significant digits, save a .npy file, or state the precision"
    values, scale = comparison.wide_result.scaled(), l2_norm(np.exp2(comparison.scales))
    errors = abs(comparison.errors.scaled())
    noise = l2_norm(np.exp2(comparison.limits(comparison.precision._replace(decimals=None)).norm))
    if l2_norm(errors) <= noise or not np.isfinite(scale) or values.shape != errors.shape:
        return None
    excess, shown = l2_norm(errors), None
    for each in _formats(values):
        rest = l2_norm(np.maximum(errors - each.steps / 2, 0))
        if rest <= noise:
            return f"The result has {each}, which explains the error, {advice}."
        if rest < excess:
            excess, shown = rest, each
    with np.errstate(over="ignore"):
        if (values.astype(np.float32) == values).all():
            return None
    spread = errors.size < 8 or errors.max() < 0.75 * l2_norm(errors)  # as noise in the input is
    for each, relative_noise in filter(None, map(_input_noise, operands if spread else [])):
        if l2_norm(errors) > relative_noise * scale / 10 and excess < 4 * relative_noise * scale:
            return (
                f"The input has {each}, which explains the error if the result came from the "
                f"unrounded numbers, {advice}."
            )
    if shown and excess < l2_norm(errors) * 0.9 and comparison.is_rounding_in(SINGLE):
        return (
            f"The result has {shown}, which explains a part of the error, {advice}. "
            "The rest is as large as in single precision."
        )
    return None


def _input_noise(parts: Array) -> tuple[_Format, float] | None:
    """How an input seems to have been printed, and the usual relative error that comes of it."""
    values = rounding.widen(parts).scaled()
    likely = [x for x in _formats(values) if x.digits >= _PRINTED_DIGITS and x.steps.max() < 1]
    if not likely:
        return None
    coarsest = max(likely, key=lambda each: l2_norm(each.steps))
    return coarsest, l2_norm(coarsest.steps) / math.sqrt(12) / l2_norm(values)


def misrounding(comparison: Comparison) -> str | None:
    """Whether rounding errors alone spoilt a convolution of whole numbers."""
    errors, problem = comparison.errors.scaled(), comparison.problem
    if not isinstance(problem, Convolution) or not comparison.misrounded().any():
        return None
    m, n = (size * len(x) for size, x in zip(problem.sizes, problem.factors))
    a_bits, b_bits = (max(0, rounding.widen(x).top()) for x in problem.factors)
    if abs(errors).max() == 1 and (errors * comparison.wide_truth.fraction <= 0).all():
        count = np.count_nonzero(errors)
        if count > min(errors.size // 8 + 3, 10):  # too many to lean one way by chance
            return "The values were cut towards zero: round them before converting to integers."
    for precision in comparison.precision, SINGLE:
        safe = bounds.safe_bits(m, n, problem.outputs, bounds.to_nearest(precision.digits))
        too_small = precision.digits < DOUBLE.digits and comparison.is_rounding_in(DOUBLE)
        if a_bits + b_bits > 2 * safe and comparison.is_rounding_in(precision) and not too_small:
            return (
                f"Lost precision: the errors are those of {precision.adjective} precision. The "
                f"inputs have {a_bits} and {b_bits} bits, where {safe} bits each would have been "
                "safe at this length, so use ntt.convolve, or pass a tolerance if close is enough."
            )
    return None


def lost_precision(comparison: Comparison) -> str | None:
    """Whether the errors are small enough to be rounding errors, and in which format."""
    error, own = comparison.relative_error, comparison.precision
    if not 0 < error < 1:
        return None
    right = f"about {int(-math.log2(error))} bits of the result are right"
    if comparison.is_rounding_in(own):
        return f"These are the usual rounding errors of {own}: {right}."
    if are_stray(comparison):
        return None
    for precision in DOUBLE, SINGLE:
        if not comparison.is_rounding_in(own.computed_in(precision)):
            continue
        values, name = comparison.wide_result.fraction, precision.adjective
        if not (np.ldexp(values, precision.digits) % 1).any():
            return f"Some step was done in {name} precision: only {right}."
        if own.decimals is not None:
            return (
                f"Lost precision: only {right}, as in {name} precision. If that is meant, "
                f"state both: precision=({precision.name!r}, {own.decimals})."
            )
        if error > precision.epsilon / 64:
            return (
                f"Lost precision: only {right}, so look for a step in {name} precision, or for a "
                "constant or twiddle factor with as few digits."
            )
        return f"Lost precision: only {right}, so look for inaccurate twiddle factors."
    return None


def are_stray(comparison: Comparison) -> bool:
    """Whether the errors are in a few entries, whereas rounding touches them all."""
    spread = np.count_nonzero(comparison.errors.exponent > comparison.errors.top() - 12)
    return bool(spread <= comparison.result.parts.size // 100)


def sixteen_bits(comparison: Comparison) -> str | None:
    """Many faults make errors as large as these formats do, so the values must be theirs too."""
    for precision in HALF, BFLOAT16:
        significands = np.ldexp(comparison.wide_result.fraction, precision.digits)
        # In fixed point, only the largest values could need that many digits.
        sizes_that_need_all = np.unique(comparison.wide_result.exponent[significands % 2 == 1])
        are_its_own = not (significands % 1).any() and len(sizes_that_need_all) > 1
        if are_its_own and comparison.is_rounding_in(precision) and not are_stray(comparison):
            return (
                f"The values and their errors are those of {precision}, so pass "
                f"precision={precision.name!r} if that is meant."
            )
    return None
