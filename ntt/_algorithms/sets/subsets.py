"""Products and quotients under subset convolution. Every length is one power of two.

Two sets are disjoint if their sizes add up to that of their union. So each set gets a polynomial,
whose term r sums the values at its subsets of size r. Those polynomials multiply and divide set by
set, and differences over subsets lead back. Each is a column of a table.

The whole table would have log(n) times the size of the input. So the high bits of an index are
summed one at a time, depth first, and only a tile of low bits ever has all its rows.
"""

from __future__ import annotations

from collections.abc import Callable

from ntt._base import cutoffs
from ntt._core.rings.counts import counts_beside
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Terms
from ntt._engines.interface import Butterfly

_Combine = Callable[[Ring, Rows, Rows], list[Terms]]


def multiply(ring: Ring, a: Terms, b: Terms) -> Terms:
    return _Descent(ring, len(a), _product).run(a, b)


def divide(ring: Ring, a: Terms, b: Terms) -> Terms:
    """a / b, for a `b` whose value at the empty set is 1."""
    return _Descent(ring, len(a), _quotient).run(a, b)


class _Descent:
    """Below some high bits, row r of an operand has its sums over those subsets of r such bits."""

    def __init__(self, ring: Ring, length: int, combine: _Combine) -> None:
        self._ring = ring
        self._combine = combine
        self._ranks = length.bit_length()
        self._tile = tile = min(length, cutoffs.SUBSET_TILE)
        counts = counts_beside(ring, self._ranks * tile)
        # In the flat table of a tile, each low bit of a set moves its term down by one row.
        places = counts.storage.zeros(1)
        while len(places) < tile:
            with_bit = counts.add(places, counts.terms(tile + len(places)))
            places = counts.storage.join(places, with_bit)
        rows = range((length // tile).bit_length())
        by_row = [counts.add(places, counts.terms(row * tile)) for row in rows]
        self._places = counts.lift(counts.storage.join(*by_row))

    def run(self, a: Terms, b: Terms) -> Terms:
        storage = self._ring.storage
        return self._result(storage.cut(a, len(a)), storage.cut(b, len(b)), 1)[0]

    def _result(self, x: Rows, y: Rows, rows: int) -> Rows:
        """The result in `rows` rows: one more than the number of high bits that are summed."""
        ring = self._ring
        storage = ring.storage
        half = storage.width(x) // 2
        if half < self._tile:
            return self._of_tile(x, y)
        without = self._result(storage.columns(x, 0, half), storage.columns(y, 0, half), rows + 1)
        either = self._result(self._summed(x), self._summed(y), rows + 1)
        return storage.join(without[:rows], ring.subtract(either[1:], without[1:]))

    def _summed(self, rows: Rows) -> Rows:
        """The sums over the highest bit. The sets that have it move down by one row."""
        ring = self._ring
        storage = ring.storage
        half = storage.width(rows) // 2
        low, high = storage.columns(rows, 0, half), storage.columns(rows, half, None)
        between = [ring.add(low[1:], high[:-1])] if len(rows) > 1 else []
        return storage.join_rows(low[:1], *between, high[-1:])

    def _of_tile(self, x: Rows, y: Rows) -> Rows:
        ring = self._ring
        storage = ring.storage
        table = storage.stack(self._combine(ring, self._table(x), self._table(y)))
        spread = storage.flat(ring.butterflies(Butterfly.SUBSET_DIFFERENCE, table))
        return storage.cut(storage.take(spread, self._places), self._tile)

    def _table(self, rows: Rows) -> Rows:
        ring = self._ring
        storage = ring.storage
        places = self._places[: len(rows) * self._tile]
        spread = storage.put(storage.flat(rows), places, self._ranks * self._tile)
        return ring.butterflies(Butterfly.SUBSET_SUM, storage.cut(spread, self._tile))


def _product(ring: Ring, x: Rows, y: Rows) -> list[Terms]:
    pending = ring.times(y, x[0])  # the rows from `rank` on
    finished = [pending[0]]
    for rank in range(1, len(x)):
        pending = ring.add(pending[1:], ring.times(y[:-rank], x[rank]))
        finished.append(pending[0])
    return finished


def _quotient(ring: Ring, x: Rows, y: Rows) -> list[Terms]:
    """Long division, as row 0 of `y` is all ones."""
    pending = x
    finished = [x[0]]
    while len(pending) > 1:
        pending = ring.subtract(pending[1:], ring.times(y[1 : len(pending)], pending[0]))
        finished.append(pending[0])
    return finished
