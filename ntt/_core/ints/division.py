"""Quotients of ints: by long division, or by a reciprocal from Newton iteration.

The reciprocal only estimates. Each result is then corrected against its exact remainder, so it is
right however good the estimate was. Long division stays beside it for sizes where a reciprocal
does not pay: the kernel's is quadratic, and `long_division` serves engines that have no kernel.
"""

from __future__ import annotations

import functools
import math

from ntt._base import cutoffs
from ntt._base.math import long_division
from ntt._base.math.sizes import ceil_div
from ntt._core.product.ints import multiplier, multiply
from ntt._engines.interface import Engine
from ntt._engines.native.linear import (
    add,
    lowest,
    quotient_and_rest,
    shift_left,
    shift_right,
    subtract,
)

# Extra bits that keep an estimate within 1 of the truth. Tests lower it to force corrections.
GUARD_BITS = 16


def joined(high: int, low: int, bits: int) -> int:
    """high * 2^bits + low."""
    return add(shift_left(high, bits), low)


def _long_divide(engine: Engine, x: int, y: int) -> tuple[int, int]:
    """divmod(x, y) with no reciprocal, for x >= 0 and y > 0."""
    x_bits, y_bits = x.bit_length(), y.bit_length()
    if y_bits <= cutoffs.NARROW_FACTOR_BITS:
        return quotient_and_rest(x, y)
    is_worth_a_call = y_bits * (x_bits - y_bits) > cutoffs.BUILTIN_AREA // 4
    if engine.machine.midsize and is_worth_a_call and x_bits <= cutoffs.MIDSIZE_BITS:
        return engine.midsize.divide(x, y)
    return long_division.divide(x, y, functools.partial(multiply, engine))


class Reciprocal:
    """About 4^bits over the top `bits` bits of a divisor. A longer divisor can start from it."""

    value = bits = 0

    def refine(self, engine: Engine, y: int, bits: int) -> int:
        """The value for that many bits of y: r becomes r + r * (1 - y * r)."""
        excess = y.bit_length() - bits
        top = shift_right(y, excess) if excess > 0 else shift_left(y, -excess)
        if bits <= max(engine.machine.costs.newton_bits, 4 * GUARD_BITS):
            self.value = _long_divide(engine, 1 << (2 * bits), top)[0]
        else:
            if not bits // 2 + GUARD_BITS // 4 <= self.bits < bits:
                self.refine(engine, top, bits // 2 + GUARD_BITS)
            half = self.bits
            rough = self.value
            error = subtract(shift_left(1, bits + half), multiply(engine, top, rough))
            correction = multiply(engine, rough, shift_right(error, half))
            self.value = joined(rough, shift_right(correction, half), bits - half)
        self.bits = bits
        return self.value


class _BlockDivisor:
    """Divides by one y > 0, for `block` bits of the quotient at a time, all by one reciprocal."""

    def __init__(
        self, engine: Engine, y: int, block: int, reciprocal: Reciprocal, uses: float = math.inf
    ) -> None:
        self._y = y
        self._block = block
        self._precision = block + GUARD_BITS
        inverse = reciprocal.refine(engine, y, self._precision)
        self._times_reciprocal = multiplier(engine, inverse, self._precision, uses)
        self._times_y = multiplier(engine, y, block + 1, uses)

    def divide(self, x: int) -> tuple[int, int]:
        """divmod(x, y), for x >= 0."""
        quotient_bits = x.bit_length() - self._y.bit_length() + 1
        return self._in_blocks(x, ceil_div(quotient_bits, self._block))

    def _in_blocks(self, x: int, count: int) -> tuple[int, int]:
        if count <= 1:
            return self._one_block(x)
        low_bits = count // 2 * self._block
        high, rest = self._in_blocks(shift_right(x, low_bits), count - count // 2)
        low, rest = self._in_blocks(joined(rest, lowest(x, low_bits), low_bits), count // 2)
        return joined(high, low, low_bits), rest

    def _one_block(self, x: int) -> tuple[int, int]:
        y = self._y
        y_bits = self._y.bit_length()
        dropped = max(0, y_bits - GUARD_BITS)
        scaled = self._times_reciprocal(shift_right(x, dropped))
        quotient = shift_right(scaled, self._precision + y_bits - dropped)
        del scaled
        rest = subtract(x, self._times_y(quotient))
        if 0 <= rest < y:
            return quotient, rest
        correction, rest = divmod(rest, y)
        return add(quotient, correction), rest


def divide_naturals(engine: Engine, x: int, y: int, reciprocal: Reciprocal) -> tuple[int, int]:
    """divmod(x, y), for x >= 0 and y > 0. `reciprocal` is new, or of y's top bits."""
    least = engine.machine.costs.newton_bits
    y_bits = y.bit_length()
    quotient_bits = x.bit_length() - y_bits + 1
    if min(y_bits, quotient_bits) <= least // 4 or y_bits * quotient_bits <= 3 * least**2:
        return _long_divide(engine, x, y)
    # Two short blocks beat one long one.
    blocks = quotient_bits // y_bits + 1 + (y_bits // 2 < quotient_bits < y_bits)
    block = ceil_div(quotient_bits, blocks)
    return _BlockDivisor(engine, y, block, reciprocal, uses=blocks).divide(x)


def divide(engine: Engine, x: int, y: int) -> tuple[int, int]:
    """divmod(x, y), for any y but 0."""
    if x.bit_length() * y.bit_length() < cutoffs.BUILTIN_AREA:
        return divmod(x, y)
    quotient, rest = divide_naturals(engine, abs(x), abs(y), Reciprocal())
    if (x < 0) != (y < 0):
        quotient = subtract(-1 if rest else 0, quotient)
        if rest:
            rest = subtract(abs(y), rest)
    return quotient, -rest if y < 0 else rest


class Divisor:
    """One m > 0 for many remainders. Long ones share a reciprocal and its spectra (Barrett)."""

    def __init__(self, engine: Engine, m: int) -> None:
        self.engine = engine
        self.m = m

    def residue(self, x: int) -> int:
        """x % m, for any int."""
        if x < 0:
            rest = self.residue(-x)
            return subtract(self.m, rest) if rest else 0
        return x if x < self.m else self._of_natural(x)

    def _of_natural(self, x: int) -> int:
        bits = self.m.bit_length()
        if min(bits, x.bit_length() - bits) <= self.engine.machine.costs.newton_bits:
            return divide(self.engine, x, self.m)[1]
        return self._by_blocks.divide(x)[1]

    @functools.cached_property
    def _by_blocks(self) -> _BlockDivisor:
        return _BlockDivisor(self.engine, self.m, self.m.bit_length() + 1, Reciprocal())
