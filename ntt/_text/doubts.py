"""Text that reads as a list of numbers, but may have been meant as something else."""

from __future__ import annotations

import re

from ntt._text.source import Text, notify, quoted

_EMPTY_CELL = re.compile(r"[,;]\s*[,;]|\t(?<=\S\t) *\t(?=[ \t]*\S)|\A\s*[,;]")
_LEADING_SEPARATOR = re.compile(r"\n[ \t]*[,;]")
_SEPARATING_TAB = re.compile(r"\t(?<=[^\s,;]\t)[ \t]*[^\s,;]")
_ROW = re.compile(r"^.*\S.*$", re.MULTILINE)

_NARROW_SPACE = re.compile(r"[\xa0\u2009\u202f](?<=\d.)\d{3}(?!\d)")
_SPACED_GROUPS = re.compile(r"[-+]?(0|[1-9]\d{0,2})( \d{3})*")
_ONE_NUMBER = re.compile(r"[-+]?(\d+,\d+([eE][-+]?\d+)?|\d{1,3}(,\d\d)*(,\d{3})+(\.\d*)?)")
_THOUSANDS = re.compile(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?,?")
# In a list, nobody pads a later number with zeros and not the first.
_PADDED_GROUP = re.compile(r"[-+]?(?!0\d)\d+,(\d+,)*0\d")
_RUN = re.compile(r"[^\s;]+")


def check_separators(text: Text, content: str, commas_separate: bool) -> None:
    """Raise, or leave a note, where a separator may mean something else."""
    empty = _EMPTY_CELL.search(content) or _LEADING_SEPARATOR.search(content)
    if empty:
        raise _empty_cell(text, empty.end() - 1)
    if _SEPARATING_TAB.search(content):
        _check_leading_tabs(text, content)
    for separator in ",;\t":
        if separator in content and re.search(f"{separator} *$", content, re.MULTILINE):
            _check_last_cells(text, content, separator)
    if ";" in content:
        _check_semicolons(text, content)
    _check_spaces(text, content)
    if "," in content and not commas_separate:
        _check_commas(text, content)


def _empty_cell(text: Text, offset: int) -> ValueError:
    return text.fault(offset, "a cell is empty: write 0, or remove the separator")


def _check_leading_tabs(text: Text, content: str) -> None:
    """Where tabs separate cells, one at the start of a row may follow an empty cell."""
    rows = list(_ROW.finditer(content))
    leading = [row for row in rows if row[0].lstrip(" ").startswith("\t")]
    if len(leading) == len(rows) > 1:
        notify(f"{text.position(rows[0].start())}: took the tab before each row for an indent")
    elif leading:
        cause = "the row starts with a tab, so a cell may be empty: write 0, or remove the tab"
        raise text.fault(leading[0].start(), cause)


def _check_last_cells(text: Text, content: str, separator: str) -> None:
    """A row that ends in a separator lacks a cell, if a full row has just as many of them."""
    rows = [(row.start(), row[0].rstrip(" ")) for row in _ROW.finditer(content)]
    # A list with commas may be wrapped after one, and then its last row alone looks full.
    models = rows[:-1] if separator == "," else rows
    full = {line.lstrip().count(separator) for _, line in models if not line.endswith(separator)}
    for start, line in rows:
        if line.endswith(separator) and line.lstrip().count(separator) in full:
            raise _empty_cell(text, start + len(line) - 1)


def _check_semicolons(text: Text, content: str) -> None:
    """Between equally long groups of numbers, they end the rows of a matrix."""
    widths = [len(group.replace(",", " ").split()) for group in content.rstrip("; \t\n").split(";")]
    if len(widths) > 1 and len(set(widths)) == 1 and widths[0] > 1:
        if "," in content:
            _check_commas(text, content)
        cause = "semicolons between rows make a table: write one flat list, or save it as .npy"
        raise text.fault(content.index(";"), cause)


def _check_spaces(text: Text, content: str) -> None:
    narrow = None if content.isascii() else _NARROW_SPACE.search(content)
    if narrow:
        raise text.fault(narrow.start(), "this space may group thousands: remove or retype it")
    padded = re.search(r" 0(?<=\d 0)\d\d", content)
    if padded and all(_SPACED_GROUPS.fullmatch(row[0].strip()) for row in _ROW.finditer(content)):
        notify(
            f"{text.position(padded.start())}: took a space that may group digits as a separator"
        )


def _check_commas(text: Text, content: str) -> None:
    """Raise where a comma may group digits or mark decimals."""
    doubtful = _padded_number(content) or _number_among_others(content)
    if doubtful:
        raise text.fault(
            doubtful.start(),
            f"{quoted(doubtful[0])} may be one number or several: put a space after a comma that "
            "separates, and write numbers without commas",
        )


def _padded_number(content: str) -> re.Match[str] | None:
    """Such as 1,000, wherever it stands."""
    for run in _RUN.finditer(content) if re.search(r",0\d", content) else ():
        if _PADDED_GROUP.match(run[0]) and _ONE_NUMBER.fullmatch(run[0].removesuffix(",")):
            return run
    return None


def _number_among_others(content: str) -> re.Match[str] | None:
    """Such as 1,234, where something else separates, be it a comma with a space after it."""
    if not re.search(r",[^\s;]", content) or _RUN.fullmatch(content.strip()):
        return None
    spaced_commas = re.search(r", +\S", content)
    if not spaced_commas and re.search(r",\s", content):
        return None  # a list that is wrapped after a comma
    first = None
    for run in _RUN.finditer(content):
        if "," in run[0].rstrip(","):
            if not (_THOUSANDS if spaced_commas else _ONE_NUMBER).fullmatch(run[0]):
                return None  # this comma separates, and so they all do
            first = first or run
    return first
