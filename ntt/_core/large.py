"""Products of polynomials with coefficients of any size."""

from __future__ import annotations

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.cache import Array
from ntt._core import naturals
from ntt._core.arrays import magnitude, narrowed
from ntt._core.words import exact_product, object_schoolbook
from ntt._math import kronecker, long_division

# Up to this many terms in the shorter operand, products of small Python ints beat packing them.
_DIRECT_TERMS = 6
# What handling one Python int costs, counted in bits of a packed product.
_OBJECT_BITS = 150
# From this size of divisor and quotient, two products beat CPython's division.
_BARRETT_BITS = 4000

_times = np.frompyfunc(naturals.multiply, 2, 1)


def remainder(value: int, mod: int) -> int:
    """value % mod, without a quadratic division if both are huge."""
    return long_division.divide(value, mod, naturals.multiply)[1]


def remainders(values: Array, mod: int) -> Array:
    """Python ints modulo `mod`, likewise."""
    bits, excess = mod.bit_length(), 0
    if bits > _BARRETT_BITS:
        memory.require(int(np.count_nonzero(values < 0)) * bits // 8, "reducing negative numbers")
        excess = magnitude(values).bit_length() - bits
    if excess > _BARRETT_BITS:
        # Every value meets a reciprocal of `excess` bits, so one far wider than the rest rules it
        # out. Barrett's estimate of each quotient is within 3. Only the speed depends on that.
        if excess > 2 * bits or values.size == 1:
            return np.asarray(np.frompyfunc(lambda value: remainder(value, mod), 1, 1)(values))
        reciprocal = long_division.divide(1 << bits + excess, mod, naturals.multiply)[0]
        quotients = _times(values >> bits - 1, reciprocal) >> excess + 1
        values = values - _times(quotients, mod)
    reduced: Array = values % mod
    return reduced


def termwise_product(a: Array, b: Array) -> Array:
    """a * b for Python ints, by transform where they are large enough for that."""
    return np.asarray(_times(a, b) if magnitude(b).bit_length() > _BARRETT_BITS else a * b)


def large_product(a: Array, b: Array, start: int, stop: int, method: str) -> Array:
    """Coefficients start..stop of the products of exact rows, over the integers."""
    square = a is b
    a = narrowed(a)
    b = a if square else narrowed(b)
    if a.dtype != object and b.dtype != object:
        return exact_product(a, b, start, stop, method)
    a = a.astype(object, copy=False)
    b = a if square else b.astype(object, copy=False)
    rows, a_bits, b_bits = max(len(a), len(b)), magnitude(a).bit_length(), magnitude(b).bit_length()
    few = b.shape[1] <= _DIRECT_TERMS and min(a_bits, b_bits) < 2000
    if method == "direct" or (method == "auto" and few):
        _require_output(a, b)
        return object_schoolbook(a, b)[:, start:stop]
    out = np.empty((rows, stop - start), object)
    memory.require(40 * out.size, "this product")
    for i in range(rows):
        x = a[i % len(a)]
        y = x if square else b[i % len(b)]
        out[i] = _row_product(x, y, a_bits + b_bits, method)[start:stop]
    return out


def _row_product(a: Array, b: Array, bits: int, method: str) -> Array:
    """One full product, where the widest coefficients of `a` and `b` have `bits` bits together."""
    total = len(a) + len(b) - 1
    if bits > 4 * _OBJECT_BITS:
        for dense, other in (a, b), (b, a):
            outliers = _outliers(dense, other)
            if len(outliers):
                return _with_outliers(dense, other, outliers, method)
        bits = magnitude(a).bit_length() + magnitude(b).bit_length()
    naturals.require_memory(total * (bits + _OBJECT_BITS), "this product")
    multiply = naturals.multiply if method == "auto" else naturals.transform_multiply
    engine, slot = _engine.current(), kronecker.slot_bits(min(len(a), len(b)), bits)
    x = engine.pack(a.tolist(), slot)
    product = multiply(x, x if a is b else engine.pack(b.tolist(), slot))
    return np.fromiter(engine.unpack(product, slot, total), object, total)


def _outliers(a: Array, b: Array) -> Array:
    """The places of the coefficients of `a` that are cheaper to multiply into `b` one by one.

    Packing makes every coefficient as wide as the widest. Taking out the k widest narrows all the
    others, at the price of k multiples of `b`.
    """
    a_bits, b_bits = (np.fromiter(map(int.bit_length, x), float) for x in (a, b))
    order = np.argsort(-a_bits)
    widths, present = a_bits[order], np.count_nonzero(b_bits)
    packed = (len(a) + len(b)) * np.append(widths, 0)
    separate = np.append(0, np.cumsum(present * (widths / 4 + _OBJECT_BITS) + b_bits.sum() / 4))
    cost = packed + separate
    best = int(np.argmin(cost))
    return order[: best if 2 * cost[best] < cost[0] else 0]


def _with_outliers(a: Array, b: Array, outliers: Array, method: str) -> Array:
    _require_output(a[None], b[None])
    rest = a.copy()
    rest[outliers] = 0
    longer, shorter = (rest, b) if len(rest) >= len(b) else (b, rest)
    rows = large_product(longer[None], shorter[None], 0, len(a) + len(b) - 1, method)
    out, present = rows.astype(object).ravel(), np.flatnonzero(b)
    for i in outliers:
        out[present + i] += _times(b[present], a[i : i + 1])
    return out


def _require_output(a: Array, b: Array) -> None:
    """The widest coefficient of each operand shows in as many outputs as the other has terms."""
    bits = max(_copied_bits(a, b), _copied_bits(b, a))
    memory.require(bits // 7 + 40 * max(len(a), len(b)) * (a.shape[1] + b.shape[1]), "this product")


def _copied_bits(a: Array, b: Array) -> int:
    widest = np.frompyfunc(int.bit_length, 1, 1)(np.maximum(a.max(axis=1), -a.min(axis=1)))
    return int((widest * np.count_nonzero(b, axis=1)).sum())
