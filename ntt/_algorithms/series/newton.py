"""Power series by Newton iteration: each step doubles the number of correct terms.

From m terms to 2m, the error of the approximation starts at x^m. A product that only has to be
right from there on may wrap around modulo x^2m - 1, which halves the length of its transforms.

Counts are in transforms of n terms. Methods by blocks (Harvey, van der Hoeven) need fewer: 8.7 to
invert, 10 to divide and 13 for exp. But they take many more products of spectra, each of which
costs as much as a transform.
"""

from __future__ import annotations

from ntt._algorithms.series import growth, sparse
from ntt._algorithms.series.terms import derivative, index_reciprocals
from ntt._base import cutoffs, target
from ntt._base.math.sizes import power_of_two_below
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms


class _Known:
    """A series of m terms, m a power of two, ready for a step to m + count terms."""

    def __init__(self, ring: Ring, terms: Terms, count: int) -> None:
        self.ring = ring
        self.terms = terms
        # A last step that adds only a few terms is cheaper as plain, short products.
        self.cyclic = ring.cyclic(2 * len(terms)) if 2 * count > len(terms) else None
        self.stored = self.cyclic.transform(terms) if self.cyclic else terms

    def low(self, other: Terms, count: int) -> Terms:
        """The first `count` <= m terms of the product with at most m terms."""
        return self._window(other, 0, count)

    def high(self, other: Terms, count: int) -> Terms:
        """The `count` <= m terms of a product from x^m on."""
        return self._window(other[: len(self.terms) + count], len(self.terms), count)

    def _window(self, other: Terms, start: int, count: int) -> Terms:
        if self.cyclic is None or len(other) <= cutoffs.LONG_DIVISION_TERMS:
            return self.ring.multiply(other, self.terms, start, start + count)
        return self.cyclic.multiply(other, self.stored, start, start + count)

    def extended_inverse(self, a: Terms, count: int) -> Terms:
        """`count` more terms of 1 / a, of which these are the first."""
        return self.corrected(self.high(a, count))

    def corrected(self, error: Terms) -> Terms:
        """The same from the terms of a * g from x^m on: g - g * (a * g - 1)."""
        return self.ring.storage.join(self.terms, self.low(self.ring.negate(error), len(error)))


def _long_division(ring: Ring, b: Terms, a: Terms, n: int) -> Terms:
    storage = ring.storage
    scale = ring.reciprocal(storage.term(a, 0) if len(a) else 0, "the constant term")
    divisor = storage.to_list(a[1:n])
    quotient = storage.to_list(storage.resized(b, n))
    times = ring.scalar_product
    for i in range(n):
        known = sum(map(times, divisor, reversed(quotient[:i])))
        quotient[i] = ring.scalar(times(quotient[i] - known, scale))
    return ring.from_scalars(quotient)


def inverse(ring: Ring, a: Terms, n: int) -> Terms:
    """1 / a, for an invertible constant term, in 10 transforms."""
    one = ring.terms(1)
    forecast = growth.Forecast(ring, n, [a[:n]])
    if target.HAS_KERNELS and (found := sparse.divide(ring, one, a, n)) is not None:
        return found
    g = _long_division(ring, one, a, min(n, cutoffs.LONG_DIVISION_TERMS))
    while len(g) < n:
        forecast.observe(len(g), g)
        count = min(len(g), n - len(g))
        g = _Known(ring, g, count).extended_inverse(a, count)
    return g


def divide(ring: Ring, b: Terms, a: Terms, n: int) -> Terms:
    """b / a, in 13 transforms.

    The last step corrects the quotient, not the inverse (Karp and Markstein).
    """
    if n <= cutoffs.LONG_DIVISION_TERMS:
        return _long_division(ring, b, a, n)
    if target.HAS_KERNELS and (found := sparse.divide(ring, b, a, n)) is not None:
        return found
    if target.HAS_NUMPY and ring.most_bits is None:
        return _GrowingDivision(ring, a).quotient(b, n, growth.Forecast(ring, n, [a[:n], b[:n]]))
    m = power_of_two_below(n)
    g = _Known(ring, inverse(ring, a, m), m)
    low = g.low(b[:m], m)
    error = ring.subtract(ring.storage.resized(b[m:], n - m), ring.multiply(a, low, m, n))
    return ring.storage.join(low, g.low(error, n - m))


class _GrowingDivision:
    """Division by one series where elements grow, and 1 / a may be far wider than a quotient.

    The inverse gains terms only while it is about as narrow as what it would divide. Past its
    length, a division is two of half the length, for a factor of log n.
    """

    def __init__(self, ring: Ring, a: Terms) -> None:
        self._ring = ring
        self._a = a
        self._inverse = inverse(ring, a, 1)
        self._inverse_bits = 0

    def quotient(self, b: Terms, n: int, forecast: growth.Forecast | None = None) -> Terms:
        ring = self._ring
        storage = ring.storage
        if storage.valuation(b[:n]) is None:
            return storage.zeros(n)
        known = ring.multiply(b, self._inverse, 0, min(n, len(self._inverse)))
        while (m := len(known)) < n:
            if forecast:
                forecast.observe(m, known)
            count = min(m, n - m)
            product = ring.multiply(self._a, storage.trimmed(known), m, m + count)
            rest = ring.subtract(storage.resized(b[m:], count), product)
            self._extend(count, cutoffs.WIDER_INVERSE * (growth.bits(ring, rest) + 64))
            known = storage.join(known, self.quotient(rest, count))
        return known

    def _extend(self, count: int, most_bits: int) -> None:
        while (m := len(self._inverse)) < count and self._inverse_bits <= most_bits:
            self._inverse = _Known(self._ring, self._inverse, m).extended_inverse(self._a, m)
            self._inverse_bits = growth.bits(self._ring, self._inverse)


def log(ring: Ring, a: Terms, n: int) -> Terms:
    """The integral of a' / a, for a constant term of 1 and n > 0."""
    if target.HAS_RATIONALS and ring.is_rational:
        growth.Forecast(ring, n, [a[:n]]).try_shorter(lambda count: log(ring, a, count))
    over_index = index_reciprocals(ring, n, "log")
    quotient = divide(ring, derivative(ring, a[:n]), a, n - 1)
    return ring.storage.join(ring.storage.zeros(1), ring.times(quotient, over_index[1:n]))


def exp(ring: Ring, a: Terms, n: int) -> Terms:
    """exp(a), for a constant term of 0 and n > 0.

    If f is right to m terms, exp(a) = f * (1 + d) with d = a - log(f). Let s be x * a', and s0 its
    first m terms. Then x * d' = s - s0 + (f * s0 - x * f') / f. That numerator starts at x^m, so a
    product modulo x^m - 1 tells it. The inverse g of f is kept one step behind.

    That takes 17 transforms (Bostan and Schost), or 18 where none can be folded.
    """
    if target.HAS_RATIONALS and ring.is_rational:
        growth.Forecast(ring, n, [a[:n]]).try_shorter(lambda count: exp(ring, a, count))
    over_index = index_reciprocals(ring, n, "exp")
    if target.HAS_KERNELS and (found := sparse.exp(ring, a, over_index, n)) is not None:
        return found
    storage = ring.storage
    indices = ring.counting(0, n)
    slope = ring.times(storage.resized(a, n), indices)
    f = ring.terms(1)
    reciprocal = _Known(ring, f, 1)
    while (m := len(f)) < n:
        count = min(m, n - m)
        known = _Known(ring, f, count)
        cyclic = ring.cyclic(m)
        folded = known.cyclic.folded(known.stored, f, cyclic) if known.cyclic else f
        if len(reciprocal.terms) < count:
            excess = cyclic.multiply(folded, reciprocal.stored, m // 2, m)
            reciprocal = _Known(ring, reciprocal.corrected(excess), count)
        wrapped = cyclic.multiply(slope[:m], folded, 0, count)
        error = ring.subtract(wrapped, ring.times(f[:count], indices[:count]))
        d_slope = ring.add(reciprocal.low(error, count), slope[m : m + count])
        d = ring.times(d_slope, over_index[m : m + count])
        f = storage.join(f, known.low(d, count))
    return f


def power(ring: Ring, a: Terms, e: Scalar, n: int) -> Terms:
    """a^e for any e in the ring, a constant term of 1 and n > 0: exp(e * log(a))."""
    if target.HAS_KERNELS and (found := sparse.power(ring, a, e, n)) is not None:
        return found
    return exp(ring, ring.scale(log(ring, a, n), e), n)


def sqrt(ring: Ring, a: Terms, root: Scalar, n: int) -> Terms:
    """The square root that starts with `root`, for n > 0: f becomes f + (a - f^2) / 2f."""
    a = ring.storage.resized(a, n)
    half = ring.reciprocal(2, "the 2 that a square root divides by")
    f = ring.terms(root)
    g = ring.terms(ring.reciprocal(root, "the first coefficient"))  # 1 / f, one step behind
    if target.HAS_RATIONALS and ring.is_rational:
        growth.Forecast(ring, n, [a[:n]]).try_shorter(lambda count: sqrt(ring, a, root, count))
    while (m := len(f)) < n:
        count = min(m, n - m)
        # The lower half of f^2 is that of a, so a square modulo x^m - 1 tells the upper half.
        square = ring.cyclic(m).multiply(f, f, 0, count)
        error = ring.subtract(ring.add(a[:count], a[m : m + count]), square)
        reciprocal = _Known(ring, g, count)
        f = ring.storage.join(f, ring.scale(reciprocal.low(error, count), half))
        if n > 3 * m:  # the next step adds min(2m, n - 2m) terms, and needs as many of g
            g = reciprocal.extended_inverse(f, m)
    return f
