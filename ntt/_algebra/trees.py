"""Product trees. Each level is one batch, with a row for each node."""

from __future__ import annotations

import collections
from typing import NamedTuple

import numpy as np

from ntt._algebra import growth, newton
from ntt._algebra.terms import derivative, reciprocals, trimmed
from ntt._base.cache import Array
from ntt._core.cyclic import Cyclic
from ntt._core.plan import Operand
from ntt._core.ring import Ring


def _even(ring: Ring, rows: Array, filler: int) -> Array:
    """An even number of rows: with the constant `filler` as one more, if need be."""
    if len(rows) % 2 == 0:
        return rows
    return np.concatenate([rows, ring.resized(ring.array(filler), rows.shape[1])[None]])


def product(ring: Ring, factors: list[Array]) -> Array:
    """The product of non-zero polynomials, shortest first.

    A level has the degrees of one bit length, so padding at most doubles a row. Its factors pair up
    into those of the next level, which an odd one out joins as it is.
    """
    by_level = collections.defaultdict(list)
    for factor in factors:
        by_level[(len(factor) - 1).bit_length()].append(factor)
    batches = {level: _stacked(ring, members) for level, members in by_level.items()}
    growth.require_product(ring, list(batches.values()))
    constants = batches.pop(0, ring.array(1)[None])
    while len(constants) > 1:
        constants = _even(ring, constants, 1)
        constants = ring.times(constants[::2].ravel(), constants[1::2].ravel())[:, None]
    rows, level = constants[:0], 1
    while batches or len(rows) > 1:
        rows = _paired(ring, _joined(ring, rows, batches.pop(level, rows[:0])))
        level += 1
    return trimmed(ring.times(rows[0], constants[0]) if len(rows) else constants[0])


def _stacked(ring: Ring, members: list[Array]) -> Array:
    lengths = np.fromiter(map(len, members), np.intp)
    rows = ring.zeros(len(members), int(lengths.max()))
    rows[np.arange(rows.shape[1]) < lengths[:, None]] = np.concatenate(members)
    return rows


def _joined(ring: Ring, first: Array, second: Array) -> Array:
    width = max(first.shape[1], second.shape[1])
    return np.concatenate([ring.resized(first, width), ring.resized(second, width)])


def _paired(ring: Ring, rows: Array) -> Array:
    if len(rows) < 2:
        return rows
    even = len(rows) - len(rows) % 2
    products = trimmed(ring.multiply(rows[:even:2], rows[1:even:2]))
    return _joined(ring, rows[even:], products)


class _Level(NamedTuple):
    cyclic: Cyclic
    left: Operand
    right: Operand
    nodes: int  # not counting a filler


class PointTree:
    """The products of 1 - x_i * z over ever larger runs of one or more points x_i."""

    def __init__(self, ring: Ring, points: Array, keep_levels: bool = True) -> None:
        self.ring, self.count = ring, len(points)
        self._levels: list[_Level] = []
        one = ring.array(1)
        rows = np.stack([np.repeat(one, len(points)), ring.negate(points)], axis=1)
        growth.require_product(ring, [rows])
        while (nodes := len(rows)) > 1:
            rows, degree = _even(ring, rows, 1), 2 * (rows.shape[1] - 1)
            cyclic = Cyclic(ring, degree)
            left, right = cyclic.transform(rows[::2]), cyclic.transform(rows[1::2])
            if keep_levels:
                self._levels.append(_Level(cyclic, left, right, nodes))
            # The top term wraps onto the constant term, which is known to be 1.
            wrapped = cyclic.multiply(left, right, 0, degree)
            rows = np.empty((len(wrapped), degree + 1), ring.dtype)
            rows[:, :-1], rows[:, -1] = wrapped, ring.subtract(wrapped[:, 0], one)
            rows[:, 0] = one
        self._size, self._root = rows.shape[1] - 1, rows[0, : len(points) + 1]

    def vanishing(self) -> Array:
        """The product of x - x_i."""
        return self._root[::-1]

    def evaluate(self, f: Array) -> Array:
        """The values of f, by the transposed algorithm, which divides only once.

        With R the reverse of the m terms of f, f(x_i) is term m - 1 of R / (1 - x_i * z). A node
        with s points keeps the s terms up to m - 1 of R over its product. Times a child's
        sibling, those give the terms that the child keeps.
        """
        ring = self.ring
        quotient = newton.divide(ring, f[::-1], self._root, len(f))
        rows = ring.resized(quotient[::-1], self._size)[None, ::-1]
        for cyclic, left, right, nodes in reversed(self._levels):
            parents, half = cyclic.transform(rows), cyclic.length // 2
            halves = [cyclic.multiply(parents, other, half, 2 * half) for other in (right, left)]
            rows = np.stack(halves, axis=1).reshape(-1, half)[:nodes]
        return rows[:, 0]

    def interpolate(self, values: Array) -> Array:
        """Lagrange's formula for distinct points: the numerator of sum(w_i / (1 - x_i * z))."""
        ring = self.ring
        slopes = self.evaluate(derivative(ring, self.vanishing()))
        rows = ring.times(values, reciprocals(ring, slopes))[:, None]
        for cyclic, left, right, _ in self._levels:
            rows = _even(ring, rows, 0)
            rows = cyclic.dot([rows[::2], right, rows[1::2], left], 0, cyclic.length)
        return trimmed(rows[0, : self.count][::-1])
