"""Primes that suit transforms, and their roots of unity."""

from __future__ import annotations

import itertools
from typing import SupportsIndex

from ntt._base import memory
from ntt._base.arguments import integer, show
from ntt._math import number_theory

__all__ = ["find", "primitive_root", "root_of_unity"]


def find(bits: SupportsIndex, order: SupportsIndex, count: SupportsIndex = 1) -> list[int]:
    """The `count` largest primes below ``2**bits`` that are 1 modulo `order`, in descending order.

    Such a prime has transforms of every length that divides `order`. If there are fewer than
    `count`, that is a ValueError.

    >>> ntt.primes.find(30, 2**23, count=2)
    [998244353, 897581057]
    """
    bits, order = integer(bits, "bits", 1), integer(order, "order", 1)
    count = integer(count, "count", 0)
    memory.require(count * (bits // 7 + 36), "that many primes of that size")
    if count == 0:
        return []
    candidates = range(((1 << bits) - 2) // order * order + 1, 1, -order)
    found = list(itertools.islice(filter(number_theory.is_prime, candidates), count))
    if len(found) < count:
        raise ValueError(
            f"only {len(found)} primes below 2**{bits} are 1 modulo {show(order)}, not {count}: "
            "allow more bits or a smaller order"
        )
    return found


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
