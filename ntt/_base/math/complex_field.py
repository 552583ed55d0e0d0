"""The complex numbers as a ring for the Cooley-Tukey transform, and accurate roots of unity."""

from __future__ import annotations

import math

import numpy as np

from ntt._base import cache
from ntt._base.math.cooley_tukey import bit_reversal
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array

# The distance of a root of unity from its true value, in units of the roundoff u. Each component
# is at most 1 and is rounded once, by at most u/2, from a value that is good to 2^-74.
TWIDDLE_ERROR = 0.7072

# Heads are multiples of 2^-26, so that their products, and sums of two, fit a double's 53 bits.
_HEAD_BITS = 26
_TABLE_BITS = 96


def rounds_to_nearest() -> bool:
    """Whether this thread's rounding mode is the usual one. Any other moves one of these sums."""
    one, tiny = np.ones(2), np.array([2.0**-60, -(2.0**-60)])
    return bool((one + tiny == one).all())


class ComplexField:
    """Complex doubles. The roots turn clockwise, as in `numpy.fft.fft`."""

    def roots(self, count: int, inverse: bool) -> Array:
        def build() -> Array:
            table = unit_roots(bit_reversal(count), 2 * count)
            return table.conj() if inverse else table

        return cache.table(("complex", inverse, rounds_to_nearest()), build, count)

    def times(self, values: Array, roots: Array) -> Array:
        product: Array = values * roots
        return product

    def reduce(self, values: Array) -> Array:
        return values


def unit_roots(exponents: Array, order: int) -> Array:
    """exp(-2 pi i e / order) for each 0 <= e < order, within TWIDDLE_ERROR.

    Each is one product of entries from two short tables, so that errors do not accumulate, and
    nothing rests on the accuracy of the platform's sine. The product of the heads is exact. The
    other terms are below 2^-25, so their own rounding errors stay below 2^-74.
    """
    step, tables = root_tables(order, _TABLE_BITS)
    (x_head, x_tail), (y_head, y_tail) = map(_head_and_tail, tables)
    i, j = np.divmod(exponents, step)
    x_head, x_tail, y_head, y_tail = x_head[i], x_tail[i], y_head[j], y_tail[j]
    roots: Array = x_head * y_head + (x_head * y_tail + x_tail * (y_head + y_tail))
    return roots


def root_tables(order: int, bits: int) -> tuple[int, tuple[Array, Array]]:
    """(step, (coarse, fine)), with exp(-2 pi i e / order) = coarse[e // step] * fine[e % step].

    A table's two rows are the real and imaginary parts times 2^bits, as Python ints within 0.51.
    """
    step = 1 << order.bit_length() // 2
    # The first root is off by fewer than 2^8 * work units. A power multiplies that by its exponent.
    work = bits + order.bit_length() + 32
    fine = _powers(_first_root(order, work), step + 1, work)
    coarse = _powers(fine.pop(), ceil_div(order, step), work)
    half, excess = 1 << work - bits - 1, work - bits
    first, second = ((np.array(table, object).T + half) >> excess for table in (coarse, fine))
    return step, (first, second)


def _head_and_tail(table: Array) -> tuple[Array, Array]:
    cut = _TABLE_BITS - _HEAD_BITS
    head = (table + (1 << cut - 1)) >> cut << cut
    high, low = (np.ldexp(part.astype(float), -_TABLE_BITS) for part in (head, table - head))
    return high[0] + 1j * high[1], low[0] + 1j * low[1]


def _powers(root: tuple[int, int], count: int, bits: int) -> list[tuple[int, int]]:
    (c, s), powers = root, [(1 << bits, 0)]
    while len(powers) < count:
        x, y = powers[-1]
        powers.append(((x * c - y * s) >> bits, (x * s + y * c) >> bits))
    return powers


def _first_root(order: int, bits: int) -> tuple[int, int]:
    """exp(-2 pi i / order) times 2^bits, from Machin's formula and the exponential series."""
    angle = 8 * (4 * _arccotangent(5, bits) - _arccotangent(239, bits)) // order
    sums, term, k = [0, 0, 0, 0], 1 << bits, 0  # the terms with the factors 1, -i, -1 and i
    while term:
        sums[k % 4] += term
        k += 1
        term = (term * angle >> bits) // k
    return sums[0] - sums[2], sums[3] - sums[1]


def _arccotangent(x: int, bits: int) -> int:
    terms = range(1, int(bits / math.log2(x)) + 2, 2)
    return sum((1 << bits) // (k * x**k) * (2 - k % 4) for k in terms)
