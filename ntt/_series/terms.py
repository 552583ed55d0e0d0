"""Operations that treat the terms one by one, or as running products."""

from __future__ import annotations

import contextlib
import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any

from ntt._base import cutoffs, memory
from ntt._base.arguments import show
from ntt._domains.domain import Domain, Rows, Terms
from ntt._domains.tiles import spans, tile_by_tile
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
    """1, ratio, ratio^2, ..., `count` of them: one tile by doubling, and then its multiples."""
    first, size = domain.terms(1)[:count], min(count, cutoffs.TERMWISE_TILE)
    while (done := len(first)) < size:
        first = domain.join(first, domain.scale(first[: size - done], pow(ratio, done, domain.mod)))
    if size == count:
        return first
    parts = (domain.scale(first[: j - i], pow(ratio, i, domain.mod)) for i, j in spans(0, count))
    return domain.collect(parts, count)


def reciprocals(domain: Domain, a: Terms, name: str = "a term") -> Terms:
    """1 / a[i], at the price of one inverse and three products each.

    If one has no inverse, the error is about the first. `name` may have a {} for its index.
    """
    with contextlib.suppress(ZeroDivisionError):
        return tile_by_tile(domain, functools.partial(_reciprocals, domain), a)
    terms = enumerate(domain.to_ints(a))
    return domain.from_ints([domain.reciprocal(term, name.format(i)) for i, term in terms])


def _reciprocals(domain: Domain, a: Terms) -> Terms:
    if len(a) <= (cutoffs.FEW_INVERSES if (domain.mod or 0) <= WORD else 1):
        return domain.from_ints([domain.reciprocal(x, "a term") for x in domain.to_ints(a)])
    half = (len(a) + 1) // 2
    low, high = a[:half], domain.join(a[half:], domain.terms(1)) if len(a) % 2 else a[half:]
    both = _reciprocals(domain, domain.times(low, high))
    return domain.join(domain.times(both, high), domain.times(both, low))[: len(a)]


def product_of_all(domain: Domain, a: Terms) -> Terms:
    """One term, from one or more."""
    while len(a) > 1:
        a = domain.join(a, domain.terms(1)) if len(a) % 2 else a
        a = domain.times(a[: len(a) // 2], a[len(a) // 2 :])
    return a


def running_products(domain: Domain, a: Terms) -> Terms:
    """a[0], a[0] * a[1], a[0] * a[1] * a[2], ..."""
    tiles = (a[i:j] for i, j in spans(0, len(a)))
    return domain.collect(_carried(domain, tiles), len(a))


def _carried(domain: Domain, tiles: Iterable[Terms]) -> Iterator[Terms]:
    """The running products of all the tiles together."""
    products = domain.terms(1)
    for tile in tiles:
        products = domain.times(products_by_pairs(domain, tile), products[-1:])
        yield products


def products_by_pairs(domain: Domain, a: Terms | Rows) -> Any:
    """The running products of terms, or of each row, from those of the products of neighbours."""
    width, columns = domain.width(a), domain.columns
    if width <= 1:
        return domain.join(a)
    odd = products_by_pairs(domain, domain.times(columns(a, 1, None, 2), columns(a, 0, -1, 2)))
    later_even = domain.times(columns(a, 2, None, 2), columns(odd, 0, (width - 1) // 2))
    return domain.interleave(domain.join(columns(a, 0, 1), later_even), odd)


def row_dots(domain: Domain, a: Rows, b: Rows) -> Terms:
    """For each row, the sum of the products of its terms, of which there is at least one."""
    totals = domain.zeros(len(a))
    for i, j in spans(0, domain.width(a)):
        products = domain.times(domain.columns(a, i, j), domain.columns(b, i, j))
        totals = domain.add(totals, domain.flat(domain.fold(products, 1)))
    return totals


def factorials(domain: Domain, count: int) -> Terms:
    """0!, 1!, ..., for count > 0."""
    memory.require(count * (8 + (domain.mod or 0).bit_length() // 8), "this table of factorials")
    factors = (domain.counting(i, j) for i, j in spans(1, count))
    return domain.collect(_carried(domain, itertools.chain([domain.terms(1)], factors)), count)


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
            f"{purpose} with {stop} terms divides by {culprit}, which has no inverse modulo "
            f"{show(domain.mod or 0)}: stay within {culprit} terms, or use a larger prime"
        )


def index_reciprocals(domain: Domain, stop: int, purpose: str) -> Terms:
    """A table with 1 / i at each index 0 < i < stop."""

    def build() -> Terms:
        memory.require(stop * (domain.mod or 0).bit_length() // 8, "this table of fractions")
        require_units(domain, stop, purpose)
        return domain.join(domain.zeros(1), reciprocals(domain, domain.counting(1, max(1, stop))))

    return domain.table("reciprocals", build, stop)
