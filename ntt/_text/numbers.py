"""A whole file as an array of numbers."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ntt._backend import engines
from ntt._backend.exact import from_ints
from ntt._base import memory
from ntt._base.types import Array
from ntt._boundary import reading
from ntt._text.source import Source, Text, load, notify, quoted

Number = TypeVar("Number")

_HEAD = 1 << 12  # bytes in which a file shows whether its spaces may group digits


def read_integers(source: Any) -> Array:
    """An exact array: of the shape in a .npy file, or flat from text."""
    return read_with_lines(source)[0]


def read_with_lines(source: Any) -> tuple[Array, bytes]:
    """The integers, and their text with nothing else in it but spaces and the original lines."""
    loaded = load(source)
    if loaded.is_npy:
        return _whole_array(loaded.array(), loaded.name), b""
    values, lines = _read_text(loaded, may_be_complex=False)
    return _whole_array(values, loaded.name) if values.dtype.kind == "f" else values, lines


class Table(NamedTuple):
    values: Array
    rows: list[int]  # for text, the count of the numbers on each line that has any
    names_parts: bool  # whether a heading says that they are real and imaginary parts


def read_table(source: Any) -> Table:
    """A .npy file as it is, or flat text as exact integers, as floats or as complex numbers."""
    from ntt._text import layout

    loaded = load(source)
    if loaded.is_npy:
        return Table(loaded.array(), [], False)
    values, lines = _read_text(loaded, may_be_complex=True)
    rows = [count for line in lines.splitlines() if (count := len(line.split()))]
    return Table(values, rows, set(rows) == {2} and bool(layout.parts_separator(loaded.text())))


def note_table(name: str, values: Array, lines: bytes) -> None:
    """Several lines of several numbers may be one sequence, wrapped, but also a table."""
    if b"\n" in lines.strip() and re.search(rb" (?<=\S ) *\S", lines):
        notify(f"{name}: read its rows as one sequence of {len(values)} numbers")


def _read_text(source: Source, may_be_complex: bool) -> tuple[Array, bytes]:
    parse_words = engines.current().conversions.parse_words
    values = None if re.search(rb"\d 0\d\d", source.data[:_HEAD]) else parse_words(source.data)
    if values is not None:
        return values, source.data
    # Their patterns take longer to compile than most files to read.
    from ntt._text import layout, notation

    text = source.text()
    cells = layout.cells(text, may_be_complex)
    lines = cells.encode()
    values = parse_words(lines)
    if values is None:
        memory.require(16 * len(cells), f"reading {source.name}")
        values = (_any_numbers if may_be_complex else _integers)(text, cells)
    narrow = notation.narrow_type(layout.without_comments(text), len(values))
    if narrow and values.dtype != object:
        complex_type = np.complex64 if values.dtype.kind == "c" else None
        with np.errstate(over="ignore"):
            values = values.astype(complex_type or narrow.replace("complex64", "float32"))
    return values, lines


def _each(text: Text, cells: str, convert: Callable[[str], Number]) -> list[Number]:
    numbers = []
    for cell in re.finditer(r"\S+", cells):
        try:
            numbers.append(convert(cell[0]))
        except ValueError as error:
            raise text.fault(cell.start(), str(error)) from None
    return numbers


def _integers(text: Text, cells: str) -> Array:
    from ntt._text import numerals

    numbers = _each(text, cells, numerals.whole)
    # A format that writes 2.000 for two would not write 15 for fifteen.
    dotted = list(re.finditer(r"(?<![^\s+-])[1-9][0-9]{0,2}\.000(?!\S)", cells))
    if 0 < len(dotted) == cells.count(".") < len(numbers):
        cause = f"the point in {quoted(dotted[0][0])} may group thousands: write it without one"
        raise text.fault(dotted[0].start(), cause)
    # A dump of bytes may mark only its first number. One digit means the same either way.
    unmarked = re.search(r"0[xX]", cells) and re.search(r"(?<![^\s+-])0*[1-9][0-9]+(?!\S)", cells)
    if unmarked:
        place = text.position(unmarked.start())
        notify(f"{place}: read {quoted(unmarked[0])} as decimal, as it has no 0x of its own")
    return from_ints(numbers)


def _any_numbers(text: Text, cells: str) -> Array:
    from ntt._text import numerals

    if all(map(numerals.is_integer, cells.split())):
        return _integers(text, cells)

    def convert(cell: str) -> float | complex:
        value = numerals.inexact(cell)
        if abs(value.real) >= 2**53 and numerals.INTEGER.fullmatch(cell):  # noqa: SIM102
            if numerals.whole(cell) != value:
                raise ValueError(f"{quoted(cell)} would be rounded, like the reals beside it")
        return value

    return np.array(_each(text, cells, convert))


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
