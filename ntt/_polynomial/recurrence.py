"""Linear recurrences, as the rational functions that generate them."""

from __future__ import annotations

from ntt._domains.domain import Domain, Terms
from ntt._polynomial import gcd
from ntt._polynomial.division import divide
from ntt._series import growth


def nth_term(domain: Domain, initial: Terms, coefficients: Terms, k: int) -> int:
    """Term k of the series P / Q, given as many initial terms as coefficients (Bostan and Mori).

    Times Q(-x), the denominator is a series in x^2. So only every second term of the numerator
    matters, and k halves. Both are kept as their even and odd terms, which halves the transforms.
    """
    zero, q = domain.zeros(1), domain.join(domain.terms(1), domain.negate(coefficients))
    p, degree = domain.multiply(initial, q, 0, len(initial)), len(coefficients)
    if domain.valuation(p) is None:
        return 0
    while k:
        p, q = p[: k + 1], q[: k + 1]
        if domain.mod is None:
            # The roots of Q are squared in each step, and with them its size, up to a factor 2^d.
            root_bits = growth.bits(domain, q) - degree - 1
            domain.require_room(root_bits * k // (2 * degree), "this term")
        cyclic, terms = domain.cyclic(len(q) + 1, wraps=False), min(len(q), k // 2 + 1)
        even, minus_odd = cyclic.transform(q[::2]), cyclic.transform(domain.negate(q[1::2]))
        first, second = (p[1::2], p[::2]) if k % 2 else (p[::2], domain.join(zero, p[1::2]))
        p = cyclic.dot([(first, even), (second, minus_odd)], 0, min(terms, degree))
        k //= 2
        if k:
            q = cyclic.dot([(even, even), (domain.join(zero, q[1::2]), minus_odd)], 0, terms)
    return domain.term(p, 0)


def shortest(domain: Domain, terms: Terms) -> Terms:
    """The coefficients of a shortest recurrence, over a prime field.

    Let B be the n terms, highest first. V is a characteristic polynomial exactly if V * B modulo
    x^n has a lower degree than V. Euclid's algorithm on x^n and B meets the least such V as a
    cofactor, at most one step after the remainders fall below degree n/2.
    """
    n = len(terms)
    a, b = domain.resized(domain.terms(1), n + 1, shift=n), domain.trimmed(terms[::-1])
    steps = gcd.reduction(domain, a, b, n // 2)
    c, d = gcd.apply(domain, steps, a, b)
    if len(d) >= len(domain.trimmed(steps[3])):
        steps = gcd.then_divided(domain, steps, divide(domain, c, d)[0])
    cofactor = domain.trimmed(steps[3])[::-1]
    scale = domain.reciprocal(domain.term(cofactor, 0), "the leading coefficient")
    return domain.scale(cofactor[1:], -scale)
