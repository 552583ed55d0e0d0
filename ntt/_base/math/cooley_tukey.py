"""The Cooley-Tukey transform, once, over any ring that has roots of unity.

A polynomial modulo x^2h - r^2 splits into its remainders modulo x^h - r and x^h + r. From the
halves A and B of its coefficients these are A + r*B and A - r*B: the butterfly. Node j of the
resulting tree splits by the root r[j] into nodes 2j and 2j + 1, where

    r[0] = 1,    r[2j]^2 = r[j],    r[2j + 1]^2 = -r[j],

which makes r the powers of one root of unity, in bit-reversed order. Node 0 is x^n - 1 and node 1
is x^n + 1. The leaves are the polynomial's values at the roots of that node, in bit-reversed order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from ntt._base.types import Array

# Levels run in passes of at most this many, on tiles of about _TILE entries that stay in cache.
LEVELS_PER_PASS = 7
_TILE = 1 << 15


class RootedRing(Protocol):
    """Elements are array entries that add and subtract with + and -, unreduced."""

    def roots(self, count: int, inverse: bool) -> Array:
        """At least `count` entries of r, or of their inverses. `count` is a power of two."""

    def times(self, values: Array, roots: Array) -> Array:
        """A new array of the products with entries of `roots`, which broadcast."""

    def reduce(self, values: Array) -> Array:
        """Small representatives. Called after each pass."""


def forward(ring: RootedRing, coefficients: Array, node: int = 0) -> Array:
    """Transform each row of a two-dimensional array. The length is a power of two."""

    def butterfly(low: Array, high: Array, roots: Array) -> None:
        product = ring.times(high, roots)
        np.subtract(low, product, out=high)
        low += product

    return _transform(ring, coefficients, node, butterfly, backwards=False)


def inverse(ring: RootedRing, values: Array, node: int = 0) -> Array:
    """Undo `forward`, except that the result is too large by a factor of the length."""

    def butterfly(low: Array, high: Array, roots: Array) -> None:
        difference = low - high
        low += high
        high[...] = ring.times(difference, roots)

    return _transform(ring, values, node, butterfly, backwards=True)


def bit_reversal(length: int) -> Array:
    """The permutation between natural and bit-reversed order, which is its own inverse."""
    order = np.zeros(1, np.intp)
    while len(order) < length:
        order = np.concatenate([2 * order, 2 * order + 1])
    return order


def _transform(
    ring: RootedRing,
    rows: Array,
    node: int,
    butterfly: Callable[[Array, Array, Array], None],
    backwards: bool,
) -> Array:
    data = np.array(rows, order="C")
    length = data.shape[1]
    if length == 1 or data.size == 0:
        return data
    table = ring.roots((node + 1) * length // 2, backwards)
    direction = -1 if backwards else 1
    for done, levels in _passes(length)[::direction]:
        # One group for each node after `done` levels; these levels only mix along its middle axis.
        groups = data.reshape(len(data) << done, 1 << levels, -1)
        for first, view in _tiles(groups):
            tile = view.transpose(1, 0, 2).copy()
            nodes = (node << done) + np.arange(first, first + len(view)) % (1 << done)
            for level in range(levels)[::direction]:
                pairs = tile.reshape(1 << level, 2, -1, *tile.shape[1:])
                roots = table[(nodes << level) + np.arange(1 << level)[:, None]]
                butterfly(pairs[:, 0], pairs[:, 1], roots[:, None, :, None])
            view[...] = ring.reduce(tile).transpose(1, 0, 2)
    return data


def _passes(length: int) -> list[tuple[int, int]]:
    """(levels done before, levels in it) for each pass. Only the first may be short."""
    ends = range(length.bit_length() - 1, 0, -LEVELS_PER_PASS)[::-1]
    return [(start, end - start) for start, end in zip([0, *ends], ends)]


def _tiles(groups: Array) -> Iterator[tuple[int, Array]]:
    """(first group, view) for each tile: several whole groups, or some columns of one."""
    count, height, width = groups.shape
    columns = min(width, _TILE // height)
    step = _TILE // (height * columns)
    for first in range(0, count, step):
        for column in range(0, width, columns):
            yield first, groups[first : first + step, :, column : column + columns]
