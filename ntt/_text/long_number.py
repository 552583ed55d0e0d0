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
    body = layout.body(text)
    content = body.replace("\\\n", " \n")  # bc ends a line with a backslash if the number goes on
    pieces = content.split()
    if not pieces:
        raise ValueError(f"{source.name}: it holds no number")
    if len(pieces) > 1:
        digits = _joined(text, content, pieces)
        if "\\\n" in body:
            _require_continued(text, body)
        else:
            _require_wrapped(text, content)
        return digits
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
    return digits


def _require_continued(text: Text, body: str) -> None:
    following = re.search(r"(?<=[0-9])[^\S\n]*\n\s*\S", body)
    if following:
        cause = "a second number starts here, after a line without a backslash"
        raise text.fault(following.end() - 1, f"{cause}: give each its own file")


def _require_wrapped(text: Text, content: str) -> None:
    """Wrapping fills every line but the last. The sign and the indent may or may not count."""
    lines = list(re.finditer(r"^[^\S\n]*([-+]?([0-9]*))(?<=\S)", content, re.MULTILINE))
    for measured in 0, 1, 2:
        *full, last = (len(line[measured]) for line in lines)
        if len(set(full)) == 1 and last <= full[0]:
            break
    else:
        cause = "lines of uneven length look like several numbers: join them if they are one"
        raise text.fault(lines[0].start(1), cause)
    # Only a short last line under several long ones is a sure sign of wrapping.
    spaced = re.search(r"\n\s*\n", content[lines[0].end() : lines[-1].start()])
    if full[0] < _WIDE or len(full) == 1 or last == full[0] or spaced:
        notify(f"{text.name}: read its {len(lines)} lines as one number")
