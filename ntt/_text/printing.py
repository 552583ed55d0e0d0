"""An exact array as a file."""

from __future__ import annotations

import io
from typing import Any

import numpy as np

from ntt._algorithms.integer import radix
from ntt._api.boundary.call import Call
from ntt._api.boundary.ints import run
from ntt._base.math.sizes import BUILTIN_DIGITS
from ntt._base.types import Array
from ntt._core.exact import narrowed
from ntt._engines import engines
from ntt._text.output import Write, require_fitting_name, suffix, writing

_BATCH = 1 << 13  # numbers spelled at a time, so that their text stays in cache
_SEPARATORS = {"csv": b",", "tsv": b"\t"}


def require_name_for_integers(target: Any) -> None:
    require_fitting_name(target, "integers are written as text or as .npy", "npy")


def write_integers(values: Array, target: Any) -> None:
    """In the format that the name of `target` promises, or else with spaces. A row is a line."""
    require_name_for_integers(target)
    ending = suffix(target)
    if ending == "npy":
        _write_npy(narrowed(Call().engine, values), target)
        return
    with writing(target) as write:
        if ending == "json":
            _write_json(values, write)
            write(b"\n")
        else:
            _write_rows(values, _SEPARATORS.get(ending, b" "), write)


def _write_json(values: Array, write: Write) -> None:
    write(b"[")
    if values.ndim == 1:
        _write_row(values, b", ", write)
    else:
        for index, part in enumerate(values):
            write(b",\n " if index else b"")
            _write_json(part, write)
    write(b"]")


def _write_rows(values: Array, separator: bytes, write: Write) -> None:
    width = values.shape[-1]
    if 0 < width < _BATCH:
        rows, step = values.reshape(-1, width), _BATCH // width
        for start in range(0, len(rows), step):
            write(_lines(rows[start : start + step]).replace(b" ", separator))
        return
    for index in np.ndindex(*values.shape[:-1]):
        _write_row(values[index], separator, write)
        write(b"\n")


def _write_row(row: Array, separator: bytes, write: Write) -> None:
    for start in range(0, len(row), _BATCH):
        if start:
            write(separator)
        text = _spell(row[start : start + _BATCH])
        write(text if separator == b" " else text.replace(b" ", separator))


def _lines(rows: Array) -> bytes:
    """Short rows are spelled as one, and every last space of a row then ends its line."""
    text = np.frombuffer(bytearray(_spell(rows.ravel()) + b" "), np.uint8)
    width = rows.shape[1]
    text[np.flatnonzero(text == ord(" "))[width - 1 :: width]] = ord("\n")
    return text.tobytes()


def _spell(values: Array) -> bytes:
    if values.dtype != object:
        return engines.current().conversions.spell_words(values)
    return " ".join(map(to_digits, values)).encode()


def to_digits(number: int) -> str:
    """str(number), at any length."""
    if number.bit_length() <= 3 * BUILTIN_DIGITS:  # 2^3 < 10
        return str(number)
    return run(radix.to_text, number)


def _write_npy(values: Array, path: Any) -> None:
    if values.dtype == object:
        raise ValueError(f"{path}: .npy cannot hold integers beyond 64 bits: use a text file")
    stream = io.BytesIO()
    np.save(stream, values, allow_pickle=False)
    with writing(path) as write:
        write(stream.getvalue())
