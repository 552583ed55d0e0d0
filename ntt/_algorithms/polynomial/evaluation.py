"""The values of a polynomial, at one point or many."""

from __future__ import annotations

from ntt._algorithms.polynomial.chirp import chirp_z
from ntt._algorithms.polynomial.trees import PointTree
from ntt._algorithms.series import growth
from ntt._algorithms.series.terms import geometric
from ntt._base import cutoffs, target
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms


def value(ring: Ring, a: Terms, x: Scalar) -> Scalar:
    """a(x), by Horner's rule. A long polynomial is first halved, to one in x^2, all terms at once.

    Where elements grow, that also keeps the factors of each product alike, so it goes further.
    """
    times = ring.scalar_product
    scalar = ring.scalar
    short = cutoffs.HORNER_TERMS if ring.most_bits else 8
    if target.CHECKS_MEMORY and len(a) > short:
        growth.require_values(ring, a, ring.terms(x))
    while len(a) > short:
        odd = ring.storage.resized(a[1::2], (len(a) + 1) // 2)
        a = ring.add(a[::2], ring.scale(odd, x))
        x = scalar(times(x, x))
    total = scalar(0)
    for term in reversed(ring.storage.to_list(a)):
        total = scalar(times(total, x) + term)
    return total


def values(ring: Ring, a: Terms, points: Terms) -> Terms:
    """a at each point."""
    growth.require_values(ring, a, points)
    storage = ring.storage
    has_few_terms = len(a) <= cutoffs.HORNER_TERMS
    # Where elements grow, the top of a tree is far larger than the values.
    if len(points) <= cutoffs.HORNER_POINTS or not (has_few_terms or ring.most_bits):
        return storage.from_list([value(ring, a, x) for x in storage.to_list(points)])
    if has_few_terms:
        totals = storage.zeros(len(points))
        for i in reversed(range(len(a))):
            totals = ring.add(ring.times(totals, points), a[i : i + 1])
        return totals
    first, second = storage.to_list(points[:2])
    if ring.is_unit(first * second):
        ratio = ring.scalar(second * ring.reciprocal(first, "the first point"))
        if storage.key(ring.scale(points[:-1], ratio)) == storage.key(points[1:]):
            scaled = ring.times(a, geometric(ring, first, len(a)))
            return chirp_z(ring, scaled, ratio, len(points))
    return PointTree(ring, points).evaluate(a)
