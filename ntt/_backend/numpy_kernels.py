"""The kernels in NumPy, on the generic Cooley-Tukey."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ntt._backend import bit_butterflies, numpy_crt
from ntt._backend.interface import Butterfly, Form, Layout, Operation
from ntt._base.types import Array
from ntt._math import cooley_tukey
from ntt._math.moduli import WORD
from ntt._math.prime_field import (
    NEAR_PRODUCT_LIMIT,
    PrimeField,
    near_product,
    reduced_sum,
    remainder,
)


def _subtract(a: Array, b: Array, mod: int) -> Array:
    difference: Array = a - b + (a < b) * np.uint64(mod % WORD)
    return difference


def _add(a: Array, b: Array, mod: int) -> Array:
    return _subtract(a, np.uint64(mod % WORD) - b, mod)


def _multiply(a: Array, b: Array, mod: int) -> Array:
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
        # Python loops over the outputs or over the terms of b, whichever are fewer.
        out, m, n = np.zeros((max(len(a), len(b)), stop - start), np.uint64), a.shape[1], b.shape[1]
        if stop - start < n:
            for k in range(start, stop):
                low, high = max(0, k - m + 1), min(n, k + 1)
                terms = _multiply(a[:, k - high + 1 : k - low + 1], b[:, low:high][:, ::-1], mod)
                out[:, k - start] = _row_sums(terms, mod)
            return out
        for j in range(n):
            low, high = max(start, j), min(stop, j + m)
            if low < high:
                part = out[:, low - start : high - start]
                part[...] = _add(part, _multiply(a[:, low - j : high - j], b[:, j, None], mod), mod)
        return out

    def butterflies(self, kind: Butterfly, rows: Array, mod: int) -> Array:
        add, subtract = (functools.partial(combine, mod=mod) for combine in (_add, _subtract))
        rows = rows.copy()
        for _ in range(rows.shape[1].bit_length() - 1):
            halves = bit_butterflies.step(kind, rows[:, ::2], rows[:, 1::2], add, subtract)
            rows = np.concatenate(halves, axis=1)
        return rows

    def euclid(self, rows: Array, floor: int, prime: int) -> Array | None:
        return None

    def field(self, prime: int, root: int, order: int, leaves: int) -> PrimeField:
        return PrimeField(prime, root, order)

    def forward(self, field: PrimeField, layout: Layout, rows: Array, form: Form) -> Array:
        if form == Form.SPECTRUM:
            return rows
        residues = rows if form == Form.REDUCED else self.reduce(rows, field.prime)
        padded = np.zeros((len(rows), layout.length), np.int64)
        padded[:, : rows.shape[1]] = residues
        return cooley_tukey.forward(field, padded)

    def dot(
        self, field: Any, layout: Layout, operands: list[tuple[Array, Form]], start: int, out: Array
    ) -> None:
        products = []
        for first, second in zip(operands[::2], operands[1::2]):
            x = self.forward(field, layout, *first)
            y = x if second[0] is first[0] else self.forward(field, layout, *second)
            products.append(field.times(x, y))
        result = cooley_tukey.inverse(field, reduced_sum(products, field.prime))
        window = result[:, start : start + out.shape[1]]
        out[...] = field.reduce(field.times(window, pow(layout.length, -1, field.prime)))

    def evaluate(self, field: PrimeField, values: Array, scale: int) -> Array:
        return field.evaluate(values, scale).astype(np.uint64)

    def crt_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        return numpy_crt.modulo(residues, primes, mod)

    def crt_signed(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        return numpy_crt.signed(residues, primes, np.int64)

    def crt_carry(
        self, residues: list[Array], primes: tuple[int, ...], base: int, addend: Array | None
    ) -> Array:
        numbers = numpy_crt.unsigned(residues, primes).ravel()
        if addend is not None:
            numbers += addend.ravel().astype(object)
        digits, carry = [], 0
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
            column[:], numbers = numbers % target, numbers // target
        return out
