"""The columns of a table."""

from __future__ import annotations

import re

from ntt._text import doubts
from ntt._text.grammar import Listing


def delimiter_of(listing: Listing) -> str:
    """A table has one, which its first row shows."""
    row = listing.body.lstrip().partition("\n")[0].rstrip(" ;")
    return next((delimiter for delimiter in "=\t;|," if delimiter in row), " ")


def names_in(header: str, delimiter: str) -> list[str]:
    line = header.lower().lstrip("#%/ ").strip("| ")
    names = line.split() if delimiter in " =" else line.split(delimiter)
    return [name.strip('" ') for name in names]


def are_named(listing: Listing) -> bool:
    """Whether a header names several, with the delimiter of the rows below it."""
    header = listing.heading[-1] if listing.heading else "#"
    if header.startswith(("#", "%", "//")) or "\n" not in listing.body.strip():
        return False
    delimiter = delimiter_of(listing)
    names = list(filter(None, names_in(header, delimiter)))
    return delimiter != " " and len(names) > 1 and not doubts.is_one_list(listing)


def select(listing: Listing, column: int | str) -> str:
    """The cells of that column, each on a line and at its offset in the text."""
    text, delimiter = listing.text, delimiter_of(listing)
    rows = [row for row in re.finditer(r".+", listing.body) if row[0].strip()]
    table = [row[0].strip(" |").split(None if delimiter == " " else delimiter) for row in rows]
    if not table:
        return ""
    width = len(table[0])
    headers = [names_in(line, delimiter) for line in reversed(listing.heading)]
    if isinstance(column, str):
        name = column.strip().lower()
        fitting = (names for names in headers if len(names) == width and names.count(name) == 1)
        index = next((names.index(name) for names in fitting), width)
    else:
        index = column - 1
    if index >= width:
        raise ValueError(f"{text.name}: none of its {width} columns is {column!r}: give its number")
    if not table[0][0] and not headers:
        raise text.fault(rows[0].start(), "a cell is empty: if this is a header, put # before it")
    pieces, end = [], 0
    for row, fields in zip(rows, table):
        if len(fields) != width:
            raise text.fault(row.start(), f"this row has {len(fields)} columns, and not {width}")
        cell = fields[index].strip(" \t,;")
        start = row.start() + row[0].index(cell, len(" ".join([*fields[:index], ""])))
        if not cell:
            raise text.fault(start, "a cell is empty: write 0, or remove the row")
        cell = "~".join(cell.split())  # it stays one cell
        pieces.append(cell.rjust(start - end + len(cell)) + "\n")
        end = start + len(cell) + 1
    return "".join(pieces)
