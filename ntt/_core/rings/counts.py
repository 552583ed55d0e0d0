"""Whole numbers term by term, such as exponents and places, beside the elements of a ring.

They are held as residues modulo a power of two, so any storage serves. A *flag* is a count that is
0 or 1. Flags take the place of a branch, which terms that are all treated at once cannot take.
"""

from __future__ import annotations

from typing import Any

from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Terms


def counts_beside(ring: Ring, largest: int) -> IntegerRing:
    """The ring for counts of up to that magnitude.

    Its modulus is above 4 * largest, so the sum or difference of two still shows its sign.
    """
    bits = largest.bit_length() + 2
    counts: IntegerRing = ring.with_modulus(1 << (32 if bits <= 32 else max(64, bits)))
    return counts


def are_negative(counts: IntegerRing, a: Terms) -> Terms:
    """A flag for each term."""
    return counts.floor_divide(a, counts.characteristic // 2)


def divided(counts: IntegerRing, a: Terms, divisor: int) -> tuple[Terms, Terms]:
    """The quotients and remainders of terms that are not negative."""
    quotients = counts.floor_divide(a, divisor)
    return quotients, counts.subtract(a, counts.scale(quotients, divisor))


def chosen(ring: Ring, flags: Terms, counts: IntegerRing, yes: Terms, no: Terms | Rows) -> Any:
    """`yes` where the flag is 1, and `no` elsewhere. That may be one term for all."""
    return ring.add(ring.times(ring.subtract(yes, no), ring.convert(flags, counts)), no)


def zeroed(ring: IntegerRing, flags: Terms, counts: IntegerRing, a: Terms) -> Terms:
    """0 where the flag is 1, and `a` elsewhere."""
    return ring.subtract(a, ring.times(a, ring.convert(flags, counts)))
