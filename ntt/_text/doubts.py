"""The texts that have two plausible readings. Each is refused, with the way to settle it."""

from __future__ import annotations

import re

from ntt._text.grammar import Listing
from ntt._text.messages import quoted
from ntt._text.plain import may_be_table, widths

_EMPTY_CELL = r"[,;]\s*([,;])|\n[ \t]*([,;])|\t(?<=\S\t) *(\t)(?=[ \t]*\S)"
_EMPTY_START = r"\s*([,;])|[ \n]*(\t)(?=.*\S\t)(?!.*\n\s*\S)"
_EDGE = r"(?m)^ *\t.*|[,;\t] *$"
# In a list, nobody pads a later number with zeros and not the first.
_GROUP = r"[ ,]0(?<=\d.0)(?<!\D0.0)\d\d(?!\d)"
_NARROW_GROUP = r"[\xa0\u2009\u202f](?<=\d.)\d{3}(?!\d)"
_WITH_COMMAS = r"[-+]?(\d+(\.\d{3})?,\d+([eE][-+]?\d+)?|\d{1,3}(,\d\d)?(,\d{3}){1,99}(\.\d*)?,?)"
_PREFIX = r"0(?<!\w0)[xXbo]"
_BARE = r"(?<![^\s+-])0*[1-9][0-9]+(?!\S)"  # one digit means the same in any radix
_OCTAL = r"0(?<![^\s+-]0)0*[1-7][0-7]+(?!\S)"
_DOTTED = r"(?<![^\s+-])[1-9][0-9]{0,2}\.000(?!\S)"


def refuse(listing: Listing, found: re.Match[str] | None, cause: str) -> None:
    """Raise if anything was found, with its text or its group for the {} of `cause`."""
    if found:
        text = listing.text
        spelled = re.sub(r"--(\w+)", text.hints.spelling, cause)
        start, end = found.span(found.lastindex or 0)
        raise text.fault(start, spelled.format(quoted(text.content[start:end])))


def is_one_list(listing: Listing) -> bool:
    """Whether brackets, positions or a comma at the end of all rows but the last say so."""
    if listing.is_list or listing.is_nested:
        return not listing.is_nested
    *rows, last = listing.body.strip().split("\n")
    is_continued = not last.endswith(",") and all(row.rstrip()[-1:] in ("", ",") for row in rows)
    return is_continued or any(token.kind == "position" for token in listing.tokens)


def require_positions(listing: Listing, cells: str) -> None:
    """R and MATLAB tell the position of the number that follows."""
    count = start = 0
    for token in listing.tokens:
        if token.kind == "position":
            count += len(cells[start : token.start].split())
            start = token.start
            if int(token.text) != count + 1:
                raise listing.text.fault(start, f"the next number is at position {count + 1}")


def require_no_empty_cell(listing: Listing, cells: str) -> None:
    body, cause = listing.body, "a cell is empty: write 0, or remove the separator"
    if body == cells:  # only spaces separate
        return
    refuse(listing, re.match(_EMPTY_START, body) or re.search(_EMPTY_CELL, body), cause)
    # A separator at the edge of a row is a habit if all rows have one.
    if not listing.text.hints.flat and not is_one_list(listing):
        rows = widths(cells)
        if len(set(rows)) > 1 and len(re.findall(_EDGE, body)) < len(rows):
            refuse(listing, re.search(_EDGE, body), cause)


def require_no_groups(listing: Listing) -> None:
    """A space or a comma between digits may lie inside one number."""
    body = listing.body
    cause = "with {} this may be one number or several: remove the mark, or give --flat"
    if listing.radix not in (None, 10) or re.match(r"\s*[-+]?0\d", body):
        return
    refuse(listing, re.search(_GROUP, body), cause)
    refuse(listing, None if body.isascii() else re.search(_NARROW_GROUP, body), cause)
    if re.search("[,;\t]", body) and not re.search(r" (?<=\d )(?!\d{3}(?!\d))[-\d]", body):
        refuse(listing, re.search(r" (?<=\d )\d+", body), cause)  # 12 345; 6
    if listing.is_list and listing.is_nested:
        return
    unwrapped = re.sub(r",\s*\n\s*", ",", body) if "," in body else ""
    runs = unwrapped.replace(";", " ").split()
    joined = [run for run in runs if "," in run.rstrip(",")]
    if joined and all(re.fullmatch(_WITH_COMMAS, run) for run in joined):  # 1,234 5 and 3,05
        refuse(listing, re.search(r"(?<=\d),\d+" if runs[1:] else r"(?<=\d),0\d+", body), cause)


def table_widths(listing: Listing, cells: str) -> set[int]:
    """Those of the rows, if they may be a table and are not one wrapped sequence."""
    is_table = listing.is_nested or (may_be_table(cells) and not is_one_list(listing))
    return set(widths(cells)) if is_table else set()


def refuse_table(listing: Listing) -> None:
    cause = "this may be a table: pick a column with --column, or take all numbers with --flat"
    refuse(listing, re.search(r"\S|$", listing.body), cause)


def require_known_radix(listing: Listing, cells: str) -> None:
    if listing.radix == 16 and not listing.is_list:
        rows = re.match(r"\s*([a-fA-F]+) *\n\s*(\S+) *$", cells, re.MULTILINE)
        if rows and len(rows[1]) != len(rows[2]):
            cause = "{} may be a header or a number: write # or 0x before it"
            refuse(listing, re.search(r"\S+", cells), cause)
    if listing.radix not in (None, 10) and listing.text.hints.radix is None:
        cause = "a filter's {} may be in two's complement: give --radix if none is negative"
        refuse(listing, re.search("(?i)coefdata", listing.text.content), cause)
    if listing.radix is not None:
        return
    cause = "{} may be decimal or not: give --radix"
    if re.search(_PREFIX, cells):  # a dump may mark only its first number
        refuse(listing, re.search(_BARE, cells), cause)
    if listing.is_list and "{" in listing.text.content:  # in C it is octal
        refuse(listing, re.search(_OCTAL, cells), cause)
    bits = [] if re.search(r"[^01\s]", cells) else cells.split()
    if len(bits) > 1 and len(set(map(len, bits))) == 1:  # as in a dump of binary words
        refuse(listing, re.search(r"(?<!\S)0+1[01]+", cells), cause)


def require_no_dotted_thousands(listing: Listing, cells: str) -> None:
    """A format that writes 2.000 for two would not write 15 for fifteen."""
    dotted = list(re.finditer(_DOTTED, cells))
    if 0 < len(dotted) == cells.count(".") < len(cells.split()):
        refuse(listing, dotted[0], "the point in {} may group thousands: write it without one")
