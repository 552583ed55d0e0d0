"""Substituting one polynomial into another."""

from __future__ import annotations

import math

from ntt._base import memory
from ntt._domains.domain import Domain, Terms
from ntt._math.sizes import power_of_two_at_least
from ntt._polynomial.quotient_ring import QuotientRing
from ntt._series import growth
from ntt._series.terms import factorials, first_non_unit, geometric, reciprocals


def shift(domain: Domain, a: Terms, c: int) -> Terms:
    """a(x + c). Scaled by factorials, that is one correlation with the series of exp(c*x)."""
    n = len(a)
    if n <= 1 or c == 0:
        return a
    if domain.mod is None or first_non_unit(domain, n) is not None:
        if domain.mod is None:
            domain.require_room(n**2 * c.bit_length(), "this shift")
        return _by_halves(domain, a, domain.terms(c, 1))
    products = factorials(domain, n)
    scales = reciprocals(domain, products)
    exponential = domain.times(geometric(domain, c, n), scales)
    sums = domain.multiply(domain.times(a, products)[::-1], exponential, 0, n)
    return domain.times(sums[::-1], scales)


def compose(domain: Domain, a: Terms, b: Terms) -> Terms:
    """a(b), where `b` is not a constant."""
    if len(a) <= 1:
        return a
    terms = (len(a) - 1) * (len(b) - 1) + 1
    memory.require(48 * terms, "this composition")
    if domain.mod is None:
        domain.require_room(
            terms * len(a) * growth.bits_per_factor(domain, b) // 2, "this composition"
        )
    if len(b) > 2:
        return _by_halves(domain, a, b)
    constant, slope = domain.to_ints(b)
    return domain.times(shift(domain, a, constant), geometric(domain, slope, len(a)))


def _by_halves(domain: Domain, a: Terms, b: Terms) -> Terms:
    """Without division: neighbouring blocks of s terms merge as low + high * b^s."""
    rows, power = domain.cut(domain.resized(a, power_of_two_at_least(len(a))), 1), b
    while len(rows) > 1:
        high = domain.multiply(rows[1::2], power)
        rows = domain.add(high, domain.resized(rows[::2], domain.width(high)))
        if len(rows) > 1:
            power = domain.multiply(power, power)
    return rows[0][: (len(a) - 1) * (len(b) - 1) + 1]


class ModularSubstitution:
    """Takes an element a of a ring to a(b), in about sqrt(n) products (Brent and Kung, 1978).

    A block of s terms of `a` is a combination of the first s powers of b, and Horner's rule in b^s
    joins the blocks.
    """

    def __init__(self, ring: QuotientRing, b: Terms) -> None:
        domain, self._ring = ring.domain, ring
        powers = [ring.element(domain.terms(1))]
        for _ in range(math.isqrt(ring.degree)):
            powers.append(ring.multiply(powers[-1], b))
        self._next_power, self._powers = powers.pop(), domain.stack(powers)

    def __call__(self, a: Terms) -> Terms:
        ring, domain, size = self._ring, self._ring.domain, len(self._powers)
        total = domain.zeros(ring.degree)
        for first in reversed(range(0, len(a), size)):
            weights = domain.cut(domain.resized(a[first:], size), 1)
            scaled = domain.times(self._powers, weights)
            block = domain.fold(domain.flat(scaled), ring.degree)
            total = domain.add(ring.multiply(total, self._next_power), block)
        return total
