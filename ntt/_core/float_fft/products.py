"""Exact products by the complex backend, on limbs so small that every error is below 1/2."""

from __future__ import annotations

import numpy as np

from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._core.exact import magnitude
from ntt._core.float_fft import bounds, limbs, transform
from ntt._engines.interface import Engine

_WIDEST = 26  # the square of a wider limb does not fit a double


def multiply_rows(a: Array, b: Array, start: int, stop: int) -> Array:
    """Coefficients start..stop of the products of exact rows. One row pairs with any number."""
    square = a is b
    a, b = np.atleast_2d(a, b)
    rows = max(len(a), len(b))
    m = a.shape[1]
    n = b.shape[1]
    a_bits, b_bits = magnitude(a).bit_length(), magnitude(b).bit_length()
    if not (a_bits and b_bits):
        return np.zeros((rows, stop - start), np.int64)
    bits, a_count, b_count = limb_sizes(m, a_bits, n, b_bits)
    # Each coefficient gets a slot as long as the product of two, so that none spills into the next.
    slot = a_count + b_count - 1
    transform.require_product(rows, (m + n - 1) * slot)
    x = _spread(a, bits, a_count, slot)
    y = x if square else _spread(b, bits, b_count, slot)
    sums = _rounded(transform.product(x, y)[:, start * slot : stop * slot])
    return limbs.join(sums.reshape(rows, -1, slot), bits)


def multiply_by_fft(engine: Engine, x: int, y: int) -> int:
    """x * y."""
    if not x or not y:
        return 0
    conversions = engine.conversions
    bits, x_count, y_count = limb_sizes(1, x.bit_length(), 1, y.bit_length())
    transform.require_product(1, x_count + y_count - 1)
    a = conversions.split_int(x, bits, np.empty(x_count, np.uint64))[None]
    b = a if x == y else conversions.split_int(y, bits, np.empty(y_count, np.uint64))[None]
    sums = _rounded(transform.product(a, b)[0])
    mask = (1 << bits) - 1
    # Cut into slices as wide as a limb, the sums are the digits of a few numbers to be added.
    total = 0
    for shift in range(0, magnitude(sums).bit_length(), bits):
        digits = ((sums >> shift) & mask).view(np.uint64)
        total += conversions.join_int(digits, bits, (x < 0) != (y < 0)) << shift
    return total


def limb_sizes(m: int, a_bits: int, n: int, b_bits: int) -> tuple[int, int, int]:
    """The widest safe limb for m and n numbers of these sizes, and how many each kind needs."""
    arithmetic = bounds.current()
    for bits in range(_WIDEST, 0, -1):
        a_count, b_count = ceil_div(a_bits, bits), ceil_div(b_bits, bits)
        terms = (m + n - 1) * (a_count + b_count - 1)
        if bounds.rounds_exactly(bits, m * a_count, n * b_count, terms, arithmetic):
            return bits, a_count, b_count
    raise MemoryError("the operands are too long for method='fft': use method='auto'")


def _spread(rows: Array, bits: int, count: int, slot: int) -> Array:
    """The limbs of each row, with those of coefficient j from index j * slot on."""
    out = np.zeros((*rows.shape, slot))
    out[..., :count] = limbs.split(rows, bits, count)
    return out.reshape(len(rows), -1)[:, : (rows.shape[1] - 1) * slot + count]


def _rounded(values: Array) -> Array:
    """The nearest integers to the real parts. Unlike rint, this ignores the rounding mode."""
    nearest: Array = (np.floor(2 * values.real).astype(np.int64) + 1) >> 1
    return nearest
