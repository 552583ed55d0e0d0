"""Euclid's algorithm over a prime field in O(M(n) log n): the half-GCD.

A run of Euclid's steps is a 2 x 2 matrix of polynomials, held as an array of shape (2, 2, terms).
"""

from __future__ import annotations

import numpy as np

from ntt import _engine
from ntt._algebra.division import divide
from ntt._algebra.terms import trimmed
from ntt._base.cache import Array
from ntt._core.cyclic import Cyclic
from ntt._core.ring import Ring

# Up to this drop in degree, single steps on short arrays beat the recursion.
EUCLID_DEGREE = 256


def extended_gcd(ring: Ring, a: Array, b: Array) -> tuple[Array, Array, Array]:
    """(g, s, t) with g = s*a + t*b monic, or all zero if a and b are."""
    if len(a) < len(b):
        g, t, s = extended_gcd(ring, b, a)
        return g, s, t
    if not len(a):
        return a, a, a
    steps = reduction(ring, a, b, len(a) - 1)
    g = apply(ring, steps, a, b)[0]
    scale = ring.reciprocal(g[-1], "the leading coefficient")
    s, t = ring.times(steps[0], scale)
    return ring.times(g, scale), trimmed(s), trimmed(t)


def reduction(ring: Ring, a: Array, b: Array, drop: int) -> Array:
    """The steps from (a, b) to the first pair whose second member has degree below deg(a) - drop.

    `b` is not the longer. The quotients of those steps depend only on the top 2 * drop + 1 terms.
    """
    ignored = max(0, len(a) - 1 - 2 * drop)
    a, b = a[ignored:], b[ignored:]
    if drop <= EUCLID_DEGREE or not len(b) or len(a) - len(b) > drop:
        return _single_steps(ring, a, b, drop)
    steps = reduction(ring, a, b, drop // 2)
    c, d = apply(ring, steps, a, b)
    if not len(d) or len(a) - len(d) > drop:
        return steps
    quotient, remainder = divide(ring, c, d)
    steps = then_divided(ring, steps, quotient)
    return _product(ring, reduction(ring, d, remainder, drop - len(a) + len(d)), steps)


def apply(ring: Ring, steps: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """The pair that some steps lead to."""
    pair = _product(ring, steps, np.stack([a, ring.resized(b, len(a))])[:, None])
    return trimmed(pair[0, 0]), trimmed(pair[1, 0])


def then_divided(ring: Ring, steps: Array, quotient: Array) -> Array:
    """Some steps, and then one more: (c, d) becomes (d, c - quotient * d)."""
    multiple = ring.multiply(steps[1], quotient)
    first, second = ring.resized(steps, multiple.shape[1])
    return trimmed(np.stack([second, ring.subtract(first, multiple)]))


def _product(ring: Ring, left: Array, right: Array) -> Array:
    """A matrix product, with all its entries in one batch."""
    terms, columns = left.shape[2] + right.shape[2] - 1, right.shape[1]
    i, j = np.divmod(np.arange(2 * columns), columns)
    cyclic = Cyclic(ring, terms, wraps=False)
    entries = cyclic.dot([left[i, 0], right[0, j], left[i, 1], right[1, j]], 0, terms)
    return trimmed(entries.reshape(2, columns, terms))


def _single_steps(ring: Ring, a: Array, b: Array, drop: int) -> Array:
    """`reduction`, by cancelling one leading term at a time.

    Each remainder lies in one row with its two cofactors, so one operation updates all three.
    """
    if not len(b) or len(a) - len(b) > drop:
        return ring.array(1, 0, 0, 1).reshape(2, 2, 1)
    width, start = drop + 1, 2 * (drop + 1)  # no cofactor's degree exceeds the drop
    rows = ring.zeros(2, start + len(a))
    rows[0, 0] = rows[1, width] = 1
    rows[0, start:], rows[1, start : start + len(b)] = a, b
    floor = start + max(0, len(a) - 1 - drop)
    if not (ring.word_modulus and _engine.current().euclid(rows, floor, ring.word_modulus)):
        _euclid(ring, rows, floor)
    return trimmed(rows[:, :start].reshape(2, 2, width))


def _euclid(ring: Ring, rows: Array, floor: int) -> None:
    """Replace (upper, lower) by (lower, upper modulo lower) until the lower ends below `floor`."""
    upper = rows[0]
    while len(lower := trimmed(rows[1])) > floor:
        scale = ring.reciprocal(lower[-1], "the leading coefficient")
        for end in range(len(upper), len(lower) - 1, -1):
            part = upper[end - len(lower) : end]
            part[:] = ring.subtract(part, ring.times(lower, int(part[-1]) * scale))
        rows[:] = rows[::-1].copy()
        upper = rows[0, : len(lower)]
