"""Products and quotients under subset convolution. Every length is one power of two.

Two sets are disjoint if their sizes add up to that of their union. So each set gets a polynomial,
whose term r sums the values at its subsets of size r. Those polynomials multiply and divide set by
set, and differences over subsets lead back. Each is a column of a table.

The whole table would have log(n) times the size of the input. So the high bits of an index are
summed one at a time, depth first, and only a tile of low bits ever has all its rows.
"""

from __future__ import annotations

from collections.abc import Callable

from ntt._backend.interface import Butterfly
from ntt._base import cutoffs
from ntt._domains.counts import counts_beside
from ntt._domains.domain import Domain, Rows, Terms

_Combine = Callable[[Domain, Rows, Rows], list[Terms]]


def multiply(domain: Domain, a: Terms, b: Terms) -> Terms:
    return _Descent(domain, len(a), _product).run(a, b)


def divide(domain: Domain, a: Terms, b: Terms) -> Terms:
    """For a `b` whose value at the empty set is 1."""
    return _Descent(domain, len(a), _quotient).run(a, b)


class _Descent:
    """Below some high bits, row r of an operand has its sums over those subsets of r such bits."""

    def __init__(self, domain: Domain, length: int, combine: _Combine) -> None:
        self._domain, self._combine, self._ranks = domain, combine, length.bit_length()
        self._tile = tile = min(length, cutoffs.SUBSET_TILE)
        self._counts = counts = counts_beside(domain, self._ranks * tile)
        # In the flat table of a tile, each low bit of a set moves its term down by one row.
        places = counts.zeros(1)
        while len(places) < tile:
            places = counts.join(places, counts.add(places, counts.terms(tile + len(places))))
        rows = range((length // tile).bit_length())
        self._places = counts.join(*(counts.add(places, counts.terms(r * tile)) for r in rows))

    def run(self, a: Terms, b: Terms) -> Terms:
        domain = self._domain
        return self._result(domain.cut(a, len(a)), domain.cut(b, len(b)), 1)[0]

    def _result(self, x: Rows, y: Rows, rows: int) -> Rows:
        """That many rows, which is one more than the number of high bits that are summed."""
        domain, half = self._domain, self._domain.width(x) // 2
        if half < self._tile:
            return self._of_tile(x, y)
        without = self._result(domain.columns(x, 0, half), domain.columns(y, 0, half), rows + 1)
        either = self._result(self._summed(x), self._summed(y), rows + 1)
        return domain.join(without[:rows], domain.subtract(either[1:], without[1:]))

    def _summed(self, rows: Rows) -> Rows:
        """Over the highest bit. The sets that have it move down by one row."""
        domain, half = self._domain, self._domain.width(rows) // 2
        low, high = domain.columns(rows, 0, half), domain.columns(rows, half, None)
        between = [domain.add(low[1:], high[:-1])] if len(rows) > 1 else []
        return domain.pile(low[:1], *between, high[-1:])

    def _of_tile(self, x: Rows, y: Rows) -> Rows:
        domain = self._domain
        table = domain.stack(self._combine(domain, self._table(x), self._table(y)))
        spread = domain.flat(domain.butterflies(Butterfly.SUBSET_DIFFERENCE, table))
        return domain.cut(domain.take(spread, self._places, self._counts), self._tile)

    def _table(self, rows: Rows) -> Rows:
        domain, places = self._domain, self._places[: len(rows) * self._tile]
        spread = domain.put(domain.flat(rows), places, self._counts, self._ranks * self._tile)
        return domain.butterflies(Butterfly.SUBSET_SUM, domain.cut(spread, self._tile))


def _product(domain: Domain, x: Rows, y: Rows) -> list[Terms]:
    pending = domain.times(y, x[0])  # the rows from `rank` on
    finished = [pending[0]]
    for rank in range(1, len(x)):
        pending = domain.add(pending[1:], domain.times(y[:-rank], x[rank]))
        finished.append(pending[0])
    return finished


def _quotient(domain: Domain, x: Rows, y: Rows) -> list[Terms]:
    """Long division, as row 0 of `y` is all ones."""
    pending, finished = x, [x[0]]
    while len(pending) > 1:
        pending = domain.subtract(pending[1:], domain.times(y[1 : len(pending)], pending[0]))
        finished.append(pending[0])
    return finished
