"""Integer roots, each by a Newton step from the root of the upper half."""

from __future__ import annotations

import math

from ntt._algorithms.integer.products import power
from ntt._base import cutoffs
from ntt._base.math.sizes import ceil_div
from ntt._core.ints.division import Reciprocal, divide, divide_naturals, joined
from ntt._core.product.ints import multiply
from ntt._engines.interface import Engine
from ntt._engines.native.linear import add, lowest, shift_left, shift_right, subtract, times

# For a root below 2^32, log2(x) / k in doubles is off by less than 2^-45, and so 2 to that power by
# less than 2^-12. Its whole part is then at most 1 too low.
_FLOAT_ROOT_BITS = 32


def square_root(engine: Engine, x: int) -> int:
    """The greatest s with s^2 <= x."""
    return _square_root(engine, x, Reciprocal(), with_rest=False)[0]


def _square_root(
    engine: Engine, x: int, reciprocal: Reciprocal, with_rest: bool = True
) -> tuple[int, int]:
    """The root s, and x - s^2 if asked."""
    if x.bit_length() <= cutoffs.BUILTIN_ROOT_BITS:
        root = math.isqrt(x)
        return root, x - root * root if with_rest else 0
    # The upper root has more than `bits` bits, so the step overshoots by at most 1.
    bits = (x.bit_length() - 1) // 4
    root, rest = _square_root(engine, shift_right(x, 2 * bits), reciprocal)
    rest = joined(rest, shift_right(lowest(x, 2 * bits), bits), bits)
    step, rest = divide_naturals(engine, rest, shift_left(root, 1), reciprocal)
    root = joined(root, step, bits)
    rest = joined(rest, lowest(x, bits), bits)  # x - root^2 is this minus step^2
    if not with_rest:  # then only its sign matters, which the top bits nearly always settle
        cut = max(0, bits - 64)
        high, top = rest >> (2 * cut), step >> cut
        if not top**2 <= high < (top + 1) ** 2:
            return subtract(root, int(high < top**2)), 0
    rest = subtract(rest, multiply(engine, step, step))
    while rest < 0:
        root = subtract(root, 1)
        rest = add(rest, joined(root, 1, 1))
    return root, rest


def kth_root(engine: Engine, x: int, k: int) -> int:
    """The greatest r with r^k <= x, for x >= 0 and k >= 1.

    From above r, a Newton step always falls, and never below r (the inequality of the means).
    """
    if k <= 2:
        return x if k == 1 else square_root(engine, x)
    if x.bit_length() <= k:
        return min(x, 1)
    root_bits = ceil_div(x.bit_length(), k)
    if root_bits <= _FLOAT_ROOT_BITS:
        root = int(2 ** (math.log2(x) / k)) + 1
    else:  # a step leaves an error of about k * error^2 / root, so less than 1
        unknown = max(1, (root_bits - k.bit_length()) // 2 - 1)
        root = shift_left(add(kth_root(engine, shift_right(x, k * unknown), k), 1), unknown)
    while multiply(engine, lower_power := power(engine, root, k - 1), root) > x:
        total = add(times(root, k - 1), divide(engine, x, lower_power)[0])
        root = divide(engine, total, k)[0]
    return root
