"""The Chinese remainder theorem for any moduli, on many numbers at once."""

from __future__ import annotations

from collections.abc import Callable

from ntt._base import cutoffs
from ntt._base.arguments import show
from ntt._domains.domain import Domain, Terms
from ntt._math import long_division, product_tree
from ntt._math.moduli import gcd_and_inverse

Residues = tuple[Domain, Terms]
_Euclid = Callable[[int, int], tuple[int, int]]


def combine(parts: list[Residues], euclid: _Euclid = gcd_and_inverse) -> Residues:
    """The solution, modulo the moduli's least common multiple. Long ones need a fast `euclid`."""
    solution = _by_trees(parts, euclid) if len(parts) > cutoffs.FEW_MODULI else None
    return solution or _by_halves(parts, 0, len(parts), euclid)


def _by_halves(parts: list[Residues], start: int, stop: int, euclid: _Euclid) -> Residues:
    """The solution of parts[start:stop]."""
    if stop - start == 1:
        return parts[start]
    middle = (start + stop) // 2
    left = _by_halves(parts, start, middle, euclid)
    right = _by_halves(parts, middle, stop, euclid)
    solution = _merged(left, right, euclid)
    if solution is None:
        place = _first_conflict(left, right, euclid) or 0
        there = [(domain, x[place : place + 1]) for domain, x in (*parts, right)]
        i = _culprit(there, start, middle, there.pop(), euclid)
        j = _culprit(there, middle, stop, there[i], euclid)
        where = f" at place {place}" if len(left[1]) > 1 else ""
        raise ValueError(
            f"{_described(there, i)} and {_described(there, j)} conflict{where}: no number has "
            f"both, as they differ modulo {show(_common(there[i], there[j], euclid))}"
        )
    return solution


def _merged(first: Residues, second: Residues, euclid: _Euclid) -> Residues | None:
    """x + m * ((y - x) / m modulo n), with gcd(m, n) cancelled, or None if x and y conflict.

    It stays in machine words for as long as the least common multiple does.
    """
    (left, x), (right, y) = first, second
    m, n, multiply = left.mod or 1, right.mod or 1, left.with_modulus(None).multiply_ints
    difference = right.subtract(y, right.convert(x, left))
    common, inverse = euclid(m, n)
    if common > 1:
        if _first_conflict(first, second, euclid) is not None:
            return None
        n = long_division.divide(n, common, multiply)[0]
        if n == 1:
            return first
        inverse = euclid(long_division.divide(m, common, multiply)[0], n)[1]
        reduced = right.with_modulus(n)
        right, difference = reduced, reduced.convert(right.floor_divide(difference, common), right)
    whole = left.with_modulus(multiply(m, n))
    digit = right.scale(difference, inverse)
    return whole, whole.add(whole.scale(whole.convert(digit, right), m), whole.convert(x, left))


def _common(first: Residues, second: Residues, euclid: _Euclid) -> int:
    return euclid(first[0].mod or 1, second[0].mod or 1)[0]


def _first_conflict(first: Residues, second: Residues, euclid: _Euclid) -> int | None:
    """The first place where they differ modulo the common divisor of their moduli, if any."""
    (left, x), (right, y) = first, second
    shared = left.with_modulus(_common(first, second, euclid))
    return shared.valuation(shared.subtract(shared.convert(x, left), shared.convert(y, right)))


def _culprit(parts: list[Residues], start: int, stop: int, other: Residues, euclid: _Euclid) -> int:
    """One of parts[start:stop] that conflicts with `other`, as their solution does."""
    while stop - start > 1:
        middle = (start + stop) // 2
        if _first_conflict(_by_halves(parts, start, middle, euclid), other, euclid) is None:
            start = middle
        else:
            stop = middle
    return start


def _described(parts: list[Residues], i: int) -> str:
    domain, x = parts[i]
    return f"residues[{i}] = {show(domain.term(x, 0))} modulo {show(domain.mod or 1)}"


def _by_trees(parts: list[Residues], euclid: _Euclid) -> Residues | None:
    """The sum of (x / c modulo m) * c over the moduli m, where the *cofactor* c is all the others.

    One pass down the product tree finds each c modulo m, and one pass up adds the terms. It
    gives None if the moduli share a factor.
    """
    integers, moduli = parts[0][0].with_modulus(None), [domain.mod or 1 for domain, _ in parts]
    levels = list(product_tree.levels(moduli, integers.multiply_ints))
    sums = []
    for i, ((domain, x), cofactor) in enumerate(zip(parts, _cofactors(integers, levels))):
        common, inverse = euclid(cofactor, moduli[i])
        if common > 1:
            return None
        sums.append(integers.convert(domain.scale(x, inverse), domain))
    for level in levels[:-1]:
        unpaired = sums[-1:] if len(sums) % 2 else []
        sums = [
            integers.add(
                integers.scale(sums[i], level[i + 1]), integers.scale(sums[i + 1], level[i])
            )
            for i in range(0, len(sums) - 1, 2)
        ] + unpaired
    whole = integers.with_modulus(levels[-1][0])
    return whole, whole.convert(sums[0], integers)


def _cofactors(integers: Domain, levels: list[list[int]]) -> list[int]:
    """Each modulo its own modulus. That of a node is that of its parent, times its sibling."""
    multiply, cofactors = integers.multiply_ints, [1]
    for level in reversed(levels[:-1]):
        products = (
            multiply(cofactors[i // 2], product_tree.sibling(level, i)) for i in range(len(level))
        )
        cofactors = [long_division.divide(x, node, multiply)[1] for x, node in zip(products, level)]
    return cofactors
