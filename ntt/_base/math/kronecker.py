"""Kronecker substitution: a product of polynomials as one product of integers.

Both are evaluated at a power of two so large that each coefficient keeps a slot to itself.
"""

from __future__ import annotations

from collections.abc import Callable

from ntt._base.math.sizes import ceil_div


def slot_bits(terms: int, bits: int) -> int:
    """Room for a sum of `terms` products below 2^bits in magnitude, and for its sign."""
    return (terms - 1).bit_length() + bits + 1


def convolve(a: list[int], b: list[int], multiply: Callable[[int, int], int]) -> list[int]:
    """The full product of two non-empty lists."""
    bits = slot_bits(min(len(a), len(b)), sum(max(map(abs, x)).bit_length() for x in (a, b)))
    x = pack(a, bits)
    return unpack(multiply(x, x if a is b else pack(b, bits)), bits, len(a) + len(b) - 1)


def pack(values: list[int], bits: int) -> int:
    """The values in slots of `bits` bits, rounded up to whole bytes."""
    width = ceil_div(bits, 8)
    # Half a slot's range on top of each value makes it positive, so that none borrows.
    half = 1 << 8 * width - 1
    data = b"".join([(value + half).to_bytes(width, "little") for value in values])
    return int.from_bytes(data, "little") - _halves(len(values), width)


def unpack(number: int, bits: int, count: int) -> list[int]:
    """Undo `pack`."""
    width, read = ceil_div(bits, 8), int.from_bytes
    half = 1 << 8 * width - 1
    data = (number + _halves(count, width)).to_bytes(count * width, "little")
    return [read(data[i : i + width], "little") - half for i in range(0, len(data), width)]


def _halves(count: int, width: int) -> int:
    return int.from_bytes((bytes(width - 1) + b"\x80") * count, "little")
