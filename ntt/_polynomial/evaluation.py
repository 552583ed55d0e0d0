"""The values of a polynomial, at one point or many."""

from __future__ import annotations

from ntt._base import cutoffs, memory
from ntt._domains.domain import Domain, Terms
from ntt._polynomial.chirp import chirp_z
from ntt._polynomial.trees import PointTree
from ntt._series.terms import geometric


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
