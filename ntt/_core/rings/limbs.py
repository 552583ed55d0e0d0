"""Residues modulo a number past 2^64, each as the limbs of one entry of a raw array."""

from __future__ import annotations

from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._core import allocation
from ntt._core.exact import from_raw
from ntt._core.product.prepare import prefers_many_primes, prepare_limbs
from ntt._core.product.run import execute
from ntt._core.rings.arrays import ArrayIntegers
from ntt._core.rings.ring import Cyclic
from ntt._core.rings.spectral import Spectral
from ntt._engines.interface import Operation


class LimbRing(ArrayIntegers):
    """`Ring` and `ArrayRing` document the methods."""

    mod: int
    has_fixed_size = True

    def scalar(self, value: int) -> int:
        return value % self.mod

    def reduce(self, exact: Array) -> Array:
        kernels = self.engine.multiword
        size = self.storage.dtype.itemsize
        allocation.admit(exact.shape, 3 * size)  # the residues, and the wider limbs on the way
        if exact.dtype != object:
            return kernels.reduce(exact, self.mod, signed=exact.dtype.kind == "i")
        bits = kernels.widest(exact)
        if bits >= 16 * size:  # one huge int would make all the others as wide
            exact = exact % self.mod
            bits = 8 * size
        return kernels.reduce(kernels.from_ints(exact, bits), self.mod, signed=True)

    def lift(self, a: Array) -> Array:
        return from_raw(self.engine, a)

    def add(self, a: Array, b: Array) -> Array:
        return self.engine.multiword.elementwise(Operation.ADD, a, b, self.mod)

    def subtract(self, a: Array, b: Array) -> Array:
        return self.engine.multiword.elementwise(Operation.SUBTRACT, a, b, self.mod)

    def times(self, a: Array, b: Array) -> Array:
        return self.engine.multiword.elementwise(Operation.MULTIPLY, a, b, self.mod)

    def negate(self, a: Array) -> Array:
        return self.subtract(self.storage.zeros(*a.shape), a)

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return execute(self.engine, *prepare_limbs(self.engine, a, b, self.mod, start, stop, way))

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        if values.shape[1] > cutoffs.LONGEST_COLUMN:
            return None
        return self.engine.multiword.evaluate(values, self.mod, root, scale, ratios)

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True, pairs: int = 2) -> Cyclic:
        if prefers_many_primes(self.engine, terms, rows, pairs, self.mod):
            return Spectral(self, terms, rows, wraps, pairs)
        return Cyclic(self, terms)

    def euclid_degree(self) -> int:
        return cutoffs.LIMB_EUCLID_DEGREE

    def euclid_steps(self, rows: Array, floor: int) -> Array | None:
        if len(rows) > 2:  # the kernel scales its divisors, and so cannot tell their highest terms
            return None
        return self.engine.multiword.euclid(rows, floor, self.mod)
