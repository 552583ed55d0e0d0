"""Products and powers of ints, each by the fastest of three tiers.

CPython does the short ones, one kernel call the mid-sized ones, and a plan the long ones.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

from ntt._backend import engines
from ntt._base import cutoffs
from ntt._base.workers import workers
from ntt._math import product_tree
from ntt._product import naturals
from ntt._product.prepare import require_room
from ntt._product.run import multiply_ints

# An int in a list takes as much memory, beyond its digits, as `require_room` counts for these bits.
BITS_PER_INT = 64


def multiply(x: int, y: int) -> int:
    x_bits, y_bits = x.bit_length(), y.bit_length()
    if x_bits * y_bits < cutoffs.BUILTIN_AREA or min(x_bits, y_bits) < cutoffs.NARROW_FACTOR_BITS:
        return x * y
    midsize = engines.current().conversions.midsize
    if midsize and x_bits + y_bits <= cutoffs.MIDSIZE_BITS:
        return midsize.multiply(x, y)
    if midsize and _needs_no_plan(x_bits, y_bits):
        require_room(x_bits + y_bits, "this product")
        return midsize.multiply_long(x, y)
    return multiply_ints(x, y)


def _needs_no_plan(x_bits: int, y_bits: int) -> bool:
    """A plan can share the work among threads, cut up a lopsided product, and save memory."""
    is_even = max(x_bits, y_bits) <= 4 * min(x_bits, y_bits)
    return is_even and x_bits + y_bits <= cutoffs.ONE_THREAD_BITS and workers() == 1


def multiplier(y: int, x_bits: int, uses: float) -> Callable[[int], int]:
    """x -> x * y, for y > 0 and so many x of up to `x_bits` bits. A long y is transformed once."""
    is_short = x_bits + y.bit_length() <= cutoffs.MIDSIZE_BITS
    saves_little = uses <= 2 and _needs_no_plan(x_bits, y.bit_length())
    if engines.current().conversions.midsize and (is_short or saves_little):
        return functools.partial(multiply, y)
    return naturals.multiplier(y, x_bits)


def power(x: int, e: int) -> int:
    """x ** e, for e >= 0."""
    if abs(x) <= 1 or e == 0:
        return x if e % 2 or (e and not x) else 1
    if x.bit_length() * e < cutoffs.SHORT_BITS:
        return int(x**e)
    twos = (x & -x).bit_length() - 1
    odd, result = x >> twos, 1
    odd_bits = e * int(1024 * math.log2(abs(odd))) // 1024  # e may be too large for a float
    require_room(odd_bits + e * twos // 4, "this power")
    for bit in bin(e)[2:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, odd)
    return result << (twos * e)


def product(factors: list[int]) -> int:
    if not all(factors):
        return 0
    require_room(sum(map(int.bit_length, factors)) + BITS_PER_INT * len(factors), "this product")
    for level in product_tree.levels(factors or [1], multiply):
        total = level[0]
    return total
