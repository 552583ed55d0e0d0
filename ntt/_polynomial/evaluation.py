"""Substituting into a polynomial: one point, many points, or x + c."""

from __future__ import annotations

from ntt._base import cutoffs, memory
from ntt._domains.domain import Domain, Terms
from ntt._math.sizes import power_of_two_at_least
from ntt._polynomial.chirp import chirp_z
from ntt._polynomial.trees import PointTree
from ntt._series.terms import first_non_unit, geometric, reciprocals, running_products


def value(domain: Domain, a: Terms, x: int) -> int:
    """a(x), by Horner's rule. A long polynomial is first halved, to one in x^2, all terms at once.

    Over the integers that also keeps the factors of each product alike in size, so it goes further.
    """
    times, scalar = domain.multiply_ints, domain.scalar
    if domain.mod is None:
        domain.require_room(len(a) * (x.bit_length() - 1), "this value")
    while len(a) > (cutoffs.HORNER_TERMS if domain.mod else 8):
        odd = domain.resized(a[1::2], (len(a) + 1) // 2)
        a, x = domain.add(a[::2], domain.scale(odd, x)), scalar(times(x, x))
    total = 0
    for term in reversed(domain.to_ints(a)):
        total = scalar(times(total, x) + term)
    return total


def values(domain: Domain, a: Terms, points: Terms) -> Terms:
    """a at each point."""
    few_terms = len(a) <= cutoffs.HORNER_TERMS
    if domain.mod is None:  # each power of a point adds about its bits to the value
        point_bits = sum(max(0, x.bit_length() - 1) for x in domain.to_ints(points))
        memory.require((len(a) - 1) * point_bits // 8, "these values")
    if len(points) <= cutoffs.HORNER_POINTS or (domain.mod is None and not few_terms):
        return domain.from_ints([value(domain, a, x) for x in domain.to_ints(points)])
    if few_terms:
        totals = domain.zeros(len(points))
        for i in reversed(range(len(a))):
            totals = domain.add(domain.times(totals, points), a[i : i + 1])
        return totals
    first, second = domain.to_ints(points[:2])
    if domain.is_unit(first * second):
        ratio = domain.scalar(second * domain.reciprocal(first, "the first point"))
        if domain.frozen(domain.scale(points[:-1], ratio)) == domain.frozen(points[1:]):
            scaled = domain.times(a, geometric(domain, first, len(a)))
            return chirp_z(domain, scaled, ratio, len(points))
    return PointTree(domain, points).evaluate(a)


def shift(domain: Domain, a: Terms, c: int) -> Terms:
    """a(x + c). Scaled by factorials, that is one correlation with the series of exp(c*x)."""
    n = len(a)
    if n <= 1 or c == 0:
        return a
    if domain.mod is None or first_non_unit(domain, n) is not None:
        return _shift_by_halves(domain, a, c)
    factorials = running_products(domain, domain.join(domain.terms(1), domain.counting(1, n)))
    over_factorials = reciprocals(domain, factorials)
    exponential = domain.times(geometric(domain, c, n), over_factorials)
    sums = domain.multiply(domain.times(a, factorials)[::-1], exponential, 0, n)
    return domain.times(sums[::-1], over_factorials)


def _shift_by_halves(domain: Domain, a: Terms, c: int) -> Terms:
    """Without division: neighbouring blocks of s terms merge as low + high * (x + c)^s."""
    if domain.mod is None:
        domain.require_room(len(a) ** 2 * c.bit_length(), "this shift")
    rows = domain.cut(domain.resized(a, power_of_two_at_least(len(a))), 1)
    power = domain.terms(c, 1)
    while len(rows) > 1:
        high = domain.multiply(rows[1::2], power)
        rows = domain.add(high, domain.resized(rows[::2], domain.width(high)))
        if len(rows) > 1:
            power = domain.multiply(power, power)
    return rows[0][: len(a)]
