"""The grammar of a text of numbers, which docs/command.md explains.

text = heading* label? (rows | list+)
list = open (rows | list+) close
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ntt._text.messages import notify, quoted
from ntt._text.tokens import Text, Token

_OPENING = {")": "(", "]": "[", "}": "{"}
_TRUTHS = {"True": "1", "False": "0", "np.True_": "1", "np.False_": "0"}
_MISSING = {"nan", "inf", "infinity", "na", "n/a", "null", "none", "true", "false"}


class Line(NamedTuple):
    cells: list[Token]
    end: Token  # whose gap holds the separators after the last cell

    def width(self) -> int:
        return sum(len(cell.spellings()) for cell in self.cells)


class Listing(NamedTuple):
    text: Text
    heading: list[Line]
    rows: list[Line]
    shape: str  # "list" if brackets or positions make one sequence, "nested" if they make rows

    def cells(self) -> list[Token]:
        return [cell for row in self.rows for cell in row.cells]

    def widths(self) -> list[int]:
        """How many numbers each row has. Outside nested lists, a run may stand for many rows."""
        widths = []
        for row in self.rows:
            count = 1 if self.shape == "nested" else 1 + row.cells[0].text.count("\n")
            widths += [row.width() // count] * count
        return widths


def parse(text: Text, is_number: Callable[[str], bool]) -> Listing:
    lines = _rows(text.tokens)
    count = _heading_length(lines, is_number, text.hints.column)
    heading, rows = lines[:count], lines[count:]
    if heading:
        first, end = heading[0].cells[0], heading[0].end
        title = quoted(text.content[first.start : end.start])
        more = f", and {count - 1} more" if count > 1 else ""
        notify(f"{text.place(first.start)}: skipped the heading {title}{more}")
    if not rows:
        return Listing(text, heading, rows, shape="")
    values = _after_label(rows[0].cells)
    if values and values[0].kind == "open":
        tokens = text.tokens[text.tokens.index(values[0]) :]
        lists = sum(token.kind == "open" for token in tokens)
        leading = itertools.takewhile(lambda token: token.kind in ("open", "end"), tokens)
        depth = sum(token.kind == "open" for token in leading)
        rows = _rows(_without_brackets(text, tokens, depth, is_nested=lists > depth))
        return _with_matrix_rows(
            Listing(text, heading, rows, "nested" if lists > depth else "list")
        )
    if values and len(values) < len(rows[0].cells) and text.hints.column is None:
        if rows[1:] and "," not in rows[0].end.gap and not values[-1].text.endswith("\\"):
            cause = "this may be a value or a setting: remove its name, or put # before the line"
            raise text.fault(rows[0].cells[0], cause)
        rows[0] = Line(values, rows[0].end)
    if any(row.cells[0].kind == "position" for row in rows):
        return Listing(text, heading, _rows(_without_positions(text, rows)), shape="list")
    return _with_matrix_rows(Listing(text, heading, rows, shape=""))


def _rows(tokens: Iterable[Token]) -> list[Line]:
    rows: list[Line] = []
    cells: list[Token] = []
    for token in tokens:
        if token.kind != "end":
            cells.append(token)
        elif cells:
            rows.append(Line(cells, end=token))
            cells = []
    return rows


def _heading_length(lines: list[Line], is_number: Callable[[str], bool], column: object) -> int:
    """A doubtful line is a title only if a header or a list shows that the numbers start later."""
    doubtful: list[int] = []
    with_numbers: list[int] = []
    for i, (cells, _) in enumerate(lines):
        first = cells[0]
        if [token.kind for token in _after_label(cells)[:1]] == ["open"]:
            return i
        marks = "open", "close", "equals"
        words = [word for x in cells[:999] if x.kind not in marks for word in x.spellings()]
        count = sum(map(is_number, words))
        if first.kind == "setting" or column in words:
            doubtful = []
        elif _is_value(first) or 2 * count > len(words) or (column and count and _has_marks(cells)):
            return min(doubtful, default=i)
        elif count:
            with_numbers.append(i)
            is_title = i == 0 and count == 1 and first.text[0].isupper() and first.text[1:]  # Run 3
            if is_number(cells[-1].text) and (not is_title or cells[-2].kind == "equals"):
                doubtful.append(i)
        elif first.text[0] != "#" and any(map(str.isalpha, "".join(words))):
            doubtful = []
        elif first.text.strip("-=*_") or (i == 0 and len(first.text) < 3):  # no rule, nor a unit
            doubtful.append(i)
    return min(with_numbers, default=0)  # as in a table whose first column holds names


def _is_value(token: Token) -> bool:
    """Whether a line that starts with it is data, though perhaps faulty."""
    text = token.text.lower().lstrip('"+-.$~')
    is_word = token.kind == "cell" and not text[:1].isdigit() and text not in _MISSING
    return token.kind != "equals" and not is_word


def _has_marks(cells: list[Token]) -> bool:
    return any(token.gap.strip(" ") for token in cells)


def _after_label(cells: list[Token]) -> list[Token]:
    """What follows a name such as `x =`, `Out[1]:` or `let h: [i32; 3] =`."""
    ends = [i + 1 for i, token in enumerate(cells[:99]) if token.kind == "equals"]
    kinds = [token.kind for token in cells[: min(ends, default=0)]]
    if not ends or _is_value(cells[0]) or kinds.count("open") > kinds.count("close"):
        return cells
    is_typed = cells[ends[0] - 1].text[-1] == ":" and len(ends) <= 2
    if is_typed and [token.kind for token in cells[ends[-1] :][:1]] == ["open"]:
        return cells[ends[-1] :]
    return cells[ends[0] :]


def _without_brackets(
    text: Text, tokens: list[Token], depth: int, is_nested: bool
) -> Iterator[Token]:
    """What the innermost lists hold. If there are several, each is one row."""
    opened: list[Token] = []
    for token in tokens:
        if token.kind == "open" and len(opened) < depth:
            opened.append(token)
        elif token.kind == "close" and opened and _OPENING[token.text[0]] in opened[-1].text:
            opened.pop()
            yield token._replace(kind="end")
        elif token.kind == "end":
            yield from [] if is_nested else [token]
        elif len(opened) == depth and token.kind not in ("open", "close"):
            yield token._replace(text=_TRUTHS[token.text]) if token.text in _TRUTHS else token
        else:
            raise text.fault(token, "{} does not fit the brackets")
    if opened:
        raise text.fault(opened[-1], "this bracket is never closed")


def _without_positions(text: Text, rows: list[Line]) -> Iterator[Token]:
    """R and MATLAB tell the position of the number that follows."""
    position = 1
    for cells, end in rows:
        if cells[0].kind == "position":
            if cells[0].text.removeprefix("Column").strip("s []:").split()[0] != str(position):
                raise text.fault(cells[0], f"the next number is at position {position}")
            cells = cells[1:]
        position += Line(cells, end).width()
        yield from (*cells, end)


def _with_matrix_rows(listing: Listing) -> Listing:
    """With rows that end at the semicolons, if those stand between equally long groups."""
    if not (listing.rows and ";" in listing.text.content) or listing.shape == "nested":
        return listing
    tokens: list[Token] = []
    for token in itertools.chain.from_iterable((*cells, end) for cells, end in listing.rows):
        if ";" in token.gap:
            tokens.append(token._replace(kind="end", gap=""))
        if token.kind != "end":
            tokens.append(token._replace(gap=token.gap.replace(";", "")))
    rows = _rows([*tokens, listing.rows[-1].end])
    width = rows[0].width()
    is_even = len(rows) > 1 and all(row.width() == width > 1 for row in rows)
    in_one_line = width <= listing.rows[0].width()
    return listing._replace(rows=rows, shape="nested") if is_even and in_one_line else listing
