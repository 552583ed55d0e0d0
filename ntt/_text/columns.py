"""The columns of a table. Its delimiter is the first of these that its first row has."""

from __future__ import annotations

from ntt._text.grammar import Line, Listing
from ntt._text.tokens import Token

_DELIMITERS = "\t;|,"


def _delimiter(listing: Listing) -> str:
    cells, end = listing.rows[0]
    gaps = "".join(token.gap for token in (*cells, end))
    return next((mark for mark in _DELIMITERS if mark in gaps), "")


def headers(listing: Listing) -> list[list[str]]:
    """The names on each line above the numbers, nearest first. A comment's come after its mark."""
    above = listing.text.content[: listing.rows[0].cells[0].start].lower().split("\n")[-99:-1]
    lines = (line.lstrip("#%/ ").strip("| ") for line in reversed(above))
    delimiter = _delimiter(listing) or None
    return [[name.strip('" ') for name in line.split(delimiter)] for line in lines]


def are_named(listing: Listing) -> bool:
    """Whether a header names several, with the delimiter of the rows below it."""
    names = listing.heading[-1].cells[1:] if listing.heading and listing.rows[1:] else []
    return any(_delimiter(listing) and _delimiter(listing) in name.gap for name in names)


def _fields(row: Line, delimiter: str) -> list[list[Token]]:
    fields: list[list[Token]] = [[]]
    for token in *row.cells, row.end:
        if delimiter:
            fields += [[] for _ in range(token.gap.count(delimiter))]
        elif token.gap and fields[-1] and token is not row.end:
            fields.append([])
        if token is not row.end:
            fields[-1].append(token)
    return fields[1:-1] if delimiter == "|" and not (fields[0] or fields[-1]) else fields


def select(listing: Listing, column: int | str) -> Listing:
    """The table with that column alone."""
    text, delimiter = listing.text, _delimiter(listing)
    table = [_fields(row, delimiter) for row in listing.rows]
    width = len(table[0])
    if isinstance(column, str):
        name = column.strip().lower()
        fitting = (x for x in headers(listing) if len(x) == width and x.count(name) == 1)
        index = next((names.index(name) for names in fitting), width)
    else:
        index = column - 1
    if index >= width:
        raise ValueError(f"{text.name}: none of its {width} columns is {column!r}: give its number")
    if not table[0][0] and not listing.heading:
        cause = "a cell is empty: if this is a header, put # before it"
        raise text.fault(listing.rows[0].cells[0], cause)
    rows = []
    for (cells, end), fields in zip(listing.rows, table):
        if len(fields) != width:
            raise text.fault(cells[0], f"this row has {len(fields)} columns, and not {width}")
        if not fields[index]:
            raise text.fault(end, "a cell is empty: write 0, or remove the row")
        first, *others = fields[index]
        spelling = first.text + "".join(other.gap + other.text for other in others)
        rows.append(Line([first._replace(text=spelling, gap="")], end._replace(gap="")))
    return listing._replace(heading=[], rows=rows, shape="list")
