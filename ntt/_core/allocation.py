"""New arrays. One that cannot fit is refused, before the system would kill the process for it."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ntt._base import memory
from ntt._base.types import Array, Shape
from ntt._engines.interface import Engine


def zeros(shape: Shape, dtype: np.dtype[Any]) -> Array:
    admit(shape, dtype.itemsize)
    return np.zeros(shape, dtype)


def empty_words(engine: Engine, shape: Shape) -> Array:
    """Uninitialised uint64 words, in memory that the engine keeps between calls."""
    admit(shape, 8)
    return engine.kernels.empty(*shape)


def admit(shape: Shape, itemsize: int) -> None:
    """Raise MemoryError unless there is room for such an array."""
    memory.require(itemsize * math.prod(shape), "an array of this call")
