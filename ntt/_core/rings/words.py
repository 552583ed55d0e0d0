"""Residues modulo a number up to 2^64, one machine word each."""

from __future__ import annotations

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.sizes import product_terms
from ntt._base.types import Array
from ntt._core.exact import from_raw, residues_of_words, to_raw, word_extremes
from ntt._core.product.prepare import prepare_modular
from ntt._core.product.requests import SHORTEST
from ntt._core.product.run import execute
from ntt._core.rings.arrays import ArrayIntegers
from ntt._core.rings.ring import Cyclic, Tap
from ntt._core.rings.side_by_side import SideBySide
from ntt._core.rings.spectral import Spectral
from ntt._engines import raw
from ntt._engines.interface import Butterfly, Operation


class WordRing(ArrayIntegers):
    """`Ring` and `ArrayRing` document the methods."""

    mod: int
    has_fixed_size = True

    def scalar(self, value: int) -> int:
        return value % self.mod

    def reduce(self, exact: Array) -> Array:
        if exact.dtype.kind == "V":
            exact = self._congruent(exact)
        if exact.dtype == object:
            return (exact % self.mod).astype(np.uint64)
        return residues_of_words(self.engine, exact, self.mod)

    def _congruent(self, numbers: Array) -> Array:
        """An exact array with the residues of a raw one: of words, if the engine can make them."""
        if self.engine.machine.multiword and numbers.itemsize > 8:
            residues = self.engine.multiword.reduce(numbers, self.mod, signed=False)
            numbers = to_raw(residues, raw.dtype_for(64))
        return from_raw(self.engine, numbers)

    def operand(self, exact: Array) -> Array:
        return exact if exact.dtype == np.int64 else self.reduce(exact)

    def greatest(self, a: Array) -> int:
        return word_extremes(self.engine, a)[1]

    def add(self, a: Array, b: Array) -> Array:
        return self.engine.kernels.elementwise(Operation.ADD, a, b, self.mod)

    def subtract(self, a: Array, b: Array) -> Array:
        return self.engine.kernels.elementwise(Operation.SUBTRACT, a, b, self.mod)

    def times(self, a: Array, b: Array) -> Array:
        return self.engine.kernels.elementwise(Operation.MULTIPLY, a, b, self.mod)

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return execute(self.engine, *prepare_modular(self.engine, a, b, self.mod, start, stop, way))

    def multiply(self, a: Array, b: Array, start: int = 0, stop: int | None = None) -> Array:
        if a.ndim == b.ndim == 1:
            if stop is None:
                stop = product_terms(len(a), len(b))
            short = self.engine.conversions.short_window(a, b, self.mod, start, stop)
            if short is not None:
                return short
        return super().multiply(a, b, start, stop)

    def butterflies(self, kind: Butterfly, a: Array) -> Array:
        rows = self.engine.kernels.butterflies(kind, np.atleast_2d(a), self.mod)
        return rows.reshape(a.shape)

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        length = values.shape[1]
        if length > cutoffs.LONGEST_COLUMN:
            return None
        field = self.engine.kernels.field(self.mod, root, length, length)
        return self.engine.kernels.evaluate(field, values, scale, ratios)

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True, pairs: int = 2) -> Cyclic:
        if 2 * terms > SHORTEST:
            return Spectral(self, terms, rows, wraps, pairs)
        return Cyclic(self, terms)

    def batch_cyclic(self, terms: int, rows: int, pairs: int = 2) -> Cyclic:
        machine = self.engine.machine
        lanes = machine.leaf_terms(self.mod)
        fits = SHORTEST <= terms * lanes <= machine.longest_transform(self.mod)
        if fits and lanes > 1 and rows % lanes == 0:
            cyclic = SideBySide(self, terms, rows, lanes)
            if cyclic.groups.is_resizable():
                return cyclic
        return self.cyclic(terms, rows, pairs=pairs)

    def euclid_steps(self, rows: Array, floor: int) -> Array | None:
        return self.engine.kernels.euclid(rows, floor, self.mod)

    def few_terms(self, a: Array, most: int) -> dict[int, int] | None:
        if np.count_nonzero(a[: 8 * most]) > most or np.count_nonzero(a) > most:
            return None
        return {i: a.item(i) for i in np.flatnonzero(a).tolist()}

    def recur(self, start: Array, taps: list[Tap], n: int, ratios: Array | None) -> Array | None:
        rows = [(lag, fixed % self.mod, varying % self.mod) for lag, fixed, varying in taps]
        fields = np.array(rows, np.uint64).reshape(-1, 3).T.copy()
        terms = self.storage.zeros(n)
        terms[: len(start)] = start
        return self.engine.kernels.recur(terms, fields, ratios, self.mod)
