"""Foreseeing how large coefficients get, so that a hopeless job is refused before it is long.

Only whether a job runs depends on a forecast, never its result. Each asks for well under what
the last product of the job would need.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from ntt._base import memory
from ntt._domains.domain import Domain, Rows, Terms
from ntt._series.terms import centred

# How the bits grow with each doubling, if they are about proportional to the scale or to its root.
_LINEAR, _SQUARE_ROOT = 1.9, 1.4
# A rehearsal ends at this many terms, or at this many bits in all.
_REHEARSED_TERMS, _REHEARSED_BITS = 1 << 15, 1 << 24


def bits(domain: Domain, a: Terms) -> int:
    """The size of the widest coefficient."""
    return max(map(int.bit_length, domain.to_ints(a)), default=0)


def bits_per_factor(domain: Domain, a: Terms) -> int:
    """log2 of the 1-norm, rounded down. A product with `a` gains at most one bit more."""
    return max(0, sum(map(abs, domain.to_ints(a))).bit_length() - 1)


class Forecast:
    """Watches a job that doubles its scale, a length or an exponent, on the way to `scale`.

    The result has `terms` terms. While its numbers are within a few times the size of those in
    `inputs`, their growth may still cancel or level off, so it is not extrapolated.
    """

    def __init__(
        self, domain: Domain, job: str, scale: int, terms: int, inputs: list[Terms]
    ) -> None:
        self._domain, self._job, self._scale, self._terms = domain, job, scale, terms
        term_bytes = domain.term_bytes()
        self._can_grow = term_bytes is None
        memory.require(terms * (term_bytes or 0), job)
        self._seen: list[int] = []
        # In bits: where extrapolation starts, and the most that a coefficient can have.
        self.floor = 4 * max(map(self._least_bits, inputs)) + 32 if self._can_grow else 0
        self.cap = math.inf if domain.mod is None else domain.mod.bit_length()

    def _least_bits(self, a: Terms) -> int:
        """Just below the modulus lie the small negative numbers."""
        if self._domain.mod is None:
            return bits(self._domain, a)
        return max(map(int.bit_length, centred(self._domain, a)), default=0)

    def observe(self, reached: int, a: Terms) -> None:
        """Take note of the coefficients at twice the last scale, and refuse if they bode ill."""
        if not self._can_grow or not len(a):
            return
        sizes = list(map(int.bit_length, self._domain.to_ints(a)))
        self._seen.append(max(sizes))
        expected = min(self._extrapolated(self._scale // reached), self.cap)
        present = self._terms * (len(sizes) - sizes.count(0)) // len(sizes)
        memory.require(present * int(expected) // 8, self._job)

    def _extrapolated(self, factor: int) -> int:
        latest = self._seen[-1]
        if self._domain.mod is not None and latest + 64 >= self.cap:
            return latest  # residues that have reached the size of the modulus stay there
        if len(self._seen) < 3 or self._seen[-3] < self.floor:
            return 0
        ratio = min(latest / self._seen[-2], self._seen[-2] / self._seen[-3])
        if ratio >= _LINEAR:
            return latest * factor
        return latest * math.isqrt(factor) if ratio >= _SQUARE_ROOT else 0

    def rehearse(self, first_terms: Callable[[int], Terms]) -> None:
        """Watch short runs of a job that does not work by doubling, if it is much longer."""
        if self._terms * min(self.cap, 1 << 64) <= _REHEARSED_BITS:
            return
        count = 8
        while self._can_grow and count <= min(_REHEARSED_TERMS, self._scale // 64):
            values = first_terms(count)
            self.observe(count, values)
            if count * bits(self._domain, values) > _REHEARSED_BITS:
                return
            count *= 2


def require_product(domain: Domain, batches: list[Rows]) -> None:
    """Refuse a hopeless product over the integers, of all the rows of these batches."""
    if domain.mod is not None:
        return
    terms, growth = 1, 0
    for rows in batches:
        values, width = list(map(abs, domain.to_ints(domain.flat(rows)))), domain.width(rows)
        terms += len(values) - values.count(0) - len(rows)
        norms = (sum(values[i : i + width]) for i in range(0, len(values), width))
        growth += sum(map(int.bit_length, norms)) - len(rows)
    domain.require_room(terms * growth // 4, "this product")
