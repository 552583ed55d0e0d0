"""Composition, its transpose and reversion in O(M(n) log n), after Kinoshita and Li (2024)."""

from __future__ import annotations

from typing import Any

from ntt._base import cutoffs
from ntt._domains.domain import Domain, Rows, Terms
from ntt._math.sizes import ceil_div, power_of_two_at_least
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
    p = domain.resized(f, power_of_two_at_least(n))[::-1]
    return _top_terms(domain, p, domain.negate(domain.resized(g, n)), 1)


class _Halving:
    """One step on Q(x, y) = 1 + y * R(x, y). In `r`, each power of x has its d terms in y in turn.

    Write Q as E(x^2) + x*O(x^2). Then 1 / Q = (E - x*O) / (E^2 - x^2*O^2), and that denominator is
    a series in x^2: half as long in x, and twice as long in y. Its own R is `squared`.
    """

    def __init__(self, domain: Domain, r: Terms, d: int) -> None:
        self._domain, self._d = domain, d
        self.size = size = ceil_div(len(r), 2 * d) * 2 * d
        self.cyclic = cyclic = domain.cyclic(2 * size - d, wraps=False)
        even, odd = self.spaced_halves(r)
        self.even = cyclic.transform(domain.join(domain.terms(1), even[:-1]))
        self.minus_odd = cyclic.transform(domain.negate(domain.resized(odd, size, 1)))
        x_odd = domain.resized(odd, size, min(size, 2 * d + 1))
        # Each term of y^2d lands on the next term of y^0, which is known to be zero.
        self.squared = cyclic.dot([(self.even, self.even), (self.minus_odd, x_odd)], 1, size + 1)

    def spaced_halves(self, terms: Terms, shift: int = 0) -> list[Terms]:
        """The even and the odd powers of x, 2d apart, so that those of a product stay apart too."""
        domain, d = self._domain, self._d
        rows = domain.cut(domain.resized(terms, self.size, shift), 2 * d)
        halves = domain.columns(rows, 0, d), domain.columns(rows, d, None)
        return [domain.flat(domain.resized(half, 2 * d)) for half in halves]

    def dot(self, pairs: list[tuple[Any, Any]]) -> Rows:
        """A sum of products, with a row of 2d terms for each power of x that is needed."""
        return self._domain.cut(self.cyclic.dot(pairs, 0, self.size), 2 * self._d)


def _top_terms(domain: Domain, p: Terms, r: Terms, d: int) -> Terms:
    """The coefficients of y^(N-d)..y^(N-1) in P(y) / Q(x, y), for the powers of x that `r` has.

    Q is 1 where x is 0. With one power left, d is N.
    """
    if len(r) <= d:
        return domain.join(p[: len(r)])  # a copy, since p may be the caller's own memory
    step = _Halving(domain, r, d)
    below = step.cyclic.transform(_top_terms(domain, p, step.squared, 2 * d))
    # What passes y^2d in a row lands on the lower half of the next, which is not needed.
    halves = [step.dot([(below, part)]) for part in (step.even, step.minus_odd)]
    return domain.flat(domain.join(*(domain.columns(x, d, None) for x in halves)))[: len(r)]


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

    Each step makes that power of x odd, and keeps the odd terms of the numerator. It also drops
    the powers of y that n terms do not need.
    """
    p, r, d = weights[::-1], domain.negate(domain.resized(g, len(weights))), 1
    while len(r) > d:
        step = _Halving(domain, r, d)
        even, odd = step.spaced_halves(p, step.size - len(r))
        both = step.dot([(odd, step.even), (even, step.minus_odd)]), domain.cut(step.squared, 2 * d)
        d = 2 * d if d < n else d
        p, r = (domain.flat(domain.columns(rows, 0, d)) for rows in both)
    return newton.divide(domain, p, domain.trimmed(domain.join(domain.terms(1), r)), n)


def revert(domain: Domain, f: Terms, n: int) -> Terms:
    """The g with f(g) = x, by Newton iteration: g becomes g - (f(g) - x) / f'(g)."""
    slope = domain.term(f, 1) if len(f) > 1 else 0
    g = domain.terms(0, domain.reciprocal(slope, "the coefficient of x"))
    forecast = growth.Forecast(domain, "this series", n, n, [f[:n]])
    while (m := len(g)) < n:
        forecast.observe(m, g)
        terms = n
        while terms > 2 * m:  # so that the last step doubles, and no earlier one does too much
            terms = ceil_div(terms, 2)
        h, count = _composed(domain, f, g, terms), terms - m
        # By the chain rule, 1 / f'(g) = g' / h'.
        step = newton.divide(domain, derivative(domain, g), derivative(domain, h), count)
        g = domain.join(g, domain.negate(domain.multiply(h[m:], step, 0, count)))
    return g[:n]
