"""A Fourier transform of any length to more than 100 bits: Bluestein's, in fixed point.

With c[j] = exp(-pi i j^2 / n), the transform is c * convolve(c * x, conj(c)). The convolution and
the products are exact. Let d = 2^-precision, and M the largest magnitude in a row. Every part of c
is within 2d, and each of four cuts moves a part by less than d * M. An output sums n terms, each
with three factors from c, and so is off by less than

    3 * 2 sqrt(2) * d * n * M + 2 sqrt(2) * d * (n + 1) * M < 15 * d * n * M.

A normalising factor and its cut add less than 3 * d * n * M, before scaling. With 32 * n * d at
most 2^-BITS, every entry is within 2^-BITS * M of the truth, and a normalisation scales that along.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ntt._base import memory
from ntt._base.types import Array
from ntt._check import fixed, rounding
from ntt._check.fixed import Fixed
from ntt._float_fft import bounds, limbs
from ntt._float_fft.transform import chirp_exponents
from ntt._math.complex_field import root_tables
from ntt._math.sizes import ceil_div

BITS = 104  # four more than promised, as values within a few such errors of 0 are taken for 0


class Reference(NamedTuple):
    """A transform, and for each row the exponent below which its values cannot be told from 0."""

    values: Fixed
    floor: Array


def transform(parts: Array, axis: int, inverse: bool, divisor_power: float) -> Reference:
    """The transform of `Numbers.parts` along `axis`, divided by n^divisor_power."""
    parts = np.moveaxis(parts, axis + 1, -1)
    n, wide = parts.shape[-1], rounding.widen(parts)
    precision = BITS + 5 + bounds.levels(n)
    # All rows share one grid, which must serve the smallest. A row's M exceeds 2^(top - 2).
    tops = wide.exponent.max(axis=(0, -1), keepdims=True)[0]
    occupied = abs(wide.fraction).max(axis=(0, -1), keepdims=True)[0] > 0
    grid = int(tops.min(where=occupied, initial=wide.top())) - 2 - precision
    # Every factor in a sum comes from `rounded_to`, whose limbs leave one bit unused.
    bits = fixed.limb_bits(2 * n, precision) + 1
    memory.require(12 * parts.size * (fixed.span(parts) + 30 * precision) // bits, "this check")

    chirp = _chirp(n, precision, bits)
    chirp = chirp.holding(np.expand_dims(chirp.limbs, tuple(range(2, parts.ndim))))
    chirp = chirp.conjugate() if inverse else chirp
    kernel = chirp.holding(np.concatenate([chirp.limbs[..., :0:-1], chirp.limbs], -1)).conjugate()
    values = fixed.rounded_to(fixed.from_parts(parts, bits), grid)
    values = fixed.rounded_to(fixed.times(values, chirp), grid)
    values = fixed.rounded_to(fixed.convolve(values, kernel, (parts.ndim - 2,), "valid"), grid)
    values = fixed.rounded_to(fixed.times(values, chirp), grid)
    if divisor_power:
        factor = _reciprocal_root(n ** int(2 * divisor_power), precision, bits, parts.ndim - 1)
        values = fixed.times(values, factor)
    floor = tops + 1 - BITS - int(divisor_power * math.log2(n))
    return Reference(
        values.holding(np.moveaxis(values.limbs, -1, axis + 2)), np.moveaxis(floor, -1, axis)
    )


def _chirp(n: int, precision: int, bits: int) -> Fixed:
    """exp(-pi i j^2 / n) for j < n, with each part within 2^(1 - precision).

    The errors of the tables add up to less than 0.4 units of 2^-precision, and the cut to 1.
    """
    count = ceil_div(precision + 4, bits)
    fraction = count * bits - 2  # so that 1 fits the top limb, before and after the product
    step, tables = root_tables(2 * n, fraction)
    coarse, fine = (
        Fixed(np.moveaxis(limbs.split(table, bits, count), -1, 1).take(index, 2), -fraction, bits)
        for table, index in zip(tables, np.divmod(chirp_exponents(n), step))
    )
    return fixed.rounded_to(fixed.times(coarse, fine), -precision)


def _reciprocal_root(square: int, precision: int, bits: int, dimensions: int) -> Fixed:
    """1 / sqrt(square), with a relative error below 2^-precision."""
    fraction = precision + square.bit_length() + 1
    scaled = np.full((1,) * (dimensions + 1), math.isqrt((1 << 2 * fraction) // square), object)
    return Fixed(fixed.from_parts(scaled, bits).limbs, -fraction, bits)
