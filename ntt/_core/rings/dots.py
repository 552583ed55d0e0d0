"""Sums of products along the last axis of arrays that broadcast, one tile at a time.

Where each operand has an axis that the other lacks, that is a product of matrices. For residues of
a word, NumPy then multiplies their digits in floating point, where nothing is rounded.
"""

from __future__ import annotations

import math

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.moduli import WORD
from ntt._base.types import Array, Shape
from ntt._core.rings.arrays import ArrayRing
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring

# A sum of 2^9 products of digits below 2^22 is below 2^53. So it is exact in doubles, in any order.
_DIGIT_BITS = 22
_MOST_PRODUCTS = 1 << 9
_ONE_THREAD = 1 << 18  # for more products in one call, OpenBLAS starts threads of its own


def dots(ring: ArrayRing, a: Array, b: Array, shape: Shape) -> Array:
    """The flat sums, for elements with as many axes as their common shape, which has no 0."""
    out: Array = ring.storage.zeros(math.prod(shape[:-1]))
    sums = out.reshape(*shape[:-1], 1)
    a, b = (_spread(x, (*x.shape[:-1], shape[-1])) for x in (a, b))
    # Passes over digits cost by the sizes of the arrays, and about as much as 2,000 terms to start.
    by_digits = cutoffs.PRODUCTS_PER_DIGITS * (a.size + b.size + out.size + 2000)
    has_words = isinstance(ring, IntegerRing) and ring.characteristic <= WORD
    if has_words and by_digits < math.prod(shape):
        axes = _own_axis(a, b), _own_axis(b, a)
        moved = (np.moveaxis(x, axes, (-3, -2)) for x in (sums, a, b))
        _add_dots(ring, *moved, as_matrices=True)
    else:
        _add_dots(ring, sums, a, b, as_matrices=False)
    return out


def _spread(a: Array, shape: Shape) -> Array:
    return a if a.shape == shape else np.broadcast_to(a, shape)


def _own_axis(a: Array, b: Array) -> int:
    """The longest axis of `a` that `b` lacks. There is one if `b` is below the common size."""
    return max((i for i in range(a.ndim) if b.shape[i] == 1), key=a.shape.__getitem__)


def _add_dots(ring: Ring, sums: Array, a: Array, b: Array, *, as_matrices: bool) -> None:
    """Add to `sums`, whose last axis has length 1. It halves an axis until the work fits a tile."""
    shape = (*sums.shape[:-1], a.shape[-1])
    if as_matrices:
        fits = max(sums.size, a.size, b.size) <= cutoffs.TERMWISE_TILE
        fits = fits and shape[-1] <= _MOST_PRODUCTS
        axis = -1 if shape[-1] > _MOST_PRODUCTS else shape.index(max(shape))
    else:
        fits = math.prod(shape) <= cutoffs.TERMWISE_TILE
        axis = next((i for i, length in enumerate(shape) if length > 1), 0)
    if not fits:
        for halves in zip(*(_halves(x, axis) for x in (sums, a, b))):
            _add_dots(ring, *halves, as_matrices=as_matrices)
        return
    if as_matrices:
        more = _matrix_product(ring, a[..., 0, :], b[..., 0, :, :].swapaxes(-1, -2))
    else:
        rows = (_spread(x, shape).reshape(-1, shape[-1]) for x in (a, b))
        more = ring.fold(ring.times(*rows), 1).ravel()
    sums[...] = ring.add(sums.ravel(), more).reshape(sums.shape)


def _halves(a: Array, axis: int) -> list[Array]:
    return [a, a] if a.shape[axis] == 1 else np.array_split(a, 2, axis)


def _matrix_product(ring: Ring, a: Array, b: Array) -> Array:
    """a @ b, flat, by Horner's rule in the base of the digits."""
    shifts = range(0, ring.characteristic.bit_length(), _DIGIT_BITS)
    left, right = ([_digit(x, shift) for shift in shifts] for x in (a, b))
    total = None
    for place in reversed(range(2 * len(shifts) - 1)):
        pairs = ((x, right[place - i]) for i, x in enumerate(left) if 0 <= place - i < len(right))
        exact = sum(_digit_product(x, y) for x, y in pairs)  # at most three, each below 2^53
        part = ring.reduce(np.ravel(exact))
        total = part if total is None else ring.add(ring.scale(total, 1 << _DIGIT_BITS), part)
    return np.asarray(total)


def _digit_product(a: Array, b: Array) -> Array:
    """a @ b as integers, in squares that BLAS takes on the calling thread."""
    side = math.isqrt(_ONE_THREAD // a.shape[-1]) // 16 * 16
    batch = np.broadcast_shapes(a.shape[:-2], b.shape[:-2])
    out = np.empty((*batch, a.shape[-2], b.shape[-1]), np.int64)
    for i in range(0, a.shape[-2], side):
        for j in range(0, b.shape[-1], side):
            out[..., i : i + side, j : j + side] = a[..., i : i + side, :] @ b[..., j : j + side]
    return out


def _digit(words: Array, shift: int) -> Array:
    digits = (words >> np.uint64(shift)) & np.uint64((1 << _DIGIT_BITS) - 1)
    return digits.view(np.int64).astype(np.float64)
