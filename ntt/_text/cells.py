"""The cells of a text as a sequence of integers, as a table for a check, or as one long number."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._api.boundary.call import Call
from ntt._base.types import Array, Shape
from ntt._core.exact import from_ints
from ntt._text import columns, doubts, grammar, numerals, plain
from ntt._text.grammar import Listing
from ntt._text.numerals import REAL
from ntt._text.printing import to_digits
from ntt._text.tokens import Text

_TO_SPACES = dict.fromkeys(map(ord, ",;\t\xa0\u2009\u202f"), " ")
_PAIR = rf"(?i)\( *([-+]?{REAL}) *, *([-+]?{REAL}) *\)"
# With a single comma it may be a fraction. In a quoted cell, ~ stands for the commas.
_THOUSANDS = r'"?([-+]?[1-9][0-9]{0,2}([,~][0-9]{3}){2,})"?'
_PART = r"(re|im)(?:al|ag|aginary)?(?:\(\w+\)| part)?"
# Narrower lines are as likely to be a list of numbers, of up to 128 bits, as the pieces of one.
_WIDE = 40


def as_sequence(text: Text) -> tuple[Array, str]:
    """The integers, and the text with nothing but spaces and line feeds between them."""
    listing = grammar.parse(text)
    cells = _cells(listing)
    is_settled = text.hints.column is not None or text.hints.flat
    shape = None if is_settled else _shape_in_json(listing)
    widths = set() if is_settled or shape else doubts.table_widths(listing, cells)
    if len(widths) == 1 or (not is_settled and columns.are_named(listing)):
        doubts.refuse_table(listing)
    # Where rows are uneven, a stray word or grouped digits are the likelier cause.
    values = _as_declared(listing, _integers(listing, cells))
    if not is_settled:
        doubts.require_no_groups(listing)
    if widths:
        doubts.refuse_table(listing)
    return values.reshape(shape or -1), "\n" * len(listing.heading) + cells


def _shape_in_json(listing: Listing) -> Shape | None:
    """A .json file keeps the shape of its nested lists, as a .npy file does."""
    if listing.is_nested and listing.text.name.lower().endswith(".json"):
        with contextlib.suppress(ValueError, RecursionError):
            return tuple(np.shape(json.loads(listing.text.content, parse_int=len)))
    return None


def as_table(text: Text) -> tuple[Array, list[int], bool]:
    """The numbers, how many each row has, and whether a header calls them `re` and `im`."""
    content, pairs = re.subn(_PAIR, lambda x: f"{x[1]}+{x[2]}j".ljust(len(x[0])), text.content)
    if pairs > 1 and text.hints.column is None:  # one alone is a tuple of two numbers
        text = text._replace(content=content)
    # Above real numbers, a lone i is a header.
    is_complex = len(re.findall(r"(?i)[ij](?<![a-z].)(?![a-z])", text.content)) > 1
    listing = grammar.parse(text, r"[-+]?[ijIJ][\d.]*" if is_complex else r"[-+][ijIJ][\d.]*")
    cells = _cells(listing)
    values = _as_declared(listing, _any_numbers(listing, cells))
    if text.hints.column is not None or text.hints.flat:
        return values, [1] * len(values), False

    rows, delimiter = plain.widths(cells), columns.delimiter_of(listing)
    headers = [list(filter(None, columns.names_in(line, delimiter))) for line in listing.heading]
    parts = [re.sub(_PART, r"\1", " ".join(names)) for names in headers if set(rows) == {2}]
    names_parts = "re im" in parts or "im re" in parts
    if not (names_parts and delimiter == ","):
        doubts.require_no_groups(listing)
    if "im re" in parts:
        values = values.reshape(-1, 2)[:, ::-1].ravel()
    if not names_parts and columns.are_named(listing):
        doubts.refuse_table(listing)
    return values, rows, names_parts


def as_decimal(text: Text) -> str:
    """The digits of the one number, after an optional sign. Decimal ones never become an int."""
    listing = grammar.parse(text)
    cells = _cells(listing)
    pieces = re.sub(r"\\\n\s*", "", cells).split()  # as bc and Mathematica wrap
    if not pieces:
        raise ValueError(f"{text.name}: it holds no number")
    start = len(cells) - len(cells.lstrip())
    grouped = re.fullmatch(_THOUSANDS, listing.body.strip())
    if grouped and text.hints.allow_plain:
        return re.sub("[,~]", "", grouped[1])
    if len(pieces) > 1 and not (text.hints.flat or _is_wrapped(cells)):
        cause = "this may be one number or several: give each its own file, or join with --flat"
        raise text.fault(start, cause)
    number = "".join(pieces)
    if listing.radix in (None, 10) and re.fullmatch(r"[-+]?[0-9]+", number):
        return number
    if len(pieces) > 1 and "." in number:
        raise text.fault(cells.index("."), "this point is not part of an integer")
    return to_digits(int(_integers(listing, " " * start + number)[0]))


def _is_wrapped(cells: str) -> bool:
    """Whether several full, wide lines stand above a shorter one. A sign may count or not."""
    lines = [line.strip() for line in cells.strip().split("\n")]
    if len(lines) < 3 or any(" " in line or "\\" in line for line in lines):
        return False
    first, *full, last = lines
    width = len(full[0])
    is_even = width in (len(first), len(first.lstrip("+-"))) and set(map(len, full)) == {width}
    return is_even and width >= _WIDE and len(last) < width


def _cells(listing: Listing) -> str:
    """Those that are wanted, at their offsets, with spaces and line feeds between them."""
    if listing.text.hints.column is not None:
        return columns.select(listing, listing.text.hints.column)
    cells = listing.body.translate(_TO_SPACES)
    doubts.require_no_empty_cell(listing, cells)
    doubts.require_positions(listing, cells)
    return cells


def _each(listing: Listing, cells: str, convert: Callable[[str], Any]) -> list[Any]:
    numbers = []
    for cell in re.finditer(r"\S+", cells):
        try:
            numbers.append(convert(cell[0]))
        except ValueError as error:
            doubts.refuse(listing, cell, f"{{}} {error}")
    return numbers


def _integers(listing: Listing, cells: str) -> Array:
    doubts.require_known_radix(listing, cells)
    radix = listing.radix or 10
    values = plain.parse_plain(cells.encode()) if radix == 10 else None
    if values is None:
        values = from_ints(
            Call().engine, _each(listing, cells, lambda cell: numerals.whole(cell, radix))
        )
        doubts.require_no_dotted_thousands(listing, cells)
    return values


def _any_numbers(listing: Listing, cells: str) -> Array:
    marks = set(cells.lower())
    is_inexact = marks & set(".ijn") or ("e" in marks and not marks & set("x'"))
    if listing.radix not in (None, 10) or not is_inexact:
        return _integers(listing, cells)
    # Only NumPy writes 1. -2.j for one number among others, and then for all of them.
    complexes = (token for token in listing.tokens if token.kind == "complex")
    spaced = [token for token in complexes if re.search(r" (?<=[\d.] ) *-\S", token.text)]
    if spaced and "," not in listing.body:
        is_numpy = all(cell.count(".") == 2 or "n" in cell for cell in cells.split())
        if not is_numpy:
            cause = "this may be one number or two: remove the space, or add a comma"
            raise listing.text.fault(spaced[0].start, cause)
    if "]'" in listing.text.content and re.search("[ij]", cells):
        raise ValueError(f"{listing.text.name}: in MATLAB, ' conjugates too: write .' or nothing")
    return np.array(_each(listing, cells, numerals.inexact))


def _as_declared(listing: Listing, values: Array) -> Array:
    """In the type of less than double precision that the text gives to all of them, if any."""
    of_each = [token.text for token in listing.tokens if token.kind == "type"]
    types = {token.text for token in listing.tokens if token.kind == "dtype"}
    types = types or set(of_each if len(of_each) == len(values) else ())
    if len(types) != 1 or values.dtype == object:
        return values
    narrow = "float16" if types == {"float16"} else "float32"
    with np.errstate(over="ignore"):
        return values.astype("complex64" if values.dtype.kind == "c" else narrow)
