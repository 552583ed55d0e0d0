"""Transforms modulo a prime below 2^30, up to five levels at a time as one product of matrices.

NumPy pays for every pass over an array and for every call, and a level of butterflies takes seven.
A product of matrices of doubles is one call, and is exact while all its sums are whole numbers
below 2^53, in whatever order they are added.

A transform of r * w terms reads them as a table of r rows. It transforms each column, multiplies
entry (k, j) by the *twiddle* root^(k * j), and leaves a transform of w terms to do in each row.
Between those stages, residues are *loose*: uint32 below four times the prime.
"""

from __future__ import annotations

import functools
import itertools
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from ntt._base import cache
from ntt._base.math.moduli import HALF_WORD
from ntt._base.math.prime_field import remainder
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array

# An entry of a matrix is below 2^29 in magnitude, and half a residue is below 2^16. So a sum over
# both halves of 2^5 residues is below 2^51.
MOST_LEVELS = 5
# Added to a double below 2^51 in magnitude, this rounds it to the low bits of the sum.
_TO_INTEGER = 1.5 * 2**52

_HALF_WEIGHTS = (1, 1 << 16) if sys.byteorder == "little" else (1 << 16, 1)
_TILE = 1 << 15  # terms that stay in cache together
_ONE_THREAD = 1 << 18  # for more products in one call, OpenBLAS starts threads of its own


class MatrixField:
    """Products modulo an odd `prime` below 2^30. `ButterflyField` documents the methods."""

    limit = HALF_WORD  # a stage reads any uint32

    def __init__(self, prime: int, generator: int, order: int) -> None:
        self.prime = prime
        self._generator = generator
        self._order = order

    def spectra(self, rows: Array, length: int) -> Array:
        data = np.zeros((len(rows), length), np.uint32)
        data[:, : rows.shape[1]] = rows
        for radix, width in _stages(length):
            self._stage(data.reshape(-1, 1, radix, width), self._twiddles(radix, width))
        return data

    def coefficients(self, pairs: list[tuple[Array, Array]], start: int, out: Array) -> None:
        data = self._sum_of_products(pairs)
        length = data.shape[1]
        # The same steps from the last to the first, with the same roots.
        stages = _stages(length)[::-1]
        for (radix, width), (rows, _) in zip(stages, stages[1:]):
            self._stage(data.reshape(-1, rows, radix, width), self._twiddles(rows, radix * width))
        # The length divides prime - 1, so this is its inverse.
        scale = np.array([(1 - self.prime) // length], np.int32)
        self._stage(data.reshape(-1, 1, *stages[-1]), scale)
        # That leaves the constant term, and then the others from the highest down.
        for part in _parts(data.shape):
            tile = data[part]
            for multiple in 2 * self.prime, self.prime:  # a difference that wraps is not the lesser
                np.minimum(tile, tile - np.uint32(multiple), out=tile)
        if start == 0:
            out[:, :1], out, start = data[:, :1], out[:, 1:], 1
        out[...] = data[:, ::-1][:, start - 1 : start - 1 + out.shape[1]]

    def _sum_of_products(self, pairs: list[tuple[Array, Array]]) -> Array:
        """A product of loose residues is at most (2^32 - 1)^2, which leaves room for a residue."""
        data = np.empty(max(x.shape for pair in pairs for x in pair), np.uint32)
        for rows, columns in _parts(data.shape):
            total: Any = None
            for pair in pairs:
                x, y = (z[rows if len(z) > 1 else slice(None), columns] for z in pair)
                product = np.multiply(x, y, dtype=np.uint64)
                total = remainder(product if total is None else product + total, self.prime)
            data[rows, columns] = total
        return data

    def _stage(self, data: Array, factors: Array) -> None:
        """In place: transform along the third of four axes, and multiply by centred factors.

        There is a factor for each place in the last three axes, or one for all.
        """
        matrix = self.stage_matrix(data.shape[2])
        if factors.size > 1:
            factors = factors.reshape(data.shape[1:])
        if data.size <= _TILE:
            store_product(column_sums(matrix, data), factors, self.prime, data)
            return
        count, height, radix, width = data.shape
        cuts = (
            _cuts(count, height * radix * width),
            _cuts(height, radix * width),
            _cuts(width, radix),
        )
        for members, rows, columns in itertools.product(*cuts):
            tile = data[members, rows, :, columns]
            own_factors = factors[rows, :, columns] if factors.size > 1 else factors
            store_product(column_sums(matrix, tile), own_factors, self.prime, tile)

    def stage_matrix(self, radix: int) -> Array:
        """Row k has the weights in value k of each half of each residue, in the order of memory."""

        def build() -> Array:
            roots = self._powers(radix, radix, radix)[:, :, None]
            weights = remainder(roots * _HALF_WEIGHTS, self.prime)
            return _centred(weights, self.prime).reshape(radix, -1).astype(np.float64)

        return cache.table(("matrix", self.prime, self._generator, radix), build)

    def _twiddles(self, radix: int, width: int) -> Array:
        def build() -> Array:
            return _centred(
                self._powers(radix * width, radix if width > 1 else 1, width), self.prime
            )

        return cache.table(("twiddles", self.prime, self._generator, radix, width), build)

    def _powers(self, order: int, rows: int, columns: int) -> Array:
        """root^(k * j) in row k and column j, for a root of that order. All are powers of two."""
        root = pow(self._generator, self._order // order, self.prime)
        table = np.ones((rows, columns), np.int64)
        step = np.array([[pow(root, k, self.prime)] for k in range(rows)], np.int64)
        done = 1
        while done < columns:
            table[:, done : 2 * done] = remainder(table[:, :done] * step, self.prime)
            step = step * step % self.prime
            done = 2 * done
        return table


def _centred(residues: Array, prime: int) -> Array:
    """The numbers of least magnitude with these residues."""
    narrow = residues.astype(np.int32)
    narrow -= (narrow > prime // 2) * np.int32(prime)
    return narrow


@functools.cache
def _stages(length: int) -> list[tuple[int, int]]:
    """The rows and the columns of the table in each. They share the levels evenly."""
    levels = length.bit_length() - 1
    count = ceil_div(levels, MOST_LEVELS)
    widths = [length >> levels * done // count for done in range(count + 1)]
    return [(wider // width, width) for wider, width in zip(widths, widths[1:])]


def _cuts(count: int, terms: int) -> list[slice]:
    """An axis in parts of about _TILE terms, if each of its places has that many."""
    step = max(1, _TILE // terms)
    return [slice(i, i + step) for i in range(0, count, step)]


def _parts(shape: tuple[int, ...]) -> Iterator[tuple[slice, slice]]:
    """The tiles of some rows. New memory for all of them at once would cost more than the work."""
    return itertools.product(_cuts(*shape), _cuts(shape[1], 1))


def column_sums(matrix: Array, tile: Array) -> Array:
    """The matrix times the halves of each column of loose residues."""
    radix, width = tile.shape[2:]
    step = _ONE_THREAD // matrix.size
    sums = np.empty(tile.shape)
    if width == 1:  # then the columns lie as the rows of one table
        beside = tile.reshape(-1, radix).view(np.uint16).astype(np.float64)
        rows = sums.reshape(-1, radix)
        turned = matrix.T.copy()
        for i in range(0, len(rows), step):
            np.matmul(beside[i : i + step], turned, out=rows[i : i + step])
        return sums
    pairs = tile.view(np.uint16).reshape(-1, radix, width, 2)
    halves = pairs.swapaxes(2, 3).astype(np.float64, order="C").reshape(-1, 2 * radix, width)
    tables = sums.reshape(-1, radix, width)
    for i in range(0, width, step):
        np.matmul(matrix, halves[:, :, i : i + step], out=tables[:, :, i : i + step])
    return sums


def store_product(sums: Array, factors: Array, prime: int, out: Array) -> None:
    """The loose residues of sums * factors. It overwrites the sums.

    A centred factor over the prime is below 1/2 in magnitude. So three roundings of 2^-52 move the
    quotient by less than 3/4, and making it whole by less than 1, in any rounding mode. Less 2, it
    leaves a remainder between 0 and 4p, which its low 32 bits tell.
    """
    quotients = sums * (factors * (1 / prime))
    quotients += _TO_INTEGER - 2
    sums += _TO_INTEGER
    products = sums.view(np.int64).astype(np.uint32)
    products *= factors.view(np.uint32)
    multiples = quotients.view(np.int64).astype(np.uint32)
    multiples *= np.uint32(prime)
    np.subtract(products, multiples, out=out)
