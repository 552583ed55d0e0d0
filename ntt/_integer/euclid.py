"""What Euclid's algorithm gives: common divisors, cofactors, inverses and fractions."""

from __future__ import annotations

import math
import numbers
from fractions import Fraction
from typing import Any, NamedTuple

from ntt._backend import engines
from ntt._base import cutoffs
from ntt._integer.division import divide
from ntt._integer.half_gcd import reduced
from ntt._integer.products import multiply
from ntt._integer.roots import square_root
from ntt._math import moduli
from ntt._product.prepare import require_room


def _require_room(x: int, y: int) -> None:
    """The numbers, their parts and the matrices come to as much as a product of twice the size."""
    require_room(2 * max(x.bit_length(), y.bit_length()), "Euclid's algorithm on these numbers")


def gcd(x: int, y: int) -> int:
    shorter, longer = sorted([x.bit_length(), y.bit_length()])
    if shorter < cutoffs.BUILTIN_GCD_BITS:
        return math.gcd(x, y)
    engine = engines.current()
    if not engine.conversions.midsize and longer < engine.machine.costs.newton_bits:
        return math.gcd(x, y)
    _require_room(x, y)
    return reduced(abs(x), abs(y), 0, []).a


def _cofactor(a: int, b: int) -> tuple[int, int]:
    """For positive a and b: their gcd g, and the s in (-b/2g, b/2g] with s * a = g modulo b."""
    _require_room(a, b)
    g, _, [(r, s)] = reduced(a, b, 0, [(0, 1)])  # both end as g, so b / g is r + s
    return g, s if s <= r else -r


def gcd_and_inverse(x: int, m: int) -> tuple[int, int]:
    """As its namesake in `_math`, for x >= 0 and m > 0, and fast at any size."""
    return _cofactor(x or m, m) if m >> 64 else moduli.gcd_and_inverse(x, m)


def xgcd(x: int, y: int) -> tuple[int, int, int]:
    """g = s * x + t * y, with the least s and t."""
    x_sign, y_sign = (x > 0) - (x < 0), (y > 0) - (y < 0)
    if not x or not y:
        return abs(x + y), x_sign, y_sign
    g, s = _cofactor(abs(x), abs(y))
    return g, x_sign * s, divide(g - multiply(s, abs(x)), y)[0]


class _LowestTerms(NamedTuple):
    """`Fraction` takes a Rational as it is. From two ints, it would find their gcd, and slowly."""

    numerator: int
    denominator: int


def fraction_of(x: int, m: int) -> Fraction | None:
    """The fraction that is x modulo m, with both parts at most sqrt(m / 2), if there is one.

    Its numerator can only be the first remainder of m and x within that bound (Wang, 1981).
    """
    _require_room(m, m)
    bound = square_root(m // 2)
    a, b, [(p, q)] = reduced(m, divide(x, m)[1], bound.bit_length(), [(1, 0)])
    # Each is a remainder, and what x is multiplied by to give that modulo m.
    (small, factor), (large, other) = sorted([(a, -q), (b, p)])
    while small > bound:
        quotient, rest = divide(large, small)
        small, factor, large, other = rest, other - multiply(quotient, factor), small, factor
    if abs(factor) > bound or gcd(small, factor) != 1:
        return None
    numbers.Rational.register(_LowestTerms)
    terms: Any = _LowestTerms(small if factor > 0 else -small, abs(factor))
    return Fraction(terms)
