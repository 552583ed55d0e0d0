"""Decimal integers and white space, which is what judges send, and all that bundles read."""

from __future__ import annotations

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


def from_digits(digits: str) -> int:
    """int(digits), at any length."""
    if len(digits) <= BUILTIN_DIGITS:
        return int(digits)
    return run(radix.from_digits, *radix.read_text(digits, "a cell"))
