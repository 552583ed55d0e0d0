"""Linear recurrences, as the rational functions that generate them."""

from __future__ import annotations

from ntt._algorithms.polynomial import gcd
from ntt._algorithms.polynomial.division import divide
from ntt._algorithms.series import growth, newton
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms


def _fraction(ring: Ring, initial: Terms, coefficients: Terms) -> tuple[Terms, Terms]:
    """P and Q, such that the series P / Q is the sequence."""
    q = ring.storage.join(ring.terms(1), ring.negate(coefficients))
    return ring.multiply(initial, q, 0, len(initial)), q


def nth_term(ring: Ring, initial: Terms, coefficients: Terms, k: int) -> Scalar:
    """Term k of the series P / Q, given as many initial terms as coefficients (Bostan and Mori).

    Times Q(-x), the denominator is a series in x^2. So only every second term of the numerator
    matters, and k halves. Both are kept as their even and odd terms, which halves the transforms:
    each step takes 7 as long as Q, where spectra that could be split by parity would need 4.
    """
    storage = ring.storage
    p, q = _fraction(ring, initial, coefficients)
    if storage.valuation(p) is None:
        return ring.scalar(0)
    degree = len(initial)
    zero = storage.zeros(1)
    while k:
        p, q = p[: k + 1], q[: k + 1]
        growth.require_recurrence(ring, q, degree, k, count=1)
        cyclic = ring.cyclic(len(q) + 1, wraps=False)
        even = cyclic.transform(q[::2])
        x_odd = storage.join(zero, q[1::2])
        minus_odd = cyclic.transform(ring.negate(x_odd[1:]))
        if k % 2:
            first, second = p[1::2], p[::2]
        else:
            first = p[::2]
            second = storage.join(zero, p[1::2])
        count = min(len(q), k // 2 + 1)
        p = cyclic.dot([(first, even), (second, minus_odd)], 0, min(count, degree))
        k //= 2
        if k:
            q = cyclic.dot([(even, even), (x_odd, minus_odd)], 0, count)
    return storage.term(p, 0)


def consecutive_terms(
    ring: Ring, initial: Terms, coefficients: Terms, start: int, count: int
) -> Terms:
    """`count` terms from `start` on: P times a window of 1 / Q."""
    p, q = _fraction(ring, initial, coefficients)
    if ring.storage.valuation(p) is None or not count:
        return ring.storage.zeros(count)
    first = max(0, start - len(p) + 1)
    window = _window_of_inverse(ring, q, first, start + count)
    return ring.multiply(p, window, start - first, len(window))


def _window_of_inverse(ring: Ring, q: Terms, start: int, stop: int) -> Terms:
    """Terms start..stop of 1 / Q = Q(-x) / V(x^2), from a window of 1 / V that is half as far."""
    storage = ring.storage
    degree = len(q) - 1
    steps = []
    while start > 0:
        growth.require_recurrence(ring, q, degree, start, count=stop - start)
        even = q[::2]
        minus_odd = ring.negate(q[1::2])
        nearer = max(0, start - degree + 1) // 2
        mirrored = storage.interleave(even, minus_odd)  # Q(-x)
        steps.append((mirrored, start - 2 * nearer, stop - 2 * nearer))
        x_odd = storage.join(storage.zeros(1), q[1::2])
        cyclic = ring.cyclic(len(q) + 1, wraps=False)
        q = cyclic.dot([(even, even), (x_odd, minus_odd)], 0, len(q))
        start = nearer
        stop = (stop + 1) // 2
    window = newton.inverse(ring, q, stop)
    for mirrored, first, end in reversed(steps):
        spread = storage.interleave(window, storage.zeros(len(window)))
        window = ring.multiply(spread, mirrored, first, end)
    return window


def shortest(ring: Ring, terms: Terms) -> Terms:
    """The coefficients of a shortest recurrence, over a field.

    Let B be the n terms, highest first. V is a characteristic polynomial exactly if V * B modulo
    x^n has a lower degree than V. Euclid's algorithm on x^n and B meets the least such V as a
    cofactor, at most one step after the remainders fall below degree n/2.
    """
    n = len(terms)
    storage = ring.storage
    a = storage.resized(ring.terms(1), n + 1, shift=n)
    b = storage.trimmed(terms[::-1])
    steps = gcd.reduction(ring, a, b, n // 2)
    c, d = gcd.apply(ring, steps, a, b)
    if len(d) >= len(storage.trimmed(steps[3])):
        steps = gcd.then_divided(ring, steps, divide(ring, c, d)[0])
    cofactor = storage.trimmed(steps[3])[::-1]
    scale = ring.reciprocal(storage.term(cofactor, 0), "the leading coefficient")
    return ring.scale(cofactor[1:], -scale)
