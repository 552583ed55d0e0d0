"""Power series by Newton iteration: each step doubles the number of correct terms.

From m terms to 2m, the error of the approximation starts at x^m. A product that only has to be
right from there on may wrap around modulo x^2m - 1, which halves the length of its transforms.
"""

from __future__ import annotations

import operator

import numpy as np

from ntt._algebra import growth
from ntt._algebra.terms import derivative, index_reciprocals, indices
from ntt._base.cache import Array
from ntt._core import naturals
from ntt._core.cyclic import Cyclic
from ntt._core.plan import power_of_two_above
from ntt._core.ring import Ring

# Up to this many terms, long division in Python ints beats the calls that a Newton step makes.
_LONG_DIVISION_TERMS = 16


class _Factor:
    """A series of m terms, m a power of two, ready for a step to m + count terms."""

    def __init__(self, ring: Ring, terms: Array, count: int) -> None:
        self.ring, self.terms = ring, terms
        # A last step that adds only a few terms is cheaper as plain, short products.
        self.cyclic = Cyclic(ring, 2 * len(terms)) if 2 * count > len(terms) else None
        self.stored = self.cyclic.transform(terms) if self.cyclic else terms

    def low(self, other: Array, count: int) -> Array:
        """The first `count` <= m terms of the product with at most m terms."""
        return self._window(other, 0, count)

    def high(self, other: Array, count: int) -> Array:
        """The `count` <= m terms of a product from x^m on."""
        return self._window(other[: len(self.terms) + count], len(self.terms), count)

    def _window(self, other: Array, start: int, count: int) -> Array:
        if self.cyclic is None or len(other) <= _LONG_DIVISION_TERMS:
            return self.ring.multiply(other, self.terms, start, start + count)
        row: Array = self.cyclic.multiply(other, self.stored, start, start + count)[0]
        return row

    def extended_inverse(self, a: Array, count: int) -> Array:
        """`count` more terms of 1 / a, of which these are the first: g - g * (a * g - 1)."""
        error = self.ring.negate(self.high(a, count))
        return np.concatenate([self.terms, self.low(error, count)])


def _long_division(ring: Ring, b: Array, a: Array, n: int) -> Array:
    scale = ring.reciprocal(a[0] if len(a) else 0, "the constant term")
    divisor, quotient = a[1:n].tolist(), ring.resized(b, n).tolist()
    times = operator.mul if ring.word_modulus else naturals.multiply
    for i in range(n):
        known = sum(times(term, quotient[i - j]) for j, term in enumerate(divisor[:i], 1))
        quotient[i] = ring.scalar(times(quotient[i] - known, scale))
    return np.array(quotient, ring.dtype)


def inverse(ring: Ring, a: Array, n: int) -> Array:
    """1 / a, for an invertible constant term."""
    g = _long_division(ring, ring.array(1), a, min(n, _LONG_DIVISION_TERMS))
    forecast = growth.Forecast(ring, "this series", n, n, [a[:n]])
    while len(g) < n:
        forecast.observe(len(g), g)
        count = min(len(g), n - len(g))
        g = _Factor(ring, g, count).extended_inverse(a, count)
    return g


def divide(ring: Ring, b: Array, a: Array, n: int) -> Array:
    """b / a. The last step corrects the quotient, not the inverse (Karp and Markstein)."""
    if n <= _LONG_DIVISION_TERMS:
        return _long_division(ring, b, a, n)
    m = power_of_two_above(n) // 2
    g = _Factor(ring, inverse(ring, a, m), m)
    low = g.low(b[:m], m)
    error = ring.subtract(ring.resized(b[m:], n - m), ring.multiply(a, low, m, n))
    return np.concatenate([low, g.low(error, n - m)])


def log(ring: Ring, a: Array, n: int) -> Array:
    """The integral of a' / a, for a constant term of 1 and n > 0."""
    over_index = index_reciprocals(ring, n, "log")
    quotient = divide(ring, derivative(ring, a[:n]), a, n - 1)
    return np.concatenate([ring.zeros(1), ring.times(quotient, over_index[1:n])])


def exp(ring: Ring, a: Array, n: int) -> Array:
    """exp(a), for a constant term of 0 and n > 0.

    If f is right to m terms, exp(a) = f * (1 + d) with d = a - log(f). Then d' = (f*a' - f') / f,
    where f' only cancels the terms below x^m. The inverse g of f is kept one step behind.
    """
    over_index = index_reciprocals(ring, n, "exp")
    slope = ring.times(a[:n], indices(ring, 0, len(a[:n])))  # x * a'
    f = g = ring.array(1)
    while (m := len(f)) < n:
        count = min(m, n - m)
        known, reciprocal = _Factor(ring, f, count), _Factor(ring, g, count)
        d = ring.times(reciprocal.low(known.high(slope, count), count), over_index[m : m + count])
        f = np.concatenate([f, known.low(d, count)])
        if n > 3 * m:  # the next step adds min(2m, n - 2m) terms, and needs as many of g
            g = reciprocal.extended_inverse(f, m)
    return f


def sqrt(ring: Ring, a: Array, root: int, n: int) -> Array:
    """The square root that starts with `root`, for n > 0: f becomes f + (a - f^2) / 2f."""
    a, half = ring.resized(a, n), ring.reciprocal(2, "the 2 that a square root divides by")
    f, g = ring.array(root), ring.array(ring.reciprocal(root, "the first coefficient"))
    while (m := len(f)) < n:
        count = min(m, n - m)
        # The lower half of f^2 is that of a, so a square modulo x^m - 1 tells the upper half.
        square = Cyclic(ring, m).multiply(f, f, 0, count)[0]
        error = ring.subtract(ring.add(a[:count], a[m : m + count]), square)
        reciprocal = _Factor(ring, g, count)
        f = np.concatenate([f, ring.times(reciprocal.low(error, count), half)])
        if n > 3 * m:  # the next step adds min(2m, n - 2m) terms, and needs as many of g
            g = reciprocal.extended_inverse(f, m)
    return f
