"""Operations that treat the terms one by one, or as running products."""

from __future__ import annotations

import contextlib
import math
from typing import Any

from ntt._base import memory
from ntt._base.arguments import show
from ntt._domains.domain import Domain, Rows, Terms
from ntt._math.moduli import WORD
from ntt._math.number_theory import is_prime


def derivative(domain: Domain, a: Terms) -> Terms:
    return domain.times(a[1:], domain.counting(1, max(1, len(a))))


def integral(domain: Domain, a: Terms) -> Terms:
    """With a constant term of 0. Over the integers, every quotient has to be whole."""
    if domain.mod is not None:
        over_index = index_reciprocals(domain, len(a) + 1, "an integral")
        return domain.join(domain.zeros(1), domain.times(a, over_index[1 : len(a) + 1]))
    terms = domain.to_ints(a)
    for divisor, term in enumerate(terms, 1):
        if term % divisor:
            raise ZeroDivisionError(
                f"the integral divides {show(term)} by {divisor}, which has no inverse in the "
                "integers: pass a modulus"
            )
    return domain.from_ints([0, *(term // divisor for divisor, term in enumerate(terms, 1))])


def repeated(domain: Domain, value: int, count: int) -> Terms:
    return domain.add(domain.zeros(count), domain.terms(value))


def geometric(domain: Domain, ratio: int, count: int) -> Terms:
    """1, ratio, ratio^2, ..., `count` of them, by doubling."""
    out = domain.terms(1)[:count]
    while (done := len(out)) < count:
        out = domain.join(out, domain.scale(out[: count - done], pow(ratio, done, domain.mod)))
    return out


def reciprocals(domain: Domain, a: Terms, name: str = "a term") -> Terms:
    """1 / a[i], at the price of one inverse and three products each.

    If one has no inverse, the error is about the first. `name` may have a {} for its index.
    """
    with contextlib.suppress(ZeroDivisionError):
        return _reciprocals(domain, a)
    terms = enumerate(domain.to_ints(a))
    return domain.from_ints([domain.reciprocal(term, name.format(i)) for i, term in terms])


def _reciprocals(domain: Domain, a: Terms) -> Terms:
    if len(a) <= 1:
        return domain.from_ints([domain.reciprocal(x, "a term") for x in domain.to_ints(a)])
    half = (len(a) + 1) // 2
    low, high = a[:half], domain.join(a[half:], domain.terms(1)[: len(a) % 2])
    both = _reciprocals(domain, domain.times(low, high))
    return domain.join(domain.times(both, high), domain.times(both, low))[: len(a)]


def running_products(domain: Domain, a: Terms | Rows) -> Any:
    """a[0], a[0] * a[1], a[0] * a[1] * a[2], ..., in each row if there are rows."""
    width, columns = domain.width(a), domain.columns
    if width <= 1:
        return domain.join(a)
    odd = running_products(domain, domain.times(columns(a, 1, None, 2), columns(a, 0, -1, 2)))
    later_even = domain.times(columns(a, 2, None, 2), columns(odd, 0, (width - 1) // 2))
    return domain.interleave(domain.join(columns(a, 0, 1), later_even), odd)


def factorials(domain: Domain, count: int) -> Terms:
    """0!, 1!, ..., for count > 0."""
    memory.require(count * (24 + (domain.mod or 0).bit_length() // 8), "these factorials")
    return running_products(domain, domain.join(domain.terms(1), domain.counting(1, count)))


def over_factorials(domain: Domain, count: int) -> Terms:
    """1/0!, 1/1!, ..., for count > 0. From the last one down, each is a multiple of the next."""
    factors = domain.join(domain.terms(1), domain.counting(1, count)[::-1])
    multiples = running_products(domain, factors)[::-1]
    return domain.scale(multiples, domain.reciprocal(domain.term(multiples, 0), "a factorial"))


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


def require_units(domain: Domain, stop: int, purpose: str) -> None:
    """Raise unless 1..stop-1 all have inverses, which `stop` terms of something need."""
    culprit = first_non_unit(domain, stop)
    if culprit is not None:
        raise ZeroDivisionError(
            f"{purpose} to {stop} terms divides by {culprit}, which has no inverse modulo "
            f"{show(domain.mod or 0)}: ask for at most {culprit} terms, or use a larger prime"
        )


def index_reciprocals(domain: Domain, stop: int, purpose: str) -> Terms:
    """A table with 1 / i at each index 0 < i < stop."""

    def build() -> Terms:
        memory.require(stop * (domain.mod or 0).bit_length() // 8, "these fractions")
        require_units(domain, stop, purpose)
        return domain.join(domain.zeros(1), _reciprocals(domain, domain.counting(1, max(1, stop))))

    return domain.table("reciprocals", build, stop)
