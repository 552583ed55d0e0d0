"""Euclid's algorithm over a field in O(M(n) log n): the half-GCD.

A run of Euclid's steps takes (a, b) to (s*a + t*b, u*a + v*b). It is held as the rows s, t, u, v.
"""

from __future__ import annotations

from ntt._algorithms.polynomial.division import divide
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Terms


def gcd(ring: Ring, a: Terms, b: Terms) -> Terms:
    """The monic gcd, or zero if a and b are. Short ones take their steps without cofactors."""
    if len(a) < len(b):
        a, b = b, a
    if not len(a):
        return a
    storage = ring.storage
    if len(a) > ring.euclid_degree():
        g = apply(ring, reduction(ring, a, b, len(a) - 1), a, b)[0]
    else:
        pair = _steps_on_pair(ring, a, b, 1)  # which ends at a constant, or at zero
        g = pair[1][:1] if storage.term(pair[1], 0) else storage.trimmed(pair[0])
    return ring.scale(g, ring.reciprocal(storage.term(g, -1), "the leading coefficient"))


def extended_gcd(ring: Ring, a: Terms, b: Terms) -> tuple[Terms, Terms, Terms]:
    """(g, s, t) with g = s*a + t*b monic, or all zero if a and b are."""
    if len(a) < len(b):
        g, t, s = extended_gcd(ring, b, a)
        return g, s, t
    if not len(a):
        return a, a, a
    steps = reduction(ring, a, b, len(a) - 1)
    g = apply(ring, steps, a, b)[0]
    scale = ring.reciprocal(ring.storage.term(g, -1), "the leading coefficient")
    g, s, t = (ring.storage.trimmed(ring.scale(x, scale)) for x in (g, steps[0], steps[1]))
    return g, s, t


def reduction(ring: Ring, a: Terms, b: Terms, drop: int) -> Rows:
    """The steps from (a, b) to the first pair whose second member has degree below deg(a) - drop.

    `b` is not the longer. The quotients of those steps depend only on the top 2 * drop + 1 terms.
    """
    ignored = max(0, len(a) - 1 - 2 * drop)
    a, b = a[ignored:], b[ignored:]
    storage = ring.storage
    if not len(b) or len(a) - len(b) > drop:
        return storage.cut(ring.terms(1, 0, 0, 1), 1)
    if drop <= ring.euclid_degree():
        return _single_steps(ring, a, b, drop)
    steps = reduction(ring, a, b, drop // 2)
    c, d = apply(ring, steps, a, b)
    if not len(d) or len(a) - len(d) > drop:
        return steps
    quotient, remainder = divide(ring, c, d)
    steps = then_divided(ring, steps, quotient)
    later = reduction(ring, d, remainder, drop - len(a) + len(d))
    # The product of two 2 x 2 matrices.
    first = storage.pick(later, [0, 0, 2, 2]), storage.pick(steps, [0, 1, 0, 1])
    second = storage.pick(later, [1, 1, 3, 3]), storage.pick(steps, [2, 3, 2, 3])
    return _sum_of_products(ring, first, second)


def apply(ring: Ring, steps: Rows, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """The pair that some steps lead to. `b` is not the longer."""
    pair = _sum_of_products(ring, (steps[::2], a), (steps[1::2], b))
    return ring.storage.trimmed(pair[0]), ring.storage.trimmed(pair[1])


def then_divided(ring: Ring, steps: Rows, quotient: Terms) -> Rows:
    """Some steps, and then one more: (c, d) becomes (d, c - quotient * d)."""
    multiple = ring.multiply(steps[2:], quotient)
    storage = ring.storage
    lower = ring.subtract(storage.resized(steps[:2], storage.width(multiple)), multiple)
    return storage.trimmed(storage.join_rows(steps[2:], lower))


def _sum_of_products(ring: Ring, first: tuple[Rows, Rows], second: tuple[Rows, Rows]) -> Rows:
    """The sum of two products, row by row. The second is not the longer."""
    storage = ring.storage
    terms = storage.width(first[0]) + storage.width(first[1]) - 1
    cyclic = ring.cyclic(terms, rows=len(first[0]), wraps=False)
    return storage.trimmed(cyclic.dot([first, second], 0, terms))


def _single_steps(ring: Ring, a: Terms, b: Terms, drop: int) -> Rows:
    """`reduction`, by cancelling one leading term at a time.

    Each remainder lies in one row above its two cofactors, so one operation updates all three.
    """
    width = drop + 1  # no cofactor's degree exceeds the drop
    one = ring.terms(1)
    start = 2 * width
    storage = ring.storage
    upper = storage.join(storage.resized(one, start), a)
    lower = storage.join(storage.resized(one, start, shift=width), storage.resized(b, len(a)))
    floor = start + max(0, len(a) - 1 - drop)
    pair = _steps_on_pair(ring, upper, lower, floor)
    return storage.trimmed(storage.cut(storage.flat(storage.columns(pair, 0, start)), width))


def _steps_on_pair(ring: Ring, upper: Terms, lower: Terms, floor: int) -> Rows:
    """Replace (upper, lower) by (lower, upper modulo lower) until the lower ends below `floor`."""
    storage = ring.storage
    pair = ring.euclid_steps(storage.stack([upper, lower]), floor)
    if pair is not None:
        return pair
    lower = storage.trimmed(lower)
    while len(lower) > floor:
        scale = ring.reciprocal(storage.term(lower, -1), "the leading coefficient")
        while (shift := len(upper) - len(lower)) >= 0:
            multiple = ring.scale(lower, storage.term(upper, -1) * scale)
            upper = storage.join(upper[:shift], ring.subtract(upper[shift:], multiple)[:-1])
        upper, lower = lower, storage.trimmed(upper)
    return storage.stack([upper, lower])
