"""The cells of a text as a sequence of integers, as a table for a check, or as one long number."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._api.boundary.call import Call
from ntt._base.types import Array
from ntt._core.exact import from_ints
from ntt._text import columns, doubts, grammar, numerals, plain
from ntt._text.grammar import Line, Listing
from ntt._text.printing import to_digits
from ntt._text.source import Source
from ntt._text.tokens import Text

_NARROW_TYPES = {"float16": "float16", "float32": "float32", "complex64": "float32"}
# Narrower lines are as likely to be a list of numbers, of up to 128 bits, as the pieces of one.
_WIDE = 40


def as_sequence(source: Source) -> tuple[Array, dict[int, int]]:
    """The integers, and for the lines of the first four rows, how many each has."""
    listing = _parse(Text(source))
    is_settled = source.hints.column is not None or source.hints.flat
    widths = listing.widths()
    first_rows = {listing.text.line(row.end.start): row.width() for row in listing.rows[:4]}
    if not is_settled and listing.shape == "nested" and source.name.lower().endswith(".json"):
        with contextlib.suppress(ValueError, RecursionError):  # it keeps its shape, as .npy does
            shape = np.shape(json.loads(listing.text.content, parse_int=len))
            return _integers(listing).reshape(shape), first_rows
    is_table = not is_settled and doubts.may_be_table(listing)
    is_named = not is_settled and columns.are_named(listing) and not doubts.is_one_list(listing)
    if is_named or (is_table and len(set(widths)) == 1):
        raise doubts.table_fault(listing)
    # Where rows are uneven, a stray word or grouped digits are the likelier cause.
    values = _in_declared_type(listing, _integers(listing))
    if not is_settled:
        doubts.require_no_groups(listing)
    if is_table:
        raise doubts.table_fault(listing)
    return values, first_rows


def as_table(source: Source) -> tuple[Array, list[int], bool]:
    """The numbers, how many each row has, and whether a header calls them `re` and `im`."""
    text = Text(source)
    # Above real numbers, a lone i is a header.
    has_units = sum(token.text.endswith(tuple("ijIJ")) for token in text.tokens) > 1
    listing = _parse(text, lambda x: numerals.is_number(x) and (has_units or not x.isalpha()))
    values = _in_declared_type(listing, _any_numbers(listing))
    widths = listing.widths()
    if source.hints.column is not None or source.hints.flat or not widths:
        return values, [1] * len(values), False
    if listing.shape == "nested" and set(widths) == {2} and listing.rows[0].end.text == ")":
        return values[::2] + 1j * values[1::2], [1] * len(widths), False  # as C++ prints them
    names = [[name[:2] for name in filter(_is_part, line)] for line in columns.headers(listing)]
    names_parts = set(widths) == {2} and (["re", "im"] in names or ["im", "re"] in names)
    if not names_parts:
        doubts.require_no_groups(listing)
        if columns.are_named(listing) and not doubts.is_one_list(listing):
            raise doubts.table_fault(listing)
    elif ["im", "re"] in names:
        values = values.reshape(-1, 2)[:, ::-1].ravel()
    return values, widths, names_parts


def _is_part(name: str) -> bool:
    return name.partition("(")[0].removesuffix(" part") in ("re", "real", "im", "imag", "imaginary")


def as_decimal(source: Source) -> str:
    """The digits of the one number, after an optional sign. Decimal ones never become an int."""
    listing = _parse(Text(source, with_runs=False))
    text, cells = listing.text, listing.cells()
    if not cells:
        raise ValueError(f"{text.name}: it holds no number")
    pieces = [cell.text for cell in cells]
    is_continued = all(piece.endswith("\\") for piece in pieces[:-1])  # as bc and Mathematica wrap
    whole = text.content[cells[0].start : cells[-1].start + len(pieces[-1])].strip('"')
    first, *groups = whole.split(",")
    if len(groups) > 1 and len(first.lstrip("+-")) <= 3 and {*map(len, groups)} == {3}:
        pieces = [first, *groups]  # with a single comma, it may be a fraction
    elif not (is_continued or text.hints.flat or _is_wrapped(whole.split("\n"))):
        cause = "this may be one number or several: give each its own file, or join with --flat"
        raise text.fault(cells[0], cause)
    number = "".join(piece.removesuffix("\\") for piece in pieces[:-1]) + pieces[-1]
    digits = number[1:] if number[0] in "+-" else number
    if text.radix in (None, 10) and digits.isascii() and digits.isdigit():
        return number
    if len(pieces) > 1 and "." in number:
        raise text.fault(cells[0], "a point is not part of an integer")
    row = Line([cells[0]._replace(text=number)], listing.rows[0].end)
    return to_digits(int(_integers(listing._replace(rows=[row]))[0]))


def _is_wrapped(lines: list[str]) -> bool:
    """Whether several full, wide lines stand above a shorter one. A sign may count or not."""
    if len(lines) < 3 or not all(line.strip().lstrip("+-").isalnum() for line in lines):
        return False
    first, *full, last = map(str.strip, lines)
    width = len(full[0])
    is_even = width in (len(first), len(first.lstrip("+-"))) and set(map(len, full)) == {width}
    return is_even and _WIDE <= width > len(last)


def _parse(text: Text, is_number: Callable[[str], bool] = numerals.is_number) -> Listing:
    """Only the cells that are wanted, of which none is empty."""
    listing = grammar.parse(text, numerals.is_hexadecimal if text.radix == 16 else is_number)
    if text.hints.column is not None and listing.rows:
        return columns.select(listing, text.hints.column)
    doubts.require_no_empty_cell(listing)
    return listing


def _each(listing: Listing, convert: Callable[[str], Any]) -> list[Any]:
    numbers = []
    for cell in listing.cells():
        for spelling in cell.spellings():
            try:
                numbers.append(convert(spelling))
            except ValueError as error:
                faulty = cell._replace(text=spelling, start=cell.start + cell.text.find(spelling))
                raise listing.text.fault(faulty, f"{{}} {error}") from None
    return numbers


def _integers(listing: Listing) -> Array:
    doubts.require_known_radix(listing)
    radix, cells = listing.text.radix or 10, listing.cells()
    if radix == 10 and all(cell.kind == "run" or cell.text.lstrip("-").isdigit() for cell in cells):
        spelling = " ".join(cell.text for cell in cells).replace(",", " ").replace(";", " ")
        if (values := plain.parse_plain(spelling.encode())) is not None:
            return values
    values = from_ints(Call().engine, _each(listing, lambda cell: numerals.whole(cell, radix)))
    doubts.require_no_dotted_thousands(listing)
    return values


def _any_numbers(listing: Listing) -> Array:
    text, cells = listing.text, listing.cells()
    letters = set("".join(cell.text for cell in cells).lower())
    if text.radix not in (None, 10) or "x" in letters or not letters & set(".eijn"):
        return _integers(listing)
    # Only NumPy writes 1. -2.j for one number among others, and then for all of them.
    spaced = [x for x in cells if x.kind == "complex" and " -" in x.text and " - " not in x.text]
    is_numpy = all(cell.text.count(".") == 2 or "n" in cell.text for cell in cells)
    if spaced and not (is_numpy or "," in text.content or " + -" in spaced[0].text):
        cause = "this may be one number or two: remove the space, or add a comma"
        raise text.fault(spaced[0], cause)
    if "]'" in text.content and letters & set("ij"):
        raise ValueError(f"{text.name}: in MATLAB, ' conjugates too: write .' or nothing")
    return np.array(_each(listing, numerals.inexact))


def _in_declared_type(listing: Listing, values: Array) -> Array:
    """In the type of less than double precision that the text gives to all of them, if any."""
    declared = listing.text.types
    of_array = [x.rpartition(".")[2].removeprefix("dtype=") for x in declared if "dtype=" in x]
    types = {*map(_NARROW_TYPES.get, of_array or declared * (len(declared) == len(values)))}
    if len(types) != 1 or None in types or values.dtype == object:
        return values
    with np.errstate(over="ignore"):
        return values.astype("complex64" if values.dtype.kind == "c" else types.pop())
