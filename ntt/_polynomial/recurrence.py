"""Linear recurrences, as the rational functions that generate them."""

from __future__ import annotations

from ntt._domains.domain import Domain, Terms
from ntt._polynomial import gcd
from ntt._polynomial.division import divide
from ntt._series import growth, newton


def _fraction(domain: Domain, initial: Terms, coefficients: Terms) -> tuple[Terms, Terms]:
    """P and Q, such that the series P / Q is the sequence."""
    q = domain.join(domain.terms(1), domain.negate(coefficients))
    return domain.multiply(initial, q, 0, len(initial)), q


def _bits_of_term(integers: Domain, q: Terms, degree: int, k: int) -> int:
    """Well under those of term k of 1 / Q. The size of Q tells that of its roots, within 2^d."""
    return (growth.bits(integers, q) - degree - 1) * k // (2 * degree)


def nth_term(domain: Domain, initial: Terms, coefficients: Terms, k: int) -> int:
    """Term k of the series P / Q, given as many initial terms as coefficients (Bostan and Mori).

    Times Q(-x), the denominator is a series in x^2. So only every second term of the numerator
    matters, and k halves. Both are kept as their even and odd terms, which halves the transforms.
    """
    (p, q), degree, zero = _fraction(domain, initial, coefficients), len(initial), domain.zeros(1)
    if domain.valuation(p) is None:
        return 0
    while k:
        p, q = p[: k + 1], q[: k + 1]
        if domain.mod is None:
            domain.require_room(_bits_of_term(domain, q, degree, k), "this term")
        cyclic, terms = domain.cyclic(len(q) + 1, wraps=False), min(len(q), k // 2 + 1)
        even, minus_odd = cyclic.transform(q[::2]), cyclic.transform(domain.negate(q[1::2]))
        first, second = (p[1::2], p[::2]) if k % 2 else (p[::2], domain.join(zero, p[1::2]))
        p = cyclic.dot([(first, even), (second, minus_odd)], 0, min(terms, degree))
        k //= 2
        if k:
            q = cyclic.dot([(even, even), (domain.join(zero, q[1::2]), minus_odd)], 0, terms)
    return domain.term(p, 0)


def consecutive_terms(
    domain: Domain, initial: Terms, coefficients: Terms, start: int, count: int
) -> Terms:
    """`count` terms from `start` on: P times a window of 1 / Q."""
    p, q = _fraction(domain, initial, coefficients)
    if domain.valuation(p) is None or not count:
        return domain.zeros(count)
    first = max(0, start - len(p) + 1)
    window = _window_of_inverse(domain, q, first, start + count)
    return domain.multiply(p, window, start - first, len(window))


def _window_of_inverse(domain: Domain, q: Terms, start: int, stop: int) -> Terms:
    """Terms start..stop of 1 / Q = Q(-x) / V(x^2), from a window of 1 / V that is half as far."""
    degree, steps = len(q) - 1, []
    while start > 0:
        if domain.mod is None:
            bits = _bits_of_term(domain, q, degree, start)
            domain.require_room(bits * (stop - start), "this run of terms")
        even, minus_odd = q[::2], domain.negate(q[1::2])
        nearer = max(0, start - degree + 1) // 2
        steps.append((domain.interleave(even, minus_odd), start - 2 * nearer, stop - 2 * nearer))
        cyclic, shifted = (
            domain.cyclic(len(q) + 1, wraps=False),
            domain.join(domain.zeros(1), q[1::2]),
        )
        q = cyclic.dot([(even, even), (shifted, minus_odd)], 0, len(q))
        start, stop = nearer, (stop + 1) // 2
    window = newton.inverse(domain, q, stop)
    for mirrored, first, end in reversed(steps):
        spread = domain.interleave(window, domain.zeros(len(window)))
        window = domain.multiply(spread, mirrored, first, end)
    return window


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
