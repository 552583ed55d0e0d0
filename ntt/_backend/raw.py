"""Raw arrays: those of dtype V8, V16 and so on, where each entry is a number's limbs, lowest first.

Unless a function says otherwise, the numbers are natural.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import Any

import numpy as np

from ntt._backend import engines
from ntt._base import memory
from ntt._base.types import Array
from ntt._math.moduli import WORD
from ntt._math.sizes import ceil_div


@functools.lru_cache(maxsize=256)
def dtype_for(bits: int) -> np.dtype[Any]:
    """The narrowest that holds numbers of that many bits."""
    return np.dtype(f"V{8 * max(1, ceil_div(bits, 64))}")


def limbs_of(numbers: Array) -> Array:
    """The same memory as words, along one more axis."""
    return numbers[..., None].view(np.uint64)


def from_limbs(limbs: Array) -> Array:
    """Undo `limbs_of`."""
    return limbs.view(dtype_for(64 * limbs.shape[-1]))[..., 0]


def spelled(values: Iterable[int], dtype: np.dtype[Any]) -> Array:
    """Ints that fit, one at a time. That is the fastest way for a few."""
    size = dtype.itemsize
    return np.frombuffer(bytearray().join([x.to_bytes(size, "little") for x in values]), dtype)


def with_dtype(values: Array, dtype: np.dtype[Any]) -> Array:
    """A raw or exact array of numbers that fit, which may be the same memory."""
    if values.dtype == object:
        return spelled(values.ravel().tolist(), dtype).reshape(values.shape)
    if values.itemsize == dtype.itemsize:
        return values.view(dtype)
    memory.require(values.size * dtype.itemsize, "the result")
    out, shared = np.zeros(values.shape, dtype), min(values.itemsize, dtype.itemsize) // 8
    limbs_of(out)[..., :shared] = limbs_of(values)[..., :shared]
    return out


def as_exact(numbers: Array) -> Array:
    """An exact array of the same numbers."""
    if numbers.itemsize == 8:
        return numbers.view(np.uint64)
    memory.require(numbers.size * (48 + numbers.itemsize), "the Python ints")
    multiword = engines.current().conversions.multiword
    if multiword:
        return multiword.to_ints(numbers, signed=False)
    ints = (int.from_bytes(data, "little") for data in numbers.ravel().tolist())
    return np.fromiter(ints, object, numbers.size).reshape(numbers.shape)


def congruent(numbers: Array, mod: int) -> Array:
    """An exact array that is the same modulo `mod`: of words, where the engine can make them."""
    multiword = engines.current().conversions.multiword
    if multiword and mod <= WORD and numbers.itemsize > 8:
        numbers = with_dtype(multiword.reduce(numbers, mod, signed=False), dtype_for(64))
    return as_exact(numbers)
