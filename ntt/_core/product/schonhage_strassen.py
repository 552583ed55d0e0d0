"""Multiplication in O(n log n log log n), with no primes and no floating point.

A number modulo 2^N + 1, cut into 2^k pieces, is a polynomial modulo x^(2^k) + 1. The product of two
such polynomials is found by transform in a much smaller ring of the same kind, and the products of
the transformed values by the same method again.
"""

from __future__ import annotations

import numpy as np

from ntt._base import cutoffs, memory
from ntt._base.math import cooley_tukey
from ntt._base.math.fermat_ring import FermatRing
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array


def multiply(x: int, y: int) -> int:
    """x * y."""
    bits = x.bit_length() + y.bit_length()
    memory.require(3 * bits, "this product")
    # A ring that is wider than the product never wraps it.
    product = multiply_modulo(abs(x), abs(y), _divisible(bits, 1))
    return product if (x < 0) == (y < 0) else -product


def _levels(bits: int) -> int:
    """k, for about as many pieces as each has bits."""
    return (bits.bit_length() - 1) // 2


def _divisible(bits: int, step: int) -> int:
    """At least `bits`, and a multiple of a power of two `step` and of its own count of pieces."""
    step = max(step, 2 << _levels(bits | 1))
    return max(1, ceil_div(bits, step)) * step


def multiply_modulo(x: int, y: int, bits: int) -> int:
    """x * y modulo 2^bits + 1. All three are in [0, 2^bits]."""
    levels = _levels(bits)
    count = 1 << levels
    width = bits >> levels
    # A coefficient is a signed sum of `count` products of pieces of at most 2^width. The inner ring
    # holds twice that, and 2^(its bits / count) is the root of order 2 * count that we need.
    ring = FermatRing(_divisible(2 * width + levels + 1, count))

    def transform(number: int) -> Array:
        row: Array = cooley_tukey.forward(ring, _cut(number, bits, width)[None], node=1)[0]
        return row

    a = transform(x)
    b = a if x == y else transform(y)
    if ring.bits <= cutoffs.RECURSION_BITS:
        products = ring.reduce(a * b)
    else:
        pairs = zip(a % ring.modulus, b % ring.modulus)
        products = np.array([multiply_modulo(u, v, ring.bits) for u, v in pairs], object)
    scaled = cooley_tukey.inverse(ring, products[None], node=1)[0]
    half = ring.modulus // 2
    coefficients = (ring.times(scaled, 2 * ring.bits - levels) + half) % ring.modulus - half
    outer = FermatRing(bits)
    return int(outer.reduce(_join(coefficients, width))[0] % outer.modulus)


def _cut(number: int, bits: int, width: int) -> Array:
    """Pieces of `width` bits, lowest first, by halving. The last takes any bits beyond `bits`."""
    pieces = np.array([number], object)
    while bits > width:
        bits //= 2
        pieces = np.stack([pieces & ((1 << bits) - 1), pieces >> bits], axis=1).ravel()
    return pieces


def _join(pieces: Array, width: int) -> Array:
    """An array of the one number sum(pieces[i] << i * width)."""
    while len(pieces) > 1:
        pieces = pieces[::2] + (pieces[1::2] << width)
        width = 2 * width
    return pieces
