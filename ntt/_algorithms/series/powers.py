"""Powers of series and of polynomials."""

from __future__ import annotations

import functools
from collections.abc import Callable

from ntt._algorithms.series import growth, newton
from ntt._algorithms.series.terms import first_non_unit
from ntt._base import cutoffs, target
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms


def binary_power(a: Terms, e: int, multiply: Callable[[Terms, Terms], Terms]) -> Terms:
    """a^e for e >= 1, by squaring."""
    result = a
    for bit in bin(e)[3:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, a)
    return result


def polynomial_power(ring: Ring, a: Terms, e: int) -> Terms:
    """All of a^e, for e >= 0."""
    return series_power(ring, a, e, max(len(a) - 1, 0) * e + 1)


def series_power(ring: Ring, a: Terms, e: int, n: int) -> Terms:
    """The first n terms of a^e, for e >= 0."""
    storage = ring.storage
    if e == 0:
        return storage.resized(ring.terms(1), n)
    zeros = storage.valuation(a)
    if zeros is None or zeros * e >= n:
        return storage.zeros(n)
    n -= zeros * e
    a = storage.trimmed(a[zeros : zeros + n])
    growth.require_power(ring, a, e, n)
    if target.CHECKS_MEMORY and ring.is_rational:
        most_bits = e * (growth.bits_per_factor(ring, a) + ring.cleared(a)[1].bit_length())
        terms = min(n, (len(a) - 1) * e + 1)
        forecast = growth.Forecast(ring, terms, [a], most_bits=most_bits)
        forecast.try_shorter(functools.partial(_power, ring, a, e))
    return storage.join(storage.zeros(zeros * e), _power(ring, a, e, n))


def _power(ring: Ring, a: Terms, e: int, n: int) -> Terms:
    def multiply(x: Terms, y: Terms) -> Terms:
        return ring.multiply(x, y, 0, min(n, len(x) + len(y) - 1))

    a = a[:n]
    first = ring.storage.term(a, 0)
    products = e.bit_length() + bin(e).count("1") - 2
    if target.HAS_RATIONALS and ring.is_rational and n > (len(a) - 1) * e:
        products = 0  # as the squares of a whole power grow, the last one is most of the work
    if products <= cutoffs.PRODUCTS_PER_EXP or not ring.is_unit(first):
        return ring.storage.resized(binary_power(a, e, multiply), n)
    monic = ring.scale(a, ring.reciprocal(first, "a[0]"))
    scale = ring.scalar_power(first, e)
    if first_non_unit(ring, n) is None:
        return ring.scale(newton.power(ring, monic, ring.scalar(e), n), scale)
    if ring.characteristic:
        # Modulo p^k and x^n, (1 + x*u)^(p^(k+j)) is 1 for p^j >= n. So the exponent repeats.
        period = ring.characteristic ** (n.bit_length() + 1)
        e = (e - 1) % period + 1
    power = binary_power(monic, e, multiply)
    return ring.storage.resized(ring.scale(power, scale), n)
