"""Convolutions modulo x^period - 1 or x^period + 1 along each of some axes."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ntt._algorithms.fourier import dft
from ntt._algorithms.integer import crt
from ntt._base import cutoffs
from ntt._base.math import number_theory
from ntt._base.math.sizes import is_power_of_two
from ntt._base.types import Array
from ntt._core.exact import magnitude
from ntt._core.rings.arrays import ArrayRing
from ntt._core.rings.integers import IntegerRing

Periods = dict[int, int]  # for each axis


def folded(ring: ArrayRing, values: Array, periods: Periods, sign: int, pad: bool) -> Array:
    """The values modulo x^period - sign. An axis shorter than its period stays so, unless `pad`."""
    for axis, period in periods.items():
        if pad or values.shape[axis] > period:
            moved = np.moveaxis(values, axis, -1)
            rows = moved.reshape(-1, moved.shape[-1])
            rows = ring.fold(rows, period, sign)
            values = np.moveaxis(rows.reshape(*moved.shape[:-1], period), -1, axis)
    return values


def without_padding(
    ring: ArrayRing, x: Array, y: Array, periods: Periods, sign: int, way: str
) -> Array | None:
    """The product of folded operands, or None where folding their full product is cheaper."""
    if not (x.size and y.size):
        return None
    size = math.prod(periods.values())
    padded = math.prod(x.shape[axis] + y.shape[axis] - 1 for axis in periods)
    # At a power of two, a transform itself wraps around, and needs only half the length.
    one_transform = x.ndim == 1 and sign > 0 and is_power_of_two(size) and way == "auto"
    if one_transform and ring.mod is not None and padded + 1 > cutoffs.WRAPPING_PADDING * size:
        row: Array = ring.cyclic(size).multiply(x, y, 0, size)
        return row
    has_integers = isinstance(ring, IntegerRing)
    if has_integers and way in ("auto", "ntt") and padded > cutoffs.MOST_PADDING * size:
        # A term of the result is a signed sum of at most one product for each place.
        x, y = ring.lift(x), ring.lift(y)
        bound = size * magnitude(x) * magnitude(y)
        # Every prime reduces every coefficient, which is quadratic in their size.
        if padded > size * bound.bit_length() // cutoffs.BITS_PER_PADDING:
            return _axis_by_axis(ring, x, y, periods, sign < 0, bound)
    return None


def _axis_by_axis(
    ring: ArrayRing, x: Array, y: Array, periods: Periods, negacyclic: bool, bound: int
) -> Array:
    """The product by primes with a transform for every period, which together exceed 2 * bound."""
    order = 2 * math.lcm(*periods.values())
    bits = max(50, order.bit_length() + 24)  # so that there are many such primes of that size
    primes = number_theory.find_primes(bits, order, (2 * bound).bit_length() // (bits - 1) + 1)
    assert math.prod(primes) > 2 * bound

    def along_each_axis(transform: Callable[..., Array], field: ArrayRing, z: Array) -> Array:
        for axis, period in periods.items():
            root_order = 2 * period if negacyclic else period
            root = number_theory.root_of_unity(root_order, field.characteristic)
            box = transform(field, dft.as_box(field, z, axis, period), root, negacyclic)
            z = box.reshape(*z.shape[:axis], period, *z.shape[axis + 1 :])
        return z

    parts: list[crt.Residues] = []
    for field in map(ring.with_modulus, primes):
        spectra = (along_each_axis(dft.forward, field, field.reduce(z)) for z in (x, y))
        left, right = np.broadcast_arrays(*spectra)
        product = field.times(left.flatten(), right.flatten()).reshape(left.shape)
        parts.append((field, along_each_axis(dft.inverse, field, product).ravel()))
    whole, solution = crt.combine(parts)
    exact = whole.centred(solution)
    return np.asarray(exact if ring.mod is None else ring.reduce(exact)).reshape(left.shape)
