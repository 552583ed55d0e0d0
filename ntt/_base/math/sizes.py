"""Arithmetic on lengths and counts."""

from __future__ import annotations

# int() and str() take this many digits under any digit limit, and are quick about it.
BUILTIN_DIGITS = 640


def ceil_div(count: int, size: int) -> int:
    """How many parts of that size hold `count`."""
    return -(-count // size)


def is_power_of_two(count: int) -> bool:
    return count > 0 and count & (count - 1) == 0


def power_of_two_at_least(count: int) -> int:
    return 1 << (count - 1).bit_length() if count > 1 else 1


def power_of_two_below(count: int) -> int:
    """The greatest power of two that is less than `count`, which is at least 2."""
    return power_of_two_at_least(count) // 2


def product_terms(m: int, n: int) -> int:
    """The length of the product of m and n terms."""
    return m + n - 1 if m and n else 0
