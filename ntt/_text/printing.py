"""An exact array as a file."""

from __future__ import annotations

import io
from typing import Any

import numpy as np

from ntt._backend import engines
from ntt._backend.exact import narrowed
from ntt._base.types import Array
from ntt._text.output import require_fitting_name, suffix, writing
from ntt._text.source import notify

_BATCH = 1 << 13  # numbers spelled at a time, so that their text stays in cache


def require_name_for_integers(target: Any) -> None:
    require_fitting_name(target, "integers are written as text or as .npy", "npy")


def write_integers(values: Array, target: Any) -> None:
    """One line for each row, or NumPy's format if `target` is a path that ends in .npy."""
    require_name_for_integers(target)
    if suffix(target) == "npy":
        _write_npy(narrowed(values), target)
        return
    if suffix(target) in ("csv", "tsv", "json") and values.size > 1:
        notify(f"{target}: whatever its name says, the numbers in it are separated by spaces")
    with writing(target) as write:
        width = values.shape[-1]
        if 0 < width < _BATCH:
            rows, step = values.reshape(-1, width), _BATCH // width
            for start in range(0, len(rows), step):
                write(_lines(rows[start : start + step]))
            return
        for index in np.ndindex(*values.shape[:-1]):
            row = values[index]
            for start in range(0, len(row), _BATCH):
                if start:
                    write(b" ")
                write(_spell(row[start : start + _BATCH]))
            write(b"\n")


def _lines(rows: Array) -> bytes:
    """Short rows are spelled as one, and every last space of a row then ends its line."""
    text = np.frombuffer(bytearray(_spell(rows.ravel()) + b" "), np.uint8)
    width = rows.shape[1]
    text[np.flatnonzero(text == ord(" "))[width - 1 :: width]] = ord("\n")
    return text.tobytes()


def _spell(values: Array) -> bytes:
    if values.dtype != object:
        return engines.current().conversions.spell_words(values)
    from ntt._text.numerals import to_digits

    return " ".join(map(to_digits, values)).encode()


def _write_npy(values: Array, path: Any) -> None:
    if values.dtype == object:
        raise ValueError(f"{path}: .npy cannot hold integers beyond 64 bits: use a text file")
    stream = io.BytesIO()
    np.save(stream, values, allow_pickle=False)
    with writing(path) as write:
        write(stream.getvalue())
