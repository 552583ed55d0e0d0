"""Rings in NumPy arrays, where an engine does their arithmetic: any ring, and Z and Z/m."""

from __future__ import annotations

import functools
from abc import abstractmethod
from collections.abc import Callable, Hashable

import numpy as np

from ntt._base import cache
from ntt._base.math import number_theory
from ntt._base.math.moduli import INT64_LIMIT
from ntt._base.math.sizes import product_terms
from ntt._base.types import Array
from ntt._core.exact import extremes
from ntt._core.ints import division, half_gcd
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.arrays import ArrayStorage
from ntt._engines.interface import Engine

# The choice of a ring for each modulus. It is handed down, as it imports all the subclasses.
Choice = Callable[[Engine, "int | None"], "ArrayIntegers"]


class ArrayRing(Ring):
    """These rings also take and give the exact arrays of `_core.exact`, with any number of axes."""

    storage: ArrayStorage
    engine: Engine

    @abstractmethod
    def reduce(self, exact: Array) -> Array:
        """The elements for an exact array, which may be that array itself.

        If `mod` is an integer, it also takes raw arrays.
        """

    @abstractmethod
    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        """`multiply` for elements or `operand`s, always as rows, and never past the last term.

        The result is itself an `operand`, and `lift` takes it.
        """

    def product_by(self, method: str) -> Callable[[Array, Array, int, int], Array]:
        """`product` by a `method` of `convolve`, of which the planner does not know "fft"."""
        return functools.partial(self.product, way=method)

    def operand(self, exact: Array) -> Array:
        """What `product` needs of an exact array. That may be less work than `reduce`."""
        return self.reduce(exact)

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        """`fourier.dft` at a power-of-two length in one step, or None to have it split.

        With `ratios`, out[:, k, i] is also multiplied by ratios[i]^k.
        """
        return None

    def multiply(self, a: Array, b: Array, start: int = 0, stop: int | None = None) -> Array:
        if stop is None:
            stop = product_terms(a.shape[-1], b.shape[-1])
        rows = self.product(a, b, start, stop)
        if rows.dtype != self.storage.dtype:
            rows = self.reduce(rows)
        if rows.shape[1] < stop - start:
            rows = self.storage.resized(rows, stop - start)
        return rows[0] if a.ndim == b.ndim == 1 else rows

    def table(self, key: Hashable, build: Callable[[], Array], length: int) -> Array:
        return cache.table((key, type(self), self.mod), build, length)


class ArrayIntegers(IntegerRing, ArrayRing):
    """Z or Z/m. `Ring`, `IntegerRing` and `ArrayRing` document the methods."""

    def __init__(
        self, mod: int | None, storage: ArrayStorage, engine: Engine, ring_for: Choice
    ) -> None:
        super().__init__(mod)
        self.storage = storage
        self.engine = engine
        self._ring_for = ring_for

    def product_by(self, method: str) -> Callable[[Array, Array, int, int], Array]:
        return self._product_by_fft if method == "fft" else super().product_by(method)

    def _product_by_fft(self, a: Array, b: Array, start: int, stop: int) -> Array:
        from ntt._core.float_fft.products import multiply_rows  # which few programs need

        exact = multiply_rows(self.lift(a), self.lift(b), start, stop)
        return exact if self.mod is None else self.reduce(exact)

    def with_modulus(self, mod: int | None) -> ArrayIntegers:
        return self._ring_for(self.engine, mod)

    def int_divmod(self, x: int, y: int) -> tuple[int, int]:
        return division.divide(self.engine, x, y)

    def gcd_and_inverse(self, x: int, m: int) -> tuple[int, int]:
        return half_gcd.gcd_and_inverse(self.engine, x, m)

    def int_gcd(self, x: int, y: int) -> int:
        return half_gcd.gcd(self.engine, x, y)

    # The arguments of a transform modulo a prime. An `ExtensionField` has these methods too.

    def check_length(self, n: int, factor: int) -> None:
        number_theory.check_length(n, self.characteristic, factor)

    def checked_root(self, root: int | None, n: int) -> int:
        return number_theory.checked_root(root, n, self.characteristic)

    def checked_shift(self, shift: int) -> int:
        return number_theory.checked_shift(shift, self.characteristic)

    def lift(self, a: Array) -> Array:
        return a

    def centred(self, a: Array) -> Array:
        mod = self.characteristic
        values = self.lift(a).astype(np.int64 if mod < INT64_LIMIT else object)
        return np.where(values > mod // 2, values - mod, values)

    def counting(self, start: int, stop: int) -> Array:
        if max(-start, stop) >= INT64_LIMIT:
            return np.asarray(self.add(self.counting(0, stop - start), self.terms(start)))
        return self.reduce(np.arange(start, stop, dtype=np.int64))

    def floor_divide(self, a: Array, divisor: int) -> Array:
        return self.reduce(self.lift(a) // divisor)

    def greatest(self, a: Array) -> int:
        return extremes(self.lift(a))[1]
