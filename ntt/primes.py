"""Primes that suit transforms, and their roots of unity."""

from __future__ import annotations

import math
from typing import SupportsIndex

from ntt._base import memory, target
from ntt._base.arguments import integer, show
from ntt._base.math import number_theory
from ntt._base.namespace import publish

__all__ = ["find", "primitive_root", "root_of_unity"]
if not target.IS_BUNDLE:
    publish(globals())

# Finding a prime takes time that grows at least with the cube of its length. So the limit is on
# count * bits^3, where a short prime counts as one of 64 bits. It allows 4 million of those, 1,024
# primes of 1,024 bits or two of 8,192 bits, and each of these takes up to about an hour.
_MOST_WORK = 1 << 40
_MOST_BITS = 10_000  # where that leaves one prime


def find(bits: SupportsIndex, order: SupportsIndex, count: SupportsIndex = 1) -> list[int]:
    """The largest primes below ``2**bits`` that are 1 modulo `order`.

    Such a prime has transforms of every length that divides `order`.

    Parameters
    ----------
    bits, order, count : int
        The size of the primes, a factor of each p - 1, and how many to find.

    Returns
    -------
    list of int
        The primes, in descending order.

    Raises
    ------
    ValueError
        If there are fewer than `count`.

    Notes
    -----
    Primality is certain below 2^64. Above that it rests on SymPy's test, for which no
    counterexample is known.

    Examples
    --------
    >>> ntt.primes.find(30, 2**23, count=2)
    [998244353, 897581057]
    """
    bits, order = integer(bits, "bits", 1), integer(order, "order", 1)
    count = integer(count, "count", 0)
    if count == 0:
        return []
    if bits > _MOST_BITS:
        raise ValueError(f"bits is {show(bits)}, but the limit is {_MOST_BITS}: ask for fewer")
    _refuse_hopeless_search(bits, order, count)
    most = _MOST_WORK // max(bits, 64) ** 3
    if count > most:
        raise ValueError(
            f"count is {show(count)}, but the limit for primes of {bits} bits is {most}: ask for "
            "fewer bits, or for fewer primes"
        )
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


def primitive_root(p: SupportsIndex) -> int:
    """The least number whose powers give every residue but 0, modulo the prime `p`.

    Raises
    ------
    ValueError
        If `p` is not prime, or the factors of p - 1 would take very long to find.

    Examples
    --------
    >>> ntt.primes.primitive_root(998244353)
    3
    """
    return number_theory.primitive_root(number_theory.prime(p, "p", "a primitive root"))


def root_of_unity(n: SupportsIndex, p: SupportsIndex) -> int:
    """``primitive_root(p) ** ((p - 1) // n)``: the default root for transforms of length `n`.

    Raises
    ------
    ValueError
        If `n` does not divide p - 1, or as for `primitive_root`.

    Examples
    --------
    >>> ntt.primes.root_of_unity(4, 13)
    8
    """
    n, p = integer(n, "n", 1), number_theory.prime(p, "p", "a root of unity")
    number_theory.check_length(n, p)
    return number_theory.root_of_unity(n, p)
