"""Factorials and binomial coefficients modulo a power of a prime p.

The multiples of p up to n are p times the numbers up to n // p. So n! is a power of p (Legendre)
times U(n) * U(n // p) * U(n // p^2) * ..., where the *unit product* U(n) is that of the numbers
up to n that p does not divide (Granville, 1997). That part of a factorial has an inverse.
"""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

from ntt._algorithms.modular import exponents, factorials
from ntt._algorithms.polynomial import substitution
from ntt._algorithms.polynomial.trees import PointTree
from ntt._algorithms.series import growth
from ntt._algorithms.series.terms import reciprocals, repeated, running_products
from ntt._base import cutoffs
from ntt._base.arguments import show
from ntt._core.rings.counts import counts_beside, divided, zeroed
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms
from ntt._core.storage.tiles import tile_by_tile

# Without a table, a factorial takes one step for each digit of n, bit of n, digit of the modulus
# and word of the modulus. This many take minutes. They cover n = 10^18 modulo 2^4000.
MOST_STEPS = 1 << 30


class PrimePower(NamedTuple):
    """The residues modulo prime^exponent."""

    ring: IntegerRing
    prime: int
    exponent: int


def factorial_each(part: PrimePower, counts: IntegerRing, k: Terms) -> Terms:
    """k[i]!, which is 0 from prime * exponent on."""
    multiples = factorials.are_at_least(counts, k, part.prime * part.exponent)
    units, powers = _split_factorials(part, counts, zeroed(counts, multiples, counts, k), len(k))
    return zeroed(part.ring, multiples, counts, _joined(part, units, counts, powers))


def binomial(part: PrimePower, n: int, k: int) -> int:
    """One coefficient, for 0 < k < n, from a table that is kept."""
    ring, prime, exponent = part
    rest = n - k
    levels = []
    power = 0
    while n > k and n > rest:  # from there on, the factorials cancel
        levels.append((n, k, rest))
        n = n // prime
        k = k // prime
        rest = rest // prime
        power += n - k - rest  # the carry of this digit in k + rest (Kummer)
        if power >= exponent:
            return 0
    mod = ring.characteristic
    term = ring.storage.term
    table = _table(part, min(levels[0][0], mod - 1))
    above = pow(prime, power, mod)
    below = 1
    for n, k, rest in levels:
        above = above * term(table, n % mod) % mod
        below = below * term(table, k % mod) * term(table, rest % mod) % mod
        if k % mod > n % mod:  # n has one more whole period than the others together
            above *= _sign(part)
    return int(above * pow(below, -1, mod) % mod)


def binomial_each(part: PrimePower, counts: IntegerRing, n: Terms, k: Terms) -> Terms:
    """n[i] choose k[i], for 0 <= k <= n."""
    ring = part.ring
    queries = len(n)

    def of_tile(n: Terms, k: Terms) -> Terms:
        count = len(n)
        arguments = counts.storage.join(n, k, counts.subtract(n, k))
        units, powers = _split_factorials(part, counts, arguments, 3 * queries)
        below = ring.times(units[count : 2 * count], units[2 * count :])
        cancelled = counts.add(powers[count : 2 * count], powers[2 * count :])
        quotients = ring.times(units[:count], reciprocals(ring, below))
        return _joined(part, quotients, counts, counts.subtract(powers[:count], cancelled))

    return tile_by_tile(ring.storage, of_tile, n, k)


def _divided(counts: IntegerRing, n: Terms, divisor: int) -> tuple[Terms, Terms]:
    """`divided`, for a divisor that may be too large for a count."""
    if counts.greatest(n) < divisor:
        return counts.storage.zeros(len(n)), n
    return divided(counts, n, divisor)


def _joined(part: PrimePower, units: Terms, counts: IntegerRing, powers: Terms) -> Terms:
    primes = repeated(part.ring, part.prime, len(units))
    return part.ring.times(units, exponents.power_each(part.ring, primes, counts, powers))


def _split_factorials(
    part: PrimePower, counts: IntegerRing, n: Terms, count: int
) -> tuple[Terms, Terms]:
    """The invertible part of each n[i]!, and the exponent of the prime in it.

    `count` is the number of factorials in the whole call, which tells whether a table pays.
    """
    ring, prime, exponent = part
    largest = counts.greatest(n)
    mod = prime**exponent
    has_table = min(largest, mod - 1) < factorials.table_reach(count)
    if not has_table:
        _require_few_steps(part, largest)
    unit_products = _from_table if has_table else _from_polynomials
    units = repeated(ring, 1, len(n))
    powers = counts.storage.zeros(len(n))
    while counts.greatest(n):
        levels: list[Terms] = []  # a few terms share one pass over all their digits
        while counts.greatest(n) and len(levels) * len(n) < cutoffs.TERMWISE_TILE:
            levels.append(n)
            n = _divided(counts, n, prime)[0]
            powers = counts.add(powers, n)
        values = unit_products(part, counts, counts.storage.join(*levels))
        for start in range(0, len(values), len(n)):
            units = ring.times(units, values[start : start + len(n)])
    return units, powers


def _require_few_steps(part: PrimePower, n: int) -> None:
    bits = math.ceil(part.exponent * math.log2(part.prime))
    digits = math.log(n, part.prime)
    if digits * min(n.bit_length(), bits) * part.exponent * (bits // 64 + 1) > MOST_STEPS:
        raise ValueError(
            f"the factorial of {show(n)} modulo {show(part.prime)}^{part.exponent} is past the "
            f"limit of {MOST_STEPS} steps: use a smaller argument or a lower power"
        )


def _sign(part: PrimePower) -> int:
    """U of the modulus, the product of all the units (Gauss)."""
    return 1 if part.prime == 2 and part.exponent > 2 else -1


def _table(part: PrimePower, largest: int) -> Terms:
    """U(0), U(1), ... up to at least that one. It is kept for later calls."""
    ring, prime, _ = part
    storage = ring.storage

    def build() -> Terms:
        length = factorials.table_length(largest)
        growth.require_table(ring, length)
        if length <= prime:
            return running_products(ring, storage.join(ring.terms(1), ring.counting(1, length)))
        # A row starts with a multiple of the prime, which gives way to 1.
        rows = storage.cut(ring.counting(0, length + -length % prime), prime)
        ones = storage.cut(repeated(ring, 1, len(rows)), 1)
        factors = storage.join(ones, storage.columns(rows, 1, None))
        return running_products(ring, storage.flat(factors))

    return ring.table(("unit products", prime), build, largest + 1)


def _from_table(part: PrimePower, counts: IntegerRing, n: Terms) -> Terms:
    """U(n[i]). The factors repeat, with the modulus as their period."""
    ring = part.ring
    mod = part.prime**part.exponent
    periods, places = _divided(counts, n, mod)
    odd = _divided(counts, periods, 2)[1]
    signs = ring.storage.take(ring.terms(1, _sign(part)), counts.lift(odd))
    table = _table(part, min(counts.greatest(n), mod - 1))
    return ring.times(signs, ring.storage.take(table, counts.lift(places)))


def _from_polynomials(part: PrimePower, counts: IntegerRing, n: Terms) -> Terms:
    """U(n[i]), as whole blocks of p - 1 factors, and the start of one more.

    A product of factors p*t + i is a polynomial in t whose term j is divisible by p^j. So however
    many factors it has, its degree is below the exponent, and blocks can be doubled cheaply.
    """
    ring, prime, exponent = part
    n = _divided(counts, n, 2 * prime**exponent)[1]  # after two periods, the sign is 1 again
    blocks, rest = _divided(counts, n, prime)
    bits = counts.greatest(blocks).bit_length()
    runs = (_run(part, bit) for bit in range(bits))
    whole = factorials.products_of_runs(ring, runs, ring.storage.zeros(len(n)), counts, blocks)
    if prime < exponent:
        starts = ring.scale(ring.convert(blocks, counts), prime)
        return ring.times(whole, factorials.products_after(ring, starts, counts, rest))
    # Newton's forward formula, from the blocks 0, 1, ..., exponent - 1.
    nodes = range(min(exponent, counts.greatest(blocks) + 1))
    differences = [_block_starts(part, block, counts, rest) for block in nodes]
    total = ring.storage.zeros(len(n))
    weight = ring.terms(1)
    t = ring.convert(blocks, counts)
    for j in nodes:
        if j:
            weight = ring.scale(ring.times(t, weight), ring.reciprocal(j, "a node"))
            t = ring.subtract(t, ring.terms(1))
        total = ring.add(total, ring.times(differences[0], weight))
        differences = list(map(ring.subtract, differences[1:], differences))
    return ring.times(whole, total)


def _block_starts(part: PrimePower, block: int, counts: IntegerRing, lengths: Terms) -> Terms:
    """The product of the first lengths[i] factors of that block."""
    ring = part.ring
    start = block * part.prime
    longest = counts.greatest(lengths)
    if longest > cutoffs.TABLE_PER_FACTORIAL * (len(lengths) + 256):
        return factorials.products_from(ring, start, counts, lengths)
    factors = ring.add(ring.counting(1, longest + 1), ring.terms(start))
    products = running_products(ring, ring.storage.join(ring.terms(1), factors))
    return ring.storage.take(products, counts.lift(lengths))


@functools.lru_cache(maxsize=256)
def _run(part: PrimePower, bit: int) -> Terms:
    """The polynomial in t that is the product of 2^bit blocks, from block t on."""
    ring, prime, exponent = part
    if bit:
        half = _run(part, bit - 1)
        later = substitution.shift(ring, half, ring.scalar(1 << bit - 1))
        return ring.storage.trimmed(ring.multiply(half, later)[:exponent])
    if prime < exponent:
        lines = (ring.terms(i, prime) for i in range(1, prime))
        return functools.reduce(ring.multiply, lines)
    counts = counts_beside(ring, prime)
    values = [_block_starts(part, t, counts, counts.terms(prime - 1)) for t in range(exponent)]
    return PointTree(ring, ring.counting(0, exponent)).interpolate(ring.storage.join(*values))
