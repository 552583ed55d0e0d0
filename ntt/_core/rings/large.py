"""Residues modulo a number past 2^64 as an array of Python ints, where limbs cannot serve."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from ntt._base import cutoffs, memory
from ntt._base.types import Array
from ntt._core.exact import from_raw
from ntt._core.ints import division
from ntt._core.rings.arrays import ArrayIntegers


class LargeRing(ArrayIntegers):
    """Each operation is done over the integers and then reduced."""

    mod: int

    @functools.cached_property
    def _integers(self) -> ArrayIntegers:
        return self.with_modulus(None)

    @functools.cached_property
    def scalar_product(self) -> Callable[[int, int], int]:  # type: ignore[override]
        return self._integers.scalar_product

    def reduce(self, exact: Array) -> Array:
        """Where the modulus is huge, one reciprocal and two products each beat a long division."""
        if exact.dtype.kind == "V":
            exact = from_raw(self.engine, exact)
        values = exact.astype(object, copy=False)
        bits = self.mod.bit_length()
        if bits <= cutoffs.BUILTIN_DIVISION_BITS:
            return np.asarray(values % self.mod, object)
        negatives = int(np.count_nonzero(values < 0))
        memory.require(negatives * bits // 8, "reducing negative numbers")
        residue = division.Divisor(self.engine, self.mod).residue
        return np.asarray(np.frompyfunc(residue, 1, 1)(values), object)

    def add(self, a: Array, b: Array) -> Array:
        return self.reduce(a + b)

    def subtract(self, a: Array, b: Array) -> Array:
        return self.reduce(a - b)

    def times(self, a: Array, b: Array) -> Array:
        return self.reduce(self._integers.times(a, b))

    def negate(self, a: Array) -> Array:
        return self.reduce(-a)

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return self.reduce(self._integers.product(a, b, start, stop, way))

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        from ntt._base.math.prime_field import PrimeField  # which most programs need not wait for

        if ratios is not None:
            return None
        return PrimeField(self.mod, root, values.shape[1]).evaluate(values, scale)
