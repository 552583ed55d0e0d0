"""Factorials and binomial coefficients modulo a power of a prime p.

The multiples of p up to n are p times the numbers up to n // p. So n! is a power of p (Legendre)
times U(n) * U(n // p) * U(n // p^2) * ..., where the *unit product* U(n) is that of the numbers
up to n that p does not divide (Granville, 1997). That part of a factorial has an inverse.
"""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

from ntt._base import cutoffs
from ntt._base.arguments import show
from ntt._domains.counts import counts_beside, divided, zeroed
from ntt._domains.domain import Domain, Terms
from ntt._domains.tiles import tile_by_tile
from ntt._modular import exponents, factorials
from ntt._polynomial import substitution
from ntt._polynomial.trees import PointTree
from ntt._series.terms import reciprocals, repeated, running_products

# Without a table, a factorial takes one step for each digit of n, bit of n, digit of the modulus
# and word of the modulus. This many take minutes. They cover n = 10^18 modulo 2^4000.
MOST_STEPS = 1 << 30


class PrimePower(NamedTuple):
    """The residues modulo prime^exponent."""

    domain: Domain
    prime: int
    exponent: int


def factorial_each(ring: PrimePower, counts: Domain, k: Terms) -> Terms:
    """k[i]!, which is 0 from prime * exponent on."""
    multiples = factorials.are_at_least(counts, k, ring.prime * ring.exponent)
    units, powers = _split_factorials(ring, counts, zeroed(counts, multiples, counts, k), len(k))
    return zeroed(ring.domain, multiples, counts, _joined(ring, units, counts, powers))


def binomial(ring: PrimePower, n: int, k: int) -> int:
    """One coefficient, for 0 < k < n, from a table that is kept."""
    domain, prime, exponent = ring
    rest, levels, power = n - k, [], 0
    while n > k and n > rest:  # from there on, the factorials cancel
        levels.append((n, k, rest))
        n, k, rest = n // prime, k // prime, rest // prime
        power += n - k - rest  # the carry of this digit in k + rest (Kummer)
        if power >= exponent:
            return 0
    mod, term = domain.mod, domain.term
    assert mod
    table = _table(ring, min(levels[0][0], mod - 1))
    above, below = pow(prime, power, mod), 1
    for n, k, rest in levels:
        above = above * term(table, n % mod) % mod
        below = below * term(table, k % mod) * term(table, rest % mod) % mod
        if k % mod > n % mod:  # n has one more whole period than the others together
            above *= _sign(ring)
    return above * pow(below, -1, mod) % mod


def binomial_each(ring: PrimePower, counts: Domain, n: Terms, k: Terms) -> Terms:
    """For 0 <= k <= n."""
    domain, queries = ring.domain, len(n)

    def of_tile(n: Terms, k: Terms) -> Terms:
        count = len(n)
        arguments = counts.join(n, k, counts.subtract(n, k))
        units, powers = _split_factorials(ring, counts, arguments, 3 * queries)
        below = domain.times(units[count : 2 * count], units[2 * count :])
        cancelled = counts.add(powers[count : 2 * count], powers[2 * count :])
        quotients = domain.times(units[:count], reciprocals(domain, below))
        return _joined(ring, quotients, counts, counts.subtract(powers[:count], cancelled))

    return tile_by_tile(domain, of_tile, n, k)


def _divided(counts: Domain, n: Terms, divisor: int) -> tuple[Terms, Terms]:
    """The divisor may be too large for a count."""
    if counts.greatest(n) < divisor:
        return counts.zeros(len(n)), n
    return divided(counts, n, divisor)


def _joined(ring: PrimePower, units: Terms, counts: Domain, powers: Terms) -> Terms:
    primes = repeated(ring.domain, ring.prime, len(units))
    return ring.domain.times(units, exponents.power_each(ring.domain, primes, counts, powers))


def _split_factorials(
    ring: PrimePower, counts: Domain, n: Terms, count: int
) -> tuple[Terms, Terms]:
    """The invertible part of each n[i]!, and the exponent of the prime in it.

    `count` is the number of factorials in the whole call, which tells whether a table pays.
    """
    domain, prime, exponent = ring
    largest, mod = counts.greatest(n), prime**exponent
    has_table = min(largest, mod - 1) < factorials.table_reach(count)
    if not has_table:
        _require_few_steps(ring, largest)
    unit_products = _from_table if has_table else _from_polynomials
    units, powers = repeated(domain, 1, len(n)), counts.zeros(len(n))
    while counts.greatest(n):
        levels: list[Terms] = []  # a few terms share one pass over all their digits
        while counts.greatest(n) and len(levels) * len(n) < cutoffs.TERMWISE_TILE:
            levels.append(n)
            n = _divided(counts, n, prime)[0]
            powers = counts.add(powers, n)
        values = unit_products(ring, counts, counts.join(*levels))
        for start in range(0, len(values), len(n)):
            units = domain.times(units, values[start : start + len(n)])
    return units, powers


def _require_few_steps(ring: PrimePower, n: int) -> None:
    bits = math.ceil(ring.exponent * math.log2(ring.prime))
    digits = math.log(n, ring.prime)
    if digits * min(n.bit_length(), bits) * ring.exponent * (bits // 64 + 1) > MOST_STEPS:
        raise ValueError(
            f"the factorial of {show(n)} modulo {show(ring.prime)}^{ring.exponent} is past the "
            f"limit of {MOST_STEPS} steps: use a smaller argument or a lower power"
        )


def _sign(ring: PrimePower) -> int:
    """U of the modulus, the product of all the units (Gauss)."""
    return 1 if ring.prime == 2 and ring.exponent > 2 else -1


def _table(ring: PrimePower, largest: int) -> Terms:
    """U(0), U(1), ... up to at least that one. It is kept for later calls."""
    domain, prime, _ = ring

    def build() -> Terms:
        length = factorials.table_length(largest)
        domain.require_room(length * (domain.mod or 0).bit_length(), "this table of factorials")
        if length <= prime:
            return running_products(
                domain, domain.join(domain.terms(1), domain.counting(1, length))
            )
        # A row starts with a multiple of the prime, which gives way to 1.
        rows = domain.cut(domain.counting(0, length + -length % prime), prime)
        ones = domain.cut(repeated(domain, 1, len(rows)), 1)
        factors = domain.join(ones, domain.columns(rows, 1, None))
        return running_products(domain, domain.flat(factors))

    return domain.table(("unit products", prime), build, largest + 1)


def _from_table(ring: PrimePower, counts: Domain, n: Terms) -> Terms:
    """U(n[i]). The factors repeat, with the modulus as their period."""
    domain, mod = ring.domain, ring.prime**ring.exponent
    periods, places = _divided(counts, n, mod)
    signs = domain.take(domain.terms(1, _sign(ring)), _divided(counts, periods, 2)[1], counts)
    table = _table(ring, min(counts.greatest(n), mod - 1))
    return domain.times(signs, domain.take(table, places, counts))


def _from_polynomials(ring: PrimePower, counts: Domain, n: Terms) -> Terms:
    """U(n[i]), as whole blocks of p - 1 factors, and the start of one more.

    A product of factors p*t + i is a polynomial in t whose term j is divisible by p^j. So however
    many factors it has, its degree is below the exponent, and blocks can be doubled cheaply.
    """
    domain, prime, exponent = ring
    n = _divided(counts, n, 2 * prime**exponent)[1]  # after two periods, the sign is 1 again
    blocks, rest = _divided(counts, n, prime)
    bits = counts.greatest(blocks).bit_length()
    runs = (_run(ring, bit) for bit in range(bits))
    whole = factorials.products_of_runs(domain, runs, domain.zeros(len(n)), counts, blocks)
    if prime < exponent:
        starts = domain.scale(domain.convert(blocks, counts), prime)
        return domain.times(whole, factorials.products_after(domain, starts, counts, rest))
    # Newton's forward formula, from the blocks 0, 1, ..., exponent - 1.
    nodes = range(min(exponent, counts.greatest(blocks) + 1))
    differences = [_block_starts(ring, block, counts, rest) for block in nodes]
    total, weight, t = domain.zeros(len(n)), domain.terms(1), domain.convert(blocks, counts)
    for j in nodes:
        if j:
            weight = domain.scale(domain.times(t, weight), domain.reciprocal(j, "a node"))
            t = domain.subtract(t, domain.terms(1))
        total = domain.add(total, domain.times(differences[0], weight))
        differences = list(map(domain.subtract, differences[1:], differences))
    return domain.times(whole, total)


def _block_starts(ring: PrimePower, block: int, counts: Domain, lengths: Terms) -> Terms:
    """The product of the first lengths[i] factors of that block."""
    domain, start, longest = ring.domain, block * ring.prime, counts.greatest(lengths)
    if longest > cutoffs.TABLE_PER_FACTORIAL * (len(lengths) + 256):
        return factorials.products_from(domain, start, counts, lengths)
    factors = domain.add(domain.counting(1, longest + 1), domain.terms(start))
    products = running_products(domain, domain.join(domain.terms(1), factors))
    return domain.take(products, lengths, counts)


@functools.lru_cache(maxsize=256)
def _run(ring: PrimePower, bit: int) -> Terms:
    """The polynomial in t that is the product of 2^bit blocks, from block t on."""
    domain, prime, exponent = ring
    if bit:
        half = _run(ring, bit - 1)
        later = substitution.shift(domain, half, domain.scalar(1 << bit - 1))
        return domain.trimmed(domain.multiply(half, later)[:exponent])
    if prime < exponent:
        lines = (domain.terms(i, prime) for i in range(1, prime))
        return functools.reduce(domain.multiply, lines)
    counts = counts_beside(domain, prime)
    values = [_block_starts(ring, t, counts, counts.terms(prime - 1)) for t in range(exponent)]
    return PointTree(domain, domain.counting(0, exponent)).interpolate(domain.join(*values))
