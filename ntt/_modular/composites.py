"""Factorials and binomial coefficients modulo any number, from those modulo its parts.

Only the primes that a factorial contains need to be found. Modulo the *rest* of the modulus, the
factorial has an inverse, just as it has modulo a large prime.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

from ntt._base import cutoffs
from ntt._domains.counts import counts_beside, zeroed
from ntt._domains.domain import Domain, Terms
from ntt._math import number_theory
from ntt._math.moduli import WORD
from ntt._modular import binomials, factorials, prime_powers
from ntt._modular.prime_powers import PrimePower
from ntt._series.terms import repeated

# Up to here, a factorial shows a long modulus's small primes sooner than a search for all of them.
_QUICK_FACTORIAL_BITS = 36
# A longer modulus is only tested for a prime if its factors are needed.
_QUICK_PRIME_BITS = 4096
# Up to this many bits, the whole coefficient costs less than its residue does without a table.
_EXACT_BITS = 2048


def _is_field(domain: Domain) -> bool:
    mod = domain.mod or 0
    return mod.bit_length() <= _QUICK_PRIME_BITS and number_theory.is_prime(mod)


def _is_short(domain: Domain, n: int, k: int) -> bool:
    """Whether the whole coefficient is quick to find."""
    return k * n.bit_length() <= max(_EXACT_BITS, (domain.mod or 0).bit_length())


@functools.lru_cache(maxsize=256)
def _parts(domain: Domain, bits: int) -> list[tuple[PrimePower, int]]:
    """Coprime parts of the modulus, each with the weight that is 1 modulo it and 0 modulo others.

    One may be a rest without a prime below 2^bits, which poses as a prime.
    """
    mod = domain.mod
    assert mod
    is_quick = bits <= _QUICK_FACTORIAL_BITS and factorials.is_within_limit(domain, (1 << bits) - 1)
    by_factorial = mod > WORD and is_quick
    bound = max(1024, 8 << bits // 2) if by_factorial else 1024  # as `products_from` needs
    exponents, rest = number_theory.trial_division(mod, range(2, bound))
    needed = rest
    if by_factorial and rest > WORD:
        ring, counts = domain.with_modulus(rest), counts_beside(domain, 1 << bits)
        factorial = factorials.products_from(ring, 0, counts, counts.terms((1 << bits) - 1))
        needed = math.gcd(ring.term(factorial, 0), rest)
    larger, rest = number_theory.trial_division(rest, number_theory.prime_powers(needed))
    exponents.update(larger)
    if rest > 1:
        exponents[rest] = 1
    parts = []
    for prime, exponent in exponents.items():
        own = prime**exponent
        weight = mod // own * pow(mod // own, -1, own)
        parts.append((PrimePower(domain.with_modulus(own), prime, exponent), weight))
    return parts


def _by_parts(
    domain: Domain, largest: int, count: int, compute: Callable[[PrimePower], Terms]
) -> Terms:
    """`count` terms, from those modulo each part, for factorials of up to `largest`."""
    total = domain.zeros(count)
    for part, weight in _parts(domain, largest.bit_length()):
        total = domain.add(total, domain.scale(domain.convert(compute(part), part.domain), weight))
    return total


def factorial_each(domain: Domain, counts: Domain, k: Terms) -> Terms:
    """k[i]!, for terms that are not negative."""
    assert domain.mod
    if counts.greatest(k) < min(domain.mod, factorials.table_reach(len(k))):
        return domain.take(factorials.table(domain, counts.greatest(k)), k, counts)
    if _is_field(domain):
        return factorials.factorial_each(domain, counts, k)
    multiples = factorials.are_at_least(counts, k, domain.mod)
    k = zeroed(counts, multiples, counts, k)

    def modulo(part: PrimePower) -> Terms:
        if part.exponent == 1:
            return factorials.factorial_each(part.domain, counts, k)
        return prime_powers.factorial_each(part, counts, k)

    return zeroed(domain, multiples, counts, _by_parts(domain, counts.greatest(k), len(k), modulo))


def binomial(domain: Domain, n: int, k: int) -> int:
    """One coefficient. Those that a loop asks for one by one come from kept tables."""
    mod = domain.mod
    assert mod
    if _is_field(domain):
        return binomials.binomial(domain, n, k)
    if not 0 <= k <= n:
        return 0
    k = min(k, n - k)
    if _is_short(domain, n, k):
        return math.comb(n, k) % mod
    reach, total = factorials.table_reach(1), 0
    for part, weight in _parts(domain, (n if n < reach else k).bit_length()):
        if n < reach or (part.domain.mod or 0) <= reach:
            total += weight * prime_powers.binomial(part, n, k)
        else:
            counts = counts_beside(domain, n)
            residues = _binomials_modulo(part, counts, counts.terms(n), counts.terms(k))
            total += weight * part.domain.term(residues, 0)
    return total % mod


def binomial_each(domain: Domain, counts: Domain, n: Terms, k: Terms) -> Terms:
    """For any terms."""
    if _is_field(domain):
        return binomials.binomial_each(domain, counts, n, k)
    kept, n, k = binomials.without_zeros(domain, counts, repeated(domain, 1, len(n)), n, k)
    k = binomials.lesser_part(counts, n, k)
    largest, longest = counts.greatest(n), counts.greatest(k)
    if largest > cutoffs.TABLE_PER_FACTORIAL * len(n) and _is_short(domain, largest, longest):
        whole = map(math.comb, counts.to_ints(n), counts.to_ints(k))
        return domain.times(kept, domain.from_ints(list(whole)))
    if largest >= factorials.table_reach(3 * len(n)):
        largest = longest
    modulo = functools.partial(_binomials_modulo, counts=counts, n=n, k=k)
    return domain.times(kept, _by_parts(domain, largest, len(n), modulo))


def _binomials_modulo(part: PrimePower, counts: Domain, n: Terms, k: Terms) -> Terms:
    """For 0 <= k <= n - k."""
    domain, largest, longest = part.domain, counts.greatest(n), counts.greatest(k)
    mod = domain.mod
    assert mod
    has_table = min(largest, mod - 1) < factorials.table_reach(3 * len(n))
    is_factored = longest.bit_length() > _QUICK_FACTORIAL_BITS  # so no part only poses as a prime
    if part.exponent == 1 and (has_table or is_factored or _is_field(domain)):
        return binomials.binomial_each(domain, counts, n, k)
    if has_table:
        return prime_powers.binomial_each(part, counts, n, k)
    if longest < part.prime:
        return binomials.by_falling_factorials(domain, counts, n, k)
    return prime_powers.binomial_each(part, counts, n, k)
