"""Kronecker substitution: a product of polynomials as one product of integers."""

from __future__ import annotations

from collections.abc import Callable


def convolve(a: list[int], b: list[int], multiply: Callable[[int, int], int]) -> list[int]:
    """The full product of two non-empty lists, by evaluating both at a large power of 256."""
    # No input or output reaches `bound` in magnitude, and a slot holds it with a bit for the sign.
    bound = min(len(a), len(b)) * (max(map(abs, a)) + 1) * (max(map(abs, b)) + 1)
    width = bound.bit_length() // 8 + 1
    x = _evaluate(a, width)
    product = multiply(x, x if a is b else _evaluate(b, width))
    # Half a slot's range on top of each coefficient makes it positive, so that none borrows.
    count, half = len(a) + len(b) - 1, 1 << 8 * width - 1
    data = (product + _halves(count, width)).to_bytes(count * width, "little")
    read = int.from_bytes
    return [read(data[i : i + width], "little") - half for i in range(0, len(data), width)]


def _evaluate(values: list[int], width: int) -> int:
    half = 1 << 8 * width - 1
    data = b"".join([(value + half).to_bytes(width, "little") for value in values])
    return int.from_bytes(data, "little") - _halves(len(values), width)


def _halves(count: int, width: int) -> int:
    return int.from_bytes((bytes(width - 1) + b"\x80") * count, "little")
