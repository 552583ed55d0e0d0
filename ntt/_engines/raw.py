"""Raw arrays: those of dtype V8, V16 and so on, where each entry is a number's limbs, lowest first.

Unless a function says otherwise, the numbers are natural.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import Any

import numpy as np

from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array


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
