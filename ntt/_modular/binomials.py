"""Binomial coefficients modulo a prime."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

from ntt._domains.counts import are_negative, chosen, counts_beside, divided, zeroed
from ntt._domains.domain import Domain, Terms
from ntt._domains.tiles import tile_by_tile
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
    """For any terms."""
    assert domain.mod
    largest = min(counts.greatest(n), domain.mod - 1)  # which a negative n only overstates
    if largest >= factorials.table_reach(3 * len(n)):
        return _by_digits(domain, counts, functools.partial(_of_digits, domain, counts), n, k)
    look_up = functools.partial(domain.take, factorials.table(domain, largest), counts=counts)
    of_digits = functools.partial(_from_factorials, domain, counts, look_up)
    return tile_by_tile(domain, functools.partial(_by_digits, domain, counts, of_digits), n, k)


def _by_digits(
    domain: Domain, counts: Domain, of_digits: Callable[[Terms, Terms], Terms], n: Terms, k: Terms
) -> Terms:
    """By Lucas's theorem, a coefficient is the product of those of the digits in base p."""
    prime = domain.mod
    assert prime
    out, n, k = without_zeros(domain, counts, repeated(domain, 1, len(n)), n, k)
    while counts.greatest(n) >= prime:
        (n, top), (k, bottom) = divided(counts, n, prime), divided(counts, k, prime)
        out, top, bottom = without_zeros(domain, counts, out, top, bottom)
        out = domain.times(out, of_digits(top, bottom))
    return domain.times(out, of_digits(n, k))


def without_zeros(
    domain: Domain, counts: Domain, out: Terms, n: Terms, k: Terms
) -> tuple[Terms, Terms, Terms]:
    """Unless 0 <= k <= n, the result becomes 0. So do n and k, which then cost nothing."""
    above = are_negative(counts, counts.subtract(n, k))
    outside = chosen(counts, above, counts, above, are_negative(counts, k))
    if not counts.greatest(outside):
        return out, n, k
    n, k = (zeroed(counts, outside, counts, x) for x in (n, k))
    return zeroed(domain, outside, counts, out), n, k


def _from_factorials(
    domain: Domain, counts: Domain, factorial: Callable[[Terms], Terms], n: Terms, k: Terms
) -> Terms:
    """For 0 <= k <= n < p."""
    values, count = factorial(counts.join(n, k, counts.subtract(n, k))), len(n)
    below = domain.times(values[count : 2 * count], values[2 * count :])
    return domain.times(values[:count], reciprocals(domain, below))


def lesser_part(counts: Domain, n: Terms, k: Terms) -> Terms:
    """The lesser of k and n - k, which give the same coefficient."""
    rest = counts.subtract(n, k)
    return chosen(counts, are_negative(counts, counts.subtract(rest, k)), counts, rest, k)


def _of_digits(domain: Domain, counts: Domain, n: Terms, k: Terms) -> Terms:
    """For 0 <= k <= n < p. The costs that are compared are lengths of polynomials."""
    k, count = lesser_part(counts, n, k), len(n)
    largest, longest = counts.greatest(n), counts.greatest(k)
    falling_cost = min(longest, count * math.isqrt(longest))
    if largest < factorials.table_reach(3 * count) or math.isqrt(largest) < falling_cost:
        factorial = functools.partial(factorials.factorial_each, domain, counts)
        return _from_factorials(domain, counts, factorial, n, k)
    return by_falling_factorials(domain, counts, n, k)


def by_falling_factorials(domain: Domain, counts: Domain, n: Terms, k: Terms) -> Terms:
    """n * (n - 1) * ... * (n - k + 1) / k!, modulo any number whose primes all exceed k."""
    rest, longest = counts.subtract(n, k), counts.greatest(k)
    if longest <= len(n) * math.isqrt(longest):
        above = factorials.products_after(domain, domain.convert(rest, counts), counts, k)
    else:
        starts = enumerate(counts.to_ints(rest))
        runs = (
            factorials.products_from(domain, start, counts, k[i : i + 1]) for i, start in starts
        )
        above = domain.join(*runs)
    return domain.times(above, reciprocals(domain, factorials.factorial_each(domain, counts, k)))
