"""Q in NumPy arrays, with any number of axes."""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._core.rings.arrays import ArrayIntegers, ArrayRing
from ntt._core.rings.rationals import InLowestTerms, Rationals
from ntt._core.storage.arrays import ArrayStorage


class _ArrayFractions(InLowestTerms, ArrayStorage):
    pass


class ArrayRationals(Rationals, ArrayRing):
    """`Ring` and `ArrayRing` document the methods."""

    integers: ArrayIntegers

    def __init__(self, mod: Any, integers: ArrayIntegers) -> None:
        super().__init__(mod, integers, _ArrayFractions(np.dtype(object)))
        self.engine = integers.engine

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        def of_numerators(x: Array, y: Array) -> Array:
            return self.integers.product_by(way)(x, y, start, stop)

        return np.asarray(self._bilinear(of_numerators, a, b, stop))
