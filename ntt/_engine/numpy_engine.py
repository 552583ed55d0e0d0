"""The engine that needs no compiler: NumPy arrays on the generic Cooley-Tukey."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ntt._base.cache import Array
from ntt._engine import numpy_bitwise
from ntt._engine.interface import WORD, Butterfly, Form, Layout, Operation
from ntt._engine.numpy_digits import NumpyDigits
from ntt._math import cooley_tukey
from ntt._math.moduli import two_power_root
from ntt._math.prime_field import WORD_LIMIT, PrimeField, near_product, remainder


def _subtract(a: Array, b: Array, mod: int) -> Array:
    difference: Array = a - b + (a < b) * np.uint64(mod % WORD)
    return difference


def _add(a: Array, b: Array, mod: int) -> Array:
    return _subtract(a, np.uint64(mod % WORD) - b, mod)


def _multiply(a: Array, b: Array, mod: int) -> Array:
    if mod < WORD_LIMIT:
        return remainder(near_product(a.view(np.int64), b.view(np.int64), mod), mod).view(np.uint64)
    product: Array = a * b if mod == WORD else a.astype(object) * b.astype(object) % mod
    return product.astype(np.uint64, copy=False)


def _row_sums(terms: Array, mod: int) -> Array:
    """Overwrites `terms`, by adding the upper half of each row to the lower until one is left."""
    while (half := terms.shape[1] // 2) > 0:
        terms[:, :half] = _add(terms[:, :half], terms[:, -half:], mod)
        terms = terms[:, :-half]
    return terms[:, 0]


class NumpyEngine(NumpyDigits):
    """`Engine` documents the methods."""

    name = "numpy"
    truncates = False
    builtin_bits = (40_000, 280_000)

    def empty(self, *shape: int) -> Array:
        return np.empty(shape, np.uint64)

    def read_list(self, items: list[Any] | tuple[Any, ...]) -> Array | None:
        if set(map(type, items)) <= {int, bool}:
            try:
                return np.fromiter(items, np.int64)
            except OverflowError:
                if min(items) >= 0 and max(items) < WORD:
                    return np.fromiter(items, np.uint64)
        return None

    def write_list(self, words: Array) -> list[int]:
        items: list[int] = words.tolist()
        return items

    def short_product(self, a: Any, b: Any, mod: Any) -> list[int] | None:
        return None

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

    def prefers_schoolbook(self, terms: int, products: int, mod: int, primes: int) -> bool:
        return products <= terms * primes * (2 if WORD_LIMIT <= mod < WORD else 10)

    def butterflies(self, kind: Butterfly, rows: Array, mod: int) -> Array:
        add, subtract = (functools.partial(combine, mod=mod) for combine in (_add, _subtract))
        return numpy_bitwise.butterflies(kind, rows, add, subtract)

    def euclid(self, rows: Array, floor: int, prime: int) -> bool:
        return False

    def longest_transform(self, mod: int) -> int:
        return two_power_root(mod)[1] if mod < WORD_LIMIT else 0

    def forward(self, prime: int, layout: Layout, rows: Array, form: Form) -> Array:
        if form == Form.SPECTRUM:
            return rows
        padded = np.zeros((len(rows), layout.length), np.int64)
        padded[:, : rows.shape[1]] = rows if form == Form.REDUCED else self.reduce(rows, prime)
        return cooley_tukey.forward(PrimeField(prime, *two_power_root(prime)), padded)

    def dot(
        self, prime: int, layout: Layout, operands: list[tuple[Array, Form]], start: int, out: Array
    ) -> None:
        field, products = PrimeField(prime, *two_power_root(prime)), []
        for first, second in zip(operands[::2], operands[1::2]):
            x = self.forward(prime, layout, *first)
            y = x if second[0] is first[0] else self.forward(prime, layout, *second)
            products.append(field.times(x, y))
        result = cooley_tukey.inverse(field, field.reduce(sum(products[1:], products[0])))
        window = result[:, start : start + out.shape[1]]
        out[...] = field.reduce(field.times(window, pow(layout.length, -1, prime)))

    def evaluate(self, values: Array, prime: int, root: int, scale: int) -> Array:
        return evaluate(values, prime, root, scale).astype(np.uint64)


def evaluate(values: Array, prime: int, root: int, scale: int) -> Array:
    """`Engine.evaluate` for a prime of any size, as int64 or Python ints."""
    outer, length, inner = values.shape
    field = PrimeField(prime, root, length)
    rows = values.transpose(0, 2, 1).reshape(-1, length).astype(field.dtype)
    rows = cooley_tukey.forward(field, rows)[:, cooley_tukey.bit_reversal(length)]
    if scale != 1:
        rows = field.reduce(field.times(rows, scale))
    return np.ascontiguousarray(rows.reshape(outer, inner, length).transpose(0, 2, 1))
