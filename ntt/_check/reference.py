"""Fourier transforms to more than 100 bits, over any axes and with any weights, in fixed point.

Let d = 2^-precision, and M the largest magnitude in a slice. Along an axis of length n, either of
`mixed_radix` and `bluestein` is off by less than 15 * d * n * M, with the cut of its result.

Over k axes, let n be the product of the lengths. Each axis multiplies both the magnitudes and the
errors so far by at most its length, so the errors add up to less than 15 * d * k * n * M. Weights
before and after an axis, with their cuts, add less than 4 and 3 to the 15, and the
normalising factor adds less than 3. Weights before an axis are at most 2, and those after it at
most 1. With w axes that have the former, the total is below 25 * 2^w * d * k * n * M. `precision`
keeps that below 2^-BITS * M, and a normalisation scales it along.

That is more than a long result in doubles needs, and the cost grows with the square of the bits. A
*quick* reference takes only so many that the error is below 2^-QUICK_BITS times the 2-norm of the
slice, which is the root mean square of its transform.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ntt._base import memory
from ntt._base.math.sizes import is_power_of_two
from ntt._base.types import Array, Shape
from ntt._check import bluestein, fixed, mixed_radix, rounding
from ntt._check.fixed import Fixed
from ntt._core.float_fft import bounds

BITS = 104  # four more than promised, as values within a few such errors of 0 are taken for 0
QUICK_BITS = 66  # so its bound is 2^-16 of the least default tolerance, 4 epsilons of a double
_QUICK_FROM = 2**14  # points: below this, all the bits cost little
# The peak memory for each point of a transform of ordinary doubles.
_MIXED_RADIX_BYTES, _BLUESTEIN_BYTES = 500, 3000


class Reference(NamedTuple):
    """The truth. Unless it is exact, each slice has an exponent below which a value may be 0."""

    values: Fixed
    floor: Array | None = None


class Weights(NamedTuple):
    """The factors sqrt(squares / divisor): one for all entries, or one each along an axis."""

    squares: Array
    divisor: int = 1


class Pass(NamedTuple):
    """A transform of `length` points along `axis`."""

    axis: int
    length: int
    outputs: range  # which of its values are kept
    inputs: range | None = None  # where the terms stand among zeros: by default at the start
    before: Weights | None = None
    after: Weights | None = None
    part: int | None = None  # 0 to keep only the real parts, and 1 for the imaginary ones


def require_room(shape: Shape, passes: list[Pass]) -> None:
    """Refuse to transform an array of this shape, unless the largest pass fits in memory."""
    need = 0
    for each in passes:
        rows = math.prod(shape) // shape[each.axis]
        if mixed_radix.has_small_factors(each.length):
            need = max(need, rows * each.length * _MIXED_RADIX_BYTES)
        else:  # which leaves out the zeros after the last term, and the values after the last one
            terms = shape[each.axis] if each.inputs is None else each.inputs.stop
            need = max(need, rows * max(terms, each.outputs.stop) * _BLUESTEIN_BYTES)
    memory.require(need, "this check")


def transform(
    parts: Array, passes: list[Pass], inverse: bool, divisor_squared: int, quick: bool
) -> Reference:
    """The transform of `Numbers.parts`, over the root of `divisor_squared`."""
    require_room(parts.shape[1:], passes)
    tops, norms = _tops_and_norms(parts, tuple(each.axis for each in passes))
    occupied, wanted = norms > -np.inf, BITS
    if quick and parts[0].size >= _QUICK_FROM and occupied.any():
        # A slice's M is at most 2^(top + 1/2).
        wanted = QUICK_BITS - math.floor((norms - tops - 1 / 2)[occupied].min())
    lengths = [each.length for each in passes]
    weighted = sum(each.before is not None for each in passes)
    precision = wanted + 5 + bounds.levels(len(passes) * math.prod(lengths)) + weighted

    # All slices share one grid, which must serve the smallest. A slice's M exceeds 2^(top - 2).
    grid = int(tops[occupied].min() if occupied.any() else 0) - 2 - precision
    # Bluestein's algorithm sums the most products of limbs. `mixed_radix` takes up to 28 bits.
    bits = min(bluestein.limb_bits(max(lengths), precision), 28)

    # The normalisation comes first, where the numbers have the fewest limbs.
    halvings = math.log2(divisor_squared) / 2
    grid -= math.ceil(halvings)
    normalisation = Weights(np.array([1]), divisor_squared)
    values = _weighted(fixed.from_parts(parts, bits), normalisation, precision, grid)
    for each in passes:
        if each is not passes[0]:
            values = fixed.rounded_to(values, grid)
        values = _along(values, each, inverse, precision, grid)
        grid += each.length.bit_length() - 1  # as the bound on the magnitudes has grown
    return Reference(values, tops + 1 - wanted - math.floor(halvings))


def _tops_and_norms(parts: Array, axes: tuple[int, ...]) -> tuple[Array, Array]:
    """For each slice, an exponent that no part exceeds, and the base-2 logarithm of its norm."""
    wide, summed = rounding.widen(parts), (0, *(axis + 1 for axis in axes))
    return wide.exponent.max(summed, keepdims=True)[0], wide.log_norms(axes)


def _along(values: Fixed, step: Pass, inverse: bool, precision: int, grid: int) -> Fixed:
    """One pass, on carried values."""
    values = values.holding(np.moveaxis(values.limbs, step.axis + 2, -1))
    if step.before is not None:
        values = _weighted(values, step.before, precision, grid)
    if step.inputs is not None:
        spaced = np.zeros((*values.limbs.shape[:-1], step.inputs.stop), np.int64)
        spaced[..., step.inputs.start :: step.inputs.step] = values.limbs
        values = values.holding(spaced)

    # The inverse is the forward transform with the two parts swapped, in and out.
    values = _swapped(values) if inverse else values
    # An error of 8 * d * n * M leaves room for the cut.
    plan = mixed_radix.plan(step.length, values, error=grid + 2 + step.length.bit_length())
    if plan is None:
        values = bluestein.transform(values, step.length, step.outputs.stop, precision, grid)
    else:
        values = mixed_radix.transform(values, plan, step.outputs.stop)
    values = _swapped(values) if inverse else values

    parts = slice(None) if step.part is None else slice(step.part, step.part + 1)
    values = values.holding(values.limbs[parts, ..., step.outputs.start :: step.outputs.step])
    if step.after is not None:
        values = _weighted(fixed.rounded_to(values, grid), step.after, precision, grid)
    return values.holding(np.moveaxis(values.limbs, -1, step.axis + 2))


def _swapped(values: Fixed) -> Fixed:
    limbs = values.limbs
    if len(limbs) == 1:
        limbs = np.concatenate([limbs, np.zeros_like(limbs)])
    return values.holding(limbs[::-1])


def _weighted(values: Fixed, weights: Weights, precision: int, grid: int) -> Fixed:
    """Carried values in and out. Each weight, along the last axis, is good to `precision` bits."""
    halvings, is_odd = divmod(weights.divisor.bit_length() - 1, 2)
    if (weights.squares == 1).all() and is_power_of_two(weights.divisor) and not is_odd:
        return Fixed(values.limbs, values.exponent - halvings, values.bits)
    fraction = precision + weights.divisor.bit_length() + 1
    squares, choices = np.unique(weights.squares, return_inverse=True)
    roots = [math.isqrt((x << 2 * fraction) // weights.divisor) for x in squares.tolist()]
    zeros = min((root & -root).bit_length() - 1 for root in roots)  # whole weights need one limb
    table = fixed.from_parts(np.array([[root >> zeros for root in roots]], object), values.bits)
    limbs = fixed.rounded_to(table, 0).limbs.take(choices, 2)
    limbs = np.expand_dims(limbs, tuple(range(2, len(values.shape) + 1)))
    product = fixed.times(values, Fixed(limbs, zeros - fraction, values.bits))
    return fixed.rounded_to(product, grid)
