"""Whole numbers term by term, such as exponents and places, beside the elements of a domain.

They are held as residues modulo a power of two, so any storage serves. A *flag* is a count that is
0 or 1. Flags stand in for a branch, which terms that are all treated at once cannot take.
"""

from __future__ import annotations

from typing import Any

from ntt._domains.domain import Domain, Rows, Terms


def counts_beside(domain: Domain, largest: int) -> Domain:
    """The domain for counts of up to that magnitude.

    Its modulus is above 4 * largest, so the sum or difference of two still shows its sign.
    """
    bits = largest.bit_length() + 2
    return domain.with_modulus(1 << (32 if bits <= 32 else max(64, bits)))


def are_negative(counts: Domain, a: Terms) -> Terms:
    """A flag for each term."""
    assert counts.mod
    return counts.floor_divide(a, counts.mod // 2)


def divided(counts: Domain, a: Terms, divisor: int) -> tuple[Terms, Terms]:
    """The quotients and remainders of terms that are not negative."""
    quotients = counts.floor_divide(a, divisor)
    return quotients, counts.subtract(a, counts.scale(quotients, divisor))


def chosen(domain: Domain, flags: Terms, counts: Domain, yes: Terms, no: Terms | Rows) -> Any:
    """`yes` where the flag is 1, and `no` elsewhere. That may be one term for all."""
    return domain.add(domain.times(domain.subtract(yes, no), domain.convert(flags, counts)), no)


def zeroed(domain: Domain, flags: Terms, counts: Domain, a: Terms) -> Terms:
    """0 where the flag is 1, and `a` elsewhere."""
    return domain.subtract(a, domain.times(a, domain.convert(flags, counts)))
