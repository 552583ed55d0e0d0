"""Factorials and binomial coefficients modulo any number, from those modulo its parts.

Only the primes that a factorial contains need to be found. Modulo the *rest* of the modulus, the
factorial has an inverse, just as it has modulo a large prime.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

from ntt._algorithms.modular import binomials, factorials, prime_powers, wholes
from ntt._algorithms.modular.prime_powers import PrimePower
from ntt._algorithms.series.terms import repeated
from ntt._base import cutoffs
from ntt._base.math import number_theory
from ntt._base.math.moduli import WORD
from ntt._core.rings.counts import counts_beside, zeroed
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms

# Up to here, a factorial shows a long modulus's small primes sooner than a search for all of them.
_QUICK_FACTORIAL_BITS = 36
# A longer modulus is only tested for a prime if its factors are needed.
_QUICK_PRIME_BITS = 4096


def is_field(ring: IntegerRing) -> bool:
    mod = ring.characteristic
    return mod.bit_length() <= _QUICK_PRIME_BITS and number_theory.is_prime(mod)


@functools.lru_cache(maxsize=256)
def _parts(ring: IntegerRing, bits: int) -> list[tuple[PrimePower, int]]:
    """Coprime parts of the modulus, each with the weight that is 1 modulo it and 0 modulo others.

    One may be a rest without a prime below 2^bits, which poses as a prime.
    """
    mod = ring.characteristic
    is_quick = bits <= _QUICK_FACTORIAL_BITS and factorials.is_within_limit(ring, (1 << bits) - 1)
    by_factorial = mod > WORD and is_quick and not wholes.is_huge(mod)
    bound = max(1024, 8 << bits // 2) if by_factorial else 1024  # as `products_from` needs
    exponents, rest = number_theory.trial_division(mod, range(2, bound))
    needed = rest
    if by_factorial and rest > WORD:
        local = ring.with_modulus(rest)
        counts = counts_beside(ring, 1 << bits)
        factorial = factorials.products_from(local, 0, counts, counts.terms((1 << bits) - 1))
        needed = math.gcd(local.storage.term(factorial, 0), rest)
    larger, rest = number_theory.trial_division(rest, number_theory.prime_powers(needed))
    exponents.update(larger)
    if rest > 1:
        exponents[rest] = 1
    parts = []
    for prime, exponent in exponents.items():
        own = prime**exponent
        weight = mod // own * pow(mod // own, -1, own)
        part = PrimePower(ring=ring.with_modulus(own), prime=prime, exponent=exponent)
        parts.append((part, weight))
    return parts


def _by_parts(
    ring: IntegerRing, largest: int, count: int, compute: Callable[[PrimePower], Terms]
) -> Terms:
    """`count` terms, from those modulo each part, for factorials of up to `largest`."""
    total = ring.storage.zeros(count)
    for part, weight in _parts(ring, largest.bit_length()):
        total = ring.add(total, ring.scale(ring.convert(compute(part), part.ring), weight))
    return total


def factorial_each(ring: IntegerRing, counts: IntegerRing, k: Terms) -> Terms:
    """k[i]!, for terms that are not negative."""
    assert ring.mod
    largest = counts.greatest(k)
    if wholes.is_for_huge_modulus(ring, largest, largest, len(k)):
        return ring.from_scalars([wholes.factorial(ring, x) for x in counts.storage.to_list(k)])
    if largest < min(ring.mod, factorials.table_reach(len(k))):
        return ring.storage.take(factorials.table(ring, largest), counts.lift(k))
    if is_field(ring):
        return factorials.factorial_each(ring, counts, k)
    multiples = factorials.are_at_least(counts, k, ring.mod)
    k = zeroed(counts, multiples, counts, k)

    def modulo(part: PrimePower) -> Terms:
        if part.exponent == 1:
            return factorials.factorial_each(part.ring, counts, k)
        return prime_powers.factorial_each(part, counts, k)

    return zeroed(ring, multiples, counts, _by_parts(ring, counts.greatest(k), len(k), modulo))


def binomial(ring: IntegerRing, n: int, k: int) -> int:
    """One coefficient. Those that a loop asks for one by one come from kept tables."""
    mod = ring.characteristic
    if is_field(ring):
        return binomials.binomial(ring, n, k)
    if not 0 <= k <= n:
        return 0
    k = min(k, n - k)
    if wholes.is_short(ring, n, k) or wholes.is_for_huge_modulus(ring, n, k):
        return wholes.binomial(ring, n, k)
    reach = factorials.table_reach(1)
    total = 0
    for part, weight in _parts(ring, (n if n < reach else k).bit_length()):
        if n < reach or part.ring.characteristic <= reach:
            total += weight * prime_powers.binomial(part, n, k)
        else:
            counts = counts_beside(ring, n)
            residues = _binomials_modulo(part, counts, counts.terms(n), counts.terms(k))
            total += weight * part.ring.storage.term(residues, 0)
    return total % mod


def binomial_each(ring: IntegerRing, counts: IntegerRing, n: Terms, k: Terms) -> Terms:
    """n[i] choose k[i], which is 0 unless 0 <= k <= n."""
    if is_field(ring):
        return binomials.binomial_each(ring, counts, n, k)
    kept, n, k = binomials.without_zeros(ring, counts, repeated(ring, 1, len(n)), n, k)
    k = binomials.lesser_part(counts, n, k)
    largest = counts.greatest(n)
    longest = counts.greatest(k)
    are_few = largest > cutoffs.TABLE_PER_FACTORIAL * len(n)
    are_short = are_few and wholes.is_short(ring, largest, longest)
    if are_short or wholes.is_for_huge_modulus(ring, largest, longest, len(n)):
        pairs = zip(counts.storage.to_list(n), counts.storage.to_list(k))
        return ring.times(kept, ring.from_scalars([wholes.binomial(ring, *pair) for pair in pairs]))
    if largest >= factorials.table_reach(3 * len(n)):
        largest = longest
    modulo = functools.partial(_binomials_modulo, counts=counts, n=n, k=k)
    return ring.times(kept, _by_parts(ring, largest, len(n), modulo))


def _binomials_modulo(part: PrimePower, counts: IntegerRing, n: Terms, k: Terms) -> Terms:
    """n[i] choose k[i] modulo one part, for 0 <= k <= n - k."""
    ring = part.ring
    largest = counts.greatest(n)
    longest = counts.greatest(k)
    mod = ring.characteristic
    has_table = min(largest, mod - 1) < factorials.table_reach(3 * len(n))
    is_factored = longest.bit_length() > _QUICK_FACTORIAL_BITS  # so no part only poses as a prime
    if part.exponent == 1 and (has_table or is_factored or is_field(ring)):
        return binomials.binomial_each(ring, counts, n, k)
    if has_table:
        return prime_powers.binomial_each(part, counts, n, k)
    if longest < part.prime:
        return binomials.by_falling_factorials(ring, counts, n, k)
    return prime_powers.binomial_each(part, counts, n, k)
