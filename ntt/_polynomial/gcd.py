"""Euclid's algorithm over a prime field in O(M(n) log n): the half-GCD.

A run of Euclid's steps takes (a, b) to (s*a + t*b, u*a + v*b). It is held as the rows s, t, u, v.
"""

from __future__ import annotations

from ntt._domains.domain import Domain, Rows, Terms
from ntt._polynomial.division import divide


def gcd(domain: Domain, a: Terms, b: Terms) -> Terms:
    """Monic, or zero if a and b are. Short polynomials take their steps without cofactors."""
    a, b = (b, a) if len(a) < len(b) else (a, b)
    if not len(a):
        return a
    if len(a) > domain.euclid_degree():
        g = apply(domain, reduction(domain, a, b, len(a) - 1), a, b)[0]
    else:
        pair = _steps_on_pair(domain, a, b, 1)  # which ends at a constant, or at zero
        g = pair[1][:1] if domain.term(pair[1], 0) else domain.trimmed(pair[0])
    return domain.scale(g, domain.reciprocal(domain.term(g, -1), "the leading coefficient"))


def extended_gcd(domain: Domain, a: Terms, b: Terms) -> tuple[Terms, Terms, Terms]:
    """(g, s, t) with g = s*a + t*b monic, or all zero if a and b are."""
    if len(a) < len(b):
        g, t, s = extended_gcd(domain, b, a)
        return g, s, t
    if not len(a):
        return a, a, a
    steps = reduction(domain, a, b, len(a) - 1)
    g = apply(domain, steps, a, b)[0]
    scale = domain.reciprocal(domain.term(g, -1), "the leading coefficient")
    g, s, t = (domain.trimmed(domain.scale(x, scale)) for x in (g, steps[0], steps[1]))
    return g, s, t


def reduction(domain: Domain, a: Terms, b: Terms, drop: int) -> Rows:
    """The steps from (a, b) to the first pair whose second member has degree below deg(a) - drop.

    `b` is not the longer. The quotients of those steps depend only on the top 2 * drop + 1 terms.
    """
    ignored = max(0, len(a) - 1 - 2 * drop)
    a, b = a[ignored:], b[ignored:]
    if not len(b) or len(a) - len(b) > drop:
        return domain.cut(domain.terms(1, 0, 0, 1), 1)
    if drop <= domain.euclid_degree():
        return _single_steps(domain, a, b, drop)
    steps = reduction(domain, a, b, drop // 2)
    c, d = apply(domain, steps, a, b)
    if not len(d) or len(a) - len(d) > drop:
        return steps
    quotient, remainder = divide(domain, c, d)
    steps = then_divided(domain, steps, quotient)
    later = reduction(domain, d, remainder, drop - len(a) + len(d))
    # The product of two 2 x 2 matrices.
    first = domain.pick(later, [0, 0, 2, 2]), domain.pick(steps, [0, 1, 0, 1])
    second = domain.pick(later, [1, 1, 3, 3]), domain.pick(steps, [2, 3, 2, 3])
    return _sum_of_products(domain, first, second)


def apply(domain: Domain, steps: Rows, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """The pair that some steps lead to. `b` is not the longer."""
    pair = _sum_of_products(domain, (steps[::2], a), (steps[1::2], b))
    return domain.trimmed(pair[0]), domain.trimmed(pair[1])


def then_divided(domain: Domain, steps: Rows, quotient: Terms) -> Rows:
    """Some steps, and then one more: (c, d) becomes (d, c - quotient * d)."""
    multiple = domain.multiply(steps[2:], quotient)
    lower = domain.subtract(domain.resized(steps[:2], domain.width(multiple)), multiple)
    return domain.trimmed(domain.pile(steps[2:], lower))


def _sum_of_products(domain: Domain, first: tuple[Rows, Rows], second: tuple[Rows, Rows]) -> Rows:
    """Row by row, where the second product is not the longer."""
    terms = domain.width(first[0]) + domain.width(first[1]) - 1
    cyclic = domain.cyclic(terms, rows=len(first[0]), wraps=False)
    return domain.trimmed(cyclic.dot([first, second], 0, terms))


def _single_steps(domain: Domain, a: Terms, b: Terms, drop: int) -> Rows:
    """`reduction`, by cancelling one leading term at a time.

    Each remainder lies in one row above its two cofactors, so one operation updates all three.
    """
    width = drop + 1  # no cofactor's degree exceeds the drop
    one, start = domain.terms(1), 2 * width
    upper = domain.join(domain.resized(one, start), a)
    lower = domain.join(domain.resized(one, start, shift=width), domain.resized(b, len(a)))
    floor = start + max(0, len(a) - 1 - drop)
    pair = _steps_on_pair(domain, upper, lower, floor)
    return domain.trimmed(domain.cut(domain.flat(domain.columns(pair, 0, start)), width))


def _steps_on_pair(domain: Domain, upper: Terms, lower: Terms, floor: int) -> Rows:
    """Replace (upper, lower) by (lower, upper modulo lower) until the lower ends below `floor`."""
    pair = domain.euclid_steps(domain.stack([upper, lower]), floor)
    if pair is not None:
        return pair
    lower = domain.trimmed(lower)
    while len(lower) > floor:
        scale = domain.reciprocal(domain.term(lower, -1), "the leading coefficient")
        while (shift := len(upper) - len(lower)) >= 0:
            multiple = domain.scale(lower, domain.term(upper, -1) * scale)
            upper = domain.join(upper[:shift], domain.subtract(upper[shift:], multiple)[:-1])
        upper, lower = lower, domain.trimmed(upper)
    return domain.stack([upper, lower])
