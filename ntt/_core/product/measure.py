"""What the planner needs to know of the values in two operands."""

from __future__ import annotations

import math

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.moduli import ALL_RANGES
from ntt._base.types import Array


def coefficient_bound(a: Array, b: Array, a_largest: int, b_largest: int, signed: bool) -> int:
    """A bound on the magnitude of every coefficient of a * b, for rows of words.

    A coefficient sums at most as many products as the shorter operand has terms. By
    Cauchy-Schwarz it is also at most ||a|| * ||b||, which costs a pass over the input. That is
    tried where a sample says that it may save a prime.
    """
    bound: int = min(a.shape[1], b.shape[1]) * a_largest * b_largest
    if a.size <= cutoffs.NORM_TERMS:
        return bound
    span = 2 * bound if signed else bound
    next_lower = max((x for x in ALL_RANGES if x <= span), default=0)
    if span >= 64 * next_lower:
        return bound
    if b.shape[1] >= 1 << 15:
        estimate = 32 * _norms(_sample(a), _sample(b))
        if (2 * estimate if signed else estimate) > 1.1 * next_lower:
            return bound
    return min(bound, _norms(a, b))


def _sample(rows: Array) -> Array:
    """One term in 32, in runs: a stride could fall in step with a pattern in the data."""
    runs = rows[:, : rows.shape[1] // 8 * 8].reshape(len(rows), 8, -1)
    return runs[:, :, : runs.shape[2] // 32].reshape(len(rows), -1)


def _norms(a: Array, b: Array) -> int:
    """At least every whole number that does not exceed ||a|| * ||b||, for any two rows."""
    return math.isqrt(_sum_of_squares(a) * _sum_of_squares(b))


def _sum_of_squares(rows: Array) -> int:
    """At least the largest sum of squares in a row.

    Each of n terms goes through at most n + 2 roundings of at most 2^-52. For n <= 2^40, which
    is beyond any memory, they lose less than 2^-11 of the sum.
    """
    total = int(np.einsum("ij,ij->i", rows, rows, dtype=np.float64).max())
    return total + (total >> 10) + 1


def outliers(a: Array, b: Array) -> Array:
    """The places of the Python ints in `a` that are cheaper to multiply into `b` one by one.

    Packing makes every coefficient as wide as the widest. Taking out the k widest narrows all the
    others, at the price of k multiples of `b`.
    """
    a_bits, b_bits = (np.fromiter(map(int.bit_length, x), float) for x in (a, b))
    order = np.argsort(-a_bits)
    widths = a_bits[order]
    present = np.count_nonzero(b_bits)
    packed = (len(a) + len(b)) * np.append(widths, 0)
    one_multiple = present * (widths / 4 + cutoffs.OBJECT_BITS) + b_bits.sum() / 4
    cost = packed + np.append(0, np.cumsum(one_multiple))  # for each k
    best = int(np.argmin(cost))
    return order[: best if 2 * cost[best] < cost[0] else 0]


def result_bits(a: Array, b: Array) -> int:
    """The widest Python int of each operand shows in as many outputs as the other has terms."""
    return max(_copied_bits(a, b), _copied_bits(b, a))


def _copied_bits(a: Array, b: Array) -> int:
    widest = np.frompyfunc(int.bit_length, 1, 1)(np.maximum(a.max(axis=1), -a.min(axis=1)))
    return int((widest * np.count_nonzero(b, axis=1)).sum())
