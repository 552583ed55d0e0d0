"""Exact arrays: those of dtype int64, uint64, or object with nothing but built-in ints in it.

In a call over Q, they may hold Fractions too.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._base.math.moduli import WORD
from ntt._base.types import Array
from ntt._core import allocation, python_ints
from ntt._engines import raw
from ntt._engines.interface import Engine


def from_ints(engine: Engine, numbers: list[int]) -> Array:
    """An exact array of built-in ints: words if they fit."""
    words = engine.conversions.read_list(numbers, by_index=True)
    return np.fromiter(numbers, object, len(numbers)) if words is None else words


def narrowed(engine: Engine, values: Array) -> Array:
    """An exact array as words, if it fits."""
    if values.dtype != object or (values.size and not -WORD < values.flat[0] < WORD):
        return values
    words = engine.conversions.read_list(values.ravel().tolist(), by_index=True)
    return values if words is None else words.reshape(values.shape)


def to_lists(engine: Engine, values: Array) -> list[Any]:
    """An exact array as nested lists of ints."""
    if values.dtype != object:
        python_ints.admit(values.size, 64)
        if values.ndim == 1:
            return engine.conversions.write_list(values)
    lists: list[Any] = values.tolist()
    return lists


def from_raw(engine: Engine, numbers: Array) -> Array:
    """An exact array of the numbers in a raw one."""
    if numbers.itemsize == 8:
        return numbers.view(np.uint64)
    python_ints.admit(numbers.size, 8 * numbers.itemsize)
    multiword = engine.conversions.multiword
    if multiword:
        return multiword.to_ints(numbers, signed=False)
    ints = (int.from_bytes(data, "little") for data in numbers.ravel().tolist())
    return np.fromiter(ints, object, numbers.size).reshape(numbers.shape)


def to_raw(values: Array, dtype: np.dtype[Any]) -> Array:
    """A raw or exact array of numbers that fit as one of `dtype`, which may be the same memory."""
    if values.dtype == object:
        return raw.spelled(values.ravel().tolist(), dtype).reshape(values.shape)
    if values.itemsize == dtype.itemsize:
        return values.view(dtype)
    out = allocation.zeros(values.shape, dtype)
    shared = min(values.itemsize, dtype.itemsize) // 8
    raw.limbs_of(out)[..., :shared] = raw.limbs_of(values)[..., :shared]
    return out


def extremes(values: Array) -> tuple[int, int]:
    """The least and the greatest entry, or zeros if there is none."""
    return (int(values.min()), int(values.max())) if values.size else (0, 0)


def magnitude(values: Array) -> int:
    """The largest absolute value."""
    least, greatest = extremes(values)
    return max(-least, greatest)


def widest(engine: Engine, ints: Array) -> int:
    """The greatest bit length in an array of Python ints."""
    multiword = engine.conversions.multiword
    return multiword.widest(ints) if multiword else magnitude(ints).bit_length()


def word_extremes(engine: Engine, words: Array) -> tuple[int, int]:
    """`extremes` for words, in the one pass that a product can afford."""
    return engine.kernels.extremes(words) if words.size else (0, 0)


def residues_of_words(engine: Engine, words: Array, mod: int) -> Array:
    """Words modulo a number up to 2^64, which may be the same memory."""
    least, greatest = word_extremes(engine, words)
    if least >= 0 and greatest < mod:
        return words.view(np.uint64)
    return engine.kernels.reduce(words, mod)
