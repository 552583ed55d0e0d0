"""The engines written in C++. This side allocates the arrays and keeps the tables of roots."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np

import ntt._native as _native
from ntt._base import cache, memory
from ntt._base.cache import Array
from ntt._base.workers import workers
from ntt._engine.interface import DECIMAL_DIGITS, WORD, Butterfly, Engine, Form, Layout, Operation
from ntt._math.moduli import garner_weights, two_power_root

memory.releasers.append(_native.empty_arena)
_INT64, _UINT64 = np.dtype(np.int64), np.dtype(np.uint64)
_FIT_INT64 = frozenset(map(np.dtype, ["i1", "i2", "i4", "i8", "u1", "u2", "u4"]))


def native_engines() -> dict[str, Engine]:
    """Those that this CPU can run, fastest first."""
    return {name: NativeEngine(name, kernels) for name, kernels in _native.usable_kernels().items()}


@functools.cache
def _garner(primes: tuple[int, ...]) -> tuple[int, ...]:
    return sum(garner_weights(primes), ())


def _adjacent(rows: Array) -> Array:
    return rows if rows.strides[-1] == 8 else np.ascontiguousarray(rows)


def _is_short_array(values: Any) -> bool:
    return (
        type(values) is np.ndarray
        and values.ndim == 1
        and len(values) <= _native.SHORT_TERMS
        and values.dtype in _FIT_INT64
        and values.flags.aligned
    )


class NativeEngine:
    """The kernels of one instruction set. `Engine` documents the methods."""

    truncates = True

    def __init__(self, name: str, kernels: _native.Kernels) -> None:
        self.name, self._kernels = name, kernels
        self._vectorised = name != "portable"
        # Measured by tests/benchmarks: cutoffs.
        self.builtin_bits = (360, 7200) if self._vectorised else (1500, 10000)

    def empty(self, *shape: int) -> Array:
        block: Any = _native.Block(8 * math.prod(shape))
        return np.ndarray(shape, _UINT64, block)

    def read_list(self, items: list[Any] | tuple[Any, ...]) -> Array | None:
        words = self.empty(len(items))
        dtype = _native.read_list(items, words)
        return words.view(dtype) if dtype else None

    def write_list(self, words: Array) -> list[int]:
        return _native.write_list(np.ascontiguousarray(words), words.dtype.kind == "i")

    def short_product(self, a: Any, b: Any, mod: Any) -> list[int] | Array | None:
        if type(a) is list:
            return self._kernels.short_lists(a, b, mod)
        if not (_is_short_array(a) and _is_short_array(b)):
            return None
        x, y = np.ascontiguousarray(a, _INT64), np.ascontiguousarray(b, _INT64)
        data = self._kernels.short_arrays(x, y, mod)
        return None if data is None else np.frombuffer(data, _INT64)

    def extremes(self, words: Array) -> tuple[int, int]:
        return self._kernels.extremes(
            workers(), np.ascontiguousarray(words), words.dtype.kind == "i"
        )

    def reduce(self, words: Array, mod: int) -> Array:
        out, signed = self.empty(*words.shape), words.dtype.kind == "i"
        self._kernels.reduce(workers(), np.ascontiguousarray(words), signed, mod % WORD, out)
        return out

    def elementwise(self, operation: Operation, a: Array, b: Array, mod: int) -> Array:
        out = self.empty(*a.shape)
        self._kernels.elementwise(workers(), operation, _adjacent(a), _adjacent(b), mod % WORD, out)
        return out

    def schoolbook(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array:
        out = self.empty(max(len(a), len(b)), stop - start)
        self._kernels.schoolbook(workers(), _adjacent(a), _adjacent(b), mod % WORD, start, out)
        return out

    def prefers_schoolbook(self, terms: int, products: int, mod: int, primes: int) -> bool:
        # In nanoseconds (tests/benchmarks: cutoffs). Only products of half words are vectorised.
        each = 0.1 if self._vectorised and (mod <= 1 << 32 or mod == WORD) else 1.0
        return products * each < primes * (5000 + terms * (1.5 if self._vectorised else 12))

    def butterflies(self, kind: Butterfly, rows: Array, mod: int) -> Array:
        out = self.empty(*rows.shape)
        self._kernels.butterflies(workers(), kind, _adjacent(rows), mod % WORD, out)
        return out

    def euclid(self, rows: Array, floor: int, prime: int) -> bool:
        self._kernels.euclid(rows, floor, prime)
        return True

    def longest_transform(self, mod: int) -> int:
        # One scalar transform of 64-bit words is slower than three vectorised ones and the CRT.
        if mod >= (1 << 50 if self._vectorised else WORD):
            return 0
        return two_power_root(mod)[1] * self._kernels.lanes(mod)[1]

    def forward(self, prime: int, layout: Layout, rows: Array, form: Form) -> Array:
        out = self.empty(len(rows), layout.kept * self._kernels.lanes(prime)[0] // 8)
        roots = self._product_roots(prime, layout)
        self._kernels.forward(workers(), prime, roots, layout, _adjacent(rows), form, out)
        return out

    def dot(
        self, prime: int, layout: Layout, operands: list[tuple[Array, Form]], start: int, out: Array
    ) -> None:
        roots = self._product_roots(prime, layout)
        adjacent: list[tuple[Array, int]] = [(_adjacent(rows), form) for rows, form in operands]
        self._kernels.dot(workers(), prime, roots, layout, adjacent, start, out)

    def evaluate(self, values: Array, prime: int, root: int, scale: int) -> Array:
        out, length = self.empty(*values.shape), values.shape[1]
        roots = self._roots(prime, root, length, length)
        self._kernels.evaluate(workers(), prime, roots, values, scale, out)
        return out

    def crt_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        out = residues[0]
        self._kernels.crt_modulo(workers(), residues, primes, _garner(primes), mod % WORD, out)
        return out

    def crt_signed(self, residues: list[Array], primes: tuple[int, ...], small: bool) -> Array:
        shape, words = residues[0].shape, 1 if small else len(primes)
        out = residues[0] if words == 1 else self.empty(residues[0].size, words)
        self._kernels.crt_signed(workers(), residues, primes, _garner(primes), words, out)
        out = out.view(np.int64)
        if words == 1:
            return out
        if np.array_equal(out[:, 1], out[:, 0] >> 63) and (out[:, 2:] == out[:, 1:2]).all():
            return np.ascontiguousarray(out[:, 0]).reshape(shape)
        return np.fromiter(_native.ints_from_rows(out), object, len(out)).reshape(shape)

    def crt_carry(
        self, residues: list[Array], primes: tuple[int, ...], base: int, addend: Array
    ) -> Array:
        out, garner = residues[0], _garner(primes)
        self._kernels.crt_carry(workers(), residues, primes, garner, addend, base % WORD, out)
        return out

    def rebase(self, rows: Array, source: int, target: int, count: int) -> Array:
        out = self.empty(len(rows), count)
        self._kernels.rebase(workers(), rows, source % WORD, target % WORD, out)
        return out

    def split_int(self, number: int, bits: int, count: int) -> Array:
        out = self.empty(count)
        _native.split_int(workers(), number, bits, out)
        return out

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        return _native.join_int(workers(), digits, bits, negative)

    def pack(self, values: list[int], bits: int) -> int:
        slot = -(-bits // _native.DIGIT_BITS)
        return _native.pack_ints(values, slot, self.empty(len(values) * slot // 2 + 1))

    def unpack(self, number: int, bits: int, count: int) -> list[int]:
        return _native.unpack_ints(number, -(-bits // _native.DIGIT_BITS), count)

    def read_limbs(self, digits: bytes) -> Array:
        out = self.empty(-(-len(digits) // DECIMAL_DIGITS))
        _native.read_limbs(workers(), digits, out)
        return out

    def write_limbs(self, limbs: Array) -> str:
        return _native.write_limbs(workers(), limbs)

    def _product_roots(self, prime: int, layout: Layout) -> Array:
        leaves = layout.length // self._kernels.lanes(prime)[1]
        return self._roots(prime, *two_power_root(prime), leaves)

    def _roots(self, prime: int, generator: int, order: int, leaves: int) -> Array:
        """The table for a tree with that many leaves, from a root of unity of that order."""
        count, word_bytes = max(leaves // 2, 1), self._kernels.lanes(prime)[0]
        words = count * word_bytes // 4  # each root comes with its quotient

        def build() -> Array:
            table = np.empty(words, np.uint64)
            self._kernels.fill_roots(prime, pow(generator, order // (2 * count), prime), table)
            return table

        return cache.table((self.name, prime, generator), build, words)
