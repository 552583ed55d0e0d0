"""Operations that treat the terms one by one, or as running products."""

from __future__ import annotations

import math

from ntt._base import memory
from ntt._base.arguments import show
from ntt._domains.domain import Domain, Terms
from ntt._math.moduli import WORD
from ntt._math.number_theory import is_prime


def derivative(domain: Domain, a: Terms) -> Terms:
    return domain.times(a[1:], domain.counting(1, max(1, len(a))))


def geometric(domain: Domain, ratio: int, count: int) -> Terms:
    """1, ratio, ratio^2, ..., `count` of them, by doubling."""
    out = domain.terms(1)[:count]
    while (done := len(out)) < count:
        out = domain.join(out, domain.scale(out[: count - done], pow(ratio, done, domain.mod)))
    return out


def reciprocals(domain: Domain, a: Terms) -> Terms:
    """1 / a[i], for invertible terms, at the price of one inverse and three products each."""
    if len(a) <= 1:
        return domain.from_ints([domain.reciprocal(x, "a term") for x in domain.to_ints(a)])
    half = (len(a) + 1) // 2
    low, high = a[:half], domain.join(a[half:], domain.terms(1)[: len(a) % 2])
    both = reciprocals(domain, domain.times(low, high))
    return domain.join(domain.times(both, high), domain.times(both, low))[: len(a)]


def running_products(domain: Domain, a: Terms) -> Terms:
    """a[0], a[0] * a[1], a[0] * a[1] * a[2], ..."""
    if len(a) <= 1:
        return a
    odd = running_products(domain, domain.times(a[1::2], a[:-1:2]))
    later_even = domain.times(a[2::2], odd[: len(a[2::2])])
    return domain.interleave(domain.join(a[:1], later_even), odd)


def centred(domain: Domain, a: Terms) -> list[int]:
    """The ints of least magnitude that have these residues."""
    mod = domain.mod
    assert mod is not None
    half = mod // 2
    return [x if x <= half else x - mod for x in domain.to_ints(a)]


def first_non_unit(domain: Domain, stop: int) -> int | None:
    """The least of 2..stop-1 that has no inverse, if any."""
    mod = domain.mod
    if mod is None:
        return 2 if stop > 2 else None
    limit = stop if mod >= stop * stop else math.isqrt(mod) + 1
    # For a word, testing for a prime takes as long as some hundred trial divisions.
    if limit < 256 or mod > WORD or not is_prime(mod):
        for trial in range(2, limit):
            if mod % trial == 0:
                return trial
    return mod if 1 < mod < stop else None


def index_reciprocals(domain: Domain, stop: int, purpose: str) -> Terms:
    """A table with 1 / i at each index 0 < i < stop."""

    def build() -> Terms:
        memory.require(stop * (domain.mod or 0).bit_length() // 8, f"this {purpose}")
        culprit = first_non_unit(domain, stop)
        if culprit is not None:
            raise ZeroDivisionError(
                f"{purpose} to {stop} terms divides by {culprit}, which has no inverse modulo "
                f"{show(domain.mod or 0)}: ask for at most {culprit} terms, or use a larger prime"
            )
        return domain.join(domain.zeros(1), reciprocals(domain, domain.counting(1, max(1, stop))))

    return domain.table("reciprocals", build, stop)
