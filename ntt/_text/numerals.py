"""One cell as one number. A ValueError gives the cause, and the caller adds the position."""

from __future__ import annotations

import math
import re

from ntt._math.sizes import BUILTIN_DIGITS
from ntt._text.source import quoted

# A few characters must not ask for gigabytes.
MAX_EXPONENT = 100_000

INTEGER = re.compile(r"[-+]?[0-9]+")
HEXADECIMAL = re.compile(r"[-+]?0[xX][0-9a-fA-F]+")
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?)([0-9]+))?")
# These three are meant for re.IGNORECASE. Julia's unit is "im", and an engineer's may come first.
REAL = r"(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?|inf(?:inity)?|nan)"
UNIT = r"(?:im|i|j)"
IMAGINARY = rf"(?:{REAL}\*?{UNIT}|{UNIT}\*?{REAL}|{UNIT})"
_REAL_CELL = re.compile(rf"[-+]?{REAL}", re.I)
_COMPLEX_CELL = re.compile(rf"(?:([-+]?{REAL})(?=[-+]))?([-+]{{0,2}})({IMAGINARY})", re.I)
# A double holds 15 significant digits for certain, and every integer below 2^53.
_SURE_DIGITS, _SURE_BITS = 15, 53


def whole(cell: str) -> int:
    """The exact value of "12", "0xc", "12.0" or "1.200000000000000000e+01"."""
    if len(cell) <= BUILTIN_DIGITS and INTEGER.fullmatch(cell):
        return int(cell)
    if HEXADECIMAL.fullmatch(cell):
        return int(cell, 16)
    match = _DECIMAL.fullmatch(cell)
    if not match:
        raise ValueError(f"{quoted(cell)} is not an integer")
    sign, units, fraction, direction, exponent = match.groups("")
    exponent = exponent.lstrip("0") or "0"
    if len(exponent) > 9 or int(exponent) > MAX_EXPONENT:
        raise ValueError(f"{quoted(cell)} has an exponent beyond {MAX_EXPONENT}")
    shift = int(direction + exponent) - len(fraction)
    # A program, unlike a person, signs the exponent. It rounded if it used up the digits that it
    # was allowed, or the 15 that a double is sure to hold.
    used = len(fraction.rstrip("0"))
    if shift > 0 and direction and used and (used == len(fraction) or used >= _SURE_DIGITS):
        raise ValueError(f"{quoted(cell)} has lost its last digits: save integers in full")
    digits = units + fraction
    if shift < 0:
        if digits[shift:].strip("0"):
            raise ValueError(f"{quoted(cell)} is not a whole number: round it or scale it")
        digits, shift = digits[:shift] or "0", 0
    number = from_digits(sign + digits + "0" * shift)
    if "." in cell and _looks_like_a_rounded_double(abs(number)):
        raise ValueError(
            f"{quoted(cell)} may have been rounded, as a double: save integers without a point"
        )
    return number


def is_integer(cell: str) -> bool:
    """Whether a cell is written as an integer, with no point and no exponent."""
    return bool(INTEGER.fullmatch(cell) or HEXADECIMAL.fullmatch(cell))


def _looks_like_a_rounded_double(number: int) -> bool:
    """Whether its many digits are just those that some double, beyond the exact ones, prints as."""
    if not _SURE_BITS < number.bit_length() < 1024:
        return False
    digits = str(number).rstrip("0")
    printed = f"{float(number):.{len(digits) - 1}e}".partition("e")[0].replace(".", "")
    return len(digits) >= _SURE_DIGITS and printed == digits


def is_inexact(cell: str) -> bool:
    """Whether `inexact` knows the form of a cell."""
    return bool(_REAL_CELL.fullmatch(cell) or _COMPLEX_CELL.fullmatch(cell))


def inexact(cell: str) -> float | complex:
    """The double, or pair of doubles, nearest to "0.1", "nan", "1+2j", "1-2*I" or "i"."""
    value: float | complex
    if _REAL_CELL.fullmatch(cell):
        value = float(cell)
    elif match := _COMPLEX_CELL.fullmatch(cell):
        real, signs, imaginary = match.groups("0")
        size = _REAL_CELL.search(imaginary)
        value = complex(float(real), (-1) ** signs.count("-") * float(size[0] if size else 1))
    else:
        raise ValueError(f"{quoted(cell)} is not a number")
    if (math.isinf(value.real) or math.isinf(value.imag)) and "inf" not in cell.lower():
        raise ValueError(f"{quoted(cell)} is too large for a double")
    return value


def from_digits(digits: str) -> int:
    """int(digits), at any length."""
    if len(digits) <= BUILTIN_DIGITS:
        return int(digits)
    from ntt.integers import from_decimal

    return from_decimal(digits)


def to_digits(number: int) -> str:
    """str(number), at any length."""
    if number.bit_length() <= 3 * BUILTIN_DIGITS:  # 2^3 < 10
        return str(number)
    from ntt.integers import to_decimal

    return to_decimal(number)
