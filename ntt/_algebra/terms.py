"""Operations that treat the terms one by one, or as running products."""

from __future__ import annotations

import math

import numpy as np

from ntt._base import cache, memory
from ntt._base.arguments import show
from ntt._base.cache import Array
from ntt._core.ring import Ring


def trimmed(a: Array) -> Array:
    """Without the highest terms that are zero, in every polynomial if there are several."""
    if not a.size or a[..., -1].any():
        return a
    present = np.flatnonzero((a != 0).reshape(-1, a.shape[-1]).any(axis=0))
    return a[..., : present[-1] + 1 if len(present) else 0]


def valuation(a: Array) -> int | None:
    """The index of the first term that is not zero, if there is one."""
    if len(a) and a[0]:
        return 0
    present = np.flatnonzero(a)
    return int(present[0]) if len(present) else None


def indices(ring: Ring, start: int, stop: int) -> Array:
    """start, start + 1, ..., stop - 1."""
    return ring.convert(np.arange(start, stop, dtype=np.int64))


def derivative(ring: Ring, a: Array) -> Array:
    return ring.times(a[1:], indices(ring, 1, max(1, len(a))))


def reciprocals(ring: Ring, a: Array) -> Array:
    """1 / a[i], for invertible terms, at the price of one inverse and three products each."""
    if len(a) <= 1:
        return ring.array(*(ring.reciprocal(term, "a term") for term in a))
    half = (len(a) + 1) // 2
    low, high = a[:half], np.concatenate([a[half:], ring.array(1)[: len(a) % 2]])
    both = reciprocals(ring, ring.times(low, high))
    return np.concatenate([ring.times(both, high), ring.times(both, low)])[: len(a)]


def running_products(ring: Ring, a: Array) -> Array:
    """a[0], a[0] * a[1], a[0] * a[1] * a[2], ..."""
    out = a.copy()
    if len(a) > 1:
        out[1::2] = running_products(ring, ring.times(a[1::2], a[:-1:2]))
        out[2::2] = ring.times(a[2::2], out[1:-1:2])
    return out


def first_non_unit(ring: Ring, stop: int) -> int | None:
    """The least of 2..stop-1 that has no inverse, if any."""
    if ring.mod is None:
        return 2 if stop > 2 else None
    limit = stop if ring.mod >= stop * stop else math.isqrt(ring.mod) + 1
    trials = np.arange(2, limit).astype(ring.dtype)
    for index in np.flatnonzero(ring.mod % trials == 0 if ring.mod % 2 else trials)[:1]:
        return int(trials[index])
    return ring.mod if 1 < ring.mod < stop else None


def index_reciprocals(ring: Ring, stop: int, purpose: str) -> Array:
    """A table with 1 / i at each index 0 < i < stop."""

    def build() -> Array:
        memory.require(stop * (ring.mod or 0).bit_length() // 8, f"this {purpose}")
        culprit = first_non_unit(ring, stop)
        if culprit is not None:
            raise ZeroDivisionError(
                f"{purpose} to {stop} terms divides by {culprit}, which has no inverse modulo "
                f"{show(ring.mod or 0)}: ask for at most {culprit} terms, or use a larger prime"
            )
        return np.concatenate([ring.zeros(1), reciprocals(ring, indices(ring, 1, max(1, stop)))])

    return cache.table(("reciprocals", ring.mod), build, stop)
