"""Exact arrays: those of dtype int64, uint64, or object with nothing but built-in ints in it."""

from __future__ import annotations

import numpy as np

from ntt._backend import engines
from ntt._base.types import Array
from ntt._math.moduli import INT64_LIMIT, WORD


def from_ints(numbers: list[int]) -> Array:
    """An exact array of built-in ints: words if they fit."""
    words = engines.current().conversions.read_list(numbers, by_index=True)
    return np.fromiter(numbers, object, len(numbers)) if words is None else words


def narrowed(values: Array) -> Array:
    """An exact array as words, if it fits."""
    if values.dtype != object or (values.size and not -WORD < values.flat[0] < WORD):
        return values
    words = engines.current().conversions.read_list(values.ravel().tolist(), by_index=True)
    return values if words is None else words.reshape(values.shape)


def extremes(values: Array) -> tuple[int, int]:
    """The least and the greatest entry, or zeros if there is none."""
    if values.size == 0:
        return 0, 0
    if values.dtype == object:
        return values.min(), values.max()
    return engines.current().kernels.extremes(values)


def magnitude(values: Array) -> int:
    """The largest absolute value."""
    least, greatest = extremes(values)
    return max(-least, greatest)


def widest(ints: Array) -> int:
    """The greatest bit length in an array of Python ints."""
    multiword = engines.current().conversions.multiword
    return multiword.widest(ints) if multiword else magnitude(ints).bit_length()


def signed_residues(residues: Array, mod: int) -> Array:
    """The numbers in (-mod/2, mod/2] with these residues."""
    values = residues.astype(np.int64 if mod < INT64_LIMIT else object)
    return np.where(values > mod // 2, values - mod, values)


def residues_of_words(words: Array, mod: int) -> Array:
    """Words modulo a number up to 2^64, which may be the same memory."""
    least, greatest = extremes(words)
    if least >= 0 and greatest < mod:
        return words.view(np.uint64)
    return engines.current().kernels.reduce(words, mod)
