"""Decimal text, and the change of base between it and binary.

A mid-sized number is halved at a power of ten, until CPython can take the pieces. A long one goes
through arrays of digits, a whole level of pieces at a time.
"""

from __future__ import annotations

import functools
import re
from typing import Any

from ntt._algorithms.integer import products
from ntt._base import cutoffs
from ntt._base.math.moduli import WORD
from ntt._base.math.sizes import BUILTIN_DIGITS, ceil_div, power_of_two_below
from ntt._base.types import Array
from ntt._core.ints import division
from ntt._core.product import ints, naturals
from ntt._engines.interface import DECIMAL_DIGITS, Engine
from ntt._engines.native.linear import add

_DECIMAL_BASE = 10**DECIMAL_DIGITS
# What int() strips. To str.strip, the four ASCII separators from 0x1c on are white space too.
_WHITE_SPACE = (
    "".join(map(chr, [*range(9, 14), 32, 0x85, 0xA0, 0x1680, *range(0x2000, 0x200B)]))
    + "\u2028\u2029\u202f\u205f\u3000"
)


def read_text(text: Any, name: str) -> tuple[bool, bytes]:
    """Whether decimal text is negative, and its digits without leading zeros."""
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str of decimal digits, not {type(text).__name__}")
    body = text.strip(_WHITE_SPACE)
    signed = body.startswith(("+", "-"))
    digits = body[signed:].encode("ascii", "replace")
    if not digits.isdigit():
        # An underscore must stand between two digits.
        fault = re.search(rb"[^0-9_]|(?<![0-9])_|_(?![0-9])|\A\Z", digits)
        if fault:
            position = len(text) - len(text.lstrip(_WHITE_SPACE)) + signed + fault.start()
            found = repr(text[position]) if position < len(text) else "the end of the text"
            raise ValueError(
                f"{name} is not a decimal integer: expected a digit at position {position}, "
                f"but found {found}"
            )
        digits = digits.replace(b"_", b"")
    return body.startswith("-"), digits.lstrip(b"0") or b"0"


@functools.lru_cache(maxsize=64)
def _power_of_ten(engine: Engine, exponent: int) -> int:
    return products.power(engine, 10, exponent)


def _lower_half(count: int) -> int:
    """Where to cut that many digits. There are few such places, so their powers can be kept."""
    return BUILTIN_DIGITS * power_of_two_below(ceil_div(count, BUILTIN_DIGITS))


def _read_by_halves(engine: Engine, digits: bytes) -> int:
    if len(digits) <= BUILTIN_DIGITS:
        return int(digits)
    cut = _lower_half(len(digits))
    upper = _read_by_halves(engine, digits[:-cut])
    lower = _read_by_halves(engine, digits[-cut:])
    return add(ints.multiply(engine, upper, _power_of_ten(engine, cut)), lower)


def _write_by_halves(engine: Engine, number: int, count: int) -> str:
    """Exactly `count` digits, for 0 <= number < 10^count."""
    if count <= BUILTIN_DIGITS:
        return str(number).zfill(count)
    cut = _lower_half(count)
    upper, lower = division.divide(engine, number, _power_of_ten(engine, cut))
    return _write_by_halves(engine, upper, count - cut) + _write_by_halves(engine, lower, cut)


def from_digits(engine: Engine, negative: bool, digits: bytes) -> int:
    if len(digits) <= cutoffs.READ_BY_HALVES_DIGITS:
        number = _read_by_halves(engine, digits)
        return -number if negative else number
    conversions = engine.conversions
    words = naturals.in_base(engine, conversions.read_decimal(digits), _DECIMAL_BASE, WORD)
    return conversions.join_int(words, 64, negative)


def to_text(engine: Engine, number: int) -> str:
    bits = number.bit_length()
    if bits <= 3 * BUILTIN_DIGITS:
        return str(number)
    if bits <= cutoffs.WRITE_BY_HALVES_BITS:
        count = ceil_div(bits * 30103, 100_000)  # log10(2) < 0.30103
        return "-" * (number < 0) + _write_by_halves(engine, abs(number), count).lstrip("0")
    words = engine.conversions.split_int(number, 64, engine.kernels.empty(ceil_div(bits, 64)))
    return _write(engine, number < 0, naturals.in_base(engine, words, WORD, _DECIMAL_BASE))


def formatted(engine: Engine, number: int, spec: str) -> str:
    """format(number, spec), with no limit on the digits of a decimal format."""
    parts = re.fullmatch(r"(?s)(?:(.)?([<>=^]))?([-+ ]?)#?(0?)([0-9]*)([,_]?)d?", spec)
    if not parts or number.bit_length() <= 3 * BUILTIN_DIGITS:
        return format(number, spec)
    fill, align, plus, zero, width, separator = parts.groups()
    fill = fill or zero or " "
    align = align or ("=" if zero else ">")
    sign = "-" if number < 0 else plus.strip("-")
    digits = to_text(engine, abs(number))
    room = int(width or 0) - len(sign)
    if separator:
        if (fill, align) == ("0", "="):  # those zeros come in groups too
            digits = digits.zfill(room - (room - 1) // 4)
        first = len(digits) % 3 or 3
        digits = separator.join([digits[:first], *re.findall("...", digits[first:])])
    if align == "=":
        return sign + digits.rjust(room, fill)
    return format(sign + digits, f"{fill}{align}{width.lstrip('0')}")


def multiply_digits(engine: Engine, negative: bool, s: bytes, t: bytes) -> str:
    """A product that never leaves base 10^19."""
    if len(s) + len(t) <= BUILTIN_DIGITS:
        return str(from_digits(engine, negative, s) * int(t))
    conversions = engine.conversions
    a = conversions.read_decimal(s)
    b = a if s == t else conversions.read_decimal(t)
    return _write(engine, negative, naturals.multiply_digits(engine, a, b, _DECIMAL_BASE))


def _write(engine: Engine, negative: bool, words: Array) -> str:
    digits = engine.conversions.write_decimal(words).lstrip("0")
    return "-" * negative + digits if digits else "0"
