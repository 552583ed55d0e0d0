"""A file that holds one number, perhaps of millions of digits, wrapped over lines."""

from __future__ import annotations

import re

from ntt._text import layout, numerals
from ntt._text.numbers import read_integers
from ntt._text.source import Source, Text, notify, quoted

# Narrower lines are as likely to be a list of machine words as the pieces of one number.
_WIDE = 21
_THOUSANDS = re.compile(r"[-+]?[0-9]{1,3}(,[0-9]{3})+")


def read_decimal(source: Source) -> str:
    """The digits of the number, after an optional sign. They never become an int."""
    stripped = source.data.strip()
    if stripped.isdigit():
        return stripped.decode()
    if source.is_npy:
        values = read_integers(source)
        if values.size != 1:
            raise ValueError(f"{source.name}: it holds {values.size} numbers, not one")
        return str(values.item())
    text = source.text()
    content = layout.body(text).replace("\\\n", " \n")  # bc ends its lines with a backslash
    pieces = content.split()
    if not pieces:
        raise ValueError(f"{source.name}: it holds no number")
    if len(pieces) > 1:
        return _joined(text, content, pieces)
    cell = pieces[0].strip("\"'")
    if numerals.INTEGER.fullmatch(cell):
        return cell
    if _THOUSANDS.fullmatch(cell) and cell.count(",") > 1:  # a lone comma may be a decimal one
        return cell.replace(",", "")
    try:
        return numerals.to_digits(numerals.whole(cell))
    except ValueError as error:
        raise text.fault(content.index(cell), str(error)) from None


def _joined(text: Text, content: str, pieces: list[str]) -> str:
    digits = "".join(pieces)
    if not numerals.INTEGER.fullmatch(digits):
        start = content.index(pieces[0]) + (digits[0] in "+-")
        stray = re.compile(r"[^\s0-9]\S*").search(content, start)
        assert stray
        raise text.fault(stray.start(), f"{quoted(stray[0])} is not part of an integer")
    second = re.search(r"[^\S\n](?<=\S.)[^\S\n]*\S", content)
    if second:
        raise text.fault(second.end() - 1, "a second number starts here: give each its own file")
    if max(map(len, pieces)) < _WIDE:
        # Wrapping fills every line but the last. The sign may or may not count.
        first = pieces[0]
        widths = len(first), len(first.lstrip("+-"))
        if not any(set(map(len, pieces[1:-1])) <= {w} and len(pieces[-1]) <= w for w in widths):
            cause = "short lines of uneven length look like several numbers: join them if not"
            raise text.fault(content.index(first), cause)
        notify(f"{text.name}: read its {len(pieces)} lines as one number")
    return digits
