"""Residues modulo a number up to 2^64, one machine word each."""

from __future__ import annotations

import io
import math
from collections.abc import Hashable, Sequence

import numpy as np

from ntt._backend import engines, raw
from ntt._backend.exact import residues_of_words
from ntt._backend.interface import Butterfly, Operation
from ntt._base import cutoffs, memory
from ntt._base.types import Array
from ntt._domains.arrays import ArrayDomain
from ntt._domains.cyclic import Cyclic
from ntt._domains.spectral import Spectral
from ntt._math.sizes import product_terms
from ntt._product.prepare import prepare_modular
from ntt._product.requests import SHORTEST
from ntt._product.run import execute

_KEPT_WORDS = 8192  # the arena keeps no smaller block


class WordDomain(ArrayDomain):
    """`Domain` and `ArrayDomain` document the methods."""

    mod: int
    dtype = np.dtype(np.uint64)

    def scalar(self, value: int) -> int:
        return value % self.mod

    def term(self, a: Array, index: int) -> int:
        return int(a[index])

    def frozen(self, a: Array) -> Hashable:
        return a.tobytes()

    def reduce(self, exact: Array) -> Array:
        if exact.dtype.kind == "V":
            exact = raw.congruent(exact, self.mod)
        if exact.dtype == object:
            return (exact % self.mod).astype(self.dtype)
        return residues_of_words(exact, self.mod)

    def factor(self, exact: Array) -> Array:
        return exact if exact.dtype == np.int64 else self.reduce(exact)

    def _empty(self, *shape: int) -> Array:
        return engines.current().kernels.empty(*shape)  # kept pages cost less than new ones

    def _chained(self, members: Sequence[Array]) -> Array:
        if len(members) <= len(members[0]):
            return super()._chained(members)
        stream = io.BytesIO()  # which takes half the time for each of many short arrays
        stream.writelines(map(np.ndarray.tobytes, members))
        return np.frombuffer(stream.getbuffer(), self.dtype)

    def join(self, *parts: Array) -> Array:
        first = parts[0]
        if first.size < _KEPT_WORDS:
            return np.concatenate(parts, axis=-1)
        out = self._empty(*first.shape[:-1], sum(part.shape[-1] for part in parts))
        return np.concatenate(parts, axis=-1, out=out)

    def zeros(self, *shape: int) -> Array:
        memory.require(8 * math.prod(shape), "the result")
        out = self._empty(*shape)
        out.fill(0)
        return out

    def add(self, a: Array, b: Array) -> Array:
        return engines.current().kernels.elementwise(Operation.ADD, a, b, self.mod)

    def subtract(self, a: Array, b: Array) -> Array:
        return engines.current().kernels.elementwise(Operation.SUBTRACT, a, b, self.mod)

    def times(self, a: Array, b: Array) -> Array:
        return engines.current().kernels.elementwise(Operation.MULTIPLY, a, b, self.mod)

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return execute(*prepare_modular(a, b, self.mod, start, stop, way))

    def multiply(self, a: Array, b: Array, start: int = 0, stop: int | None = None) -> Array:
        if a.ndim == b.ndim == 1:
            stop = product_terms(len(a), len(b)) if stop is None else stop
            short = engines.current().conversions.short_window(a, b, self.mod, start, stop)
            if short is not None:
                return short
        return super().multiply(a, b, start, stop)

    def butterflies(self, kind: Butterfly, a: Array) -> Array:
        rows = engines.current().kernels.butterflies(kind, np.atleast_2d(a), self.mod)
        return rows.reshape(a.shape)

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        kernels, length = engines.current().kernels, values.shape[1]
        if length > cutoffs.LONGEST_COLUMN:
            return None
        return kernels.evaluate(
            kernels.field(self.mod, root, length, length), values, scale, ratios
        )

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True) -> Cyclic:
        return Spectral(self, terms, rows, wraps) if 2 * terms > SHORTEST else Cyclic(self, terms)

    def euclid_steps(self, pair: Array, floor: int) -> Array | None:
        return engines.current().kernels.euclid(pair, floor, self.mod)
