"""Decimal integers and white space, which is what judges send, and all that bundles read."""

from __future__ import annotations

import re

from ntt._algorithms.integer import radix
from ntt._api.boundary.ints import run
from ntt._base.math.sizes import BUILTIN_DIGITS
from ntt._base.types import Array
from ntt._core.exact import from_ints
from ntt._engines import engines


def parse_plain(data: bytes) -> Array | None:
    """The integers in reading order, or None if the text holds anything else."""
    engine = engines.current()
    values = engine.conversions.parse_words(data.replace(b"\t", b" "))
    if values is not None or data.translate(None, b"0123456789+- \t\n\r\v\f"):
        return values
    try:
        return from_ints(engine, [from_digits(cell) for cell in data.decode().split()])
    except ValueError:  # a misplaced sign
        return None


def widths(cells: str) -> list[int]:
    """How many cells each row has, blank rows aside."""
    return list(filter(None, map(len, map(str.split, cells.splitlines()))))


def may_be_table(cells: str) -> bool:
    """Rows of several cells may be one, unless they are wrapped above a shorter last row."""
    lines = cells.strip()
    if not (("\n" in lines or "\r" in lines) and re.search(r" (?<=\S ) *\S", lines)):
        return False
    *full, last = widths(lines)
    firsts = [row.split()[0] for row in lines[:9999].splitlines() if row.strip()][:3]
    return min(full) <= max(last, 2) or firsts in (["0", "1", "2"], ["1", "2", "3"])


def from_digits(digits: str) -> int:
    """int(digits), at any length."""
    if len(digits) <= BUILTIN_DIGITS:
        return int(digits)
    return run(radix.from_digits, *radix.read_text(digits, "a cell"))
