"""Composition and reversion of series in O(M(n) log n), after Kinoshita and Li (2024)."""

from __future__ import annotations

import numpy as np

from ntt._algebra import growth, newton
from ntt._algebra.division import centred
from ntt._algebra.terms import derivative, trimmed, valuation
from ntt._base.cache import Array
from ntt._core.cyclic import Cyclic
from ntt._core.plan import power_of_two_above
from ntt._core.ring import Ring

# How many times narrower a modulus has to make the numbers, to be worth reducing by.
_NARROWER_BY = 4


def compose(ring: Ring, f: Array, g: Array, n: int) -> Array:
    """f(g), where g has no constant term."""
    f, g = trimmed(f[:n]), trimmed(g[:n])
    terms = min(n, max(len(f) - 1, 0) * max(len(g) - 1, 0) + 1)  # all later ones are zero
    if ring.mod is not None:
        return ring.resized(_composed(ring, f, g, terms), n)
    # No coefficient exceeds the sum of |f[i]| * ||g||^i, in the 1-norm, which is below 2^most_bits.
    most_bits = growth.bits(f) + len(f) * (growth.bits_per_factor(g) + 1)
    forecast = growth.Forecast(ring, "this composition", terms, terms, [f, g])
    forecast.cap = most_bits
    forecast.rehearse(lambda count: _composed_exactly(ring, f, g, count, most_bits))
    return ring.resized(_composed_exactly(ring, f, g, terms, most_bits), n)


def _composed_exactly(ring: Ring, f: Array, g: Array, n: int, most_bits: int) -> Array:
    """The method works with all n powers of g. A short f needs few, so a modulus trims the rest."""
    first = valuation(g)
    highest_power_bits = n // first * int(g[first]).bit_length() if first else 0
    if _NARROWER_BY * most_bits > highest_power_bits:
        return _composed(ring, f, g, n)
    mod = 2 << most_bits
    modular = Ring(mod)
    return centred(_composed(modular, modular.convert(f), modular.convert(g), n), mod)


def _composed(ring: Ring, f: Array, g: Array, n: int) -> Array:
    """With N terms and P the reverse of f: the coefficient of y^(N-1) in P(y) / (1 - y*g(x))."""
    size = power_of_two_above(n)
    denominator = np.stack([ring.resized(ring.array(1), size), ring.negate(ring.resized(g, size))])
    row: Array = _top_rows(Cyclic(ring, 2 * size), ring.resized(f, size)[::-1], denominator)[0, :n]
    return row


def _top_rows(cyclic: Cyclic, p: Array, q: Array) -> Array:
    """The coefficients of y^(N-d)..y^(N-1) in P(y) / Q(x, y), modulo x^n, where d * n = N.

    Row j of an array goes with y^j. Q has degree d in y, and is 1 where x or y is 0. Write it as
    E(x^2) + x*O(x^2). Then 1 / Q = (E - x*O) / (E^2 - x^2*O^2), and that denominator is a series in
    x^2: half as long in x, and twice as long in y.
    """
    ring, d, n = cyclic.ring, len(q) - 1, q.shape[1]
    if n == 1:
        return p[:, None].copy()  # p may be a view of the caller's array

    def flat(halves: Array, shift: int = 0) -> Array:
        """Rows of n/2 terms, n apart, so that the rows of a product stay apart too."""
        spaced = ring.zeros(len(halves), n)
        spaced[:, shift : shift + n // 2] = halves
        return spaced.ravel()

    def rows(product: Array) -> Array:
        return product.reshape(-1, n)[:, : n // 2]

    even = cyclic.transform(flat(q[:, ::2]))
    minus_odd = cyclic.transform(ring.negate(flat(q[:, 1::2])))
    wrapped = rows(cyclic.dot([even, even, minus_odd, flat(q[:, 1::2], 1)], 0, 2 * d * n))
    # Row 2d has wrapped onto row 0, which is known to be 1.
    one = ring.resized(ring.array(1), n // 2)
    squared = np.concatenate([one[None], wrapped[1:], ring.subtract(wrapped[:1], one)])
    below = cyclic.transform(flat(_top_rows(cyclic, p, squared)))
    out = np.empty((d, n), ring.dtype)
    out[:, ::2] = rows(cyclic.multiply(below, even, d * n, 2 * d * n))
    out[:, 1::2] = rows(cyclic.multiply(below, minus_odd, d * n, 2 * d * n))
    return out


def revert(ring: Ring, f: Array, n: int) -> Array:
    """The g with f(g) = x, by Newton iteration: g becomes g - (f(g) - x) / f'(g)."""
    g = ring.array(0, ring.reciprocal(f[1] if len(f) > 1 else 0, "the coefficient of x"))
    forecast = growth.Forecast(ring, "this series", n, n, [f[:n]])
    while (m := len(g)) < n:
        forecast.observe(m, g)
        count = min(m, n - m)
        h = _composed(ring, f, g, m + count)
        # By the chain rule, 1 / f'(g) = g' / h'.
        step = newton.divide(ring, derivative(ring, g), derivative(ring, h), count)
        g = np.concatenate([g, ring.negate(ring.multiply(h[m:], step, 0, count))])
    return g[:n]
