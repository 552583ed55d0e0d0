"""A Fourier transform of any length to more than 100 bits: Bluestein's, in fixed point.

With c[j] = exp(-pi i j^2 / n), the transform is c * convolve(c * x, conj(c)). The convolution and
the products are exact. Let d = 2^-precision, and M the largest magnitude in a row. Every part of c
is within 2d, and each of four cuts moves a part by less than d * M. An output sums at most n terms,
each with three factors from c, and so is off by less than

    3 * 2 sqrt(2) * d * n * M + 2 sqrt(2) * d * (n + 1) * M < 15 * d * n * M.

Over k axes, let n be the product of the lengths. Each axis multiplies both the magnitudes and the
errors so far by at most its length, so the errors add up to less than 15 * d * k * n * M. A
normalising factor and its cut add less than 3 * d * n * M, before scaling.

Weights of the inputs are at most 2, and within 2d. With their cut, they double M and add less than
4 * d * n * M. The total is below 40 * d * k * n * M with weights, and 18 * d * k * n * M without.
`precision` keeps that below 2^-BITS * M, and a normalisation scales it along.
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
    """The truth. Unless it is exact, each slice has an exponent below which a value may be 0."""

    values: Fixed
    floor: Array | None = None


class Pass(NamedTuple):
    """The first `kept` values of a transform along `axis`, of input padded to `length`."""

    axis: int
    length: int
    kept: int


class Weights(NamedTuple):
    """The factors sqrt(squares / divisor): one for all entries, or one each along the last pass."""

    squares: Array
    divisor: int = 1


def transform(
    parts: Array, passes: list[Pass], inverse: bool, after: Weights, before: Weights | None = None
) -> Reference:
    """The transform of `Numbers.parts`, with weights on its outputs and perhaps on its inputs."""
    total = math.prod(each.length for each in passes)
    precision = BITS + 5 + bounds.levels(len(passes) * total) + (before is not None)
    # All slices share one grid, which must serve the smallest. A slice's M exceeds 2^(top - 2).
    wide, summed = rounding.widen(parts), (0, *(each.axis + 1 for each in passes))
    tops = wide.exponent.max(summed, keepdims=True)[0]
    occupied = abs(wide.fraction).max(summed, keepdims=True)[0] > 0
    grid = int(tops.min(where=occupied, initial=wide.top())) - 2 - precision
    # Every factor in a sum comes from `rounded_to`, whose limbs leave one bit unused.
    bits = fixed.limb_bits(2 * max(each.length for each in passes), precision) + 1
    size = parts.size * math.prod(ceil_div(x.kept, parts.shape[x.axis + 1]) for x in passes)
    memory.require(12 * size * (fixed.span(parts) + 30 * precision) // bits, "this check")

    values, last = fixed.rounded_to(fixed.from_parts(parts, bits), grid), passes[-1].axis
    if before is not None:
        values = fixed.rounded_to(_weighted(values, before, last, precision), grid)
    for each in passes:
        values = _along(values, each, inverse, precision, grid)
    if (after.squares != after.divisor).any():
        values = _weighted(values, after, last, precision)
    scaling = math.log2(after.divisor / int(after.squares.max())) / 2
    return Reference(values, tops + 1 - BITS - math.floor(scaling))


def _along(values: Fixed, step: Pass, inverse: bool, precision: int, grid: int) -> Fixed:
    values = values.holding(np.moveaxis(values.limbs, step.axis + 2, -1))
    terms, last = values.shape[-1], len(values.shape) - 1
    chirp = _chirp(step.length, max(terms, step.kept), precision, values.bits)
    table = _spread(chirp.conjugate() if inverse else chirp, last, last + 1)
    first, second = (table.holding(table.limbs[..., :count]) for count in (terms, step.kept))
    kernel = table.holding(np.concatenate([first.limbs[..., :0:-1], second.limbs], -1)).conjugate()
    values = fixed.rounded_to(fixed.times(values, first), grid)
    values = fixed.rounded_to(fixed.convolve(values, kernel, (last,), "valid"), grid)
    values = fixed.rounded_to(fixed.times(values, second), grid)
    return values.holding(np.moveaxis(values.limbs, -1, step.axis + 2))


def _spread(row: Fixed, axis: int, dimensions: int) -> Fixed:
    """A flat array along one of so many axes, to broadcast over the others."""
    others = tuple(2 + each for each in range(dimensions) if each != axis)
    return row.holding(np.expand_dims(row.limbs, others))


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


def _weighted(values: Fixed, weights: Weights, axis: int, precision: int) -> Fixed:
    """Each weight is computed with a relative error below 2^-precision."""
    fraction = precision + weights.divisor.bit_length() + 1
    squares, choices = np.unique(weights.squares, return_inverse=True)
    roots = [math.isqrt((x << 2 * fraction) // weights.divisor) for x in squares.tolist()]
    table = fixed.from_parts(np.array([roots], object), values.bits).limbs
    factors = fixed.rounded_to(Fixed(table.take(choices, 2), -fraction, values.bits), -fraction)
    return fixed.times(values, _spread(factors, axis, len(values.shape)))
