"""Results in fixed point that was not stated, or whose steps are coarser than was stated."""

from __future__ import annotations

import numpy as np

from ntt._check import counts, grids
from ntt._check.causes.lost_digits import are_stray
from ntt._check.comparison import Comparison
from ntt._check.precision import FORMATS, fixed_point

# With fewer fractional bits, values were more likely typed, and with more they are plain floats.
_BITS = range(4, 32)
_MOST_ERROR = 0.1  # that unstated raw integers may have. Any small numbers fit a product of steps.


def raw_integers(comparison: Comparison) -> str | None:
    if comparison.precision.is_stated or are_stray(comparison):
        return None
    for name in "q15", "q31":
        result = comparison.result._replace(precision=FORMATS[name])
        if counts.are_counts(comparison.problem, result):
            meant = Comparison(*counts.as_fractions(comparison.problem, result))
            if meant.relative_error < _MOST_ERROR and meant.is_rounding_in(meant.precision):
                return (
                    "The values are whole, so look for an array of an integer type. If they are "
                    f"the raw integers of fixed point, pass precision={name!r}."
                )
    return None


def printed_steps(comparison: Comparison) -> str | None:
    """Of all numbers with six decimals, one in 30 is a printed multiple of 2^-15."""
    values, q15 = comparison.wide_result.scaled(), FORMATS["q15"]
    decimals = grids.fewest_decimals(values)
    if comparison.precision.is_fixed or decimals is None or not 6 <= decimals < q15.digits:
        return None
    distances = abs(values - np.rint(values / q15.step) * q15.step)
    are_steps = np.unique(abs(values)).size > 4 and distances.max() <= 0.51 * 10.0**-decimals
    if not are_steps or not comparison.is_rounding_in(q15._replace(decimals=decimals)):
        return None
    return (
        f"The values are multiples of 2^-15 with {decimals} decimals, and their errors are those "
        f"of fixed point, so pass precision=('q15', {decimals}) if that is meant."
    )


def multiplied_back(comparison: Comparison) -> str | None:
    """Where the values fit the format, that loses bits for nothing, so it does not pass."""
    problem, precision = comparison.problem, comparison.precision
    if not precision.is_fixed or precision.multiplier > 1:
        return None
    factor = counts.multiplier(problem, comparison.result)
    if factor == 1 or factor != round(problem.most_scaling()):
        return None
    if not comparison.is_rounding_in(precision._replace(multiplier=factor)):
        return None
    return (
        f"The values and their errors are those of a result that was scaled by 1/{factor} and "
        "multiplied back, so check the scaled one, with the norm that divides by n."
    )


def coarser_steps(comparison: Comparison) -> str | None:
    bits = grids.fractional_bits(comparison.wide_result.scaled())
    if bits not in _BITS or comparison.relative_error > 0.5 or are_stray(comparison):
        return None
    if not comparison.is_rounding_in(fixed_point(bits)):
        return None
    advice = f", so pass precision='q{bits}' if that is meant" if bits in (15, 31) else ""
    return (
        f"The values are multiples of 2^-{bits}, and the errors are those of fixed point with "
        f"{bits} fractional bits{advice}."
    )
