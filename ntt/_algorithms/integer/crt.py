"""The Chinese remainder theorem for any moduli, on many numbers at once.

The engines have faster ones of their own, which take only the few primes of a product.
"""

from __future__ import annotations

from ntt._base import cutoffs
from ntt._base.arguments import show
from ntt._base.math import product_tree
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms

Residues = tuple[IntegerRing, Terms]


def combine(parts: list[Residues]) -> Residues:
    """The solution, modulo the moduli's least common multiple."""
    solution = _by_trees(parts) if len(parts) > cutoffs.FEW_MODULI else None
    return solution or _by_halves(parts, 0, len(parts))


def _by_halves(parts: list[Residues], start: int, stop: int) -> Residues:
    """The solution of parts[start:stop]."""
    if stop - start == 1:
        return parts[start]
    middle = (start + stop) // 2
    left = _by_halves(parts, start, middle)
    right = _by_halves(parts, middle, stop)
    solution = _merged(left, right)
    if solution is None:
        place = _first_conflict(left, right) or 0
        there = [(ring, x[place : place + 1]) for ring, x in (*parts, right)]
        i = _culprit(there, start, middle, there.pop())
        j = _culprit(there, middle, stop, there[i])
        where = f" at place {place}" if len(left[1]) > 1 else ""
        raise ValueError(
            f"{_described(there, i)} and {_described(there, j)} conflict{where}: no number has "
            f"both, as they differ modulo {show(_common(there[i], there[j]))}"
        )
    return solution


def _merged(first: Residues, second: Residues) -> Residues | None:
    """x + m * ((y - x) / m modulo n), with gcd(m, n) cancelled, or None if x and y conflict.

    It stays in machine words for as long as the least common multiple does.
    """
    left, x = first
    right, y = second
    m = left.characteristic
    n = right.characteristic
    difference = right.subtract(y, right.convert(x, left))
    common, inverse = left.gcd_and_inverse(m, n)
    if common > 1:
        if _first_conflict(first, second) is not None:
            return None
        n = left.int_divmod(n, common)[0]
        if n == 1:
            return first
        inverse = left.gcd_and_inverse(left.int_divmod(m, common)[0], n)[1]
        reduced = right.with_modulus(n)
        difference = reduced.convert(right.floor_divide(difference, common), right)
        right = reduced
    whole = left.with_modulus(left.with_modulus(None).scalar_product(m, n))
    digit = right.scale(difference, inverse)
    multiple = whole.scale(whole.convert(digit, right), m)
    return whole, whole.add(multiple, whole.convert(x, left))


def _common(first: Residues, second: Residues) -> int:
    left, right = first[0], second[0]
    return left.gcd_and_inverse(left.characteristic, right.characteristic)[0]


def _first_conflict(first: Residues, second: Residues) -> int | None:
    """The first place where they differ modulo the common divisor of their moduli, if any."""
    left, x = first
    right, y = second
    shared = left.with_modulus(_common(first, second))
    difference = shared.subtract(shared.convert(x, left), shared.convert(y, right))
    return shared.storage.valuation(difference)


def _culprit(parts: list[Residues], start: int, stop: int, other: Residues) -> int:
    """One of parts[start:stop] that conflicts with `other`, as their solution does."""
    while stop - start > 1:
        middle = (start + stop) // 2
        if _first_conflict(_by_halves(parts, start, middle), other) is None:
            start = middle
        else:
            stop = middle
    return start


def _described(parts: list[Residues], i: int) -> str:
    ring, x = parts[i]
    return f"residues[{i}] = {show(ring.storage.term(x, 0))} modulo {show(ring.characteristic)}"


def _by_trees(parts: list[Residues]) -> Residues | None:
    """The sum of (x / c modulo m) * c over the moduli m, where the *cofactor* c is all the others.

    One pass down the product tree finds each c modulo m, and one pass up adds the terms. It
    gives None if the moduli share a factor.
    """
    integers = parts[0][0].with_modulus(None)
    moduli = [ring.characteristic for ring, _ in parts]
    levels = list(product_tree.levels(moduli, integers.scalar_product))
    sums = []
    for i, ((ring, x), cofactor) in enumerate(zip(parts, _cofactors(integers, levels))):
        common, inverse = integers.gcd_and_inverse(cofactor, moduli[i])
        if common > 1:
            return None
        sums.append(integers.convert(ring.scale(x, inverse), ring))
    for level in levels[:-1]:
        for i in range(0, len(sums) - 1, 2):
            left = integers.scale(sums[i], level[i + 1])
            right = integers.scale(sums[i + 1], level[i])
            sums[i] = integers.add(left, right)
        sums = sums[::2]  # an odd one out goes up as it is
    whole = integers.with_modulus(levels[-1][0])
    return whole, whole.convert(sums[0], integers)


def _cofactors(integers: IntegerRing, levels: list[list[int]]) -> list[int]:
    """Each cofactor modulo its own modulus. That of a node is its parent's, times its sibling."""
    multiply = integers.scalar_product
    cofactors = [1]
    for level in reversed(levels[:-1]):
        products = (
            multiply(cofactors[i // 2], product_tree.sibling(level, i)) for i in range(len(level))
        )
        cofactors = [integers.int_divmod(x, node)[1] for x, node in zip(products, level)]
    return cofactors
