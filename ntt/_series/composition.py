"""Composition and reversion of series in O(M(n) log n), after Kinoshita and Li (2024)."""

from __future__ import annotations

from ntt._base import cutoffs
from ntt._domains.cyclic import Cyclic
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
    one = domain.resized(domain.terms(1), size)
    denominator = domain.stack([one, domain.negate(domain.resized(g, size))])
    return _top_rows(domain.cyclic(2 * size), domain.resized(f, size)[::-1], denominator)[0][:n]


def _top_rows(cyclic: Cyclic, p: Terms, q: Rows) -> Rows:
    """The coefficients of y^(N-d)..y^(N-1) in P(y) / Q(x, y), modulo x^n, where d * n = N.

    Row j goes with y^j. Q has degree d in y, and is 1 where x or y is 0. Write it as
    E(x^2) + x*O(x^2). Then 1 / Q = (E - x*O) / (E^2 - x^2*O^2), and that denominator is a series in
    x^2: half as long in x, and twice as long in y.
    """
    domain = cyclic.domain
    d, n = len(q) - 1, domain.width(q)
    if n == 1:
        return domain.cut(domain.join(p), 1)  # a copy, since p may be the caller's own memory

    def spaced(halves: Rows, shift: int = 0) -> Terms:
        """Rows of n/2 terms, n apart, so that the rows of a product stay apart too."""
        return domain.flat(domain.resized(halves, n, shift))

    def unspaced(product: Terms) -> Rows:
        return domain.columns(domain.cut(product, n), 0, n // 2)

    odd = domain.columns(q, 1, None, 2)
    even = cyclic.transform(spaced(domain.columns(q, 0, None, 2)))
    minus_odd = cyclic.transform(domain.negate(spaced(odd)))
    wrapped = unspaced(cyclic.dot([(even, even), (minus_odd, spaced(odd, 1))], 0, 2 * d * n))
    # Row 2d has wrapped onto row 0, which is known to be 1.
    one = domain.columns(q[:1], 0, n // 2)
    squared = domain.pile(one, wrapped[1:], domain.subtract(wrapped[:1], one))
    below = cyclic.transform(spaced(_top_rows(cyclic, p, squared)))
    even_terms = unspaced(cyclic.multiply(below, even, d * n, 2 * d * n))
    odd_terms = unspaced(cyclic.multiply(below, minus_odd, d * n, 2 * d * n))
    return domain.interleave(even_terms, odd_terms)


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
