"""What Euclid's algorithm gives beside the common divisor: cofactors and fractions."""

from __future__ import annotations

from fractions import Fraction

from ntt._algorithms.integer.roots import square_root
from ntt._base.math.ratio import coprime_fraction
from ntt._core.ints.division import divide
from ntt._core.ints.half_gcd import gcd, gcd_and_cofactor, reduced
from ntt._core.product.ints import multiply
from ntt._engines.interface import Engine


def xgcd(engine: Engine, x: int, y: int) -> tuple[int, int, int]:
    """g = s * x + t * y, with the least s and t."""
    x_sign, y_sign = (x > 0) - (x < 0), (y > 0) - (y < 0)
    if not x or not y:
        return abs(x + y), x_sign, y_sign
    g, s = gcd_and_cofactor(engine, abs(x), abs(y))
    t = divide(engine, g - multiply(engine, s, abs(x)), y)[0]
    return g, x_sign * s, t


def fraction_of(engine: Engine, x: int, m: int) -> Fraction | None:
    """The fraction that is x modulo m, with both parts at most sqrt(m / 2), if there is one.

    Its numerator can only be the first remainder of m and x within that bound (Wang, 1981).
    """
    bound = square_root(engine, m // 2)
    residue = divide(engine, x, m)[1]
    a, b, [(p, q)] = reduced(engine, m, residue, floor=bound.bit_length(), rows=[(1, 0)])
    # Each is a remainder, and what x is multiplied by to give that modulo m.
    (small, factor), (large, other) = sorted([(a, -q), (b, p)])
    while small > bound:
        quotient, rest = divide(engine, large, small)
        small, large = rest, small
        factor, other = other - multiply(engine, quotient, factor), factor
    if abs(factor) > bound or gcd(engine, small, factor) != 1:
        return None
    return coprime_fraction(small if factor > 0 else -small, abs(factor))
