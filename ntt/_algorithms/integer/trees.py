"""One int modulo many, by a scaled remainder tree (Bernstein, 2004).

Each node of the moduli's product tree gets the fractional part of x / node. That of a child is the
fractional part of its parent's times its sibling, so only the root needs a division.
"""

from __future__ import annotations

import functools

from ntt._algorithms.integer.products import BITS_PER_INT
from ntt._base import memory
from ntt._base.math import product_tree
from ntt._core.ints.division import divide
from ntt._core.product.ints import multiply
from ntt._core.product.plan import product_bytes
from ntt._engines.interface import Engine
from ntt._engines.native.linear import lowest, shift_left, shift_right


def remainders(engine: Engine, x: int, moduli: list[int]) -> list[int]:
    """x % m for each of one or more positive m.

    A node of k bits keeps k + guard bits of its fraction. The root's is off by less than one unit
    of the last place, and each level at most doubles the error and adds one. After L levels it is
    below 2^(L + 1) units, so with a guard of L + 2, a leaf's fraction times m is off by under 1/2.
    """
    total_bits = sum(map(int.bit_length, moduli))
    depth = (len(moduli) - 1).bit_length()
    tree_bits = (2 + depth // 4) * total_bits + 3 * BITS_PER_INT * len(moduli)
    memory.require(product_bytes(x.bit_length() + tree_bits, engine.machine), "this remainder tree")
    levels = list(product_tree.levels(moduli, functools.partial(multiply, engine)))
    guard = depth + 2
    parents = levels.pop()
    places = parents[0].bit_length() + guard
    fractions = [lowest(divide(engine, shift_left(x, places), parents[0])[0], places)]
    while levels:
        level = levels.pop()
        inherited = fractions
        fractions = []
        for i, node in enumerate(level):
            dropped = parents[i // 2].bit_length() - node.bit_length()
            scaled = multiply(engine, inherited[i // 2], product_tree.sibling(level, i))
            fractions.append(lowest(shift_right(scaled, dropped), node.bit_length() + guard))
        parents = level
    return [_nearest(engine, fraction, m, guard) for fraction, m in zip(fractions, moduli)]


def _nearest(engine: Engine, fraction: int, m: int, guard: int) -> int:
    halves = multiply(engine, fraction, m) >> (m.bit_length() + guard - 1)
    rest = (halves + 1) >> 1
    return 0 if rest == m else rest
