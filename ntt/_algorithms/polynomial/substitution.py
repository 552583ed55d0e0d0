"""Substituting one polynomial into another."""

from __future__ import annotations

import math

from ntt._algorithms.polynomial.quotient_ring import QuotientRing
from ntt._algorithms.series import growth
from ntt._algorithms.series.terms import factorials, first_non_unit, geometric, reciprocals
from ntt._base.math.sizes import power_of_two_at_least
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms


def shift(ring: Ring, a: Terms, c: Scalar) -> Terms:
    """a(x + c). Scaled by factorials, that is one correlation with the series of exp(c*x)."""
    n = len(a)
    if n <= 1 or not c:
        return a
    if first_non_unit(ring, n) is not None:
        return _by_halves(ring, a, ring.terms(c, 1))
    products = factorials(ring, n)
    scales = reciprocals(ring, products)
    exponential = ring.times(geometric(ring, c, n), scales)
    sums = ring.multiply(ring.times(a, products)[::-1], exponential, 0, n)
    return ring.times(sums[::-1], scales)


def compose(ring: Ring, a: Terms, b: Terms) -> Terms:
    """a(b), where `b` is not a constant."""
    if len(a) <= 1:
        return a
    if len(b) > 2:
        return _by_halves(ring, a, b)
    growth.require_geometric(ring, b[1:], len(a))
    constant, slope = ring.storage.to_list(b)
    return ring.times(shift(ring, a, constant), geometric(ring, slope, len(a)))


def _by_halves(ring: Ring, a: Terms, b: Terms) -> Terms:
    """a(b) without division: neighbouring blocks of s terms merge as low + high * b^s."""
    growth.require_composition(ring, a, b)
    storage = ring.storage
    rows = storage.cut(storage.resized(a, power_of_two_at_least(len(a))), 1)
    power = b
    while len(rows) > 1:
        high = ring.multiply(rows[1::2], power)
        rows = ring.add(high, storage.resized(rows[::2], storage.width(high)))
        if len(rows) > 1:
            power = ring.multiply(power, power)
    return rows[0][: (len(a) - 1) * (len(b) - 1) + 1]


class ModularSubstitution:
    """Takes a to a(b) in a quotient ring, in about sqrt(n) products (Brent and Kung, 1978).

    A block of s terms of `a` is a combination of the first s powers of b, and Horner's rule in b^s
    joins the blocks.
    """

    def __init__(self, quotients: QuotientRing, b: Terms) -> None:
        self._quotients = quotients
        powers = [quotients.element(quotients.ring.terms(1))]
        for _ in range(math.isqrt(quotients.degree)):
            powers.append(quotients.multiply(powers[-1], b))
        self._next_power = powers.pop()
        self._powers = quotients.ring.storage.stack(powers)

    def __call__(self, a: Terms) -> Terms:
        quotients = self._quotients
        size = len(self._powers)
        ring = quotients.ring
        storage = ring.storage
        total = storage.zeros(quotients.degree)
        for first in reversed(range(0, len(a), size)):
            weights = storage.cut(storage.resized(a[first:], size), 1)
            scaled = ring.times(self._powers, weights)
            block = ring.fold(storage.flat(scaled), quotients.degree)
            total = ring.add(quotients.multiply(total, self._next_power), block)
        return total
