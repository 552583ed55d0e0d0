"""Foreseeing how large coefficients get, so that a hopeless job is refused before it is long.

Only whether a job runs depends on a forecast, never its result. Each asks for well under what
the last product of the job would need.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ntt._base import memory
from ntt._base.cache import Array
from ntt._core import arrays, naturals
from ntt._core.ring import Ring

# How the bits grow with each doubling, if they are about proportional to the scale or to its root.
_LINEAR, _SQUARE_ROOT = 1.9, 1.4
# A rehearsal ends at this many terms, or at this many bits in all.
_REHEARSED_TERMS, _REHEARSED_BITS = 1 << 15, 1 << 24


def bits(a: Array) -> int:
    """The size of the widest coefficient."""
    return arrays.magnitude(a).bit_length()


def bits_per_factor(a: Array) -> int:
    """log2 of the 1-norm, rounded down. A product with `a` gains at most one bit more."""
    return max(0, int(np.abs(a).sum()).bit_length() - 1)


class Forecast:
    """Watches a job that doubles its scale, a length or an exponent, on the way to `scale`.

    The result has `terms` terms. While its numbers are within a few times the size of those in
    `inputs`, their growth may still cancel or level off, so it is not extrapolated.
    """

    def __init__(self, ring: Ring, job: str, scale: int, terms: int, inputs: list[Array]) -> None:
        self._ring, self._job, self._scale, self._terms = ring, job, scale, terms
        self._seen: list[int] = []
        # In bits: where extrapolation starts, and the most that a coefficient can have.
        self.floor = 0 if ring.word_modulus else 4 * max(map(self._least_bits, inputs)) + 32
        self.cap = math.inf if ring.mod is None else ring.mod.bit_length()

    def _least_bits(self, a: Array) -> int:
        """Just below the modulus lie the small negative numbers."""
        return bits(a if self._ring.mod is None else np.minimum(a, self._ring.mod - a))

    def observe(self, reached: int, values: Array) -> None:
        """Take note of the coefficients at twice the last scale, and refuse if they bode ill."""
        if self._ring.word_modulus or not values.size:
            return
        self._seen.append(bits(values))
        expected = min(self._extrapolated(self._scale // reached), self.cap)
        present = self._terms * int(np.count_nonzero(values)) // values.size
        memory.require(present * int(expected) // 8, self._job)

    def _extrapolated(self, factor: int) -> int:
        latest = self._seen[-1]
        if self._ring.mod is not None and latest + 64 >= self.cap:
            return latest  # residues that have reached the size of the modulus stay there
        if len(self._seen) < 3 or self._seen[-3] < self.floor:
            return 0
        ratio = min(latest / self._seen[-2], self._seen[-2] / self._seen[-3])
        if ratio >= _LINEAR:
            return latest * factor
        return latest * math.isqrt(factor) if ratio >= _SQUARE_ROOT else 0

    def rehearse(self, first_terms: Callable[[int], Array]) -> None:
        """Watch short runs of a job that does not work by doubling, if it is much longer."""
        if self._terms * min(self.cap, 1 << 64) <= _REHEARSED_BITS:
            return
        count = 8
        while not self._ring.word_modulus and count <= min(_REHEARSED_TERMS, self._scale // 64):
            values = first_terms(count)
            self.observe(count, values)
            if count * bits(values) > _REHEARSED_BITS:
                return
            count *= 2


def require_product(ring: Ring, batches: list[Array]) -> None:
    """Refuse a hopeless product over the integers, of all the rows of these arrays."""
    if ring.mod is None:
        terms = 1 + sum(int(np.count_nonzero(rows)) - len(rows) for rows in batches)
        norms = (norm for rows in batches for norm in np.abs(rows).sum(axis=1))
        growth = sum(norm.bit_length() - 1 for norm in norms)
        naturals.require_memory(terms * growth // 4, "this product")
