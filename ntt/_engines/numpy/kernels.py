"""The kernels in NumPy."""

from __future__ import annotations

import functools
import itertools
from typing import Any

import numpy as np

from ntt._base.math import cooley_tukey
from ntt._base.math.moduli import HALF_WORD, INT64_LIMIT, NARROW_LIMIT, WORD
from ntt._base.math.prime_field import (
    NEAR_PRODUCT_LIMIT,
    PrimeField,
    near_product,
    reduced_sum,
    remainder,
)
from ntt._base.types import Array
from ntt._engines import bit_butterflies
from ntt._engines.interface import Butterfly, Form, Layout, Operation
from ntt._engines.numpy import crt, short
from ntt._engines.numpy.matrices import MatrixField

_Field = tuple[int, int, int]  # a prime, a root of unity and its order
_TILE = 1 << 15  # words that stay in cache together


def _subtract(a: Array, b: Array, mod: int) -> Array:
    difference: Array = a - b
    if mod > INT64_LIMIT:
        difference += (a < b) * np.uint64(mod % WORD)
        return difference
    # A difference that wraps is at least 2^63, and so never the lesser.
    return np.minimum(difference, difference + np.uint64(mod), out=difference)


def _add(a: Array, b: Array, mod: int) -> Array:
    return _subtract(a, np.uint64(mod % WORD) - b, mod)


def _multiply(a: Array, b: Array, mod: int) -> Array:
    if mod <= HALF_WORD:
        return remainder(a * b, mod)
    if mod < NEAR_PRODUCT_LIMIT:
        return remainder(near_product(a.view(np.int64), b.view(np.int64), mod), mod).view(np.uint64)
    product: Array = a * b if mod == WORD else a.astype(object) * b.astype(object) % mod
    return product.astype(np.uint64, copy=False)


def _row_sums(terms: Array, mod: int) -> Array:
    """Overwrites `terms`, by adding the upper half of each row to the lower until one is left."""
    while (half := terms.shape[1] // 2) > 0:
        terms[:, :half] = _add(terms[:, :half], terms[:, -half:], mod)
        terms = terms[:, :-half]
    return terms[:, 0]


def _across_bits(kind: Butterfly, rows: Array, add: Any, subtract: Any) -> Array:
    """First the bits within each tile, and then the others, a few columns at a time."""
    tiles = rows.reshape(-1, min(rows.shape[1], _TILE), 1).copy()
    step = _TILE // tiles.shape[1]
    for i in range(0, len(tiles), step):
        tiles[i : i + step] = _across_middle(kind, tiles[i : i + step], add, subtract)
    tables = tiles.reshape(len(rows), -1, tiles.shape[1])
    if tables.shape[1] > 1:
        step = max(256, _TILE // tables.shape[1])
        for table, i in itertools.product(tables[:, None], range(0, _TILE, step)):
            part = table[:, :, i : i + step]
            part[...] = _across_middle(kind, part, add, subtract)
    return tiles.reshape(rows.shape)


def _across_middle(kind: Butterfly, box: Array, add: Any, subtract: Any) -> Array:
    for _ in range(box.shape[1].bit_length() - 1):
        halves = bit_butterflies.step(kind, box[:, ::2], box[:, 1::2], add, subtract)
        box = np.concatenate(halves, axis=1)
    return box


class ButterflyField(PrimeField):
    """Products modulo any prime below 2^50, on the generic Cooley-Tukey."""

    @property
    def limit(self) -> int:
        return self.prime

    def spectra(self, rows: Array, length: int) -> Array:
        """The transform of each row of numbers in [0, limit), which only `coefficients` reads."""
        padded = np.zeros((len(rows), length), np.int64)
        padded[:, : rows.shape[1]] = rows
        return cooley_tukey.forward(self, padded)

    def coefficients(self, pairs: list[tuple[Array, Array]], start: int, out: Array) -> None:
        """Fill `out` with residues of the sum of the products of pairs of spectra, from `start`."""
        total = reduced_sum((self.times(x, y) for x, y in pairs), self.prime)
        window = cooley_tukey.inverse(self, total)[:, start : start + out.shape[1]]
        out[...] = self.reduce(self.times(window, pow(total.shape[1], -1, self.prime)))


def _for_products(field: _Field) -> MatrixField | ButterflyField:
    return MatrixField(*field) if field[0] < NARROW_LIMIT else ButterflyField(*field)


class NumpyKernels:
    """`Kernels` documents the methods."""

    def empty(self, *shape: int) -> Array:
        return np.empty(shape, np.uint64)

    def extremes(self, words: Array) -> tuple[int, int]:
        return int(words.min()), int(words.max())

    def reduce(self, words: Array, mod: int) -> Array:
        unsigned = words.view(np.uint64)
        if mod == WORD:
            return unsigned
        if words.dtype == np.int64 and mod < WORD // 2:
            return remainder(words, mod).view(np.uint64)  # right even if the multiple wraps
        # A negative word reads as 2^64 too much.
        return _subtract(unsigned % np.uint64(mod), (words < 0) * np.uint64(WORD % mod), mod)

    def elementwise(self, operation: Operation, a: Array, b: Array, mod: int) -> Array:
        return (_add, _subtract, _multiply)[operation](a, b, mod)

    def schoolbook(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array:
        if len(a) == len(b) == 1 and short.takes(mod, b.shape[1]):
            return short.window(a[0], b[0], mod, start, stop)[None]
        # Python loops over the outputs or over the terms of b, whichever are fewer.
        out = np.zeros((max(len(a), len(b)), stop - start), np.uint64)
        m = a.shape[1]
        n = b.shape[1]
        if stop - start < n:
            for k in range(start, stop):
                low = max(0, k - m + 1)
                high = min(n, k + 1)
                terms = _multiply(a[:, k - high + 1 : k - low + 1], b[:, low:high][:, ::-1], mod)
                out[:, k - start] = _row_sums(terms, mod)
            return out
        for j in range(n):
            low = max(start, j)
            high = min(stop, j + m)
            if low < high:
                part = out[:, low - start : high - start]
                part[...] = _add(part, _multiply(a[:, low - j : high - j], b[:, j, None], mod), mod)
        return out

    def butterflies(self, kind: Butterfly, rows: Array, mod: int) -> Array:
        if mod * rows.shape[1] < INT64_LIMIT:
            # Each result sums some of its row, with signs. That fits int64, and is reduced once.
            return self.reduce(_across_bits(kind, rows.view(np.int64), np.add, np.subtract), mod)
        add, subtract = (functools.partial(combine, mod=mod) for combine in (_add, _subtract))
        return _across_bits(kind, rows, add, subtract)

    def euclid(self, rows: Array, floor: int, prime: int) -> Array | None:
        return None

    def recur(self, terms: Array, taps: Array, ratios: Array | None, mod: int) -> Array | None:
        return None

    def field(self, prime: int, root: int, order: int, leaves: int) -> _Field:
        return prime, root, order

    def forward(self, field: _Field, layout: Layout, rows: Array, form: Form) -> Array:
        if form == Form.SPECTRUM:
            return rows
        arithmetic = _for_products(field)
        fits = form == Form.REDUCED or int(rows.view(np.uint64).max(initial=0)) < arithmetic.limit
        return arithmetic.spectra(rows if fits else self.reduce(rows, field[0]), layout.length)

    def dot(
        self, field: Any, layout: Layout, operands: list[tuple[Array, Form]], start: int, out: Array
    ) -> None:
        pairs = []
        for first, second in zip(operands[::2], operands[1::2]):
            x = self.forward(field, layout, *first)
            pairs.append((x, x if second[0] is first[0] else self.forward(field, layout, *second)))
        _for_products(field).coefficients(pairs, start, out)

    def dot_spectra(
        self, field: _Field, sums: list[list[Array]], length: int, leads: Array, by_lane: bool
    ) -> Array | None:
        return None

    def evaluate(
        self, field: _Field, values: Array, scale: int, ratios: Array | None = None
    ) -> Array | None:
        if ratios is not None:  # a kept table of their powers is cheaper here
            return None
        return PrimeField(*field).evaluate(values, scale).astype(np.uint64)

    def crt_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        return crt.modulo(residues, primes, mod)

    def crt_signed(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        return crt.signed(residues, primes, np.int64)

    def crt_carry(
        self, residues: list[Array], primes: tuple[int, ...], base: int, addend: Array | None
    ) -> Array:
        numbers = crt.unsigned(residues, primes).ravel()
        if addend is not None:
            numbers += addend.ravel().astype(object)
        digits = []
        carry = 0
        for number in numbers.tolist():
            carry, digit = divmod(carry + number, base)
            digits.append(digit)
        return np.array(digits, np.uint64).reshape(residues[0].shape)

    def rebase(self, rows: Array, source: int, target: int, count: int) -> Array:
        numbers = np.zeros(len(rows), object)
        for column in rows.T[::-1]:
            numbers = numbers * source + column.astype(object)
        out = np.empty((len(rows), count), np.uint64)
        for column in out.T:
            column[:] = numbers % target
            numbers = numbers // target
        return out
