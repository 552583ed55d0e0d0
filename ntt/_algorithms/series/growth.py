"""Foreseeing how large coefficients get, so that a hopeless job is refused before it is long.

Only whether a job runs depends on this module, never its result. Each estimate is well under what
the last product of the job would need, and that product has its own check.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

from ntt._base import memory, target
from ntt._base.arguments import show
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Terms

# How the bits grow with each doubling, if they are about proportional to the scale or to its root.
_LINEAR = 1.9
_SQUARE_ROOT = 1.4
# A trial run ends at this many terms, or at this many bits in all.
_TRIAL_TERMS = 1 << 15
_TRIAL_BITS = 1 << 24
# On no engine does a product of ints take less memory than this many times its result.
_FOOTPRINT = 6
# A number as Python objects, beside its digits.
_OBJECT_BITS = 512


def bits(ring: Ring, a: Terms) -> int:
    """The size of the widest coefficient."""
    return max(ring.bit_lengths(a), default=0)


def _normal_bits(ring: Ring, a: Terms) -> int:
    """The same for their normal forms, which may be far smaller than what is stored."""
    return bits(ring, ring.from_scalars(ring.storage.to_list(a)))


def bits_per_factor(ring: Ring, a: Terms) -> int:
    """log2 of the 1-norm, rounded down. A product with `a` gains at most one bit more.

    The ring `is_rational`, and the norm is that of the numerators.
    """
    if target.HAS_RATIONALS:
        a = ring.cleared(a)[0]
        ring = ring.with_modulus(None)
    norm = sum(map(abs, ring.storage.to_list(a)))
    return max(0, int.bit_length(norm) - 1)


# ---- Jobs whose growth has a formula ----


def require_power(ring: Ring, a: Terms, e: int, n: int) -> None:
    """Refuse the first n terms of a^e if they cannot fit. a[0] is not zero."""
    if target.CHECKS_MEMORY:
        terms = min(n, (len(a) - 1) * e + 1)
        result_bits = 0
        if ring.is_rational:
            result_bits = e * (_normal_bits(ring, a[:1]) - 1)
            if terms > (len(a) - 1) * e:  # then the middle terms of the whole power are there
                result_bits = max(result_bits, terms * e * bits_per_factor(ring, a) // 2)
        memory.require(24 * terms + _FOOTPRINT * result_bits // 8, "this power")


def require_values(ring: Ring, a: Terms, points: Terms) -> None:
    """Refuse values that cannot fit. Each power of a point adds about its bits to the value."""
    if target.CHECKS_MEMORY and ring.most_bits is None and len(points):
        sizes = [(len(a) - 1) * max(0, size - 1) // 8 for size in ring.bit_lengths(points)]
        memory.require(max(sum(sizes), _FOOTPRINT * max(sizes)), "these values")


def require_geometric(ring: Ring, ratio: Terms, count: int) -> None:
    """Refuse the first `count` powers of the largest term if they cannot fit."""
    if target.CHECKS_MEMORY and ring.most_bits is None:
        require_table(ring, count, "these powers", count * (_normal_bits(ring, ratio) - 1) // 2)


def require_powers(ring: Ring, a: Terms, e: int) -> None:
    """Refuse the power of each term if the largest cannot fit."""
    if target.CHECKS_MEMORY and ring.most_bits is None:
        require_table(ring, _FOOTPRINT, "these powers", abs(e) * (_normal_bits(ring, a) - 1))


def require_factorials(ring: Ring, count: int) -> None:
    if target.CHECKS_MEMORY:
        require_table(ring, count, "these factorials", count * (count.bit_length() - 2) // 2)


def require_composition(ring: Ring, a: Terms, b: Terms) -> None:
    """Refuse the polynomial a(b) if it cannot fit."""
    if target.CHECKS_MEMORY:
        terms = (len(a) - 1) * (len(b) - 1) + 1
        term_bits = len(a) * bits_per_factor(ring, b) // 2 if ring.is_rational else 0
        memory.require(terms * (48 + _FOOTPRINT * term_bits // 8), "this composition")


def require_recurrence(ring: Ring, q: Terms, degree: int, k: int, count: int) -> None:
    """Refuse `count` terms of 1 / Q near term k if they cannot fit.

    The size of Q tells that of its roots, within 2^degree.
    """
    if target.CHECKS_MEMORY and ring.most_bits is None:
        term_bits = (bits(ring, q) - degree - 1) * k // (2 * degree)
        memory.require(_FOOTPRINT * count * term_bits // 8, "this recurrence")


def require_product(ring: Ring, batches: list[Rows]) -> None:
    """Refuse the product of all the rows of these batches if it cannot fit."""
    if target.CHECKS_MEMORY and ring.is_rational:
        terms = 1
        term_bits = 0
        for rows in batches:
            scalars = ring.storage.to_list(ring.storage.flat(rows))
            values = [max(abs(x.numerator), x.denominator) if x else 0 for x in scalars]
            width = ring.storage.width(rows)
            norms = (sum(values[i : i + width]) for i in range(0, len(values), width))
            terms += len(values) - values.count(0) - len(rows)
            term_bits += sum(map(int.bit_length, norms)) - len(rows)
        memory.require(_FOOTPRINT * terms * term_bits // 32, "this product")


def require_table(ring: Ring, count: int, job: str = "this table", width: int = 0) -> None:
    """Refuse `count` terms of the most bits that the ring has, or of `width` bits if they grow."""
    if target.CHECKS_MEMORY:
        memory.require(count * (8 + (ring.most_bits or _OBJECT_BITS + width) // 8), job)


def require_series(count: int, is_nested: bool = False) -> None:
    """Newton steps hold a few arrays. Composition keeps two more for each level of recursion."""
    if target.CHECKS_MEMORY:
        levels = count.bit_length() if is_nested else 0
        memory.require((48 + 16 * levels) * count, f"a series of {show(count)} terms")


# ---- Jobs whose growth has to be watched ----


class Forecast:
    """Watches a job that doubles its scale, a length or an exponent, on the way to `scale`.

    The result has `terms` terms, by default as many, of at most `most_bits` each. While its numbers
    are within a few times the size of those in `inputs`, plus `least_bits`, their growth may still
    cancel or level off, so it is not extrapolated.
    """

    def __init__(
        self,
        ring: Ring,
        scale: int,
        inputs: list[Terms],
        terms: int = 0,
        least_bits: int = 0,
        most_bits: int | None = None,
    ) -> None:
        if target.CHECKS_MEMORY:
            self._ring = ring
            self._scale = scale
            self._inputs = inputs
            self._terms = terms or scale
            self._least_bits = least_bits
            self._most_bits = most_bits or ring.most_bits or math.inf
            self._seen: list[int] = []
            if ring.has_fixed_size:  # then there is nothing to watch
                require_table(ring, self._terms, "this result")

    @functools.cached_property
    def _threshold(self) -> int:
        """The bits at which extrapolation starts. A residue just below the modulus is small."""
        sizes = [0]
        ring = self._ring
        for a in self._inputs:
            sizes += map(min, ring.bit_lengths(a), ring.bit_lengths(ring.negate(a)))
        return 4 * max(sizes) + 32 + self._least_bits

    def observe(self, reached: int, a: Terms) -> None:
        """Take note of the coefficients at twice the last scale, and refuse if they bode ill."""
        if target.CHECKS_MEMORY and not self._ring.has_fixed_size and len(a):
            sizes = self._ring.bit_lengths(a)
            self._seen.append(max(sizes))
            expected = min(self._extrapolated(self._scale // reached), self._most_bits)
            present = self._terms * (len(sizes) - sizes.count(0)) // len(sizes)
            memory.require(present * int(expected) // 8, "this result")

    def _extrapolated(self, factor: int) -> int:
        latest = self._seen[-1]
        if latest + 64 >= (self._ring.most_bits or math.inf):
            return latest  # residues that have reached the size of the modulus stay there
        if len(self._seen) < 3:
            return 0
        earlier, previous = self._seen[-3:-1]
        if (
            earlier < 32 or earlier < self._threshold
        ):  # the first test spares a pass over the inputs
            return 0
        ratio = min(latest / previous, previous / earlier)
        if ratio >= _LINEAR:
            return latest * factor
        return latest * math.isqrt(factor) if ratio >= _SQUARE_ROOT else 0

    def try_shorter(self, first_terms: Callable[[int], Terms]) -> None:
        """Watch short runs of a job that does not work by doubling, if it is much longer."""
        if not target.CHECKS_MEMORY:
            return
        if self._ring.has_fixed_size or self._terms * min(self._most_bits, 1 << 64) <= _TRIAL_BITS:
            return
        count = 8
        while count <= min(_TRIAL_TERMS, self._scale // 64):
            values = first_terms(count)
            self.observe(count, values)
            if count * bits(self._ring, values) > _TRIAL_BITS:
                return
            count *= 2
