"""What doubles tell of where they have been: how few bits, decimals or digits they all have."""

from __future__ import annotations

import numpy as np

from ntt._base.types import Array

_SAMPLE = 500  # how many values are looked at as text


def fractional_bits(values: Array) -> int:
    """The least k for which all finite values are multiples of 2^-k, and at least 0."""
    fraction, exponent = np.frexp(values[np.isfinite(values) & (values != 0)])
    whole = np.ldexp(fraction, 53).astype(np.int64)
    trailing_zeros = np.frexp(whole & -whole)[1] - 1
    return int((53 - trailing_zeros - exponent).max(initial=0))


def fewest_decimals(values: Array, style: str = "f") -> int | None:
    """The fewest places after the point that show them all, in the style "f" or "e"."""
    present = values[values != 0]
    sample = present[:: 1 + len(present) // _SAMPLE].tolist()
    fitting = (n for n in range(16) if all(float(f"{x:.{n}{style}}") == x for x in sample))
    return next(fitting, None) if sample else None


def printed_decimals(values: Array, decimals: int) -> int | None:
    """How many decimals the values were printed with, if that is `decimals` or one fewer.

    Rounding hardly gives only binary fractions such as 0.25, so those count as exact.
    """
    own = fewest_decimals(values)
    is_rounded = own in (decimals, decimals - 1) and fractional_bits(values) > decimals
    return own if is_rounded else None


def common_factor(counts: Array) -> int:
    """The greatest one, or 1 unless these are whole numbers that fit a word, and not all zero."""
    if not 0 < abs(counts).max(initial=0) < 2.0**62 or (counts % 1).any():
        return 1
    return int(np.gcd.reduce(counts.astype(np.int64), None))
