"""Arithmetic on large integers, from Python int to Python int.

M(n) stands for the time of one n-bit product, which is O(n log n).
"""

from __future__ import annotations

import builtins
import math
from collections.abc import Iterable
from typing import SupportsIndex

from ntt._base import cutoffs, memory
from ntt._base.arguments import choice, integer
from ntt._base.operands import SharedModulus, in_any_order
from ntt._boundary.reading import read_vector
from ntt._integer import newton, radix
from ntt._math.sieve import odd_primes_in_factorial
from ntt._product import schonhage_strassen
from ntt._product.prepare import require_room
from ntt._product.run import multiply_by_transform, multiply_ints

__all__ = [
    "divmod",
    "factorial",
    "from_decimal",
    "isqrt",
    "multiply",
    "multiply_decimal",
    "power",
    "product",
    "to_decimal",
]

_METHODS = ("auto", "ntt", "schonhage-strassen", "fft")


def multiply(x: SupportsIndex, y: SupportsIndex, *, method: str = "auto") -> int:
    """The product ``x * y``, in time M(n).

    `method` is "ntt" (transforms modulo several primes), "schonhage-strassen" (transforms modulo
    2^N + 1), "fft" (the complex transform, on limbs that its error bound allows) or "auto", which
    is "ntt" wherever that beats the built-in product. All are exact.

    >>> ntt.multiply(3**100_000, 7**100_000) == 21**100_000
    True
    """
    if type(x) is int is type(y) and method == "auto":
        short = x.bit_length() + y.bit_length() < cutoffs.SHORT_BITS
        return x * y if short else multiply_ints(x, y)
    x, y, method = integer(x, "x"), integer(y, "y"), choice(method, "method", _METHODS)
    if method == "schonhage-strassen":
        memory.require(3 * (x.bit_length() + y.bit_length()), "this product")
        return schonhage_strassen.multiply(x, y)
    if method == "fft":
        from ntt._float_fft.products import multiply_by_fft

        return multiply_by_fft(x, y)
    return multiply_ints(x, y) if method == "auto" else multiply_by_transform(x, y)


def power(x: SupportsIndex, e: SupportsIndex) -> int:
    """``x ** e`` for e >= 0, in time O(M(n)) for an n-bit result.

    >>> ntt.integers.power(-3, 5)
    -243
    """
    x, e = integer(x, "x"), integer(e, "e", 0)
    if abs(x) <= 1 or e == 0:
        return x if e % 2 or (e and not x) else 1
    if x.bit_length() * e < cutoffs.SHORT_BITS:
        return int(x**e)
    twos = (x & -x).bit_length() - 1
    odd, result = x >> twos, 1
    odd_bits = e * int(1024 * math.log2(abs(odd))) // 1024  # e may be too large for a float
    require_room(odd_bits + e * twos // 4, "this power")
    for bit in bin(e)[2:]:
        result = multiply_ints(result, result)
        if bit == "1":
            result = multiply_ints(result, odd)
    return result << (twos * e)


def product(values: Iterable[SupportsIndex]) -> int:
    """The product of any number of integers, by a balanced tree, in time O(M(n) log n).

    Residues of another library are multiplied modulo their own modulus.

    >>> ntt.integers.product(range(1, 11))
    3628800
    """
    shared = SharedModulus(None)
    factors = read_vector(in_any_order(values), "values", shared).tolist()
    if not all(factors):
        return 0
    require_room(sum(map(int.bit_length, factors)) - len(factors), "this product")
    while len(factors) > 1:
        unpaired = factors[-1:] if len(factors) % 2 else []
        factors = [*map(multiply_ints, factors[::2], factors[1::2]), *unpaired]
    total = int(factors[0]) if factors else 1
    return total if shared.value is None else divmod(total, shared.value)[1]


def factorial(n: SupportsIndex) -> int:
    """``n!``, from its prime factors, in time O(M(n log n)).

    >>> ntt.integers.factorial(20)
    2432902008176640000
    """
    n = integer(n, "n", 0)
    if n < cutoffs.BUILTIN_FACTORIAL:
        return math.factorial(n)
    require_room(n * (n.bit_length() - 2), "this factorial")
    primes, exponents = odd_primes_in_factorial(n)
    result = 1
    for bit in reversed(range(n.bit_length())):  # all the primes share one run of squarings
        square = multiply_ints(result, result)
        result = multiply_ints(square, product(primes[(exponents >> bit) % 2 == 1]))
    twos = n - bin(n).count("1")
    return result << twos


def divmod(x: SupportsIndex, y: SupportsIndex) -> tuple[int, int]:
    """``(x // y, x % y)`` with Python's signs, in time O(M(n)).

    >>> ntt.integers.divmod(-7, 2)
    (-4, 1)
    """
    x, y = integer(x, "x"), integer(y, "y")
    if y == 0:
        raise ZeroDivisionError("y is 0: there is no division by zero")
    if x.bit_length() < cutoffs.SHORT_BITS:
        return builtins.divmod(x, y)
    require_room(x.bit_length(), "this division")
    quotient, rest = newton.divide(abs(x), abs(y), newton.Reciprocal())
    if (x < 0) != (y < 0):
        quotient, rest = (-quotient - 1, abs(y) - rest) if rest else (-quotient, 0)
    return quotient, -rest if y < 0 else rest


def isqrt(x: SupportsIndex) -> int:
    """The greatest integer whose square is at most `x`, in time O(M(n)).

    >>> ntt.integers.isqrt(2 * 10**20)
    14142135623
    """
    x = integer(x, "x", 0)
    if x.bit_length() < cutoffs.SHORT_BITS:
        return math.isqrt(x)
    require_room(x.bit_length(), "this square root")
    return newton.square_root(x, newton.Reciprocal(), with_rest=False)[0]


def to_decimal(x: SupportsIndex) -> str:
    """``str(x)`` whatever the interpreter's digit limit, in time O(M(n) log n).

    >>> len(ntt.integers.to_decimal(2**100_000))
    30103
    """
    return radix.to_text(integer(x, "x"))


def from_decimal(text: str) -> int:
    """``int(text)`` whatever the interpreter's digit limit, in time O(M(n) log n).

    The text is ASCII digits, perhaps with a sign, leading zeros, underscores between digits and
    white space around it all. Anything else is a ValueError that gives the position, from 0.

    >>> ntt.integers.from_decimal(" -1_000 ")
    -1000
    """
    return radix.from_digits(*radix.read_text(text, "text"))


def multiply_decimal(s: str, t: str) -> str:
    """The product of two numbers in the text of `from_decimal`, as text, in time M(n).

    >>> ntt.integers.multiply_decimal("-12", "012")
    '-144'
    """
    (s_negative, s_digits), (t_negative, t_digits) = (
        radix.read_text(s, "s"),
        radix.read_text(t, "t"),
    )
    return radix.multiply_digits(s_negative != t_negative, s_digits, t_digits)
