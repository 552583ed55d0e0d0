"""The integers, as an array of Python ints."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.moduli import CRT_RANGES, INT64_LIMIT, WORD, crt_primes
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._core.exact import magnitude
from ntt._core.product import ints
from ntt._core.product.prepare import prepare_exact
from ntt._core.product.run import execute
from ntt._core.rings.arrays import ArrayIntegers


class ExactRing(ArrayIntegers):
    """`Ring` and `ArrayRing` document the methods. An `operand` may stay in machine words."""

    @functools.cached_property
    def scalar_product(self) -> Callable[[int, int], int]:  # type: ignore[override]
        return functools.partial(ints.multiply, self.engine)

    def reduce(self, exact: Array) -> Array:
        return exact.astype(object, copy=False)

    def operand(self, exact: Array) -> Array:
        return exact

    def add(self, a: Array, b: Array) -> Array:
        return np.asarray(a + b)

    def subtract(self, a: Array, b: Array) -> Array:
        return np.asarray(a - b)

    def times(self, a: Array, b: Array) -> Array:
        return ints.multiply_termwise(self.engine, a, b)

    def negate(self, a: Array) -> Array:
        return -a

    def floor_divide(self, a: Array, divisor: int) -> Array:
        """This takes an `operand` too, and then gives one."""
        return a // divisor

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return execute(self.engine, *prepare_exact(self.engine, a, b, start, stop, way))

    def multiply(self, a: Array, b: Array, start: int = 0, stop: int | None = None) -> Array:
        if stop is None and a.ndim == b.ndim == 1 and len(a) * len(b) <= cutoffs.SHORT_PRODUCTS:
            short = self._short_product(a.tolist(), b.tolist())
            if short is not None:
                return self.storage.from_list(short[start:])
        return super().multiply(a, b, start, stop)

    def _short_product(self, a: list[int], b: list[int]) -> Any:
        """A product that is too short to afford a plan: of words, or of very few wide terms."""
        words = self.engine.conversions.short_product(a, b, None, "full", None, False)
        if words is not None or not 0 < len(a) * len(b) <= cutoffs.FEW_INT_PRODUCTS:
            return words
        sums = [0] * (len(a) + len(b) - 1)
        for j, y in enumerate(b):
            for i, x in enumerate(a, j):
                product = self.scalar_product(x, y)
                sums[i] = sums[i] + product if sums[i] else product  # 0 + x would copy x
        return sums

    def fold(self, a: Array, count: int, sign: int = 1) -> Array:
        """This takes an `operand` too, and then gives one."""
        if a.dtype == object or ceil_div(a.shape[-1], count) * magnitude(a) >= INT64_LIMIT:
            return np.asarray(super().fold(self.reduce(a), count, sign))
        # No sum reaches 2^63 in magnitude, so its residue modulo 2^64 tells it.
        folded: Array = self.with_modulus(WORD).fold(a.view(np.uint64), count, sign)
        return folded.view(np.int64)

    def run_bounded(
        self, compute: Callable[..., Any], operands: list[Any], bound: int, divides: bool = False
    ) -> Any:
        if 2 * bound >= CRT_RANGES[-1] or any(operand.dtype == object for operand in operands):
            return super().run_bounded(compute, operands, bound)
        if bound < INT64_LIMIT and not divides:  # then its residue modulo 2^64 tells the result
            words = (operand.view(np.uint64) for operand in operands)
            return compute(self.with_modulus(WORD), *words).view(np.int64)
        primes = crt_primes(2 * bound)  # twice, for the sign
        fields = map(self.with_modulus, primes)
        residues = [field.run_bounded(compute, operands, bound) for field in fields]
        if bound < INT64_LIMIT:
            return self.engine.kernels.crt_signed(residues, primes)
        return self.engine.conversions.crt_ints(residues, primes)
