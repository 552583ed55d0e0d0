"""Residues modulo a number past 2^64, each as the limbs of one entry of a raw array."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from ntt._backend import engines, raw
from ntt._backend.interface import Operation
from ntt._base import cutoffs, memory
from ntt._base.types import Array
from ntt._domains.arrays import ArrayDomain
from ntt._domains.cyclic import Cyclic
from ntt._domains.spectral import Spectral
from ntt._product.prepare import prefers_many_primes, prepare_limbs
from ntt._product.run import execute


class LimbDomain(ArrayDomain):
    """`Domain` and `ArrayDomain` document the methods."""

    mod: int

    def __init__(self, mod: int) -> None:
        super().__init__(mod)
        self.dtype = raw.dtype_for(mod.bit_length())

    def scalar(self, value: int) -> int:
        return value % self.mod

    def from_ints(self, values: Sequence[int]) -> Array:
        return raw.spelled(map(self.scalar, values), self.dtype)

    def term(self, a: Array, index: int) -> int:
        return int.from_bytes(a.item(index), "little")

    def frozen(self, a: Array) -> Hashable:
        return a.tobytes()

    def reduce(self, exact: Array) -> Array:
        memory.require(3 * exact.size * self.dtype.itemsize, "holding these residues")
        kernels = engines.multiword()
        if exact.dtype != object:
            return kernels.reduce(exact, self.mod, signed=exact.dtype.kind == "i")
        bits, own_bits = kernels.widest(exact), 8 * self.dtype.itemsize
        if bits >= 2 * own_bits:  # one huge int would make all the others as wide
            exact, bits = exact % self.mod, own_bits
        return kernels.reduce(kernels.from_ints(exact, bits), self.mod, signed=True)

    def lift(self, a: Array) -> Array:
        return raw.as_exact(a)

    def valuation(self, a: Array) -> int | None:
        present = np.flatnonzero(raw.limbs_of(a))
        return int(present[0]) * 8 // a.itemsize if len(present) else None

    def trimmed(self, a: Array) -> Array:
        if not a.size or any(a[..., -1].tobytes()):
            return a
        present = raw.limbs_of(a) if a.ndim == 1 else raw.limbs_of(a).any(axis=0)
        limbs = np.flatnonzero(present)
        return a[..., : limbs[-1] * 8 // a.itemsize + 1 if len(limbs) else 0]

    def add(self, a: Array, b: Array) -> Array:
        return engines.multiword().elementwise(Operation.ADD, a, b, self.mod)

    def subtract(self, a: Array, b: Array) -> Array:
        return engines.multiword().elementwise(Operation.SUBTRACT, a, b, self.mod)

    def times(self, a: Array, b: Array) -> Array:
        return engines.multiword().elementwise(Operation.MULTIPLY, a, b, self.mod)

    def negate(self, a: Array) -> Array:
        return self.subtract(self.zeros(*a.shape), a)

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        return execute(*prepare_limbs(a, b, self.mod, start, stop, way))

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        if values.shape[1] > cutoffs.LONGEST_COLUMN:
            return None
        return engines.multiword().evaluate(values, self.mod, root, scale, ratios)

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True) -> Cyclic:
        if prefers_many_primes(terms, rows, self.mod):
            return Spectral(self, terms, rows, wraps)
        return Cyclic(self, terms)

    def term_bytes(self) -> int | None:
        return self.dtype.itemsize

    def euclid_degree(self) -> int:
        return cutoffs.LIMB_EUCLID_DEGREE

    def euclid_steps(self, pair: Array, floor: int) -> Array | None:
        return engines.multiword().euclid(pair, floor, self.mod)
