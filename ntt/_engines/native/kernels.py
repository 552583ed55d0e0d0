"""The kernels of _cpp/ntt.h. This side allocates the arrays and keeps the tables of roots.

That header writes a modulus or a base of 2^64 as 0, which `% WORD` does here.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ntt._base import cache
from ntt._base.math.moduli import WORD, garner_weights
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._engines.interface import Butterfly, Form, Layout, Operation

if TYPE_CHECKING:
    import ntt._native as _native

_UINT64 = np.dtype(np.uint64)
_Field = tuple[int, Array]  # a prime and its table of roots


@functools.cache
def _crt_constants(primes: tuple[int, ...]) -> Array:
    return np.array([*primes, *itertools.chain(*garner_weights(primes))], _UINT64)


def _adjacent(rows: Array) -> Array:
    return rows if rows.strides[-1] == 8 else np.ascontiguousarray(rows)


def single_words(rows: Array) -> Array | None:
    """The numbers of `crt_words` as int64, if they all fit."""
    signs = rows[:, :1] >> 63
    fit = np.array_equal(rows[:, 1:2], signs) and (rows[:, 2:] == signs).all()
    return np.ascontiguousarray(rows[:, 0]) if fit else None


class NativeKernels:
    """`Kernels` documents the methods."""

    def __init__(self, name: str, compiled: _native.Engine, allocate: Callable[[int], Any]) -> None:
        self._name = name
        self._compiled = compiled
        self._allocate = allocate

    def empty(self, *shape: int) -> Array:
        return np.ndarray(shape, _UINT64, self._allocate(8 * math.prod(shape)))

    def extremes(self, words: Array) -> tuple[int, int]:
        signed = words.dtype.kind == "i"
        return self._compiled.extremes(workers(), np.ascontiguousarray(words), signed)

    def reduce(self, words: Array, mod: int) -> Array:
        out = self.empty(*words.shape)
        signed = words.dtype.kind == "i"
        self._compiled.reduce(workers(), np.ascontiguousarray(words), signed, mod % WORD, out)
        return out

    def elementwise(self, operation: Operation, a: Array, b: Array, mod: int) -> Array:
        out = self.empty(*a.shape)
        self._compiled.elementwise(
            workers(), operation, _adjacent(a), _adjacent(b), mod % WORD, out
        )
        return out

    def schoolbook(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array:
        out = self.empty(max(len(a), len(b)), stop - start)
        self._compiled.schoolbook(workers(), _adjacent(a), _adjacent(b), mod % WORD, start, out)
        return out

    def butterflies(self, kind: Butterfly, rows: Array, mod: int) -> Array:
        out = self.empty(*rows.shape)
        self._compiled.butterflies(workers(), kind, _adjacent(rows), mod % WORD, out)
        return out

    def euclid(self, rows: Array, floor: int, prime: int) -> Array | None:
        self._compiled.euclid(floor, prime, rows)
        return rows

    def recur(self, terms: Array, taps: Array, ratios: Array | None, mod: int) -> Array:
        self._compiled.recur(taps, ratios, mod % WORD, terms)
        return terms

    def field(self, prime: int, root: int, order: int, leaves: int) -> _Field:
        count = max(min(leaves, order) // 2, 1)
        word_bytes = self._compiled.lanes(prime)[0]
        words = count * word_bytes // 4  # each root comes with its quotient

        def build() -> Array:
            table = np.empty(words, _UINT64)
            self._compiled.fill_roots(pow(root, order // (2 * count), prime), (prime, table))
            return table

        return prime, cache.table((self._name, prime, root), build, words)

    def forward(self, field: _Field, layout: Layout, rows: Array, form: Form) -> Array:
        word_bytes = self._compiled.lanes(field[0])[0]
        out = self.empty(len(rows), layout.kept * word_bytes // 8)
        self._compiled.forward(workers(), field, layout, _adjacent(rows), form, out)
        return out

    def dot(
        self, field: Any, layout: Layout, operands: list[tuple[Array, Form]], start: int, out: Array
    ) -> None:
        adjacent: list[tuple[Array, int]] = []
        for rows, form in operands:
            adjacent.append((_adjacent(rows), form))
        self._compiled.dot(workers(), field, layout, adjacent, start, out)

    def dot_spectra(
        self, field: _Field, sums: list[list[Array]], length: int, leads: Array, by_lane: bool
    ) -> Array | None:
        word_bytes = self._compiled.lanes(field[0])[0]
        counts = [max(map(len, spectra)) for spectra in sums]
        out = self.empty(sum(counts), length * word_bytes // 8)
        by_row = leads.reshape(len(out), -1) if len(leads) > 1 else None
        for spectra, count, end in zip(sums, counts, itertools.accumulate(counts)):
            operands: list[tuple[Array, int]] = [(each, Form.SPECTRUM) for each in spectra]
            rows = out[end - count : end]
            own = leads if by_row is None else by_row[end - count : end].ravel()
            self._compiled.dot_spectra(workers(), field, operands, own, by_lane, rows)
        return out

    def evaluate(
        self, field: _Field, values: Array, scale: int, ratios: Array | None = None
    ) -> Array | None:
        out = self.empty(*values.shape)
        self._compiled.evaluate(workers(), field, values, scale, ratios, out)
        return out

    def crt_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        out = residues[0]
        self._compiled.crt_modulo(workers(), residues, _crt_constants(primes), mod % WORD, out)
        return out

    def crt_signed(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        out = residues[0]
        self._compiled.crt_signed(workers(), residues, _crt_constants(primes), 1, out)
        return out.view(np.int64)

    def crt_words(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        """As `crt_signed`, for any numbers: a row of two's complement for each, a word a prime."""
        out = self.empty(residues[0].size, len(primes))
        self._compiled.crt_signed(workers(), residues, _crt_constants(primes), len(primes), out)
        return out.view(np.int64)

    def crt_carry(
        self, residues: list[Array], primes: tuple[int, ...], base: int, addend: Array | None
    ) -> Array:
        out = residues[0]
        constants = _crt_constants(primes)
        self._compiled.crt_carry(workers(), residues, constants, addend, base % WORD, out)
        return out

    def rebase(self, rows: Array, source: int, target: int, count: int) -> Array:
        out = self.empty(len(rows), count)
        self._compiled.rebase(workers(), rows, source % WORD, target % WORD, out)
        return out
