"""The integers, as an array of Python ints."""

from __future__ import annotations

import numpy as np

from ntt._backend import engines
from ntt._backend.exact import magnitude
from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._domains.arrays import ArrayDomain
from ntt._domains.words import WordDomain
from ntt._math.moduli import INT64_LIMIT, WORD
from ntt._math.sizes import ceil_div
from ntt._product import run
from ntt._product.prepare import prepare_exact


class IntegerDomain(ArrayDomain):
    """`Domain` and `ArrayDomain` document the methods. A `factor` may stay in machine words."""

    dtype = np.dtype(object)
    multiply_ints = staticmethod(run.multiply_ints)

    def reduce(self, exact: Array) -> Array:
        return exact.astype(object, copy=False)

    def factor(self, exact: Array) -> Array:
        return exact

    def add(self, a: Array, b: Array) -> Array:
        return np.asarray(a + b)

    def subtract(self, a: Array, b: Array) -> Array:
        return np.asarray(a - b)

    def times(self, a: Array, b: Array) -> Array:
        huge = magnitude(b).bit_length() > cutoffs.BUILTIN_DIVISION_BITS
        return np.asarray(run.multiply_termwise(a, b) if huge else a * b)

    def negate(self, a: Array) -> Array:
        return -a

    def floor_divide(self, a: Array, divisor: int) -> Array:
        """This takes a `factor` too, and then gives one."""
        return a // divisor

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return run.execute(*prepare_exact(a, b, start, stop, way))

    def multiply(self, a: Array, b: Array, start: int = 0, stop: int | None = None) -> Array:
        if stop is None and a.ndim == b.ndim == 1 and len(a) * len(b) <= cutoffs.SHORT_PRODUCTS:
            short_product = engines.current().conversions.short_product
            short = short_product(a.tolist(), b.tolist(), None, "full", None, False)
            if short is not None:
                return np.fromiter(short, object, len(short))[start:]
        return super().multiply(a, b, start, stop)

    def fold(self, a: Array, terms: int, sign: int = 1) -> Array:
        """This takes a `factor` too, and then gives one."""
        if a.dtype == object or ceil_div(a.shape[-1], terms) * magnitude(a) >= INT64_LIMIT:
            return np.asarray(super().fold(self.reduce(a), terms, sign))
        # No sum reaches 2^63 in magnitude, so its residue modulo 2^64 tells it.
        folded: Array = WordDomain(WORD).fold(a.view(np.uint64), terms, sign)
        return folded.view(np.int64)
