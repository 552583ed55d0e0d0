"""Naming the cause of a result that has the right values in their places, but too few digits."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import fixed, rounding
from ntt._check.comparison import Comparison, default_tolerance, l2_norm
from ntt._check.precision import DOUBLE, SINGLE
from ntt._float_fft import bounds

_SAMPLE = 500  # how many values are looked at as text
# Input with fewer decimals or digits than this was more likely typed than printed.
_PRINTED_DIGITS = 4


class _Format(NamedTuple):
    """A way to print numbers, and the distance from each to the next one that it can show."""

    digits: int
    unit: str
    steps: Array

    def __str__(self) -> str:
        return f"only {self.digits} {self.unit}" if self.digits else "no decimals"


def _formats(values: Array) -> list[_Format]:
    """The fewest decimals, and the fewest significant digits, that show all these doubles."""
    present = values[values != 0]
    sample = present[:: 1 + len(present) // _SAMPLE].tolist()

    def fewest(style: str) -> int | None:
        fitting = (n for n in range(16) if all(float(f"{x:.{n}{style}}") == x for x in sample))
        return next(fitting, None) if sample else None

    found = []
    if (decimals := fewest("f")) is not None:
        found.append(_Format(decimals, "decimals", np.full(values.shape, 10.0**-decimals)))
    if (fraction := fewest("e")) is not None and fraction >= 2:
        steps = 10 ** (np.floor(np.log10(abs(values))) - fraction)
        found.append(_Format(fraction + 1, "significant digits", steps))
    return found


def printing(comparison: Comparison, operands: list[Array]) -> str | None:
    """Whether the result, or the `Numbers.parts` that it came from, went through short text."""
    if not 0 < comparison.relative_error < 0.1 or comparison.result.dtype.kind not in "fc":
        return None
    advice = "so print 17 significant digits, save a .npy file, or pass a tolerance"
    values, scale = comparison.wide_result.scaled(), l2_norm(np.exp2(comparison.scales))
    errors = abs(comparison.errors.scaled())
    noise = scale * default_tolerance(comparison.allowance.of_result, comparison.precision)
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


def overflow(comparison: Comparison) -> str | None:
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


def misrounding(
    comparison: Comparison, a: Array, b: Array, lengths: list[tuple[int, int]]
) -> str | None:
    """Whether rounding errors alone spoilt a convolution of whole numbers."""
    errors = comparison.errors.scaled()
    if not comparison.misrounded().any():
        return None
    m, n = (math.prod(sizes) * len(x) for sizes, x in zip(zip(*lengths), (a, b)))
    outputs = math.prod(i + j - 1 for i, j in lengths)
    a_bits, b_bits = (max(0, rounding.widen(x).top()) for x in (a, b))
    if abs(errors).max() == 1 and (errors * comparison.wide_truth.fraction <= 0).all():
        count = np.count_nonzero(errors)
        if count > min(errors.size // 8 + 1, 10):  # too many to lean one way by chance
            return "The values were cut towards zero: round them before converting to integers."
    for precision in comparison.precision, SINGLE:
        safe = bounds.safe_bits(m, n, outputs, bounds.to_nearest(precision.digits))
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
    error = comparison.relative_error
    if not 0 < error < 1:
        return None
    right = f"about {int(-math.log2(error))} bits of the result are right"
    if comparison.is_rounding_in(comparison.precision):
        return f"These are the usual rounding errors of {comparison.precision.name}: {right}."
    spread = np.count_nonzero(comparison.errors.exponent > comparison.errors.top() - 12)
    if spread <= comparison.result.parts.size // 100:
        return None  # a few stray entries, whereas rounding touches them all
    for precision in DOUBLE, SINGLE:
        if not comparison.is_rounding_in(precision):
            continue
        values, name = comparison.wide_result.fraction, precision.adjective
        if not (np.ldexp(values, precision.digits) % 1).any():
            return f"Some step was done in {name} precision: only {right}."
        if error > precision.epsilon / 64:
            return (
                f"Lost precision: only {right}, so look for a step in {name} precision, or for a "
                "constant or twiddle factor with as few digits."
            )
        return f"Lost precision: only {right}, so look for inaccurate twiddle factors."
    return None
