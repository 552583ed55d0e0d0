"""Composition, its transpose and reversion in O(M(n) log n), after Kinoshita and Li (2024).

Each of the log n steps takes 7 transforms of 2n terms. Spectra that could be split by parity would
make that 6.
"""

from __future__ import annotations

import functools
from typing import Any

from ntt._algorithms.series import growth, newton
from ntt._algorithms.series.terms import derivative, first_non_unit, index_reciprocals
from ntt._base import cutoffs, target
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._core.rings.integers import IntegerRing, is_integers
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Scalar, Terms


def compose(ring: Ring, f: Terms, g: Terms, n: int) -> Terms:
    """f(g), where g has no constant term."""
    storage = ring.storage
    f = storage.trimmed(f[:n])
    g = storage.trimmed(g[:n])
    count = min(n, max(len(f) - 1, 0) * max(len(g) - 1, 0) + 1)  # all later terms are zero
    if not is_integers(ring):
        if target.HAS_RATIONALS and ring.is_rational:
            growth.Forecast(ring, count, [f, g]).try_shorter(lambda m: _composed(ring, f, g, m))
        return storage.resized(_composed(ring, f, g, count), n)
    # No coefficient exceeds the sum of |f[i]| * ||g||^i, in the 1-norm, which is below 2^most_bits.
    most_bits = growth.bits(ring, f) + len(f) * (growth.bits_per_factor(ring, g) + 1)
    first_terms = functools.partial(_composed_exactly, ring, f, g, most_bits)
    growth.Forecast(ring, count, [f, g], most_bits=most_bits).try_shorter(first_terms)
    return storage.resized(first_terms(count), n)


def _composed_exactly(integers: IntegerRing, f: Terms, g: Terms, most_bits: int, n: int) -> Terms:
    """f(g) over Z. `_composed` meets all n powers of g, so for a short f a modulus caps them."""
    first = integers.storage.valuation(g)
    highest_power_bits = n // first * growth.bits(integers, g[first : first + 1]) if first else 0
    if cutoffs.NARROWER_BY * most_bits > highest_power_bits:
        return _composed(integers, f, g, n)
    modular = integers.with_modulus(2 << most_bits)
    residues = _composed(modular, modular.convert(f, integers), modular.convert(g, integers), n)
    return integers.reduce(modular.centred(residues))


def _composed(ring: Ring, f: Terms, g: Terms, n: int) -> Terms:
    """With N terms and P the reverse of f: the coefficient of y^(N-1) in P(y) / (1 - y*g(x))."""
    p = ring.storage.resized(f, power_of_two_at_least(n))[::-1]
    return _top_terms(ring, p, ring.negate(ring.storage.resized(g, n)), 1)


class _Halving:
    """One step on Q(x, y) = 1 + y * R(x, y). In `r`, each power of x has its d terms in y in turn.

    Write Q as E(x^2) + x*O(x^2). Then 1 / Q = (E - x*O) / (E^2 - x^2*O^2), and that denominator is
    a series in x^2: half as long in x, and twice as long in y. Its own R is `squared`.
    """

    def __init__(self, ring: Ring, r: Terms, d: int) -> None:
        self._storage = storage = ring.storage
        self._d = d
        self.size = size = ceil_div(len(r), 2 * d) * 2 * d
        self.cyclic = cyclic = ring.cyclic(2 * size - d, wraps=False)
        even, odd = self.spaced_halves(r, y_power=1)
        self.even = cyclic.transform(storage.join(ring.terms(1), even[1:]))
        self.minus_odd = cyclic.transform(ring.negate(odd))
        x_odd = storage.join(storage.zeros(2 * d), odd[: -2 * d])
        # Each term of y^2d lands on the next term of y^0, which is known to be zero.
        self.squared = cyclic.dot([(self.even, self.even), (self.minus_odd, x_odd)], 1, size + 1)

    def spaced_halves(self, terms: Terms, shift: int = 0, y_power: int = 0) -> list[Terms]:
        """The even and the odd powers of x, 2d apart, so that those of a product stay apart too."""
        storage = self._storage
        d = self._d
        rows = storage.cut(storage.resized(terms, self.size, shift), 2 * d)
        halves = storage.columns(rows, 0, d), storage.columns(rows, d, None)
        return [storage.flat(storage.resized(half, 2 * d, y_power)) for half in halves]

    def dot(self, pairs: list[tuple[Any, Any]]) -> Rows:
        """A sum of products, with a row of 2d terms for each power of x that is needed."""
        return self._storage.cut(self.cyclic.dot(pairs, 0, self.size), 2 * self._d)


def _top_terms(ring: Ring, p: Terms, r: Terms, d: int) -> Terms:
    """The coefficients of y^(N-d)..y^(N-1) in P(y) / Q(x, y), for the powers of x that `r` has.

    Q is 1 where x is 0. With one power left, d is N.
    """
    storage = ring.storage
    if len(r) <= d:
        return storage.join(p[: len(r)])  # a copy, since p may be the caller's own memory
    step = _Halving(ring, r, d)
    below = step.cyclic.transform(_top_terms(ring, p, step.squared, 2 * d))
    # What passes y^2d in a row lands on the lower half of the next, which is not needed.
    halves = [step.dot([(below, part)]) for part in (step.even, step.minus_odd)]
    rows = storage.join(*(storage.columns(half, d, None) for half in halves))
    return storage.flat(rows)[: len(r)]


def power_projection(ring: Ring, g: Terms, weights: Terms, n: int) -> Terms:
    """The sum of weights[j] * (g^i)[j], for each i < n."""
    weights = ring.storage.trimmed(weights)
    if not len(weights) or not n:
        return ring.storage.zeros(n)
    g = g[: len(weights)]
    scale = min(n, len(weights))
    forecast = growth.Forecast(ring, scale, [g, weights])
    forecast.try_shorter(lambda count: _projected(ring, g, weights[:count], count))
    return _projected(ring, g, weights, n)


def _projected(ring: Ring, g: Terms, weights: Terms, n: int) -> Terms:
    """With N weights and P their reverse: the coefficient of x^(N-1) in P(x) / (1 - y*g(x)).

    Each step makes that power of x odd, and keeps the odd terms of the numerator. It also drops
    the powers of y that n terms do not need.
    """
    storage = ring.storage
    p = weights[::-1]
    r = ring.negate(storage.resized(g, len(weights)))
    d = 1
    while len(r) > d:
        step = _Halving(ring, r, d)
        even, odd = step.spaced_halves(p, step.size - len(r))
        p_rows = step.dot([(odd, step.even), (even, step.minus_odd)])
        r_rows = storage.cut(step.squared, 2 * d)
        if d < n:
            d *= 2
        p = storage.flat(storage.columns(p_rows, 0, d))
        r = storage.flat(storage.columns(r_rows, 0, d))
    q = storage.trimmed(storage.join(ring.terms(1), r))
    return newton.divide(ring, p, q, n)


def revert(ring: Ring, f: Terms, n: int) -> Terms:
    """The g with f(g) = x."""
    slope = ring.storage.term(f, 1) if len(f) > 1 else 0
    first = ring.reciprocal(slope, "the coefficient of x")
    if n > 2 and first_non_unit(ring, n) is None:
        if target.HAS_RATIONALS and ring.is_rational:
            growth.Forecast(ring, n, [f[:n]]).try_shorter(lambda count: revert(ring, f, count))
        return _reverted_by_lagrange(ring, f, first, n - 1)
    return _reverted_by_newton(ring, f, first, n)


def _reverted_by_lagrange(ring: Ring, f: Terms, first: Scalar, last: int) -> Terms:
    """Term `last` of f^k, over k, is term last - k of (x / g)^last, over `last`.

    So this takes one projection and one power, where Newton's way takes two compositions.
    """
    storage = ring.storage
    over_index = index_reciprocals(ring, last + 1, "a reversion")
    weights = storage.resized(ring.terms(1), last + 1, shift=last)
    projected = power_projection(ring, f, weights, last + 1)
    power = ring.times(projected[1:], over_index[1 : last + 1])[::-1]
    monic = ring.scale(power, last * ring.scalar_power(first, last))
    root = newton.power(ring, monic, -storage.term(over_index, last), last)
    return storage.join(storage.zeros(1), ring.scale(root, first))


def _reverted_by_newton(ring: Ring, f: Terms, first: Scalar, n: int) -> Terms:
    """g becomes g - (f(g) - x) / f'(g). This divides by nothing but the slope."""
    g = ring.terms(0, first)
    forecast = growth.Forecast(ring, n, [f[:n]])
    while (m := len(g)) < n:
        forecast.observe(m, g)
        terms = n
        while terms > 2 * m:  # so that the last step doubles, and no earlier one does too much
            terms = ceil_div(terms, 2)
        h = _composed(ring, f, g, terms)
        count = terms - m
        # By the chain rule, 1 / f'(g) = g' / h'.
        step = newton.divide(ring, derivative(ring, g), derivative(ring, h), count)
        g = ring.storage.join(g, ring.negate(ring.multiply(h[m:], step, 0, count)))
    return g[:n]
