"""Product trees. Each level is one batch, with a row for each node."""

from __future__ import annotations

import collections
from typing import Any, NamedTuple

from ntt._algorithms.series import growth, newton
from ntt._algorithms.series.terms import derivative, product_of_all, reciprocals, repeated
from ntt._base.math.sizes import ceil_div
from ntt._core.rings.ring import Cyclic, Pairs, Ring
from ntt._core.storage.storage import Rows, Terms

_ROUND_BITS = 5  # so that filling a tree up adds at most an eighth to its points


def product(ring: Ring, factors: list[Rows]) -> Terms:
    """The product of all the rows of some batches, shortest first.

    A level has the degrees of one bit length, so padding at most doubles a row. Its factors pair up
    into those of the next level, which an odd one out joins as it is.
    """
    by_level = collections.defaultdict(list)
    storage = ring.storage
    for rows in factors:
        by_level[(storage.width(rows) - 1).bit_length()].append(rows)
    batches = {level: storage.join_rows(*members) for level, members in by_level.items()}
    growth.require_product(ring, list(batches.values()))
    constants = product_of_all(ring, storage.flat(batches.pop(0, ring.terms(1))))
    if not batches:
        return storage.trimmed(constants)
    level = min(batches)
    rows = batches.pop(level)
    while batches or len(rows) > 1:
        rows = _paired(ring, rows)
        level = level + 1
        if level in batches:
            rows = storage.join_rows(rows, batches.pop(level))
    return storage.trimmed(ring.times(rows[0], constants))


def _paired(ring: Ring, rows: Rows) -> Rows:
    if len(rows) < 2:
        return rows
    even = len(rows) - len(rows) % 2
    storage = ring.storage
    products = storage.trimmed(ring.multiply(rows[:even:2], rows[1:even:2]))
    if not storage.width(products):  # zero divisors made them all zero
        products = storage.resized(products, 1)
    return storage.join_rows(rows[even:], products) if even < len(rows) else products


class _Level(NamedTuple):
    """Node i is the sibling of node i + pairs. Their products are the nodes of the next level."""

    cyclic: Cyclic
    nodes: Any  # their transforms, with a power of x as one more if their number is odd
    pairs: int

    def halves(self, transforms: Any) -> tuple[Any, Any]:
        rows = self.cyclic.rows
        return rows(transforms, 0, self.pairs), rows(transforms, self.pairs, 2 * self.pairs)


class PointTree:
    """The products of x - x_i over ever larger sets of one or more points x_i.

    Points at 0 fill it up. For n points, a level takes two transforms of n terms to build, two to
    evaluate, and two more to interpolate, as in Bernstein's scaled remainder trees with doubling.
    Each takes three where spectra cannot be resized.
    """

    def __init__(self, ring: Ring, points: Terms, keep_levels: bool = True) -> None:
        storage = ring.storage
        self.ring = ring
        self.count = len(points)
        self._levels: list[_Level] = []
        # With a round number of points, the nodes of the lower levels fill whole vectors.
        step = 2 << max(0, len(points).bit_length() - _ROUND_BITS)
        self._leaves = count = ceil_div(len(points), step) * step
        constants = storage.resized(ring.negate(points), count)
        factors = storage.cut(storage.interleave(constants, repeated(ring, 1, count)), 2)
        growth.require_product(ring, [factors])
        cyclic = self._cyclic(1, count)
        nodes = cyclic.transform(factors)
        while count > 1:
            count = ceil_div(count, 2)
            level = _Level(cyclic=cyclic, nodes=nodes, pairs=count)
            if keep_levels:
                self._levels.append(level)
            cyclic = self._cyclic(cyclic.length, count)
            nodes = self._parents(level, [level.halves(nodes)], 1, cyclic)
        self._top = cyclic
        self._size = cyclic.length // 2
        self._root = nodes[0][self._size - self.count :]

    def _cyclic(self, degree: int, nodes: int) -> Cyclic:
        """For the products of such nodes. The root has none, and stays as its terms."""
        if nodes == 1:
            return Cyclic(self.ring, 2 * degree)
        return self.ring.batch_cyclic(2 * degree, rows=ceil_div(nodes, 2))

    def _parents(self, level: _Level, pairs: Pairs, lead: int, above: Cyclic) -> Any:
        """The sums for the next level, with their highest term alone as one more, if need be."""
        sums = [pairs]
        leads = self.ring.terms(lead)
        if level.pairs % 2 and level.pairs > 1:
            storage = self.ring.storage
            degree = level.cyclic.length // 2
            monomial = storage.resized(leads, degree + 1, shift=degree)
            filler = level.cyclic.transform(storage.cut(monomial, degree + 1))
            sums.append([(filler, filler)])
        return level.cyclic.doubled(sums, leads, above)

    def vanishing(self) -> Terms:
        """The product of x - x_i."""
        return self._root

    def evaluate(self, f: Terms) -> Terms:
        """The values of f, by the transposed algorithm, which divides only once.

        A node P with s points keeps the terms x^-s..x^-1 of f / P, which for one point is f(x_i).
        Times a child's sibling, those give the terms that the child keeps.
        """
        ring = self.ring
        storage = ring.storage
        quotient = newton.divide(ring, f[::-1], self._root[::-1], len(f))
        fractions = storage.cut(storage.resized(quotient[::-1], self._size), self._size)
        cyclics = [Cyclic(ring, 1), *(level.cyclic for level in self._levels)]
        kept = cyclics.pop().transform(fractions)
        for level in reversed(self._levels):
            parents = level.cyclic.rows(kept, 0, level.pairs)
            left, right = level.halves(level.nodes)
            kept = level.cyclic.upper_halves([[(parents, right)], [(parents, left)]], cyclics.pop())
        return storage.flat(kept)[: self.count]

    def interpolate(self, values: Terms) -> Terms:
        """Lagrange's formula: the numerator of sum(w_i / (x - x_i)).

        Over a field, this is a ZeroDivisionError exactly if two points are the same.
        """
        ring = self.ring
        storage = ring.storage
        slopes = self.evaluate(derivative(ring, self.vanishing()))
        weights = storage.resized(ring.times(values, reciprocals(ring, slopes)), self._leaves)
        cyclics = [*(level.cyclic for level in self._levels), self._top]
        sums = cyclics[0].transform(storage.cut(weights, 1))
        for level, above in zip(self._levels, cyclics[1:]):
            left, right = level.halves(level.nodes)
            left_sums, right_sums = level.halves(sums)
            sums = self._parents(level, [(left_sums, right), (right_sums, left)], 0, above)
        return storage.trimmed(sums[0][self._size - self.count :])
