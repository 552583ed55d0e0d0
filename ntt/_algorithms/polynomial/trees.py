"""Product trees. Each level is one batch, with a row for each node."""

from __future__ import annotations

import collections
from typing import Any, NamedTuple

from ntt._algorithms.series import growth, newton
from ntt._algorithms.series.terms import derivative, product_of_all, reciprocals
from ntt._core.rings.ring import Cyclic, Ring
from ntt._core.storage.storage import Rows, Terms


def _padded_to_even(ring: Ring, rows: Rows, filler: int) -> Rows:
    """An even number of rows: with the constant `filler` as one more, if need be."""
    if len(rows) % 2 == 0:
        return rows
    return ring.storage.join_rows(rows, ring.storage.cut(ring.terms(filler), 1))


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
    cyclic: Cyclic
    left: Any  # the transforms of every second node
    right: Any
    nodes: int  # not counting a filler


class PointTree:
    """The products of 1 - x_i * z over ever larger runs of one or more points x_i."""

    def __init__(self, ring: Ring, points: Terms, keep_levels: bool = True) -> None:
        self.ring = ring
        self.count = len(points)
        self._levels: list[_Level] = []
        one = ring.terms(1)
        storage = ring.storage
        ones = ring.add(storage.zeros(len(points)), one)
        rows = storage.cut(storage.interleave(ones, ring.negate(points)), 2)
        growth.require_product(ring, [rows])
        while (nodes := len(rows)) > 1:
            degree = 2 * (storage.width(rows) - 1)
            rows = _padded_to_even(ring, rows, filler=1)
            cyclic = ring.cyclic(degree, rows=len(rows) // 2)
            left, right = cyclic.transform(rows[::2]), cyclic.transform(rows[1::2])
            if keep_levels:
                self._levels.append(_Level(cyclic=cyclic, left=left, right=right, nodes=nodes))
            # The top term wraps onto the constant term, which is known to be 1.
            wrapped = cyclic.multiply(left, right, 0, degree)
            tops = ring.subtract(storage.flat(storage.columns(wrapped, 0, 1)), one)
            middle = storage.columns(wrapped, 1, None)
            rows = storage.join(storage.cut(ones[: len(tops)], 1), middle, storage.cut(tops, 1))
        self._size = storage.width(rows) - 1
        self._root = rows[0][: len(points) + 1]

    def vanishing(self) -> Terms:
        """The product of x - x_i."""
        return self._root[::-1]

    def evaluate(self, f: Terms) -> Terms:
        """The values of f, by the transposed algorithm, which divides only once.

        With R the reverse of the m terms of f, f(x_i) is term m - 1 of R / (1 - x_i * z). A node
        with s points keeps the s terms up to m - 1 of R over its product. Times a child's
        sibling, those give the terms that the child keeps.
        """
        ring = self.ring
        storage = ring.storage
        quotient = newton.divide(ring, f[::-1], self._root, len(f))
        highest = storage.resized(quotient[::-1], self._size)[::-1]
        rows = storage.cut(highest, self._size)
        for cyclic, left, right, nodes in reversed(self._levels):
            parents = cyclic.transform(rows)
            half = cyclic.length // 2
            children = (cyclic.multiply(parents, other, half, 2 * half) for other in (right, left))
            rows = storage.cut(storage.flat(storage.join(*children)), half)[:nodes]
        return storage.flat(rows)

    def interpolate(self, values: Terms) -> Terms:
        """Lagrange's formula: the numerator of sum(w_i / (1 - x_i * z)).

        Over a field, this is a ZeroDivisionError exactly if two points are the same.
        """
        ring = self.ring
        storage = ring.storage
        slopes = self.evaluate(derivative(ring, self.vanishing()))
        rows = storage.cut(ring.times(values, reciprocals(ring, slopes)), 1)
        for cyclic, left, right, _ in self._levels:
            rows = _padded_to_even(ring, rows, filler=0)
            rows = cyclic.dot([(rows[::2], right), (rows[1::2], left)], 0, cyclic.length)
        return storage.trimmed(rows[0][: self.count][::-1])
