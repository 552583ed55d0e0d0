"""The primes that exact products are computed in, and what makes any modulus fit for transforms."""

from __future__ import annotations

import functools
import math

WORD = 1 << 64
HALF_WORD = 1 << 32
INT64_LIMIT = 1 << 63

# Small enough for 32-bit lanes, which do twice as many terms per instruction.
NARROW_LIMIT = 1 << 30
NARROW_PRIMES = tuple(c << 23 | 1 for c in (119, 107, 105))
NARROW_PRIME = NARROW_PRIMES[0]

# The four largest primes below 2^50 with roots of unity of order 2^36. Together they exceed
# 2^199, which covers a signed sum of 2^36 products of 64-bit words.
CRT_PRIMES = tuple(c << 36 | 1 for c in (16380, 16378, 16375, 16357))
CRT_RANGES = tuple(math.prod(CRT_PRIMES[: k + 1]) for k in range(len(CRT_PRIMES)))
# The narrow prime may also stand in for the last of any number of them. For 10^9 + 7, that pair
# takes a sixth less time than three narrow primes do.
ALL_RANGES = (*CRT_RANGES, *(NARROW_PRIME * product for product in (1, *CRT_RANGES[:-1])))

# Three more of 50 bits, for mid-sized ints and weighted transforms. They have roots of unity of
# order 3 * 2^20. The order of 2 modulo each is prime to 6, so 2 has a root of every degree 2^j and
# 3 * 2^j, as the weights need.
WEIGHTED_PRIMES = tuple(3 * c << 20 | 1 for c in (334475875, 317832781, 302940049))


def crt_primes(largest: int) -> tuple[int, ...]:
    """The fewest primes whose product exceeds `largest`."""
    for count, product in enumerate(CRT_RANGES, 1):
        if product > largest:
            return CRT_PRIMES[:count]
    raise MemoryError("the operands are too long for any machine's memory")


@functools.lru_cache(maxsize=1024)
def two_power_root(mod: int) -> tuple[int, int]:
    """(w, order): a w with w^(order/2) = -1 modulo `mod`, or order 0 if none was found.

    The order is the largest power of two in mod - 1. Such a w makes the transform invertible
    modulo any odd number, so there is no need to know whether `mod` is prime.
    """
    order = (mod - 1) & (1 - mod)
    if order < 2:
        return 0, 0
    for base in range(2, 200):
        sign = pow(base, mod // 2, mod)
        if sign == mod - 1:
            return pow(base, mod // order, mod), order
        if sign != 1:
            break  # composite, and hardly worth more tries
    return 0, 0


@functools.cache
def garner_weights(primes: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    """Row j weighs digits 0..j-1 and then residue j, modulo prime j, to give digit j.

    The digits are those of the mixed radix: x = d0 + d1*p0 + d2*p0*p1 + ...
    """
    places = [math.prod(primes[:j]) for j in range(len(primes))]
    return tuple(
        tuple(weight * pow(places[j], -1, p) % p for weight in [*(-x for x in places[:j]), 1])
        for j, p in enumerate(primes)
    )


def gcd_and_inverse(x: int, m: int) -> tuple[int, int]:
    """gcd(x, m), and if that is 1, an inverse of x modulo m. It takes quadratic time."""
    common = math.gcd(x, m)
    return common, pow(x, -1, m) if common == 1 else 0
