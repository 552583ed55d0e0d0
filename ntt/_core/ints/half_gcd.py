"""Euclid's algorithm in time O(M(n) log n), after Möller (2008).

A *step* takes a multiple of one number from the other, and leaves at least 2^floor. A matrix leads
back: with its rows (p, q) and (r, s), the old numbers are p * a + q * b and r * a + s * b. No entry
is negative, and the determinant is 1.
"""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

from ntt._base import cutoffs
from ntt._base.math import moduli
from ntt._core.ints.division import divide
from ntt._core.product.ints import multiply
from ntt._engines.interface import Engine
from ntt._engines.native.linear import lowest

_Rows = list[tuple[int, int]]

IDENTITY = [(1, 0), (0, 1)]


class Reduced(NamedTuple):
    a: int
    b: int
    rows: _Rows


def reduced(engine: Engine, a: int, b: int, floor: int, rows: _Rows, slack: int = 0) -> Reduced:
    """Take steps until none is left, or until neither number has more than floor + slack bits.

    The result has `rows` times their matrix. So pass those rows of the identity that you need.
    """
    while min(a, b) >> floor and abs(a - b) >> floor and max(a, b) >> (floor + slack):
        new_a, new_b, steps = _many_steps(engine, a, b, floor, needs_matrix=bool(rows))
        if new_a == a and new_b == b:
            new_a, new_b, steps = _one_step(engine, a, b, floor)
        a = new_a
        b = new_b
        rows = _times(engine, rows, steps)
    return Reduced(a=a, b=b, rows=rows)


def has_short_operand(x: int, y: int) -> bool:
    """Whether CPython's own gcd is the fastest on every engine. It needs no room for a product."""
    return min(x.bit_length(), y.bit_length()) < cutoffs.BUILTIN_GCD_BITS


def gcd(engine: Engine, x: int, y: int) -> int:
    if has_short_operand(x, y):
        return math.gcd(x, y)
    longer = max(x.bit_length(), y.bit_length())
    if not engine.machine.midsize and longer < engine.machine.costs.newton_bits:
        return math.gcd(x, y)
    return reduced(engine, abs(x), abs(y), floor=0, rows=[]).a


def gcd_and_cofactor(engine: Engine, a: int, b: int) -> tuple[int, int]:
    """For positive a and b: their gcd g, and the s in (-b/2g, b/2g] with s * a = g modulo b."""
    g, _, [(r, s)] = reduced(engine, a, b, 0, [(0, 1)])  # both end as g, so b / g is r + s
    return g, s if s <= r else -r


def gcd_and_inverse(engine: Engine, x: int, m: int) -> tuple[int, int]:
    """gcd(x, m), and if that is 1, an inverse of x modulo m, for x >= 0 and m > 0."""
    builtin_bits = 64 if engine.machine.midsize else cutoffs.BUILTIN_GCD_BITS
    if m.bit_length() <= builtin_bits:
        return moduli.gcd_and_inverse(x, m)
    return gcd_and_cofactor(engine, x or m, m)


def _times(engine: Engine, rows: _Rows, matrix: _Rows) -> _Rows:
    if not rows:
        return rows
    if rows == IDENTITY:
        return matrix
    times = functools.partial(multiply, engine)
    (p, q), (r, s) = matrix
    return [(times(u, p) + times(v, r), times(u, q) + times(v, s)) for u, v in rows]


def _one_step(engine: Engine, a: int, b: int, floor: int) -> Reduced:
    """The longest step, by a whole division."""
    least = 1 << floor
    quotient, rest = divide(engine, max(a, b) - least, min(a, b))
    if a > b:
        return Reduced(a=rest + least, b=b, rows=[(1, quotient), (0, 1)])
    return Reduced(a=a, b=rest + least, rows=[(1, 0), (quotient, 1)])


def _many_steps(engine: Engine, a: int, b: int, floor: int, needs_matrix: bool) -> Reduced:
    """Some steps that the top bits tell, and perhaps none."""
    bits = max(a, b).bit_length()
    # Without a matrix to build, Lehmer's algorithm does a third of the work.
    if bits > engine.machine.costs.lehmer_bits * (1 if needs_matrix else 4):
        gain = bits - floor if 5 * floor >= 3 * bits else bits // 4
        return _steps_of_the_top(engine, a, b, gain)
    if not engine.machine.midsize:
        return Reduced(a=a, b=b, rows=IDENTITY)
    a, b, *entries = engine.midsize.lehmer(a, b, floor, 6 if needs_matrix else 2)
    return Reduced(a=a, b=b, rows=[*zip(entries[::2], entries[1::2])])


def _steps_of_the_top(engine: Engine, a: int, b: int, gain: int) -> Reduced:
    """Steps that take at most `gain` bits off the numbers, found on their top 2 * gain bits.

    They leave those at least 2^(gain + 1), so their entries are below 2^(gain - 1). With d more
    bits below, the same steps then leave more than 2^(d + gain), and never need undoing.
    """
    dropped = max(a, b).bit_length() - 2 * gain
    top = reduced(engine, a >> dropped, b >> dropped, gain + 1, IDENTITY, slack=gain // 32)
    if top.rows == IDENTITY:
        return Reduced(a=a, b=b, rows=IDENTITY)
    (p, q), (r, s) = top.rows
    a, b = lowest(a, dropped), lowest(b, dropped)
    return Reduced(
        a=(top.a << dropped) + multiply(engine, s, a) - multiply(engine, q, b),
        b=(top.b << dropped) + multiply(engine, p, b) - multiply(engine, r, a),
        rows=top.rows,
    )
