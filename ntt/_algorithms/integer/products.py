"""Powers of ints, and products of many."""

from __future__ import annotations

import functools
import math

from ntt._base import cutoffs, memory
from ntt._base.math import product_tree
from ntt._core.product.ints import multiply
from ntt._core.product.plan import product_bytes
from ntt._engines.interface import Engine
from ntt._engines.native.linear import shift_left

# An int in a list takes as much memory, beyond its digits, as a product takes for these bits.
BITS_PER_INT = 64


def power(engine: Engine, x: int, e: int) -> int:
    """x ** e, for e >= 0."""
    if abs(x) <= 1 or x.bit_length() * e < cutoffs.SHORT_BITS:
        return int(x**e)
    twos = (x & -x).bit_length() - 1
    odd = x >> twos
    odd_bits = e * int(1024 * math.log2(abs(odd))) // 1024  # e may be too large for a float
    memory.require(product_bytes(odd_bits + e * twos // 4, engine.machine), "this power")
    result = 1
    for bit in bin(e)[2:]:
        result = multiply(engine, result, result)
        if bit == "1":
            result = multiply(engine, result, odd)
    return shift_left(result, twos * e) if twos else result


def product(engine: Engine, *factors: int) -> int:
    if not all(factors):
        return 0
    for level in product_tree.levels([*factors] or [1], functools.partial(multiply, engine)):
        total = level[0]
    return total
