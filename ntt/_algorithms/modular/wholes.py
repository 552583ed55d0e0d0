"""Factorials and binomial coefficients over the integers, reduced once at the end.

That is the quicker way for a short coefficient, and for a huge modulus, whose residues would
each be as long as the modulus.
"""

from __future__ import annotations

import math

from ntt._base.math.number_theory import MOST_PRIME_BITS
from ntt._core.rings.integers import IntegerRing

# Up to this many bits, the whole coefficient costs less than its residue does without a table.
_SHORT_BITS = 2048
# Products of this many bits in all take seconds. They cover the factorial of 5 million.
_MOST_BITS = 1 << 27


def is_short(ring: IntegerRing, n: int, k: int) -> bool:
    """Whether a product of k numbers up to n is quick to find."""
    return k * n.bit_length() <= max(_SHORT_BITS, ring.characteristic.bit_length())


def is_huge(mod: int) -> bool:
    """Whether the modulus is too long for a search for its factors."""
    return mod.bit_length() > MOST_PRIME_BITS


def is_for_huge_modulus(ring: IntegerRing, n: int, k: int, count: int = 1) -> bool:
    """Whether the modulus is huge, and `count` products of k numbers up to n are in the limit."""
    is_within_limit = is_short(ring, n, k) or count * k * n.bit_length() <= _MOST_BITS
    return is_huge(ring.characteristic) and is_within_limit


def factorial(ring: IntegerRing, k: int) -> int:
    return ring.scalar(_product(ring.with_modulus(None), 1, k + 1))


def binomial(ring: IntegerRing, n: int, k: int) -> int:
    """For 0 <= k <= n - k."""
    if k * n.bit_length() <= _SHORT_BITS:
        return math.comb(n, k) % ring.characteristic
    integers = ring.with_modulus(None)
    above = _product(integers, n - k + 1, n + 1)
    below = _product(integers, 1, k + 1)
    return ring.scalar(ring.int_divmod(above, below)[0])


def _product(integers: IntegerRing, start: int, stop: int) -> int:
    """That of range(start, stop), by halves."""
    if stop - start <= 16:
        return math.prod(range(start, stop))
    middle = (start + stop) // 2
    lower, upper = _product(integers, start, middle), _product(integers, middle, stop)
    return int(integers.scalar_product(lower, upper))
