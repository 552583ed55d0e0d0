"""Products and quotients under subset convolution. Every length is one power of two.

Two sets are disjoint if their sizes add up to that of their union. So a function of sets becomes
a table, whose row r has its sums over the subsets of size r. Each column of that is a series in
the size, and those series multiply and divide column by column.
"""

from __future__ import annotations

from collections.abc import Callable

from ntt._backend.interface import Butterfly
from ntt._base import cutoffs
from ntt._domains.counts import counts_beside
from ntt._domains.domain import Domain, Rows, Terms

_Combine = Callable[[Domain, Rows, Rows], list[Terms]]


class Subsets:
    """One operand, with its table made once for any number of products or quotients."""

    def __init__(self, domain: Domain, operand: Terms) -> None:
        self._domain, self._length = domain, len(operand)
        self._ranks = self._length.bit_length()
        self._counts = counts = counts_beside(domain, self._ranks * self._length)
        self._places = counts.zeros(1)  # of each set in a flat table
        while (half := len(self._places)) < self._length:
            with_one_more = counts.add(self._places, counts.terms(self._length + half))
            self._places = counts.join(self._places, with_one_more)
        self._table = self._ranked(operand)

    def times(self, a: Terms) -> Terms:
        """The operand times `a`."""
        return self._unranked(self._combined(a, _product))

    def into(self, a: Terms) -> Terms:
        """`a` over the operand, whose value at the empty set is 1."""
        return self._unranked(self._combined(a, _quotient))

    def _ranked(self, a: Terms) -> Rows:
        spread = self._domain.put(a, self._places, self._counts, self._ranks * self._length)
        return self._domain.butterflies(
            Butterfly.SUBSET_SUM, self._domain.cut(spread, self._length)
        )

    def _unranked(self, table: Rows) -> Terms:
        spread = self._domain.flat(self._domain.butterflies(Butterfly.SUBSET_DIFFERENCE, table))
        return self._domain.take(spread, self._places, self._counts)

    def _combined(self, a: Terms, combine: _Combine) -> Rows:
        domain, table, size = self._domain, self._ranked(a), cutoffs.SUBSET_TILE
        tiles = []
        for first in range(0, self._length, size):
            x, y = (domain.columns(rows, first, first + size) for rows in (table, self._table))
            tiles.append(domain.stack(combine(domain, x, y)))
        del table, x
        return domain.join(*tiles)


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
