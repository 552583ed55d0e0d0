"""A whole file as an array of numbers."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from ntt._base import memory
from ntt._base.cache import Array
from ntt._core import arrays
from ntt._text import words
from ntt._text.source import Source, Text, load, notify, quoted

Number = TypeVar("Number")


def read_integers(source: Any) -> Array:
    """An exact array: of the shape in a .npy file, or flat from text."""
    return read_with_lines(source)[0]


def read_with_lines(source: Any) -> tuple[Array, bytes]:
    """The integers, and their text with nothing else in it but spaces and the original lines."""
    loaded = load(source)
    return (_whole_array(loaded), b"") if loaded.is_npy else _read_text(loaded, _integers)


def read_numbers(source: Any) -> Array:
    """A .npy file as it is, or flat text as exact integers, as doubles or as complex numbers."""
    loaded = load(source)
    if loaded.is_npy:
        return loaded.array()
    values, lines = _read_text(loaded, _any_numbers)
    note_table(loaded.name, values, lines)
    return values


def note_table(name: str, values: Array, lines: bytes) -> None:
    """Several lines of several numbers may be one sequence, wrapped, but also a table."""
    if b"\n" in lines.strip() and re.search(rb" (?<=\S ) *\S", lines):
        notify(f"{name}: read its rows as one sequence of {len(values)} numbers")


def _read_text(source: Source, convert: Callable[[Text, str], Array]) -> tuple[Array, bytes]:
    values = words.parse(source.data)
    if values is not None:
        return values, source.data
    from ntt._text import layout  # its patterns take longer to compile than most files to read

    text = source.text()
    cells = layout.cells(text)
    lines = cells.encode()
    values = words.parse(lines)
    if values is None:
        memory.require(16 * len(cells), f"reading {source.name}")
        values = convert(text, cells)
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
    return arrays.from_ints(numbers)


def _any_numbers(text: Text, cells: str) -> Array:
    from ntt._text import numerals

    if all(map(numerals.INTEGER.fullmatch, cells.split())):
        return _integers(text, cells)

    def convert(cell: str) -> float | complex:
        value = numerals.inexact(cell)
        if abs(value.real) >= 2**53 and numerals.INTEGER.fullmatch(cell):  # noqa: SIM102
            if numerals.whole(cell) != value:
                raise ValueError(f"{quoted(cell)} would be rounded, like the reals beside it")
        return value

    # Commas are still in the original text, so there "3, -4j" differs from "3 -4j".
    for split in re.finditer(r"(?<=[0-9.]) +[-+][0-9.]+(?:[eE][-+]?[0-9]+)?[ij]", cells):
        if text.content[split.start() : split.end()] == split[0]:
            cause = f"{quoted(split[0].strip())} may belong to the number before it"
            raise text.fault(split.start(), f"{cause}: remove the space, or add a comma")
    return np.array(_each(text, cells, convert))


def _whole_array(source: Source) -> Array:
    values = np.atleast_1d(source.array())
    if values.dtype.kind == "c":
        raise ValueError(f"{source.name}: it holds {values.dtype}, not integers")
    if values.dtype.kind == "f":
        # From 2^(bits of precision) on, a float may be the rounding of its neighbour.
        bits = min(np.finfo(values.dtype).nmant + 1, 63)
        faults = np.argwhere((values != np.rint(values)) | (np.abs(values) >= 2.0**bits))
        if len(faults):
            index = faults[0].tolist()
            raise ValueError(
                f"{source.name}, entry {index}: {values[tuple(index)]} is not a whole number "
                f"below 2^{bits}: save the array with an integer dtype"
            )
        values = values.astype(np.int64)
    return arrays.read(values, source.name)
