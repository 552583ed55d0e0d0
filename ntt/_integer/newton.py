"""Quotients and square roots of large natural numbers, by Newton iteration.

The iterations only estimate. Each result is then corrected against its exact remainder, so it is
right however good the estimate was.
"""

from __future__ import annotations

import math

from ntt._backend import engines
from ntt._math.sizes import ceil_div
from ntt._product.naturals import multiplier
from ntt._product.run import multiply_ints

# Extra bits that keep an estimate within 1 of the truth. Tests lower it to force corrections.
GUARD_BITS = 16


def _builtin_bits() -> int:
    """Up to this size of quotient or divisor, CPython's quadratic division is faster."""
    return engines.current().machine.costs.builtin_bits


def _lowest(x: int, bits: int) -> int:
    return x & ((1 << bits) - 1)


class Reciprocal:
    """About 4^bits over the top `bits` bits of a divisor. A longer divisor can start from it."""

    value = bits = 0

    def refine(self, y: int, bits: int) -> int:
        """The value for that many bits of y: r becomes r + r * (1 - y * r)."""
        excess = y.bit_length() - bits
        top = y >> excess if excess > 0 else y << -excess
        if bits <= max(_builtin_bits(), 4 * GUARD_BITS):
            self.value = (1 << (2 * bits)) // top
        else:
            if not bits // 2 + GUARD_BITS // 4 <= self.bits < bits:
                self.refine(top, bits // 2 + GUARD_BITS)
            half, rough = self.bits, self.value
            error = (1 << (bits + half)) - multiply_ints(top, rough)
            self.value = (rough << (bits - half)) + (multiply_ints(rough, error >> half) >> half)
        self.bits = bits
        return self.value


def divide(x: int, y: int, reciprocal: Reciprocal) -> tuple[int, int]:
    """divmod(x, y), for x >= 0 and y > 0. `reciprocal` is new, or of y's top bits."""
    y_bits = y.bit_length()
    quotient_bits = x.bit_length() - y_bits + 1
    shorter = min(y_bits, quotient_bits)
    if shorter <= _builtin_bits() // 4 or y_bits * quotient_bits <= 3 * _builtin_bits() ** 2:
        return divmod(x, y)
    # The quotient comes in blocks that share one reciprocal. Two short ones beat one long one.
    blocks = quotient_bits // y_bits + 1 + (y_bits // 2 < quotient_bits < y_bits)
    block = ceil_div(quotient_bits, blocks)
    precision = block + GUARD_BITS
    times_reciprocal = multiplier(reciprocal.refine(y, precision), precision)
    times_y = multiplier(y, block + 1)

    def divide_blocks(x: int, count: int) -> tuple[int, int]:
        if count == 1:
            dropped = max(0, y_bits - GUARD_BITS)
            quotient = times_reciprocal(x >> dropped) >> (precision + y_bits - dropped)
            rest = x - times_y(quotient)
            correction, rest = (0, rest) if 0 <= rest < y else divmod(rest, y)
            return quotient + correction, rest
        low_bits = count // 2 * block
        high, rest = divide_blocks(x >> low_bits, count - count // 2)
        low, rest = divide_blocks((rest << low_bits) | _lowest(x, low_bits), count // 2)
        return (high << low_bits) | low, rest

    return divide_blocks(x, blocks)


def square_root(x: int, reciprocal: Reciprocal, with_rest: bool = True) -> tuple[int, int]:
    """The greatest s with s^2 <= x, and x - s^2 if asked: a Newton step from the upper half."""
    if x.bit_length() <= 4 * _builtin_bits():
        root = math.isqrt(x)
        return root, x - root * root if with_rest else 0
    # The upper root has more than `bits` bits, so the step overshoots by at most 1.
    bits = (x.bit_length() - 1) // 4
    root, rest = square_root(x >> (2 * bits), reciprocal)
    step, rest = divide((rest << bits) | _lowest(x >> bits, bits), root << 1, reciprocal)
    root = (root << bits) + step
    rest = (rest << bits) | _lowest(x, bits)  # x - root^2 is this minus step^2
    if not with_rest:  # then only its sign matters, which the top bits nearly always settle
        cut = max(0, bits - 64)
        high, top = rest >> (2 * cut), step >> cut
        if not top**2 <= high < (top + 1) ** 2:
            return root - (high < top**2), 0
    rest -= multiply_ints(step, step)
    while rest < 0:
        root, rest = root - 1, rest + 2 * root - 1
    return root, rest
