"""One cell as one number. A ValueError gives the cause, and the caller adds the position."""

from __future__ import annotations

import math
import re

from ntt._text.source import quoted

# int() and str() take this many digits whatever sys.get_int_max_str_digits() is.
BUILTIN_DIGITS = 640
# A few characters must not ask for gigabytes.
MAX_EXPONENT = 100_000

INTEGER = re.compile(r"[-+]?[0-9]+")
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?)([0-9]+))?")
_REAL = r"(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?|inf(?:inity)?|nan)"
_INEXACT = re.compile(rf"[-+]?{_REAL}(?:(?:(?:\+-|[-+]){_REAL})?([ij]))?", re.IGNORECASE)


def whole(cell: str) -> int:
    """The exact value of "12", "12.0" or "1.200000000000000000e+01"."""
    if len(cell) <= BUILTIN_DIGITS and INTEGER.fullmatch(cell):
        return int(cell)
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
    if shift > 0 and direction and used and (used == len(fraction) or used >= 15):
        raise ValueError(f"{quoted(cell)} has lost its last digits: save integers in full")
    digits = units + fraction
    if shift < 0:
        if digits[shift:].strip("0"):
            raise ValueError(f"{quoted(cell)} is not a whole number: round it or scale it")
        digits, shift = digits[:shift] or "0", 0
    return from_digits(sign + digits + "0" * shift)


def inexact(cell: str) -> float | complex:
    """The double, or pair of doubles, nearest to "0.1", "nan", "1+2j" or "1+2i"."""
    match = _INEXACT.fullmatch(cell)
    if not match:
        raise ValueError(f"{quoted(cell)} is not a number")
    value = complex(cell[:-1].replace("+-", "-") + "j") if match[1] else float(cell)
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
