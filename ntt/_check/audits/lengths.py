"""The sizes that an audit tries, and which of them a subject may refuse."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

from ntt._base.math.number_theory import is_prime
from ntt._base.math.sizes import is_power_of_two

UNLISTED = "other"  # the family of the lengths that have no line in the table
# A prime and a power of two at which an index overflows 16 bits, and its square 32 bits.
LONG = 65539, 1 << 17
_SMALL_PRIMES = 2, 3, 5, 7, 11, 13  # those for which libraries have butterflies
_EVERY_SIZE_UP_TO = 128  # short lengths have the most special cases
# Many factors, two large ones, a prime's square, and lengths that audio and video use.
_ASSORTED = 143, 210, 289, 323, 360, 480, 960, 1001, 1080, 1920, 2310, 4757, 30030, 44100, 48000
# Code for one kind of length may still do all the short ones, by direct sums.
_LONGEST_DIRECT_SUM = 32
_LARGEST_RADIX = 128


def up_to(largest: int) -> dict[int, str]:
    """The default sizes in order, each with its family."""
    families = dict.fromkeys(_unlisted(largest), UNLISTED)
    families.update({n: family(n) for n in _listed(largest)})
    return {n: families[n] for n in sorted(families) if n <= largest}


def _listed(largest: int) -> Iterator[int]:
    """Powers of two, the prime after each, and a product of 2, 3 and 5 between them."""
    for k in range(2, largest.bit_length()):
        yield 1 << k
        yield next(filter(is_prime, itertools.count(1 << k)))
        yield 3 << (k - 1) if k < 5 else 45 << (k - 5)


def _unlisted(largest: int) -> Iterator[int]:
    yield from range(1, _EVERY_SIZE_UP_TO + 1)
    yield from _ASSORTED
    for k in range(1, largest.bit_length() + 1):
        yield from ((1 << k) - 1, (1 << k) + 1, (1 << k) + 2, 3 << k, 5 << k, 7 << k)
        yield from (base**k for base in (3, 5, 7, 10, 11, 13))
    # An index that overflows may do so only at the very end, and only in the code for primes.
    yield largest
    yield next(filter(is_prime, range(largest, 0, -1)))


def family(size: int) -> str:
    """The kind of length, which usually decides a library's algorithm."""
    if is_power_of_two(size):
        return "power of 2"
    if is_prime(size):
        return "prime"
    is_smooth = math.prod(_SMALL_PRIMES) ** size.bit_length() % size == 0
    return "smooth" if is_smooth else "composite"


def past_a_limit(taken: set[int], refused: set[int]) -> dict[int, str]:
    """The sizes that were refused for their magnitude and not their kind, each with the evidence.

    A kind of length, such as the even or the smooth ones or the powers of 4, goes on for ever.
    So a series of lengths that the subject follows and then leaves shows a limit.
    """
    if not taken:
        return {}
    evidence = {}
    largest = max(taken)
    for n in sorted(refused):
        is_doubling = n % 4 == 0 and {n // 4, n // 2} <= taken
        if is_doubling and (n > largest or n // 2 > _LONGEST_DIRECT_SUM):
            evidence[n] = f"{n // 4} and {n // 2}"

    primes = [n for n in sorted(taken | refused) if n > _LONGEST_DIRECT_SUM and is_prime(n)]
    last_prime = max(itertools.takewhile(taken.__contains__, primes), default=0)
    if last_prime > _LARGEST_RADIX:
        evidence.update({n: f"the primes up to {last_prime}" for n in primes if n in refused})

    beyond = [n for n in refused if n > largest]
    if all(map(is_power_of_two, taken)):
        beyond = list(filter(is_power_of_two, beyond))
    ordered = sorted(taken)
    widest_step = max([2, *(b / a for a, b in zip(ordered, ordered[1:]))])
    if any(n >= largest * widest_step or n in evidence for n in beyond):
        evidence.update(dict.fromkeys(beyond, f"sizes up to {largest}"))
    return evidence
