"""A Fourier transform of any length to any precision: Bluestein's, in fixed point.

With c[j] = exp(-pi i j^2 / n), the transform is c * convolve(c * x, conj(c)). The convolution and
the products are exact. Let d = 2^-precision, and M the largest magnitude in a row. Every part of c
is within 2d, and each of four cuts to the grid moves a part by less than d * M. An output sums at
most n terms, each with three factors from c, and so is off by less than

    3 * 2 sqrt(2) * d * n * M + 2 sqrt(2) * d * (n + 1) * M < 15 * d * n * M.
"""

from __future__ import annotations

import numpy as np

from ntt._base.math.complex_field import root_tables
from ntt._base.math.sizes import ceil_div
from ntt._check import fixed
from ntt._check.fixed import Fixed
from ntt._core.float_fft import limbs
from ntt._core.float_fft.transform import chirp_exponents


def limb_bits(length: int, precision: int) -> int:
    """Every factor in a sum comes from `fixed.rounded_to`, whose limbs leave one bit unused."""
    return fixed.limb_bits(2 * length, precision) + 1


def transform(values: Fixed, length: int, kept: int, precision: int, grid: int) -> Fixed:
    """The first values of the forward transform along the last axis, of input padded to `length`.

    The limbs have at most `limb_bits`. The fourth cut, that of the result, is left to the caller.
    """
    terms, last = values.shape[-1], len(values.shape) - 1
    chirp = _chirp(length, max(terms, kept), precision, values.bits)
    table = np.expand_dims(chirp.limbs, tuple(range(2, 2 + last)))
    first, second = table[..., :terms], table[..., :kept]
    kernel = chirp.holding(np.concatenate([first[..., :0:-1], second], -1)).conjugate()
    values = fixed.rounded_to(values, grid)
    values = fixed.rounded_to(fixed.times(values, chirp.holding(first)), grid)
    values = fixed.rounded_to(fixed.convolve(values, kernel, (last,), "valid"), grid)
    return fixed.times(values, chirp.holding(second))


def _chirp(n: int, terms: int, precision: int, bits: int) -> Fixed:
    """exp(-pi i j^2 / n) for j < terms, with each part within 2^(1 - precision).

    The errors of the tables add up to less than 0.4 units of 2^-precision, and the cut to 1.
    """
    count = ceil_div(precision + 4, bits)
    fraction = count * bits - 2  # so that 1 fits the top limb, before and after the product
    step, tables = root_tables(2 * n, fraction)
    coarse, fine = (
        Fixed(np.moveaxis(limbs.split(table, bits, count), -1, 1).take(index, 2), -fraction, bits)
        for table, index in zip(tables, np.divmod(chirp_exponents(n)[:terms], step))
    )
    return fixed.rounded_to(fixed.times(coarse, fine), -precision)
