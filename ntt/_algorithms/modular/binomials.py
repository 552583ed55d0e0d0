"""Binomial coefficients modulo a prime."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

from ntt._algorithms.modular import factorials
from ntt._algorithms.series.terms import reciprocals, repeated
from ntt._core.rings.counts import are_negative, chosen, counts_beside, divided, zeroed
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms
from ntt._core.storage.tiles import tile_by_tile


def binomial(ring: IntegerRing, n: int, k: int) -> int:
    """One coefficient. Those that a loop asks for one by one come from the kept table."""
    prime = ring.characteristic
    out = 1
    if not 0 <= k <= n:
        return 0
    factorial = factorials.look_up(ring, min(n, prime - 1))
    if factorial is None:
        counts = counts_beside(ring, n)
        residues = binomial_each(ring, counts, counts.terms(n), counts.terms(k))
        return int(ring.storage.term(residues, 0))
    while k:
        n, top = divmod(n, prime)
        k, bottom = divmod(k, prime)
        if bottom > top:
            return 0
        divisor = factorial(bottom) * factorial(top - bottom) % prime
        out = out * factorial(top) * pow(divisor, -1, prime) % prime
    return out


def binomial_each(ring: IntegerRing, counts: IntegerRing, n: Terms, k: Terms) -> Terms:
    """n[i] choose k[i], which is 0 unless 0 <= k <= n."""
    largest = min(counts.greatest(n), ring.characteristic - 1)  # which a negative n only overstates
    if largest >= factorials.table_reach(3 * len(n)):
        return _by_digits(ring, counts, functools.partial(_of_digits, ring, counts), n, k)
    table = factorials.table(ring, largest)

    def look_up(places: Terms) -> Terms:
        return ring.storage.take(table, counts.lift(places))

    of_digits = functools.partial(_from_factorials, ring, counts, look_up)
    return tile_by_tile(ring.storage, functools.partial(_by_digits, ring, counts, of_digits), n, k)


def _by_digits(
    ring: IntegerRing,
    counts: IntegerRing,
    of_digits: Callable[[Terms, Terms], Terms],
    n: Terms,
    k: Terms,
) -> Terms:
    """By Lucas's theorem, a coefficient is the product of those of the digits in base p."""
    prime = ring.characteristic
    out, n, k = without_zeros(ring, counts, repeated(ring, 1, len(n)), n, k)
    while counts.greatest(n) >= prime:
        n, top = divided(counts, n, prime)
        k, bottom = divided(counts, k, prime)
        out, top, bottom = without_zeros(ring, counts, out, top, bottom)
        out = ring.times(out, of_digits(top, bottom))
    return ring.times(out, of_digits(n, k))


def without_zeros(
    ring: IntegerRing, counts: IntegerRing, out: Terms, n: Terms, k: Terms
) -> tuple[Terms, Terms, Terms]:
    """Unless 0 <= k <= n, the result becomes 0. So do n and k, which then cost nothing."""
    above = are_negative(counts, counts.subtract(n, k))
    outside = chosen(counts, above, counts, above, are_negative(counts, k))
    if not counts.greatest(outside):
        return out, n, k
    n, k = (zeroed(counts, outside, counts, x) for x in (n, k))
    return zeroed(ring, outside, counts, out), n, k


def _from_factorials(
    ring: IntegerRing, counts: IntegerRing, factorial: Callable[[Terms], Terms], n: Terms, k: Terms
) -> Terms:
    """n[i] choose k[i] as a quotient of factorials, for 0 <= k <= n < p."""
    values = factorial(counts.storage.join(n, k, counts.subtract(n, k)))
    count = len(n)
    below = ring.times(values[count : 2 * count], values[2 * count :])
    return ring.times(values[:count], reciprocals(ring, below))


def lesser_part(counts: IntegerRing, n: Terms, k: Terms) -> Terms:
    """The lesser of k and n - k, which give the same coefficient."""
    rest = counts.subtract(n, k)
    return chosen(counts, are_negative(counts, counts.subtract(rest, k)), counts, rest, k)


def _of_digits(ring: IntegerRing, counts: IntegerRing, n: Terms, k: Terms) -> Terms:
    """n[i] choose k[i], for 0 <= k <= n < p. The costs compared are lengths of polynomials."""
    k = lesser_part(counts, n, k)
    count = len(n)
    largest = counts.greatest(n)
    longest = counts.greatest(k)
    falling_cost = min(longest, count * math.isqrt(longest))
    if largest < factorials.table_reach(3 * count) or math.isqrt(largest) < falling_cost:
        factorial = functools.partial(factorials.factorial_each, ring, counts)
        return _from_factorials(ring, counts, factorial, n, k)
    return by_falling_factorials(ring, counts, n, k)


def by_falling_factorials(ring: IntegerRing, counts: IntegerRing, n: Terms, k: Terms) -> Terms:
    """n * (n - 1) * ... * (n - k + 1) / k!, modulo any number whose primes all exceed k."""
    rest = counts.subtract(n, k)
    longest = counts.greatest(k)
    if longest <= len(n) * math.isqrt(longest):
        above = factorials.products_after(ring, ring.convert(rest, counts), counts, k)
    else:
        starts = enumerate(counts.storage.to_list(rest))
        runs = (factorials.products_from(ring, start, counts, k[i : i + 1]) for i, start in starts)
        above = ring.storage.join(*runs)
    return ring.times(above, reciprocals(ring, factorials.factorial_each(ring, counts, k)))
