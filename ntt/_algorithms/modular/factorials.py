"""Factorials, and other products of consecutive numbers, modulo a prime."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator

from ntt._algorithms.polynomial import evaluation, substitution
from ntt._algorithms.polynomial.extrapolation import lagrange
from ntt._algorithms.series.terms import factorials, reciprocals, repeated, running_products
from ntt._base import cutoffs, memory, target
from ntt._base.arguments import show
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._core.rings.counts import are_negative, chosen, divided, zeroed
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms
from ntt._core.storage.tiles import spans

# However much time a longer table would save, a judge has no memory for it.
_MOST_EXTRA_TERMS = 1 << 24

# A product of k consecutive numbers takes sqrt(k) terms. This many words of them take gigabytes
# and minutes, and cover k < 2^50, which is past 10^15, for a modulus of one word.
MOST_BLOCK_WORDS = 1 << 25

# Past the table of all factorials, a table has one in so many. Longer gaps are slow to fill in.
_STRIDES = (16, 128, 1024)
# Such a table costs about as much as this many calls without it. So it is made only once in that
# many calls that miss one, and neither a lone call nor one whose table was dropped pays for it.
_MISSES_PER_TABLE = 8
_misses = itertools.count(1)


def table_reach(count: int) -> int:
    """For that many factorials of numbers below this, it is fastest to list them all."""
    worthwhile = min(cutoffs.TABLE_PER_FACTORIAL * count, count + _MOST_EXTRA_TERMS)
    return max(cutoffs.TABLE_FACTORIALS, worthwhile)


def table_length(largest: int) -> int:
    """The length of a kept table that has such an index. It grows by doubling."""
    length = largest + 1
    return min(power_of_two_at_least(length), max(length, cutoffs.TABLE_FACTORIALS))


def table(ring: IntegerRing, largest: int) -> Terms:
    """0!, 1!, ... up to at least that one. It is kept for later calls."""
    return ring.table("factorials", lambda: factorials(ring, table_length(largest)), largest + 1)


def look_up(ring: IntegerRing, largest: int) -> Callable[[int], int] | None:
    """k -> a number congruent to k!, for k <= largest < p, if a kept table reaches that far.

    Below `table_reach(1)`, the modulus need not be a prime.
    """
    term = ring.storage.term
    if largest < cutoffs.TABLE_FACTORIALS:
        return functools.partial(term, table(ring, largest))
    length = cutoffs.TABLE_FACTORIALS // (2 * _words(ring))
    for stride in _STRIDES:
        if largest // stride < length and 4 * stride < length:  # as `_block_products` needs
            build = functools.partial(_spaced_factorials, ring, stride, length)
            spaced = ring.table(("spaced factorials", stride), build, length)
            if len(spaced) > 1:
                return lambda k: term(spaced, k // stride) * math.perm(k, k % stride)
            break
    return None


def _spaced_factorials(ring: IntegerRing, stride: int, length: int) -> Terms:
    """(i * stride)! for i < length, or only 0! if it is not yet time for a table."""
    if next(_misses) % _MISSES_PER_TABLE:
        return ring.terms(1)
    first = _block_products(ring, 0, stride)
    later = (lagrange(ring, first, i, j - i) for i, j in spans(len(first), length - 1))
    return running_products(ring, ring.storage.join(ring.terms(1), first, *later))


def are_at_least(counts: IntegerRing, k: Terms, bound: int) -> Terms:
    """A flag for each term that is at least `bound`. No term is negative."""
    below = min(bound - 1, counts.greatest(k))
    return are_negative(counts, counts.add(counts.negate(k), counts.terms(below)))


def factorial_each(ring: IntegerRing, counts: IntegerRing, k: Terms) -> Terms:
    """k[i]!, for terms that are not negative."""
    prime = ring.characteristic
    largest = counts.greatest(k)
    if largest >= prime:
        multiples = are_at_least(counts, k, prime)
        below = factorial_each(ring, counts, zeroed(counts, multiples, counts, k))
        return zeroed(ring, multiples, counts, below)
    if largest < table_reach(len(k)):
        return ring.storage.take(table(ring, largest), counts.lift(k))
    if 2 * largest < prime:
        return products_from(ring, 0, counts, k)
    # By Wilson's theorem, k! * (prime - 1 - k)! is 1 for an odd k, and -1 for an even one.
    mirrored = counts.add(counts.negate(k), counts.terms(prime - 1))
    upper = are_negative(counts, counts.subtract(mirrored, k))
    lower = factorial_each(ring, counts, chosen(counts, upper, counts, mirrored, k))
    signs = ring.storage.take(ring.terms(-1, 1), counts.lift(divided(counts, k, 2)[1]))
    return chosen(ring, upper, counts, ring.times(signs, reciprocals(ring, lower)), lower)


def _block_size(length: int) -> int:
    """A power of two whose square is above the length."""
    return 1 << (length.bit_length() + 1) // 2


def _words(ring: IntegerRing) -> int:
    return ceil_div((ring.characteristic - 1).bit_length(), 64)


def is_within_limit(ring: IntegerRing, length: int) -> bool:
    """Whether `products_from` takes that length."""
    return _block_size(length) * _words(ring) <= MOST_BLOCK_WORDS


def products_from(ring: IntegerRing, start: int, counts: IntegerRing, lengths: Terms) -> Terms:
    """(start + 1) * (start + 2) * ... * (start + lengths[i]).

    Every prime of the modulus is above the lengths, or at least above 4 * sqrt(length) + 2.
    """
    longest = counts.greatest(lengths)
    if longest < 32:  # from there on, the first of those bounds implies the second
        return products_after(ring, repeated(ring, start, len(lengths)), counts, lengths)
    job = f"a product of {show(longest)} consecutive numbers"
    if not is_within_limit(ring, longest):
        raise ValueError(
            f"this needs {job}, but the limit is 2^50 over the square of the modulus's length in "
            "64-bit words: use a smaller argument"
        )
    size = _block_size(longest)
    if target.CHECKS_MEMORY:
        memory.require(96 * size * _words(ring), job)
    blocks = _block_products(ring, start, size)
    whole, rest = divided(counts, lengths, size)
    up_to_block = running_products(ring, ring.storage.join(ring.terms(1), blocks))
    heads = ring.storage.take(up_to_block, counts.lift(whole))
    reached = ring.add(ring.scale(ring.convert(whole, counts), size), ring.terms(start))
    return ring.times(heads, products_after(ring, reached, counts, rest))


def _block_products(ring: IntegerRing, start: int, size: int) -> Terms:
    """The products of `size` + 1 runs of `size` numbers, from start + 1 on, in O(M(size)).

    With runs of d numbers, product i is a polynomial in i of degree d. So d + 1 of them tell
    4d + 2, which pair up into 2d + 1 runs of 2d numbers (Bostan, Gaudry and Schost, 2007).
    """
    blocks = ring.terms(start + 1, start + 2)
    while (known := len(blocks)) <= size:
        blocks = ring.storage.join(blocks, lagrange(ring, blocks, known, 3 * known - 2))
        blocks = ring.times(blocks[::2], blocks[1::2])
    return blocks


def products_after(ring: IntegerRing, starts: Terms, counts: IntegerRing, lengths: Terms) -> Terms:
    """(starts[i] + 1) * ... * (starts[i] + lengths[i]), by one evaluation for each bit."""
    runs = _rising_factorials(ring, counts.greatest(lengths).bit_length())
    return products_of_runs(ring, runs, starts, counts, lengths)


def _rising_factorials(ring: IntegerRing, bits: int) -> Iterator[Terms]:
    """The polynomials (x + 1) * ... * (x + 2^bit)."""
    run = ring.terms(1, 1)
    for bit in range(bits):
        if bit:
            run = ring.multiply(run, substitution.shift(ring, run, 1 << bit - 1))
        yield run


def products_of_runs(
    ring: IntegerRing, runs: Iterable[Terms], starts: Terms, counts: IntegerRing, lengths: Terms
) -> Terms:
    """The product of lengths[i] factors, from place starts[i] on.

    For each bit of the lengths, `runs` has the product of 2^bit factors, as a polynomial in the
    place where they start.
    """
    out = repeated(ring, 1, len(starts))
    one = ring.terms(1)
    for bit, run in enumerate(runs):
        lengths, odd = divided(counts, lengths, 2)
        values = evaluation.values(ring, run, starts)
        out = ring.times(out, chosen(ring, odd, counts, values, one))
        starts = ring.add(starts, ring.scale(ring.convert(odd, counts), 1 << bit))
    return out
