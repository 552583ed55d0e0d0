"""Transforms and convolutions over the bits of an index."""

from __future__ import annotations

from typing import Any, SupportsIndex

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.arguments import choice, show
from ntt._base.cache import Array
from ntt._base.operands import SharedModulus
from ntt._core import arrays
from ntt._core.ring import Ring
from ntt._engine import numpy_bitwise
from ntt._engine.interface import WORD, Butterfly
from ntt._math.moduli import crt_primes

__all__ = ["convolve", "walsh_hadamard"]

# For each operation, the transform that turns it into a product term by term, and the way back.
_TRANSFORMS = {
    "xor": (Butterfly.HADAMARD, Butterfly.HADAMARD),
    "and": (Butterfly.SUPERSET_SUM, Butterfly.SUPERSET_DIFFERENCE),
    "or": (Butterfly.SUBSET_SUM, Butterfly.SUBSET_DIFFERENCE),
}
_SUBSET_TILE = 2048  # columns of a ranked table that stay in cache together


def walsh_hadamard(a: Any, mod: SupportsIndex | None = None, *, inverse: bool = False) -> Any:
    """The Walsh-Hadamard transform ``out[k] = sum((-1) ** (j & k).bit_count() * a[j])``.

    The length n is a power of two, and the time O(n log n). The inverse also divides by n. So it
    needs an odd `mod`, or without one, an input that is the transform of integers.

    >>> ntt.bitwise.walsh_hadamard([1, 1, 1, -1])  # the spectrum of x AND y
    [2, 2, 2, -2]
    """
    shared = SharedModulus(mod)
    values = _read(a, "a", shared)
    ring, length = Ring(shared.value), len(values)
    _require_spread(ring, "this transform", length, values)
    if ring.mod is not None:
        scale = ring.reciprocal(length, "the length") if inverse else 1
        out = _transform(ring, Butterfly.HADAMARD, ring.convert(values))
        out = ring.times(out, scale) if inverse else out
    elif values.dtype != object and length * arrays.magnitude(values) < arrays.INT64_LIMIT:
        # No output reaches 2^63 in magnitude, so its residue modulo 2^64 tells it.
        out = _transform(Ring(WORD), Butterfly.HADAMARD, values.view(np.uint64)).view(np.int64)
    else:
        out = _transform(ring, Butterfly.HADAMARD, ring.convert(values))
    if inverse and ring.mod is None:
        for index in np.flatnonzero(out & length - 1)[:1]:
            raise ValueError(
                f"a is not the transform of integers: entry {index} of the inverse would be "
                f"{show(int(out[index]))}/{length}. Leave out inverse=True for the numerators"
            )
        out = out // length
    return arrays.write(out, ring.mod, isinstance(a, np.ndarray))


def convolve(a: Any, b: Any, mod: SupportsIndex | None = None, *, op: str) -> Any:
    """``c[k] = sum(a[i] * b[j])`` over the pairs of indices that `op` combines to k.

    `op` is "xor", "and", "or", or "subset" for ``i | j == k`` with ``i & j == 0``. The lengths are
    one power of two, n. `mod` is any modulus, or None. Takes O(n log n) time, or O(n log^2 n) for
    "subset".

    >>> ntt.bitwise.convolve([1, 2, 3, 4], [5, 6, 7, 8], op="xor")
    [70, 68, 62, 60]
    """
    shared, op = SharedModulus(mod), choice(op, "op", (*_TRANSFORMS, "subset"))
    x, y = _read(a, "a", shared), _read(b, "b", shared)
    ring, length = Ring(shared.value), len(x)
    if len(y) != length:
        raise ValueError(f"a and b must be equally long, not {length} and {len(y)}: pad with zeros")
    memory.require(32 * length * (length.bit_length() if op == "subset" else 1), "this convolution")
    if op == "xor":
        _require_spread(ring, "this convolution", length, x, y)
    if ring.mod is None:
        out = _exact(x, y, op)
    elif op != "xor" or ring.mod % 2:
        out = _modular(ring, x, y, op)
    elif ring.mod * length <= WORD:  # n has no inverse, so keep the bits that dividing by it drops
        out = _unscaled(Ring(ring.mod * length), x, y, op) // np.uint64(length)
    else:
        out = ring.convert(_exact(ring.convert(x), ring.convert(y), op))
    return arrays.write(out, ring.mod, isinstance(a, np.ndarray) or isinstance(b, np.ndarray))


def _require_spread(ring: Ring, job: str, length: int, *operands: Array) -> None:
    """The widest term of an operand shows in every value of its Walsh-Hadamard transform."""
    if ring.mod is None:
        bits = sum(arrays.magnitude(x).bit_length() for x in operands if x.dtype == object)
        memory.require(length * bits // 8, job)


def _read(values: Any, name: str, shared: SharedModulus) -> Array:
    vector = arrays.read_vector(values, name, shared)
    length = len(vector)
    if length == 0 or length & (length - 1):
        raise ValueError(
            f"the length of {name} must be a power of two, not {length}: "
            f"pad it with zeros to {1 << length.bit_length()}"
        )
    return vector


def _transform(ring: Ring, kind: Butterfly, values: Array) -> Array:
    rows = np.atleast_2d(values)
    if ring.word_modulus:
        return _engine.current().butterflies(kind, rows, ring.word_modulus).reshape(values.shape)
    return numpy_bitwise.butterflies(kind, rows, ring.add, ring.subtract).reshape(values.shape)


def _exact(x: Array, y: Array, op: str) -> Array:
    length, ring = len(x), Ring(None)
    if x.dtype == object or y.dtype == object:
        return _unscaled(ring, x, y, op) // (length if op == "xor" else 1)
    # For each bit of k there are at most three choices of that bit in i and j, or two with xor.
    pairs = (3 if op in ("and", "or") else 2) ** (length.bit_length() - 1)
    bound = pairs * arrays.magnitude(x) * arrays.magnitude(y)
    primes = crt_primes(2 * bound)
    residues = [_modular(Ring(prime), x, y, op) for prime in primes]
    return _engine.current().crt_signed(residues, primes, bound < arrays.INT64_LIMIT)


def _modular(ring: Ring, x: Array, y: Array, op: str) -> Array:
    out = _unscaled(ring, x, y, op)
    return ring.times(out, ring.reciprocal(len(x), "the length")) if op == "xor" else out


def _unscaled(ring: Ring, x: Array, y: Array, op: str) -> Array:
    """The convolution, times the length if `op` is "xor"."""
    x, y = ring.convert(x), ring.convert(y)
    if op == "subset":
        return _subset(ring, x, y)
    there, back = _TRANSFORMS[op]
    product = ring.times(_transform(ring, there, x), _transform(ring, there, y))
    return _transform(ring, back, product)


def _subset(ring: Ring, x: Array, y: Array) -> Array:
    """Two sets are disjoint if their sizes add up to that of their union: so keep sizes apart."""
    ranks, columns, sizes = len(x).bit_length(), np.arange(len(x)), np.zeros(1, np.intp)
    while len(sizes) < len(x):
        sizes = np.concatenate([sizes, sizes + 1])

    def ranked_sums(values: Array) -> Array:
        table = ring.zeros(ranks, len(values))
        table[sizes, columns] = values
        return _transform(ring, Butterfly.SUBSET_SUM, table)

    x, y = ranked_sums(x), ranked_sums(y)
    for first in range(0, len(columns), _SUBSET_TILE):
        left, right = x[:, first : first + _SUBSET_TILE], y[:, first : first + _SUBSET_TILE]
        product = ring.times(right, left[0])
        for rank in range(1, ranks):
            product[rank:] = ring.add(product[rank:], ring.times(right[:-rank], left[rank]))
        left[...] = product
    out: Array = _transform(ring, Butterfly.SUBSET_DIFFERENCE, x)[sizes, columns]
    return out
