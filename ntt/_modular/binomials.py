"""Binomial coefficients modulo a prime."""

from __future__ import annotations

import math

from ntt._domains.counts import are_negative, chosen, counts_beside, divided, zeroed
from ntt._domains.domain import Domain, Terms
from ntt._modular import factorials
from ntt._series.terms import reciprocals, repeated


def binomial(domain: Domain, n: int, k: int) -> int:
    """One coefficient. Those that a loop asks for one by one come from the kept table."""
    prime, out = domain.mod, 1
    assert prime
    if not 0 <= k <= n:
        return 0
    if min(n, prime - 1) >= factorials.table_reach(1):
        counts = counts_beside(domain, n)
        return domain.term(binomial_each(domain, counts, counts.terms(n), counts.terms(k)), 0)
    table, term = factorials.table(domain, min(n, prime - 1)), domain.term
    while k:
        (n, top), (k, bottom) = divmod(n, prime), divmod(k, prime)
        if bottom > top:
            return 0
        divisor = term(table, bottom) * term(table, top - bottom)
        out = out * term(table, top) * pow(divisor, -1, prime) % prime
    return out


def binomial_each(domain: Domain, counts: Domain, n: Terms, k: Terms) -> Terms:
    """For any terms. By Lucas's theorem, each is the product of those of the digits in base p."""
    prime = domain.mod
    assert prime
    out = repeated(domain, 1, len(n))
    out, n, k = _without_zeros(domain, counts, out, n, k)
    while counts.greatest(n) >= prime:
        (n, top), (k, bottom) = divided(counts, n, prime), divided(counts, k, prime)
        out, top, bottom = _without_zeros(domain, counts, out, top, bottom)
        out = domain.times(out, _of_digits(domain, counts, top, bottom))
    return domain.times(out, _of_digits(domain, counts, n, k))


def _without_zeros(
    domain: Domain, counts: Domain, out: Terms, n: Terms, k: Terms
) -> tuple[Terms, Terms, Terms]:
    """Unless 0 <= k <= n, the result becomes 0. So do n and k, which then cost nothing."""
    above = are_negative(counts, counts.subtract(n, k))
    outside = chosen(counts, above, counts, above, are_negative(counts, k))
    if not counts.greatest(outside):
        return out, n, k
    n, k = (zeroed(counts, outside, counts, x) for x in (n, k))
    return zeroed(domain, outside, counts, out), n, k


def _of_digits(domain: Domain, counts: Domain, n: Terms, k: Terms) -> Terms:
    """For 0 <= k <= n < p: n! / (rest! * k!), where k is made the lesser of the two parts."""
    rest = counts.subtract(n, k)
    k = chosen(counts, are_negative(counts, counts.subtract(rest, k)), counts, rest, k)
    rest, count = counts.subtract(n, k), len(n)
    largest, longest = counts.greatest(n), counts.greatest(k)
    # What n! / rest! costs, in terms of polynomials: by factorials, all at once, or one by one.
    shared, together, apart = math.isqrt(largest), longest, count * math.isqrt(longest)
    if largest < factorials.table_reach(3 * count) or shared < min(together, apart):
        values = factorials.factorial_each(domain, counts, counts.join(n, rest, k))
        above, below = values[:count], domain.times(values[count:-count], values[-count:])
        return domain.times(above, reciprocals(domain, below))
    if together <= apart:
        above = factorials.products_after(domain, domain.convert(rest, counts), counts, k)
    else:
        starts = enumerate(counts.to_ints(rest))
        runs = (
            factorials.products_from(domain, start, counts, k[i : i + 1]) for i, start in starts
        )
        above = domain.join(*runs)
    return domain.times(above, reciprocals(domain, factorials.factorial_each(domain, counts, k)))
