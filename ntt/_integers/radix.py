"""Decimal text, and the change of base between it and binary."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ntt import _engine
from ntt._base.cache import Array
from ntt._core import naturals
from ntt._core.plan import Plan, layout_for
from ntt._engine.interface import DECIMAL_DIGITS, WORD
from ntt._math.moduli import crt_primes

_LIMB = 10**DECIMAL_DIGITS
# CPython converts this many digits under any digit limit, and is quick about it.
_BUILTIN_DIGITS = 640
# Blocks of up to this many limbs are converted by Horner's rule.
_BLOCK_LIMBS = 31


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
    engine = _engine.current()
    naturals.require_memory(6 * len(digits), "reading this number")
    return engine.join_int(_convert(engine.read_limbs(digits), _LIMB, WORD), 64, negative)


def to_text(number: int) -> str:
    bits = number.bit_length()
    if bits <= 3 * _BUILTIN_DIGITS:
        return str(number)
    naturals.require_memory(2 * bits, "writing this number")
    words = _engine.current().split_int(number, 64, -(-bits // 64))
    return _write(number < 0, _convert(words, WORD, _LIMB))


def multiply_digits(negative: bool, s: bytes, t: bytes) -> str:
    """A product that never leaves base 10^19."""
    if len(s) + len(t) <= _BUILTIN_DIGITS:
        return str(from_digits(negative, s) * int(t))
    engine = _engine.current()
    naturals.require_memory(5 * (len(s) + len(t)), "this product")
    a = engine.read_limbs(s)
    return _write(
        negative, naturals.multiply_digits(a, a if s == t else engine.read_limbs(t), _LIMB)
    )


def _write(negative: bool, limbs: Array) -> str:
    digits = _engine.current().write_limbs(limbs).lstrip("0")
    return "-" * negative + digits if digits else "0"


def _convert(digits: Array, source: int, target: int) -> Array:
    """The same number in base `target`, perhaps with leading zeros.

    Short blocks are converted on their own. Neighbours then merge as high * power + low, a whole
    level in one batch, with one transform of the power that they share.
    """
    engine = _engine.current()
    levels = ((len(digits) - 1) // _BLOCK_LIMBS).bit_length()
    size = -(-len(digits) >> levels)
    # The last row is the power, source^size.
    rows = np.zeros(((1 << levels) + 1, size + 1), np.uint64)
    padded = np.concatenate([digits, np.zeros((size << levels) - len(digits), np.uint64)])
    rows[:-1, :size], rows[-1, size] = padded.reshape(-1, size), 1
    # 10^19 < 2^64 and 2^(64 * 31) < 10^(19 * 32), so that power needs at most one more digit.
    rows = engine.rebase(rows, source, target, size + (source > target))
    blocks, power = rows[:-1], rows[-1:]
    while len(blocks) > 1:
        width = 2 * blocks.shape[1]
        primes = crt_primes(naturals.digit_bound(width // 2, target))
        plan = Plan(primes, layout_for(width), target)
        spectrum = plan.transform(power)
        residues = plan.residues([blocks[1::2], spectrum], 0, width)
        # Every sum is below power^2, which fits its row, so no carry crosses into the next row.
        blocks[1::2] = 0
        blocks = engine.crt_carry(residues, primes, target, blocks)
        if len(blocks) > 1:
            residues = plan.residues([spectrum, spectrum], 0, width)
            power = engine.crt_carry(residues, primes, target, naturals.NO_ADDEND)
    result: Array = blocks[0]
    return result
