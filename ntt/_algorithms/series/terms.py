"""Operations that treat the terms one by one, or as running products."""

from __future__ import annotations

import contextlib
import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any

from ntt._algorithms.series import growth
from ntt._base import cutoffs
from ntt._base.arguments import show
from ntt._base.math.moduli import WORD
from ntt._core.rings.integers import IntegerRing, is_integers
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Scalar, Terms
from ntt._core.storage.tiles import spans, tile_by_tile


def derivative(ring: Ring, a: Terms) -> Terms:
    return ring.times(a[1:], ring.counting(1, max(1, len(a))))


def integral(ring: Ring, a: Terms) -> Terms:
    """The integral whose constant term is 0. Over the integers, every quotient has to be whole."""
    if is_integers(ring):
        return _whole_integral(ring, a)
    over_index = index_reciprocals(ring, len(a) + 1, "an integral")
    return ring.storage.join(ring.terms(0), ring.times(a, over_index[1 : len(a) + 1]))


def _whole_integral(integers: IntegerRing, a: Terms) -> Terms:
    quotients = [0]
    for divisor, term in enumerate(integers.storage.to_list(a), 1):
        quotient, rest = divmod(term, divisor)
        if rest:
            raise ZeroDivisionError(
                f"the integral divides {show(term)} by {divisor}, which has no inverse in the "
                "integers: pass a modulus or ntt.QQ"
            )
        quotients.append(quotient)
    return integers.storage.from_list(quotients)


def repeated(ring: Ring, value: Scalar, count: int) -> Terms:
    return ring.add(ring.storage.zeros(count), ring.terms(value))


def geometric(ring: Ring, ratio: Scalar, count: int) -> Terms:
    """1, ratio, ratio^2, ..., `count` of them: one tile by doubling, and then its multiples."""
    first = ring.terms(1)[:count]
    size = min(count, cutoffs.TERMWISE_TILE)
    while (done := len(first)) < size:
        later = ring.scale(first[: size - done], ring.scalar_power(ratio, done))
        first = ring.storage.join(first, later)
    if size == count:
        return first
    parts = (ring.scale(first[: j - i], ring.scalar_power(ratio, i)) for i, j in spans(0, count))
    return ring.storage.collect(parts, count)


def reciprocals(ring: Ring, a: Terms, name: str = "a term") -> Terms:
    """1 / a[i], at the price of one inverse and three products each.

    If one has no inverse, the error is about the first. `name` may have a {} for its index.
    """
    with contextlib.suppress(ZeroDivisionError):
        return tile_by_tile(ring.storage, functools.partial(_reciprocals, ring), a)
    terms = enumerate(ring.storage.to_list(a))
    return ring.from_scalars([ring.reciprocal(term, name.format(i)) for i, term in terms])


def _reciprocals(ring: Ring, a: Terms) -> Terms:
    storage = ring.storage
    few = cutoffs.FEW_INVERSES if 0 < ring.characteristic <= WORD else 1
    if len(a) <= few or ring.most_bits is None:  # where elements grow, their product is dearer
        return ring.from_scalars([ring.reciprocal(x, "a term") for x in storage.to_list(a)])
    half = (len(a) + 1) // 2
    low, high = a[:half], a[half:]
    if len(a) % 2:
        high = storage.join(high, ring.terms(1))
    both = _reciprocals(ring, ring.times(low, high))
    return storage.join(ring.times(both, high), ring.times(both, low))[: len(a)]


def product_of_all(ring: Ring, a: Terms) -> Terms:
    """The product of one or more terms, as one term."""
    while len(a) > 1:
        if len(a) % 2:
            a = ring.storage.join(a, ring.terms(1))
        a = ring.times(a[: len(a) // 2], a[len(a) // 2 :])
    return a


def running_products(ring: Ring, a: Terms) -> Terms:
    """a[0], a[0] * a[1], a[0] * a[1] * a[2], ..."""
    tiles = (a[i:j] for i, j in spans(0, len(a)))
    return ring.storage.collect(_carried(ring, tiles), len(a))


def _carried(ring: Ring, tiles: Iterable[Terms]) -> Iterator[Terms]:
    """The running products of all the tiles together."""
    products = ring.terms(1)
    for tile in tiles:
        products = ring.times(products_by_pairs(ring, tile), products[-1:])
        yield products


def products_by_pairs(ring: Ring, a: Terms | Rows) -> Any:
    """The running products of terms, or of each row, from those of the products of neighbours."""
    storage = ring.storage
    width = storage.width(a)
    columns = storage.columns
    if width <= 1:
        return storage.join(a)
    odd = products_by_pairs(ring, ring.times(columns(a, 1, None, 2), columns(a, 0, -1, 2)))
    later_even = ring.times(columns(a, 2, None, 2), columns(odd, 0, (width - 1) // 2))
    return storage.interleave(storage.join(columns(a, 0, 1), later_even), odd)


def row_dots(ring: Ring, a: Rows, b: Rows) -> Terms:
    """For each row, the sum of the products of its terms, of which there is at least one."""
    storage = ring.storage
    totals = storage.zeros(len(a))
    for i, j in spans(0, storage.width(a)):
        products = ring.times(storage.columns(a, i, j), storage.columns(b, i, j))
        totals = ring.add(totals, storage.flat(ring.fold(products, 1)))
    return totals


def factorials(ring: Ring, count: int) -> Terms:
    """0!, 1!, ..., for count > 0."""
    growth.require_factorials(ring, count)
    factors = (ring.counting(i, j) for i, j in spans(1, count))
    tiles = itertools.chain([ring.terms(1)], factors)
    return ring.storage.collect(_carried(ring, tiles), count)


def first_non_unit(ring: Ring, stop: int) -> int | None:
    """The least of 2..stop-1 that has no inverse, if any."""
    characteristic = ring.characteristic
    if not characteristic:
        return None if stop <= 2 or ring.is_field else 2
    limit = stop if characteristic >= stop * stop else math.isqrt(characteristic) + 1
    # For a word, testing for a prime takes as long as some hundred trial divisions.
    if limit < 256 or characteristic > WORD or not ring.is_field:
        for trial in range(2, limit):
            if characteristic % trial == 0:
                return trial
    return characteristic if 1 < characteristic < stop else None


def require_units(ring: Ring, stop: int, purpose: str) -> None:
    """Raise unless 1..stop-1 all have inverses, which `stop` terms of something need."""
    culprit = first_non_unit(ring, stop)
    if culprit is not None:
        raise ZeroDivisionError(
            f"{purpose} with {stop} terms divides by {culprit}, which has no inverse modulo "
            f"{show(ring.characteristic)}: stay within {culprit} terms, or use a larger prime"
        )


def index_reciprocals(ring: Ring, stop: int, purpose: str) -> Terms:
    """A table with 1 / i at each index 0 < i < stop."""

    def build() -> Terms:
        growth.require_table(ring, stop)
        require_units(ring, stop, purpose)
        inverses = reciprocals(ring, ring.counting(1, max(1, stop)))
        return ring.storage.join(ring.storage.zeros(1), inverses)

    return ring.table("reciprocals", build, stop)
