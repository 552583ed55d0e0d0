"""The fast way in and out: machine words with white space between them, natively if possible."""

from __future__ import annotations

import re

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.cache import Array

_LONGEST = 20  # characters in a word, with its sign: 2^64 - 1 and -2^63 both have 20


def count_cells(data: bytes, start: int, stop: int) -> int:
    """How many runs of anything but spaces and line ends there are in data[start:stop]."""
    if _engine.current().name == "numpy":
        return len(re.findall(rb"[^ \r\n]+", data[start:stop]))
    import ntt._native as _native

    return _native.count_cells(memoryview(data)[start:stop])


def parse(data: bytes) -> Array | None:
    """The words in `data`, or None if it holds anything else, even a tab."""
    engine = _engine.current()
    if engine.name == "numpy":
        return _parse_in_python(data)
    import ntt._native as _native

    count = count_cells(data, 0, len(data))
    memory.require(8 * count, "reading the numbers")
    words = engine.empty(count)
    dtype = _native.parse_words(data, words)
    return words.view(dtype) if dtype else None


def _parse_in_python(data: bytes) -> Array | None:
    if data.translate(None, b"0123456789- \r\n"):
        return None
    memory.require(12 * len(data), "reading the numbers")
    cells = data.split()
    if max(map(len, cells), default=0) > _LONGEST:
        return None
    try:
        return _engine.current().read_list(list(map(int, cells)))
    except ValueError:  # a misplaced minus sign
        return None


def spell(words: Array) -> bytes:
    """One-dimensional words in decimal, with a space between neighbours."""
    if _engine.current().name == "numpy":
        return " ".join(map(str, words.tolist())).encode()
    import ntt._native as _native

    return _native.spell_words(np.ascontiguousarray(words), words.dtype.kind == "i")
