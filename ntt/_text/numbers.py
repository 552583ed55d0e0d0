"""A whole file as an array of numbers.

The grammar is imported on first need, as its patterns take longer to compile than most plain files
to read.
"""

from __future__ import annotations

import io
import re
from typing import Any, NamedTuple

import numpy as np

from ntt._api.boundary import reading
from ntt._base import target
from ntt._base.types import Array
from ntt._text.plain import parse_plain
from ntt._text.source import Source, load

_HEAD = 1 << 12  # bytes in which a file shows whether it pads its numbers with zeros


class Table(NamedTuple):
    values: Array
    rows: list[int]  # for text, the count of the numbers on each line that has any
    names_parts: bool  # whether a heading says that they are real and imaginary parts


def read_integers(source: Source) -> Array:
    """As `read_sequence`, but text of nothing but integers and white space raises no doubt."""
    values = _plain(source, source.data)
    if values is not None:
        return values
    if target.IS_BUNDLE:
        raise ValueError(
            f"{source.name}: in a bundle, read_ints reads only decimal integers and white space, "
            "and takes no column"
        )
    from ntt._text.tokens import decode

    values = None if source.is_npy else _plain(source, decode(source).encode())
    return read_sequence(source)[0] if values is None else values


def read_sequence(source: Source) -> tuple[Array, dict[int, int]]:
    """An exact array, and unless the text is plain, the width of its first rows, by line."""
    if source.is_npy:
        return _whole_array(_array(source), source.name), {}
    values = _plain(source, source.data)
    if values is not None and _is_beyond_doubt(source):
        return values, {}
    from ntt._text import cells

    values, first_rows = cells.as_sequence(source)
    return _whole_array(values, source.name), first_rows


def read_table(source: Any) -> Table:
    """A .npy file as it is, or flat text as exact integers, as floats or as complex numbers."""
    from ntt._text import cells

    loaded = load(source)
    if loaded.is_npy:
        return Table(values=_array(loaded), rows=[], names_parts=False)
    return Table(*cells.as_table(loaded))


def read_decimal(source: Source) -> str:
    """The digits of the one number in a file, after an optional sign."""
    stripped = source.data.strip()
    if stripped.isdigit() and source.hints.allow_plain:
        return stripped.decode()
    if source.is_npy:
        values, _ = read_sequence(source)
        if values.size != 1:
            raise ValueError(f"{source.name}: it holds {values.size} numbers, not one")
        return str(values.item())
    from ntt._text import cells

    return cells.as_decimal(source)


def _plain(source: Source, data: bytes) -> Array | None:
    return parse_plain(data) if source.hints.allow_plain else None


def _is_beyond_doubt(source: Source) -> bool:
    """Whether plain integers are one row or one column, with no empty cell and no padding."""
    data = source.data.strip()
    if b"\t" in source.data or source.hints.flat:
        return b"\t" not in source.data
    is_flat = b" " not in data or not (b"\n" in data or b"\r" in data)
    return is_flat and not re.search(rb"\b0\d", data[:_HEAD])


def _array(source: Source) -> Array:
    """The contents of a .npy file."""
    name, hints, stream = source.name, source.hints, io.BytesIO(source.data)
    if hints.column is not None or hints.radix is not None:
        raise ValueError(f"{name}: a column or a radix is for text, and this is a .npy file")
    try:
        values: Array = np.load(stream, allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways
        pickled = "allow_pickle" in str(error)
        cause = "it holds pickled objects" if pickled else "it is damaged or cut short"
        raise ValueError(f"{name}: {cause}: save the numbers again, as text") from None
    if stream.read(1):
        raise ValueError(f"{name}: more data follows the array: save one array to a file")
    if values.dtype.kind not in "biufc":
        raise ValueError(f"{name}: it holds {values.dtype}, not numbers")
    return values.ravel() if hints.flat else values


def _whole_array(values: Array, name: str) -> Array:
    values = np.atleast_1d(values)
    if values.dtype.kind == "c":
        raise ValueError(f"{name}: it holds {values.dtype}, not integers")
    if values.dtype.kind == "f":
        # From 2^(bits of precision) on, a float may be the rounding of its neighbour.
        bits = min(np.finfo(values.dtype).nmant + 1, 63)
        faults = np.argwhere((values != np.rint(values)) | (np.abs(values) >= 2.0**bits))
        if len(faults):
            index = faults[0].tolist()
            raise ValueError(
                f"{name}, entry {index}: {values[tuple(index)]} is not a whole number "
                f"below 2^{bits}: save the array with an integer dtype"
            )
        values = values.astype(np.int64)
    return reading.read(values, name)
