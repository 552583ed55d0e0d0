"""Linear recurrences, as the rational functions that generate them."""

from __future__ import annotations

import numpy as np

from ntt._algebra import gcd
from ntt._algebra.division import divide
from ntt._algebra.terms import trimmed
from ntt._base.cache import Array
from ntt._core import arrays, naturals
from ntt._core.cyclic import Cyclic
from ntt._core.ring import Ring


def nth_term(ring: Ring, initial: Array, coefficients: Array, k: int) -> int:
    """Term k of the series P / Q, given as many initial terms as coefficients (Bostan and Mori).

    Times Q(-x), the denominator is a series in x^2. So only every second term of the numerator
    matters, and k halves. Both are kept as their even and odd terms, which halves the transforms.
    """
    q = np.concatenate([ring.array(1), ring.negate(coefficients)])
    p, degree = ring.multiply(initial, q, 0, len(initial)), len(coefficients)
    if not p.any():
        return 0
    while k:
        p, q = p[: k + 1], q[: k + 1]
        if ring.mod is None:
            # The roots of Q are squared in each step, and with them its size, up to a factor 2^d.
            growth = arrays.magnitude(q).bit_length() - degree - 1
            naturals.require_memory(growth * k // (2 * degree), "this term")
        cyclic, terms = Cyclic(ring, len(q) + 1, wraps=False), min(len(q), k // 2 + 1)
        even, minus_odd = cyclic.transform(q[::2]), cyclic.transform(ring.negate(q[1::2]))
        first, second = (p[1::2], p[::2]) if k % 2 else (p[::2], _shifted(ring, p[1::2]))
        p = cyclic.dot([first, even, second, minus_odd], 0, min(terms, degree))[0]
        k //= 2
        if k:
            q = cyclic.dot([even, even, _shifted(ring, q[1::2]), minus_odd], 0, terms)[0]
    return int(p[0])


def _shifted(ring: Ring, a: Array) -> Array:
    return np.concatenate([ring.zeros(1), a])


def shortest(ring: Ring, terms: Array) -> Array:
    """The coefficients of a shortest recurrence, over a prime field.

    Let B be the n terms, highest first. V is a characteristic polynomial exactly if V * B modulo
    x^n has a lower degree than V. Euclid's algorithm on x^n and B meets the least such V as a
    cofactor, at most one step after the remainders fall below degree n/2.
    """
    n = len(terms)
    a, b = np.concatenate([ring.zeros(n), ring.array(1)]), trimmed(terms[::-1])
    steps = gcd.reduction(ring, a, b, n // 2)
    c, d = gcd.apply(ring, steps, a, b)
    if len(d) >= len(trimmed(steps[1, 1])):
        steps = gcd.then_divided(ring, steps, divide(ring, c, d)[0])
    cofactor = trimmed(steps[1, 1])[::-1]
    return ring.times(cofactor[1:], -ring.reciprocal(cofactor[0], "the leading coefficient"))
