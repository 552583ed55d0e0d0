"""Residues modulo a number past 2^64 as an array of Python ints, where limbs cannot serve."""

from __future__ import annotations

import numpy as np

from ntt._backend import raw
from ntt._backend.exact import magnitude
from ntt._base import cutoffs, memory
from ntt._base.types import Array
from ntt._domains.arrays import ArrayDomain
from ntt._domains.integers import IntegerDomain
from ntt._math import long_division
from ntt._product.run import multiply_ints, multiply_termwise

_INTEGERS = IntegerDomain(None)


class LargeDomain(ArrayDomain):
    """Each operation is done over the integers and then reduced."""

    mod: int
    dtype = np.dtype(object)
    multiply_ints = staticmethod(multiply_ints)

    def reduce(self, exact: Array) -> Array:
        """Where both the values and the modulus are huge, products beat a quadratic division."""
        if exact.dtype.kind == "V":
            exact = raw.as_exact(exact)
        values, bits, excess = exact.astype(object, copy=False), self.mod.bit_length(), 0
        if bits > cutoffs.BUILTIN_DIVISION_BITS:
            negatives = int(np.count_nonzero(values < 0))
            memory.require(negatives * bits // 8, "reducing negative numbers")
            excess = magnitude(values).bit_length() - bits
        if excess > cutoffs.BUILTIN_DIVISION_BITS:
            # Every value meets a reciprocal of `excess` bits, so a far wider one rules that out.
            if excess > 2 * bits or values.size == 1:
                return np.asarray(np.frompyfunc(self.scalar, 1, 1)(values))
            # Barrett's estimate of each quotient is within 3. Only the speed depends on that.
            reciprocal = long_division.divide(1 << (bits + excess), self.mod, multiply_ints)[0]
            quotients = multiply_termwise(values >> (bits - 1), reciprocal) >> (excess + 1)
            values = values - multiply_termwise(quotients, self.mod)
        return np.asarray(values % self.mod, object)

    def add(self, a: Array, b: Array) -> Array:
        return self.reduce(a + b)

    def subtract(self, a: Array, b: Array) -> Array:
        return self.reduce(a - b)

    def times(self, a: Array, b: Array) -> Array:
        return self.reduce(_INTEGERS.times(a, b))

    def negate(self, a: Array) -> Array:
        return self.reduce(-a)

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return self.reduce(_INTEGERS.product(a, b, start, stop, way))

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        from ntt._math.prime_field import PrimeField

        if ratios is not None:
            return None
        return PrimeField(self.mod, root, values.shape[1]).evaluate(values, scale)
