"""Primes that suit transforms, and their roots of unity."""

from __future__ import annotations

import math
from typing import SupportsIndex

from ntt._base import memory
from ntt._base.arguments import integer, show
from ntt._math import number_theory

__all__ = ["find", "primitive_root", "root_of_unity"]

_YEAR = 365 * 24 * 3600  # in seconds


def find(bits: SupportsIndex, order: SupportsIndex, count: SupportsIndex = 1) -> list[int]:
    """The `count` largest primes below ``2**bits`` that are 1 modulo `order`, in descending order.

    Such a prime has transforms of every length that divides `order`. If there are fewer than
    `count`, that is a ValueError.

    >>> ntt.primes.find(30, 2**23, count=2)
    [998244353, 897581057]
    """
    bits, order = integer(bits, "bits", 1), integer(order, "order", 1)
    count = integer(count, "count", 0)
    if count == 0:
        return []
    memory.require(bits // 7, "a prime of that size")
    _refuse_hopeless_search(bits, order, count)
    memory.require(count * (bits // 7 + 36), "that many primes of that size")
    found = number_theory.find_primes(bits, order, count)
    if len(found) < count:
        raise ValueError(
            f"only {len(found)} primes below 2**{bits} are 1 modulo {show(order)}, not {count}: "
            "allow more bits or a smaller order"
        )
    return found


def _refuse_hopeless_search(bits: int, order: int, count: int) -> None:
    """A candidate near x is prime with a chance of about order / phi(order) / ln(x)."""
    small = [p for p in range(2, 1000) if order % p == 0 and number_theory.is_prime(p)]
    logarithm = bits * math.log(2)
    # The last factor makes this an upper bound where the order is 1 (Dusart, 1999).
    chance = math.prod(p / (p - 1) for p in small) / logarithm * (1 + 1.2762 / logarithm)
    candidates = 2.0 ** min(bits - math.log2(order), 1000)
    expected = chance * candidates
    if count > 1.05 * expected + 10 * math.sqrt(expected) + 100:
        raise ValueError(
            f"only about {expected:.0f} primes below 2**{bits} are 1 modulo {show(order)}, not "
            f"{show(count)}: allow more bits or a smaller order"
        )
    # One candidate in seven gets past trial division. With GMP, 2048 bits then take about 2 ms.
    seconds = min(candidates, min(count, 2**64) / chance) / 7 * 0.002 * (bits / 2048) ** 2.5
    if seconds > _YEAR:
        raise ValueError("that search would take years: ask for fewer bits, or for fewer primes")


def primitive_root(p: SupportsIndex) -> int:
    """The least number whose powers give every non-zero residue modulo the prime `p`.

    This needs the factors of p - 1. Where they would take very long to find, it is a ValueError.

    >>> ntt.primes.primitive_root(998244353)
    3
    """
    return number_theory.primitive_root(number_theory.prime(p, "p", "a primitive root"))


def root_of_unity(n: SupportsIndex, p: SupportsIndex) -> int:
    """``primitive_root(p) ** ((p - 1) // n)``: the default root for transforms of length `n`.

    >>> ntt.primes.root_of_unity(4, 13)
    8
    """
    n, p = integer(n, "n", 1), number_theory.prime(p, "p", "a root of unity")
    number_theory.check_length(n, p)
    return number_theory.root_of_unity(n, p)
