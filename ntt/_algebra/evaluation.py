"""Substituting into a polynomial: one point, many points, or x + c."""

from __future__ import annotations

import numpy as np

from ntt._algebra.terms import first_non_unit, indices, reciprocals, running_products
from ntt._algebra.trees import PointTree
from ntt._base import memory
from ntt._base.cache import Array
from ntt._core import naturals
from ntt._core.dft import chirp_z
from ntt._core.plan import power_of_two_above
from ntt._core.ring import Ring

# Up to this many terms, Horner's rule beats everything, and up to this many points it beats a tree.
_HORNER_TERMS = 128
_HORNER_POINTS = 8


def value(ring: Ring, a: Array, x: int) -> int:
    """a(x), by Horner's rule. A long polynomial is first halved, to one in x^2, as an array."""
    if ring.mod is None:
        naturals.require_memory(len(a) * (x.bit_length() - 1), "this value")
    while len(a) > (_HORNER_TERMS if ring.mod else 8):
        odd = ring.resized(a[1::2], (len(a) + 1) // 2)
        if ring.mod is None:
            scaled = np.array([naturals.multiply(term, x) for term in odd], object)
        else:
            scaled = ring.times(odd, x)
        a, x = ring.add(a[::2], scaled), ring.scalar(naturals.multiply(x, x))
    total = 0
    for term in a[::-1].tolist():
        total = ring.scalar(naturals.multiply(total, x) + term)
    return total


def values(ring: Ring, a: Array, points: Array) -> Array:
    """a at each point."""
    few_terms = len(a) <= _HORNER_TERMS
    if ring.mod is None:  # each power of a point adds about its bits to the value
        point_bits = sum(max(0, x.bit_length() - 1) for x in points.tolist())
        memory.require((len(a) - 1) * point_bits // 8, "these values")
    if len(points) <= _HORNER_POINTS or (ring.mod is None and not few_terms):
        return ring.array(*(value(ring, a, x) for x in points.tolist()))
    if few_terms:
        totals = ring.zeros(len(points))
        for i in reversed(range(len(a))):
            totals = ring.add(ring.times(totals, points), a[i : i + 1])
        return totals
    first, second = points[:2].tolist()
    if ring.is_unit(first * second):
        ratio = ring.scalar(second * ring.reciprocal(first, "the first point"))
        if np.array_equal(ring.times(points[:-1], ratio), points[1:]):
            return chirp_z(ring, ring.times(a, ring.powers(first, len(a))), ratio, len(points))
    return PointTree(ring, points).evaluate(a)


def shift(ring: Ring, a: Array, c: int) -> Array:
    """a(x + c). Scaled by factorials, that is one correlation with the series of exp(c*x)."""
    n = len(a)
    if n <= 1 or c == 0:
        return a
    if first_non_unit(ring, n) is not None or ring.mod is None:
        return _shift_by_halves(ring, a, c)
    factorials = running_products(ring, np.concatenate([ring.array(1), indices(ring, 1, n)]))
    over_factorials = reciprocals(ring, factorials)
    exponential = ring.times(ring.powers(c, n), over_factorials)
    sums = ring.multiply(ring.times(a, factorials)[::-1], exponential, 0, n)
    return ring.times(sums[::-1], over_factorials)


def _shift_by_halves(ring: Ring, a: Array, c: int) -> Array:
    """Without division: neighbouring blocks of s terms merge as low + high * (x + c)^s."""
    if ring.mod is None:
        naturals.require_memory(len(a) ** 2 * c.bit_length(), "this shift")
    rows, power = ring.resized(a, power_of_two_above(len(a)))[:, None], ring.array(c, 1)
    while len(rows) > 1:
        high = ring.multiply(rows[1::2], power)
        rows = ring.add(high, ring.resized(rows[::2], high.shape[1]))
        if len(rows) > 1:
            power = ring.multiply(power, power)
    row: Array = rows[0, : len(a)]
    return row
