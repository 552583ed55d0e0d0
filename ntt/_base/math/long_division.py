"""Division by halves, on any fast product. Python's own takes quadratic time.

It serves where no kernel divides: it is all that lists have, and below Newton's method on NumPy.
"""

from __future__ import annotations

from collections.abc import Callable

from ntt._base import cutoffs


def divide(x: int, y: int, multiply: Callable[[int, int], int]) -> tuple[int, int]:
    """divmod(x, y), for y > 0, in time O(M(n) log n)."""
    quotient_bits = x.bit_length() - y.bit_length()
    if min(quotient_bits, y.bit_length()) <= cutoffs.BUILTIN_DIVISION_BITS:
        return divmod(x, y)
    dropped = y.bit_length() - quotient_bits - 2
    if dropped > 0:  # the top bits tell a short quotient to within 1, and the remainder corrects it
        estimate = divide(x >> dropped, y >> dropped, multiply)[0]
        correction, rest = divmod(x - multiply(estimate, y), y)
        return estimate + correction, rest
    half = quotient_bits // 2
    high, rest = divide(x >> half, y, multiply)
    low, rest = divide((rest << half) + (x & ((1 << half) - 1)), y, multiply)
    return (high << half) + low, rest
