"""Arithmetic on large integers, from Python int to Python int.

M(n) stands for the time of one n-bit product, which is O(n log n).
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

import numpy as np

from ntt._algorithms.integer import euclid, factorials, products, radix, reduction, roots, trees
from ntt._api.boundary.call import IntegerCall
from ntt._api.boundary.ints import run
from ntt._api.boundary.operands import in_any_order
from ntt._api.boundary.reading import read_vector
from ntt._api.integer import Integer
from ntt._api.modulus import Modulus
from ntt._base import target
from ntt._base.arguments import choice, integer, show
from ntt._base.foreign import is_array
from ntt._base.namespace import publish
from ntt._core.ints import division, half_gcd
from ntt._core.product import ints, schonhage_strassen
from ntt._engines import engines

if TYPE_CHECKING:
    from ntt._api.hints import Array, Listed

# `binomial` is left out, so that a star import does not hide that of `ntt.modular`.
__all__ = [
    "Integer",
    "Modulus",
    "divmod",
    "factorial",
    "from_decimal",
    "gcd",
    "iroot",
    "isqrt",
    "multiply",
    "multiply_decimal",
    "power",
    "powmod",
    "product",
    "rational",
    "remainders",
    "to_decimal",
    "xgcd",
]
if not target.IS_BUNDLE:
    publish(globals(), "binomial")

_METHODS = ("auto", "ntt", "schonhage-strassen", "fft")


def multiply(x: SupportsIndex, y: SupportsIndex, *, method: str = "auto") -> int:
    """The product ``x * y``, in time M(n).

    Parameters
    ----------
    x, y : int
        The factors.
    method : {"auto", "ntt", "schonhage-strassen", "fft"}
        "auto" picks the fastest way for the sizes. "ntt" transforms modulo two to four primes.
        "schonhage-strassen" transforms modulo 2^N + 1, in Python, for study or a second opinion.
        "fft" takes the complex transform, on limbs that its error bound allows. All are exact.

    Examples
    --------
    >>> ntt.multiply(3**100_000, 7**100_000) == 21**100_000
    True
    """
    engine = engines.current()
    if type(x) is int is type(y) and method == "auto":
        return ints.multiply(engine, x, y)
    x, y = integer(x, "x"), integer(y, "y")
    method = choice(method, "method", _METHODS)
    if method == "schonhage-strassen":
        return schonhage_strassen.multiply(x, y)
    if method == "fft":
        from ntt._core.float_fft.products import multiply_by_fft

        return multiply_by_fft(engine, x, y)
    if method == "ntt":
        return ints.multiply_by_transform(engine, x, y)
    return ints.multiply(engine, x, y)


def power(x: SupportsIndex, e: SupportsIndex) -> int:
    """``x ** e``, in time O(M(n)) for an n-bit result.

    Raises
    ------
    ValueError
        If `e` is negative.

    Examples
    --------
    >>> ntt.integers.power(-3, 5)
    -243
    """
    return run(products.power, integer(x, "x"), integer(e, "e", 0))


def product(values: Iterable[SupportsIndex]) -> int:
    """The product of any number of integers, by a balanced tree, in time O(M(n) log n).

    Parameters
    ----------
    values : iterable of int
        Residues of another library are multiplied modulo their own modulus.

    Examples
    --------
    >>> ntt.integers.product(range(1, 11))
    3628800
    """
    call = IntegerCall()
    factors = read_vector(in_any_order(values), "values", call).tolist()
    total = run(products.product, *factors)
    return total if call.mod is None else divmod(total, call.mod)[1]


def factorial(n: SupportsIndex) -> int:
    """``n!``, from its prime factors, in time O(M(n log n)).

    Raises
    ------
    ValueError
        If `n` is negative.

    Examples
    --------
    >>> ntt.integers.factorial(20)
    2432902008176640000
    """
    return run(factorials.factorial, integer(n, "n", 0))


def binomial(n: SupportsIndex, k: SupportsIndex) -> int:
    """``math.comb(n, k)``: the ways to choose k of n things, which is 0 for k > n.

    Raises
    ------
    ValueError
        If `n` or `k` is negative.

    Notes
    -----
    A result of b bits takes O(M(b) log b) time.

    Examples
    --------
    >>> ntt.integers.binomial(50, 25)
    126410606437752
    """
    n, k = integer(n, "n", 0), integer(k, "k", 0)
    return run(factorials.binomial, n, k) if k <= n else 0


def divmod(x: SupportsIndex, y: SupportsIndex) -> tuple[int, int]:
    """``(x // y, x % y)`` with Python's signs, in time O(M(n)).

    Raises
    ------
    ZeroDivisionError
        If `y` is 0.

    Examples
    --------
    >>> ntt.integers.divmod(-7, 2)
    (-4, 1)
    """
    x, y = integer(x, "x"), integer(y, "y")
    if y == 0:
        raise ZeroDivisionError("y is 0: there is no division by zero")
    return run(division.divide, x, y)


@overload
def remainders(x: SupportsIndex, moduli: Array) -> Array: ...
@overload
def remainders(x: SupportsIndex, moduli: Listed) -> list[int]: ...
def remainders(x: SupportsIndex, moduli: Any) -> Any:
    """``[x % m for m in moduli]``, in time O(M(n) log n) for n bits in all.

    Returns
    -------
    list or ndarray
        An array if `moduli` is one.

    Raises
    ------
    ZeroDivisionError
        If a modulus is 0.

    Examples
    --------
    >>> ntt.integers.remainders(10**30, [7, 11, -13])
    [1, 1, -12]
    """
    x = integer(x, "x")
    given = read_vector(moduli, "moduli")
    divisors = given.tolist()
    if not all(divisors):
        raise ZeroDivisionError(f"moduli[{divisors.index(0)}] is 0: there is no division by zero")
    rests = run(trees.remainders, x, [*map(abs, divisors)]) if divisors else []
    rests = [rest + m if m < 0 and rest else rest for rest, m in zip(rests, divisors)]
    return np.array(rests, given.dtype) if is_array(moduli) else rests


def isqrt(x: SupportsIndex) -> int:
    """The greatest integer whose square is at most `x`, in time O(M(n)).

    Raises
    ------
    ValueError
        If `x` is negative.

    Examples
    --------
    >>> ntt.integers.isqrt(2 * 10**20)
    14142135623
    """
    return run(roots.square_root, integer(x, "x", 0))


def iroot(x: SupportsIndex, k: SupportsIndex) -> int:
    """The greatest integer whose k-th power is at most `x`, in time O(M(n)).

    Raises
    ------
    ValueError
        If `k` is below 1, or is even and `x` is negative.

    Examples
    --------
    >>> ntt.integers.iroot(10**30 - 1, 3), ntt.integers.iroot(-126, 3)
    (9999999999, -6)
    """
    x, k = integer(x, "x"), integer(k, "k", 1)
    if x >= 0:
        return run(roots.kth_root, x, k)
    if k % 2 == 0:
        raise ValueError(f"x must be at least 0 for an even k, not {show(x)}")
    return -1 - run(roots.kth_root, -1 - x, k)  # one below the last root whose power is above x


def gcd(x: SupportsIndex, y: SupportsIndex) -> int:
    """``math.gcd(x, y)``, in time O(M(n) log n).

    Examples
    --------
    >>> ntt.integers.gcd(2**60 - 1, 2**45 - 1)
    32767
    """
    x, y = integer(x, "x"), integer(y, "y")
    return math.gcd(x, y) if half_gcd.has_short_operand(x, y) else run(half_gcd.gcd, x, y)


def xgcd(x: SupportsIndex, y: SupportsIndex) -> tuple[int, int, int]:
    """The greatest common divisor and its cofactors, in time O(M(n) log n).

    Returns
    -------
    g, s, t : int
        ``g == s * x + t * y``, with the least s and t, as `gmpy2.gcdext` gives them.

    Examples
    --------
    >>> ntt.integers.xgcd(240, 46)
    (2, -9, 47)
    """
    return run(euclid.xgcd, integer(x, "x"), integer(y, "y"))


def powmod(x: SupportsIndex, e: SupportsIndex, m: SupportsIndex) -> int:
    """``pow(x, e, m)``, with its signs, in time O(M(n) log e).

    Raises
    ------
    ValueError
        If `m` is 0.
    ZeroDivisionError
        If `e` is negative and `x` has no inverse.

    Examples
    --------
    >>> ntt.integers.powmod(2, 10**18, 10**9), ntt.integers.powmod(3, -1, 7)
    (787109376, 5)
    """
    x = integer(x, "x")
    e = integer(e, "e")
    m = integer(m, "m")
    if m == 0:
        raise ValueError("m must not be 0: for a power with no modulus, use integers.power")
    return run(reduction.power_modulo, x, e, m)


def rational(x: SupportsIndex, m: SupportsIndex) -> Fraction:
    """The fraction that is `x` modulo `m`, in time O(M(n) log n).

    Returns
    -------
    Fraction
        Both its parts are at most sqrt(m / 2) in magnitude.

    Raises
    ------
    ValueError
        If there is no such fraction.

    Examples
    --------
    >>> ntt.integers.rational(665496236, 998244353)
    Fraction(2, 3)
    """
    x, m = integer(x, "x"), integer(m, "m", 1)
    fraction = run(euclid.fraction_of, x, m)
    if fraction is None:
        raise ValueError(
            f"no fraction with both parts at most sqrt(m / 2) is {show(x)} modulo {show(m)}: "
            "compute it modulo a larger m"
        )
    return fraction


def to_decimal(x: SupportsIndex) -> str:
    """``str(x)`` whatever the interpreter's digit limit, in time O(M(n) log n).

    Examples
    --------
    >>> len(ntt.integers.to_decimal(2**100_000))
    30103
    """
    return run(radix.to_text, integer(x, "x"))


def from_decimal(text: str) -> int:
    """``int(text)`` whatever the interpreter's digit limit, in time O(M(n) log n).

    Parameters
    ----------
    text : str
        ASCII digits, perhaps with a sign, leading zeros, underscores between digits, and white
        space around it all.

    Raises
    ------
    ValueError
        For any other text. The message gives the position, counted from 0.

    Examples
    --------
    >>> ntt.integers.from_decimal(" -1_000 ")
    -1000
    """
    return run(radix.from_digits, *radix.read_text(text, "text"))


def multiply_decimal(s: str, t: str) -> str:
    """The product of two numbers in decimal text, as text, in time M(n).

    Parameters
    ----------
    s, t : str
        Each as `from_decimal` takes it.

    Examples
    --------
    >>> ntt.integers.multiply_decimal("-12", "012")
    '-144'
    """
    s_negative, s_digits = radix.read_text(s, "s")
    t_negative, t_digits = radix.read_text(t, "t")
    return run(radix.multiply_digits, s_negative != t_negative, s_digits, t_digits)
