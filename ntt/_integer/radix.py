"""Decimal text, and the change of base between it and binary."""

from __future__ import annotations

import re
from typing import Any

from ntt._backend import engines
from ntt._backend.interface import DECIMAL_DIGITS
from ntt._base.types import Array
from ntt._math.moduli import WORD
from ntt._math.sizes import ceil_div
from ntt._product import naturals
from ntt._product.prepare import require_room

_DECIMAL_BASE = 10**DECIMAL_DIGITS
# CPython converts this many digits under any digit limit, and is quick about it.
_BUILTIN_DIGITS = 640


def read_text(text: Any, name: str) -> tuple[bool, bytes]:
    """Whether decimal text is negative, and its digits without leading zeros."""
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str of decimal digits, not {type(text).__name__}")
    body = text.strip()
    signed = body.startswith(("+", "-"))
    digits = body[signed:].encode("ascii", "replace")
    if not digits.isdigit():
        # An underscore must stand between two digits.
        fault = re.search(rb"[^0-9_]|(?<![0-9])_|_(?![0-9])|\A\Z", digits)
        if fault:
            position = len(text) - len(text.lstrip()) + signed + fault.start()
            found = repr(text[position]) if position < len(text) else "the end of the text"
            raise ValueError(
                f"{name} is not a decimal integer: expected a digit at position {position}, "
                f"but found {found}"
            )
        digits = digits.replace(b"_", b"")
    return body.startswith("-"), digits.lstrip(b"0") or b"0"


def from_digits(negative: bool, digits: bytes) -> int:
    if len(digits) <= _BUILTIN_DIGITS:
        return -int(digits) if negative else int(digits)
    conversions = engines.current().conversions
    require_room(6 * len(digits), "reading this number")
    words = naturals.in_base(conversions.read_decimal(digits), _DECIMAL_BASE, WORD)
    return conversions.join_int(words, 64, negative)


def to_text(number: int) -> str:
    bits = number.bit_length()
    if bits <= 3 * _BUILTIN_DIGITS:
        return str(number)
    require_room(2 * bits, "writing this number")
    words = engines.current().conversions.split_int(number, 64, ceil_div(bits, 64))
    return _write(number < 0, naturals.in_base(words, WORD, _DECIMAL_BASE))


def multiply_digits(negative: bool, s: bytes, t: bytes) -> str:
    """A product that never leaves base 10^19."""
    if len(s) + len(t) <= _BUILTIN_DIGITS:
        return str(from_digits(negative, s) * int(t))
    conversions = engines.current().conversions
    require_room(5 * (len(s) + len(t)), "this product")
    a = conversions.read_decimal(s)
    b = a if s == t else conversions.read_decimal(t)
    return _write(negative, naturals.multiply_digits(a, b, _DECIMAL_BASE))


def _write(negative: bool, words: Array) -> str:
    digits = engines.current().conversions.write_decimal(words).lstrip("0")
    return "-" * negative + digits if digits else "0"
