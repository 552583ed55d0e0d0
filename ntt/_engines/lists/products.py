"""Full products of lists and of ints, each by the way that suits this interpreter.

PyPy is fastest in plain loops. CPython is fastest where it leaves the loops to C: the `decimal`
module multiplies long numbers by a transform of its own. Where that module is not the one
written in C, shifts and sums of large ints serve instead.
"""

from __future__ import annotations

import operator
import sys

from ntt._base import cutoffs
from ntt._base.math import kronecker, long_division
from ntt._engines.lists import fermat, loops

USE_LOOPS = sys.implementation.name != "cpython"
# 2^1900 has fewer than 640 digits, which int() and str() take under any limit on digits.
_WIDEST_SLOT = 1 << 1900


def product(a: list[int], b: list[int], mod: int | None, direct: bool = False) -> list[int]:
    """The product of two lists that are not empty. With a modulus, they must be reduced."""
    if len(a) < len(b):
        a, b = b, a
    if direct or len(b) <= cutoffs.DIRECT_LIST_TERMS:
        return schoolbook(a, b, mod)
    terms = len(a) + len(b) - 1
    if USE_LOOPS and terms > loops.LONGEST:
        middle = len(a) // 2
        out = product(a[:middle], b, mod) + [0] * (len(a) - middle)
        for i, x in enumerate(product(a[middle:], b, mod), middle):
            out[i] += x
        return reduced(out, mod)
    if USE_LOOPS and mod and loops.is_own_prime(mod, terms):
        return loops.modular_product(a, b, mod)
    # A coefficient sums at most len(b) products. The bound covers the operands too.
    bound = len(b) * max(1, max(a), -min(a)) * max(1, max(b), -min(b))
    if USE_LOOPS and 2 * bound < loops.RANGE:
        return loops.crt_product(a, b, bound, mod)
    if USE_LOOPS or bound >= _WIDEST_SLOT or not _has_fast_decimal():
        return reduced(kronecker.convolve(a, b, multiply), mod)
    if len(b) * bound.bit_length() < cutoffs.DECIMAL_BITS:
        return reduced(kronecker.convolve(a, b, operator.mul), mod)
    return reduced(_decimal_product(a, b, bound), mod)


def reduced(values: list[int], mod: int | None) -> list[int]:
    if mod and mod.bit_length() > cutoffs.BUILTIN_DIVISION_BITS:
        return [long_division.divide(x, mod, multiply)[1] for x in values]
    return [x if 0 <= x < mod else x % mod for x in values] if mod else values


def schoolbook(a: list[int], b: list[int], mod: int | None) -> list[int]:
    if mod and mod.bit_length() > cutoffs.BUILTIN_DIVISION_BITS:
        return reduced(schoolbook(a, b, None), mod)
    out = [0] * (len(a) + len(b) - 1)
    for j, y in enumerate(b):
        for i, x in enumerate(a, j):  # reducing at once keeps PyPy in machine words
            out[i] = (out[i] + x * y) % mod if mod else out[i] + x * y
    return out


def _has_fast_decimal() -> bool:
    try:
        import _decimal  # noqa: F401
    except ImportError:
        return False
    return True


def _decimal_product(a: list[int], b: list[int], bound: int) -> list[int]:
    """Kronecker substitution at a power of ten."""
    import decimal

    # No result has MAX_PREC digits, so none is rounded. If one were, it would raise.
    exact = decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX, clamp=0)
    exact.traps[decimal.Rounded] = True
    # With `offset` on top, each input and output lies in [0, bound + offset] and fits its slot.
    offset = bound if min(min(a), min(b)) < 0 else 0
    width = len(str(bound + offset))
    terms = len(a) + len(b) - 1
    slot = f"%0{width}d"

    def offsets(count: int) -> decimal.Decimal:
        return decimal.Decimal(slot % offset * count if offset else 0)

    def pack(values: list[int]) -> decimal.Decimal:
        digits = slot * len(values) % tuple([x + offset for x in values] if offset else values)
        return exact.subtract(decimal.Decimal(digits), offsets(len(values)))

    x = pack(a)
    packed = exact.add(exact.multiply(x, x if a is b else pack(b)), offsets(terms))
    digits = str(packed).zfill(terms * width)
    return [int(digits[i : i + width]) - offset for i in range(0, len(digits), width)]


def multiply(x: int, y: int) -> int:
    """x * y. Limbs are coefficients, and narrow enough that `product` never comes back here."""
    builtin_bits = cutoffs.PYPY_PRODUCT_BITS if USE_LOOPS else cutoffs.CPYTHON_PRODUCT_BITS
    if min(x.bit_length(), y.bit_length()) <= builtin_bits:
        return x * y
    sign = 1 if (x < 0) == (y < 0) else -1
    if not (USE_LOOPS or _has_fast_decimal()):
        return sign * fermat.multiply(abs(x), abs(y))
    size = 4 if USE_LOOPS else 64  # bytes in a limb
    a = _limbs(abs(x), size)
    coefficients = product(a, a if x == y else _limbs(abs(y), size), None)
    carry = 0
    mask = (1 << 8 * size) - 1
    pieces = []
    for coefficient in [*coefficients, 0]:
        carry += coefficient
        pieces.append((carry & mask).to_bytes(size, "little"))
        carry >>= 8 * size
    return sign * int.from_bytes(b"".join(pieces), "little")


def _limbs(number: int, size: int) -> list[int]:
    data = number.to_bytes((number.bit_length() + 7) // 8, "little")
    return [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]
