"""Powers of series and of polynomials."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ntt._algebra import growth, newton
from ntt._algebra.terms import first_non_unit, trimmed, valuation
from ntt._base import memory
from ntt._base.cache import Array
from ntt._core import naturals
from ntt._core.ring import Ring

# A logarithm and an exponential cost about as much as this many truncated products.
_PRODUCTS_PER_EXP = 6


def binary_power(a: Array, e: int, multiply: Callable[[Array, Array], Array]) -> Array:
    """a^e for e >= 1, by squaring."""
    result = a
    for bit in bin(e)[3:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, a)
    return result


def polynomial_power(ring: Ring, a: Array, e: int) -> Array:
    """All of a^e, for e >= 0."""
    degree = max(len(a) - 1, 0)
    memory.require(24 * (degree * e + 1), "this power")
    if ring.mod is None:
        terms = (degree - (valuation(a) or 0)) * e + 1
        naturals.require_memory(terms * e * growth.bits_per_factor(a) // 2, "this power")
    return series_power(ring, a, e, degree * e + 1)


def series_power(ring: Ring, a: Array, e: int, n: int) -> Array:
    """The first n terms of a^e, for e >= 0."""
    if e == 0:
        return ring.resized(ring.array(1), n)
    zeros = valuation(a)
    if zeros is None or zeros * e >= n:
        return ring.zeros(n)
    a, n = trimmed(a[zeros:]), n - zeros * e
    if ring.mod is None:
        terms = min(n, (len(a) - 1) * e + 1)
        forecast = growth.Forecast(ring, "this power", terms, terms, [a[:n]])
        forecast.cap = e * (growth.bits_per_factor(a[:n]) + 1)
        forecast.rehearse(lambda count: _power(ring, a, e, count))
    return np.concatenate([ring.zeros(zeros * e), _power(ring, a, e, n)])


def _power(ring: Ring, a: Array, e: int, n: int) -> Array:
    def multiply(x: Array, y: Array) -> Array:
        return ring.multiply(x, y, 0, min(n, len(x) + len(y) - 1))

    a, first = a[:n], int(a[0])
    if ring.mod is None:
        naturals.require_memory(e * (first.bit_length() - 1), "this power")
    elif e.bit_length() + bin(e).count("1") - 2 > _PRODUCTS_PER_EXP and ring.is_unit(first):
        monic, scale = ring.times(a, ring.reciprocal(first, "a[0]")), pow(first, e, ring.mod)
        if first_non_unit(ring, n) is None:
            return ring.times(newton.exp(ring, ring.times(newton.log(ring, monic, n), e), n), scale)
        # With p^k in the modulus and p^j >= n, (1 + x*u)^(p^(k+j)) is 1: so the exponent repeats.
        e = (e - 1) % ring.mod ** (n.bit_length() + 1) + 1
        return ring.resized(ring.times(binary_power(monic, e, multiply), scale), n)
    return ring.resized(binary_power(a, e, multiply), n)
