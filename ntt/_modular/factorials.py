"""Factorials, and other products of consecutive numbers, modulo a prime."""

from __future__ import annotations

from ntt._base import cutoffs, memory
from ntt._base.arguments import show
from ntt._domains.counts import are_negative, chosen, divided, zeroed
from ntt._domains.domain import Domain, Terms
from ntt._math.sizes import power_of_two_at_least
from ntt._polynomial import evaluation, substitution
from ntt._polynomial.extrapolation import extrapolate
from ntt._series.terms import factorials, reciprocals, repeated, running_products

# However much time a longer table would save, a judge has no memory for it.
_MOST_EXTRA_TERMS = 1 << 24


def table_reach(count: int) -> int:
    """For that many factorials of numbers below this, it is fastest to list them all."""
    worthwhile = min(cutoffs.TABLE_PER_FACTORIAL * count, count + _MOST_EXTRA_TERMS)
    return max(cutoffs.TABLE_FACTORIALS, worthwhile)


def table(domain: Domain, largest: int) -> Terms:
    """0!, 1!, ... up to at least that one. It is kept for later calls, and grows by doubling."""
    length = largest + 1
    room = min(power_of_two_at_least(length), max(length, cutoffs.TABLE_FACTORIALS))
    return domain.table("factorials", lambda: factorials(domain, room), length)


def factorial_each(domain: Domain, counts: Domain, k: Terms) -> Terms:
    """k[i]!, for terms that are not negative."""
    prime, largest = domain.mod, counts.greatest(k)
    assert prime
    if largest >= prime:
        multiples = are_negative(counts, counts.subtract(counts.negate(k), counts.terms(1 - prime)))
        below = factorial_each(domain, counts, zeroed(counts, multiples, counts, k))
        return zeroed(domain, multiples, counts, below)
    if largest < table_reach(len(k)):
        return domain.take(table(domain, largest), k, counts)
    if 2 * largest < prime:
        return products_from(domain, 0, counts, k)
    # By Wilson's theorem, k! * (prime - 1 - k)! is 1 for an odd k, and -1 for an even one.
    mirrored = counts.add(counts.negate(k), counts.terms(prime - 1))
    upper = are_negative(counts, counts.subtract(mirrored, k))
    lower = factorial_each(domain, counts, chosen(counts, upper, counts, mirrored, k))
    signs = domain.take(domain.terms(-1, 1), divided(counts, k, 2)[1], counts)
    return chosen(domain, upper, counts, domain.times(signs, reciprocals(domain, lower)), lower)


def products_from(domain: Domain, start: int, counts: Domain, lengths: Terms) -> Terms:
    """(start + 1) * (start + 2) * ... * (start + lengths[i]), for lengths below the prime."""
    longest = counts.greatest(lengths)
    size = 1 << (longest.bit_length() + 1) // 2  # its square is above the longest
    memory.require(96 * size, f"a product of {show(longest)} consecutive numbers")
    blocks = _block_products(domain, start, size)
    whole, rest = divided(counts, lengths, size)
    heads = domain.take(
        running_products(domain, domain.join(domain.terms(1), blocks)), whole, counts
    )
    reached = domain.add(domain.scale(domain.convert(whole, counts), size), domain.terms(start))
    return domain.times(heads, products_after(domain, reached, counts, rest))


def _block_products(domain: Domain, start: int, size: int) -> Terms:
    """The products of `size` + 1 runs of `size` numbers, from start + 1 on, in O(M(size)).

    With runs of d numbers, product i is a polynomial in i of degree d. So d + 1 of them tell
    4d + 2, which pair up into 2d + 1 runs of 2d numbers (Bostan, Gaudry and Schost, 2007).
    """
    blocks = domain.terms(start + 1, start + 2)
    while (known := len(blocks)) <= size:
        blocks = domain.join(blocks, extrapolate(domain, blocks, known, 3 * known - 2))
        blocks = domain.times(blocks[::2], blocks[1::2])
    return blocks


def products_after(domain: Domain, starts: Terms, counts: Domain, lengths: Terms) -> Terms:
    """(starts[i] + 1) * ... * (starts[i] + lengths[i]), by one evaluation for each bit."""
    out, one = repeated(domain, 1, len(starts)), domain.terms(1)
    run = domain.terms(1, 1)  # the polynomial (x + 1) * ... * (x + size)
    for bit in range(counts.greatest(lengths).bit_length()):
        size = 1 << bit
        if bit:
            run = domain.multiply(run, substitution.shift(domain, run, size // 2))
        lengths, odd = divided(counts, lengths, 2)
        out = domain.times(
            out, chosen(domain, odd, counts, evaluation.values(domain, run, starts), one)
        )
        starts = domain.add(starts, domain.scale(domain.convert(odd, counts), size))
    return out
