"""The product of many matrices of polynomials in their order, by a tree."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ntt._algorithms.matrices.pairs import multiply
from ntt._algorithms.series import growth
from ntt._base.math.cooley_tukey import bit_reversal
from ntt._base.math.sizes import power_of_two_at_least, power_of_two_below
from ntt._base.types import Array
from ntt._core.rings.arrays import ArrayRing
from ntt._core.rings.ring import Cyclic


def product(ring: ArrayRing, runs: list[Array]) -> Array:
    """Each run is one matrix or several square ones, along its first axis. None is empty."""
    if len(runs) == 1:
        return _of_run(ring, _trimmed(ring, runs[0]))
    half = len(runs) // 2
    return _times(ring, product(ring, runs[:half]), product(ring, runs[half:]))


def _trimmed(ring: ArrayRing, matrices: Array) -> Array:
    """Without the highest terms that are zero in every entry, but with one term."""
    width = ring.storage.width(ring.storage.trimmed(matrices.reshape(-1, matrices.shape[-1])))
    return matrices[..., : width or 1]


def _times(ring: ArrayRing, a: Array, b: Array) -> Array:
    return _trimmed(ring, multiply(ring, a, b, a.shape[-1] + b.shape[-1] - 1))


def _of_run(ring: ArrayRing, matrices: Array) -> Array:
    count, size, _, terms = matrices.shape
    if count == 1:
        return np.asarray(matrices[0])
    if count & (count - 1):
        most = power_of_two_below(count)
        return _times(ring, _of_run(ring, matrices[:most]), _of_run(ring, matrices[most:]))
    if ring.has_fixed_size and terms > 1 and count > size:
        growth.require_table(ring, 16 * matrices.size, "this product")
        return _by_doubling(ring, matrices)
    inputs = [matrices.ravel()]
    forecast = growth.Forecast(ring, count, inputs, terms=size * size * (count * (terms - 1) + 1))
    forecast.try_shorter(lambda fewer: _of_run(ring, matrices[:fewer]).ravel())
    while len(matrices) > 1:
        matrices = _times(ring, matrices[::2], matrices[1::2])
    return np.asarray(matrices[0])


def _by_doubling(ring: ArrayRing, matrices: Array) -> Array:
    """For a power of two of them. Each level keeps its spectra, as that of a `PointTree` does.

    The nodes are in bit-reversed order, so node i is the left sibling of node i + pairs. A level
    has the rows of one entry after those of the last. `leads` are the terms of the full degree.
    """
    count, size, _, terms = matrices.shape
    degree = power_of_two_at_least(terms - 1)
    by_entry = np.moveaxis(matrices, 0, 2).take(bit_reversal(count), axis=2)
    leads = ring.storage.resized(by_entry, degree + 1)[..., degree]
    cyclic = _cyclic(ring, degree, count, size)
    nodes = cyclic.transform(by_entry.reshape(-1, terms))
    while count > 1:
        pairs = count // 2
        halves = [cyclic.rows(nodes, i, i + pairs) for i in range(0, size * size * count, pairs)]
        left, right = halves[::2], halves[1::2]
        sums = [
            list(zip(left[i * size : (i + 1) * size], right[j::size]))
            for i, j in np.ndindex(size, size)
        ]
        leads = _of_constants(ring, leads[..., :pairs], leads[..., pairs:])
        above = _cyclic(ring, cyclic.length, pairs, size)
        nodes = cyclic.doubled(sums, leads.ravel(), above)
        cyclic = above
        count = pairs
    root: Array = nodes.reshape(size, size, -1)
    return _trimmed(ring, root)


def _cyclic(ring: ArrayRing, degree: int, nodes: int, size: int) -> Cyclic:
    """For the products of such nodes. The root has none, and stays as its terms."""
    if nodes == 1:
        return Cyclic(ring, 2 * degree)
    return ring.batch_cyclic(2 * degree, rows=nodes // 2, pairs=size)


def _of_constants(ring: ArrayRing, a: Array, b: Array) -> Any:
    """The product of a[:, :, i] and b[:, :, i], for each i."""

    def outer(k: int) -> Any:
        x, y = np.broadcast_arrays(a[:, k, None], b[None, k])
        return ring.times(x.flatten(), y.flatten())

    return functools.reduce(ring.add, map(outer, range(len(a)))).reshape(a.shape)
