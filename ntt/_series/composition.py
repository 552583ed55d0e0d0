"""Composition, its transpose and reversion in O(M(n) log n), after Kinoshita and Li (2024)."""

from __future__ import annotations

from typing import Any

from ntt._base import cutoffs
from ntt._domains.domain import Domain, Rows, Terms
from ntt._math.sizes import power_of_two_at_least
from ntt._series import growth, newton
from ntt._series.terms import centred, derivative


def compose(domain: Domain, f: Terms, g: Terms, n: int) -> Terms:
    """f(g), where g has no constant term."""
    f, g = domain.trimmed(f[:n]), domain.trimmed(g[:n])
    terms = min(n, max(len(f) - 1, 0) * max(len(g) - 1, 0) + 1)  # all later ones are zero
    if domain.mod is not None:
        return domain.resized(_composed(domain, f, g, terms), n)
    # No coefficient exceeds the sum of |f[i]| * ||g||^i, in the 1-norm, which is below 2^most_bits.
    most_bits = growth.bits(domain, f) + len(f) * (growth.bits_per_factor(domain, g) + 1)
    forecast = growth.Forecast(domain, "this composition", terms, terms, [f, g])
    forecast.cap = most_bits
    forecast.rehearse(lambda count: _composed_exactly(domain, f, g, count, most_bits))
    return domain.resized(_composed_exactly(domain, f, g, terms, most_bits), n)


def _composed_exactly(integers: Domain, f: Terms, g: Terms, n: int, most_bits: int) -> Terms:
    """The method works with all n powers of g. A short f needs few, so a modulus trims the rest."""
    first = integers.valuation(g)
    highest_power_bits = n // first * integers.term(g, first).bit_length() if first else 0
    if cutoffs.NARROWER_BY * most_bits > highest_power_bits:
        return _composed(integers, f, g, n)
    modular = integers.with_modulus(2 << most_bits)
    residues = _composed(modular, modular.convert(f, integers), modular.convert(g, integers), n)
    return integers.from_ints(centred(modular, residues))


def _composed(domain: Domain, f: Terms, g: Terms, n: int) -> Terms:
    """With N terms and P the reverse of f: the coefficient of y^(N-1) in P(y) / (1 - y*g(x))."""
    size = power_of_two_at_least(n)
    return _top_rows(domain, domain.resized(f, size)[::-1], _denominator(domain, g, size))[0][:n]


class _Halving:
    """One step on a Q(x, y) whose row j goes with y^j. It has degree d in y, and row 0 is 1.

    Write it as E(x^2) + x*O(x^2). Then 1 / Q = (E - x*O) / (E^2 - x^2*O^2), and that denominator is
    a series in x^2: half as long in x, and twice as long in y. It is `squared`.
    """

    def __init__(self, domain: Domain, q: Rows) -> None:
        self._domain, self._width = domain, domain.width(q)
        self.size = (len(q) - 1) * self._width  # of d rows
        self.cyclic = cyclic = domain.cyclic(2 * self.size)
        odd = domain.columns(q, 1, None, 2)
        self.even = cyclic.transform(self.spaced(domain.columns(q, 0, None, 2)))
        self.minus_odd = cyclic.transform(domain.negate(self.spaced(odd)))
        wrapped = self.dot([(self.even, self.even), (self.minus_odd, self.spaced(odd, 1))])
        # Row 2d has wrapped onto row 0, which is known to be 1.
        one = domain.columns(q[:1], 0, self._width // 2)
        self.squared = domain.pile(one, wrapped[1:], domain.subtract(wrapped[:1], one))

    def spaced(self, halves: Rows, shift: int = 0) -> Terms:
        """Rows of n/2 terms, n apart, so that the rows of a product stay apart too."""
        return self._domain.flat(self._domain.resized(halves, self._width, shift))

    def dot(self, pairs: list[tuple[Any, Any]], start: int = 0) -> Rows:
        """The rows of a sum of products of what is `spaced`, modulo x^(n/2) and y^2d - 1."""
        rows = self._domain.cut(self.cyclic.dot(pairs, start, 2 * self.size), self._width)
        return self._domain.columns(rows, 0, self._width // 2)


def _denominator(domain: Domain, g: Terms, size: int) -> Rows:
    """1 - y * g(x), modulo x^size."""
    one = domain.resized(domain.terms(1), size)
    return domain.stack([one, domain.negate(domain.resized(g, size))])


def _top_rows(domain: Domain, p: Terms, q: Rows) -> Rows:
    """The coefficients of y^(N-d)..y^(N-1) in P(y) / Q(x, y), modulo x^n, where d * n = N.

    Q has degree d in y, and is 1 where x or y is 0.
    """
    if domain.width(q) == 1:
        return domain.cut(domain.join(p), 1)  # a copy, since p may be the caller's own memory
    step = _Halving(domain, q)
    below = step.cyclic.transform(step.spaced(_top_rows(domain, p, step.squared)))
    even, odd = (step.dot([(below, part)], step.size) for part in (step.even, step.minus_odd))
    return domain.interleave(even, odd)


def power_projection(domain: Domain, g: Terms, weights: Terms, n: int) -> Terms:
    """The sum of weights[j] * (g^i)[j], for each i < n."""
    weights = domain.trimmed(weights)
    if not len(weights) or not n:
        return domain.zeros(n)
    g, scale = g[: len(weights)], min(n, len(weights))
    forecast = growth.Forecast(domain, "this projection", scale, scale, [g, weights])
    forecast.rehearse(lambda count: _projected(domain, g, weights[:count], count))
    return _projected(domain, g, weights, n)


def _projected(domain: Domain, g: Terms, weights: Terms, n: int) -> Terms:
    """With N weights and P their reverse: the coefficient of x^(N-1) in P(x) / (1 - y*g(x)).

    That power of x is odd, so each step keeps the odd terms of the numerator. It also drops the
    rows that n terms in y do not need.
    """
    size, rows = power_of_two_at_least(len(weights)), power_of_two_at_least(n)
    p, q = domain.cut(domain.resized(weights, size)[::-1], size), _denominator(domain, g, size)
    while domain.width(q) > 1:
        step = _Halving(domain, q)
        even, odd = (step.spaced(domain.columns(p, first, None, 2)) for first in (0, 1))
        p, q = step.dot([(odd, step.even), (even, step.minus_odd)])[:rows], step.squared[: rows + 1]
    return newton.divide(domain, domain.flat(p), domain.trimmed(domain.flat(q)), n)


def revert(domain: Domain, f: Terms, n: int) -> Terms:
    """The g with f(g) = x, by Newton iteration: g becomes g - (f(g) - x) / f'(g)."""
    slope = domain.term(f, 1) if len(f) > 1 else 0
    g = domain.terms(0, domain.reciprocal(slope, "the coefficient of x"))
    forecast = growth.Forecast(domain, "this series", n, n, [f[:n]])
    while (m := len(g)) < n:
        forecast.observe(m, g)
        count = min(m, n - m)
        h = _composed(domain, f, g, m + count)
        # By the chain rule, 1 / f'(g) = g' / h'.
        step = newton.divide(domain, derivative(domain, g), derivative(domain, h), count)
        g = domain.join(g, domain.negate(domain.multiply(h[m:], step, 0, count)))
    return g[:n]
