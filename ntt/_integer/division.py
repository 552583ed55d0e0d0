"""Quotients of ints: by long division, or by a reciprocal from Newton iteration.

The reciprocal only estimates. Each result is then corrected against its exact remainder, so it is
right however good the estimate was.
"""

from __future__ import annotations

import math

from ntt._backend import engines
from ntt._base import cutoffs
from ntt._integer.products import multiplier, multiply
from ntt._math.sizes import ceil_div
from ntt._product.prepare import require_room

# Extra bits that keep an estimate within 1 of the truth. Tests lower it to force corrections.
GUARD_BITS = 16


def newton_bits() -> int:
    """Up to about this size of quotient or divisor, long division is faster."""
    return engines.current().machine.costs.newton_bits


def lowest(x: int, bits: int) -> int:
    return x & ((1 << bits) - 1)


def _long_divide(x: int, y: int) -> tuple[int, int]:
    """divmod(x, y) in quadratic time, for x >= 0 and y > 0."""
    x_bits, y_bits = x.bit_length(), y.bit_length()
    area, midsize = y_bits * (x_bits - y_bits), engines.current().conversions.midsize
    if midsize and area > cutoffs.BUILTIN_AREA // 4 and x_bits <= cutoffs.MIDSIZE_BITS:
        return midsize.divide(x, y)
    return divmod(x, y)


class Reciprocal:
    """About 4^bits over the top `bits` bits of a divisor. A longer divisor can start from it."""

    value = bits = 0

    def refine(self, y: int, bits: int) -> int:
        """The value for that many bits of y: r becomes r + r * (1 - y * r)."""
        excess = y.bit_length() - bits
        top = y >> excess if excess > 0 else y << -excess
        if bits <= max(newton_bits(), 4 * GUARD_BITS):
            self.value = _long_divide(1 << (2 * bits), top)[0]
        else:
            if not bits // 2 + GUARD_BITS // 4 <= self.bits < bits:
                self.refine(top, bits // 2 + GUARD_BITS)
            half, rough = self.bits, self.value
            error = (1 << (bits + half)) - multiply(top, rough)
            self.value = (rough << (bits - half)) + (multiply(rough, error >> half) >> half)
        self.bits = bits
        return self.value


class BlockDivisor:
    """Divides by one y > 0, for `block` bits of the quotient at a time, all by one reciprocal."""

    def __init__(self, y: int, block: int, reciprocal: Reciprocal, uses: float = math.inf) -> None:
        self._y, self._block, self._precision = y, block, block + GUARD_BITS
        inverse = reciprocal.refine(y, self._precision)
        self._times_reciprocal = multiplier(inverse, self._precision, uses)
        self._times_y = multiplier(y, block + 1, uses)

    def divide(self, x: int) -> tuple[int, int]:
        """divmod(x, y), for x >= 0."""
        quotient_bits = x.bit_length() - self._y.bit_length() + 1
        return self._in_blocks(x, ceil_div(quotient_bits, self._block))

    def _in_blocks(self, x: int, count: int) -> tuple[int, int]:
        if count <= 1:
            return self._one_block(x)
        low_bits = count // 2 * self._block
        high, rest = self._in_blocks(x >> low_bits, count - count // 2)
        low, rest = self._in_blocks((rest << low_bits) | lowest(x, low_bits), count // 2)
        return (high << low_bits) | low, rest

    def _one_block(self, x: int) -> tuple[int, int]:
        y, y_bits = self._y, self._y.bit_length()
        dropped = max(0, y_bits - GUARD_BITS)
        quotient = self._times_reciprocal(x >> dropped) >> (self._precision + y_bits - dropped)
        rest = x - self._times_y(quotient)
        if 0 <= rest < y:
            return quotient, rest
        correction, rest = divmod(rest, y)
        return quotient + correction, rest


def divide_naturals(x: int, y: int, reciprocal: Reciprocal) -> tuple[int, int]:
    """divmod(x, y), for x >= 0 and y > 0. `reciprocal` is new, or of y's top bits."""
    y_bits, least = y.bit_length(), newton_bits()
    quotient_bits = x.bit_length() - y_bits + 1
    if min(y_bits, quotient_bits) <= least // 4 or y_bits * quotient_bits <= 3 * least**2:
        return _long_divide(x, y)
    # Two short blocks beat one long one.
    blocks = quotient_bits // y_bits + 1 + (y_bits // 2 < quotient_bits < y_bits)
    return BlockDivisor(y, ceil_div(quotient_bits, blocks), reciprocal, blocks).divide(x)


def divide(x: int, y: int) -> tuple[int, int]:
    """divmod(x, y), for any y but 0."""
    if x.bit_length() * y.bit_length() < cutoffs.BUILTIN_AREA:
        return divmod(x, y)
    require_room(x.bit_length(), "this division")
    quotient, rest = divide_naturals(abs(x), abs(y), Reciprocal())
    if (x < 0) != (y < 0):
        quotient, rest = (-quotient - 1, abs(y) - rest) if rest else (-quotient, 0)
    return quotient, -rest if y < 0 else rest
