"""One cell as one number. A ValueError gives the cause, and the caller names the cell."""

from __future__ import annotations

import math
import re

from ntt._text.plain import from_digits

# A few characters must not ask for gigabytes.
MAX_EXPONENT = 100_000

_INTEGER = re.compile(r"([-+]?(0[box])?[0-9a-f]+)(?:u?l{0,2}|ll?u)", re.I)  # with suffixes of C
_BASES = {"b": 2, "o": 8, "x": 16}
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*)f?)?(?:[eE]([-+]?)([0-9]+))?")
# These three are meant for re.IGNORECASE. Julia's unit is "im", and an engineer's may come first.
REAL = r"(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?|inf(?:inity)?|nan)"
UNIT = r"(?:im|i|j)"
IMAGINARY = rf"(?:{REAL}\*?{UNIT}|{UNIT}\*?{REAL}|{UNIT})"
_REAL_CELL = re.compile(rf"[-+]?{REAL}", re.I)
_COMPLEX_CELL = re.compile(rf"(?:([-+]?{REAL})(?=[-+]))?([-+]{{0,2}})({IMAGINARY})", re.I)
# A double holds 15 significant digits for certain, and every integer below 2^53.
_SURE_DIGITS, _SURE_BITS = 15, 53


def is_number(cell: str) -> bool:
    bare = cell if cell.isalpha() else cell.rstrip("\\ULulf")  # as bc wraps, and as C types
    return bool(_REAL_CELL.fullmatch(bare) or _COMPLEX_CELL.fullmatch(bare)) or cell[:2] == "0x"


def is_hexadecimal(cell: str) -> bool:
    return bool(_INTEGER.fullmatch(cell))


def whole(cell: str, radix: int = 10) -> int:
    """The exact value of "12", "0xc", "12L", "12.0" or "1.200000000000000000e+01"."""
    if radix == 10 and (match := _DECIMAL.fullmatch(cell)):
        return _decimal(match)
    if match := _INTEGER.fullmatch(cell.lower()):
        digits, prefix = match.groups()
        is_prefixed = prefix and radix != 16  # where 0b1 is three digits
        return _in_radix(digits, _BASES[prefix[1]] if is_prefixed else radix)
    raise ValueError("is not an integer")


def _in_radix(digits: str, radix: int) -> int:
    try:
        return from_digits(digits) if radix == 10 else int(digits, radix)
    except ValueError:
        raise ValueError(f"is not an integer in radix {radix}: give --radix for another") from None


def _decimal(match: re.Match[str]) -> int:
    sign, units, fraction, direction, exponent = match.groups("")
    exponent = exponent.lstrip("0") or "0"
    if len(exponent) > 9 or int(exponent) > MAX_EXPONENT:
        raise ValueError(f"has an exponent beyond {MAX_EXPONENT}")
    shift = int(direction + exponent) - len(fraction)
    # A program, unlike a person, signs the exponent. It rounded if it used up the digits that it
    # was allowed, or the 15 that a double is sure to hold.
    used = len(fraction.rstrip("0"))
    if shift > 0 and direction and used and (used == len(fraction) or used >= _SURE_DIGITS):
        raise ValueError("has lost its last digits: save integers in full")
    digits = units + fraction
    if shift < 0:
        if digits[shift:].strip("0"):
            raise ValueError("is not a whole number: round it or scale it")
        digits, shift = digits[:shift] or "0", 0
    number = from_digits(sign + digits + "0" * shift)
    if "." in match[0] and _looks_like_a_rounded_double(abs(number)):
        raise ValueError("may have been rounded, as a double: save integers without a point")
    return number


def _looks_like_a_rounded_double(number: int) -> bool:
    """Whether its many digits are just those that some double, beyond the exact ones, prints as."""
    if not _SURE_BITS < number.bit_length() < 1024:
        return False
    digits = str(number).rstrip("0")
    printed = f"{float(number):.{len(digits) - 1}e}".partition("e")[0].replace(".", "")
    return len(digits) >= _SURE_DIGITS and printed == digits


def inexact(cell: str) -> float | complex:
    """The double, or pair of doubles, nearest to "0.1", "nan", "1+2j", "1-2*I" or "i"."""
    value: float | complex
    if _REAL_CELL.fullmatch(real := cell.removesuffix("f") if "." in cell else cell):  # as in C
        value = float(real)
    elif match := _COMPLEX_CELL.fullmatch(cell.strip("()").replace(" ", "")):
        real, signs, imaginary = match.groups("0")
        size = _REAL_CELL.search(imaginary)
        value = complex(float(real), (-1) ** signs.count("-") * float(size[0] if size else 1))
    else:
        raise ValueError("is not a number")
    if (math.isinf(value.real) or math.isinf(value.imag)) and "inf" not in cell.lower():
        raise ValueError("is too large for a double")
    if abs(value.real) >= 2**_SURE_BITS and cell.lstrip("+-").isdigit() and whole(cell) != value:
        raise ValueError("would be rounded, like the reals beside it")
    return value
