"""Elements of an extension field in an array. An entry is the bytes of its digits modulo p."""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._base.math.extension import Element, Extension, digits_of, from_digits
from ntt._base.math.moduli import WORD
from ntt._base.types import Array
from ntt._core.storage.arrays import LimbStorage
from ntt._engines import raw
from ntt._engines.interface import Engine


class DigitStorage(LimbStorage):
    """Each digit has the narrowest type that holds it. Zeros fill an entry up to whole limbs."""

    def __init__(self, engine: Engine, field: Extension) -> None:
        largest = field.prime - 1
        self.digit_type: np.dtype[Any] = (
            np.min_scalar_type(largest) if largest < WORD else raw.dtype_for(largest.bit_length())
        )
        self._field = field
        self._radix = 256**self.digit_type.itemsize
        super().__init__(engine, bits=8 * self.digit_type.itemsize * field.degree)

    def digits(self, a: Array) -> Array:
        """The same memory as digits, along one more axis."""
        return a[..., None].view(self.digit_type)[..., : self._field.degree]

    def from_list(self, scalars: list[Any]) -> Array:
        return super().from_list([from_digits(x.digits(), self._radix) for x in scalars])

    def to_list(self, a: Array) -> list[Any]:
        return list(map(self._element, super().to_list(a)))

    def term(self, a: Array, index: int) -> Any:
        return self._element(super().term(a, index))

    def _element(self, entry: int) -> Element:
        return self._field.with_digits(digits_of(entry, self._radix, self._field.degree))
