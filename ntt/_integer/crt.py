"""The Chinese remainder theorem for any coprime moduli, on many numbers at once."""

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
    """The solution, modulo the product of the moduli. Long moduli need a faster `euclid`."""
    return (_by_halves if len(parts) <= cutoffs.FEW_MODULI else _by_trees)(parts, euclid)


def _moduli(parts: list[Residues]) -> list[int]:
    return [domain.mod or 1 for domain, _ in parts]


def _by_halves(parts: list[Residues], euclid: _Euclid) -> Residues:
    """x + m * ((y - x) / m modulo n), which stays in machine words for as long as m * n does."""
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    halves = [_by_halves(parts[:half], euclid), _by_halves(parts[half:], euclid)]
    ((left, x), (right, y)), (m, n) = halves, _moduli(halves)
    common, inverse = euclid(m, n)
    if common > 1:
        first = next(each for each in _moduli(parts[:half]) if euclid(each, common)[0] > 1)
        raise _shared_factor(first, _moduli(parts[half:]), euclid)
    whole = left.with_modulus(left.with_modulus(None).multiply_ints(m, n))
    digit = right.scale(right.subtract(y, right.convert(x, left)), inverse)
    return whole, whole.add(whole.scale(whole.convert(digit, right), m), whole.convert(x, left))


def _by_trees(parts: list[Residues], euclid: _Euclid) -> Residues:
    """The sum of (x / c modulo m) * c over the moduli m, where the *cofactor* c is all the others.

    One pass down the product tree finds each c modulo m, and one pass up adds the terms.
    """
    integers, moduli = parts[0][0].with_modulus(None), _moduli(parts)
    levels = list(product_tree.levels(moduli, integers.multiply_ints))
    sums = []
    for i, ((domain, x), cofactor) in enumerate(zip(parts, _cofactors(integers, levels))):
        common, inverse = euclid(cofactor, moduli[i])
        if common > 1:
            raise _shared_factor(moduli[i], moduli[i + 1 :], euclid)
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


def _shared_factor(first: int, later: list[int], euclid: _Euclid) -> ValueError:
    second = next(each for each in later if euclid(each, first)[0] > 1)
    return ValueError(
        f"moduli must be pairwise coprime, but {show(first)} and {show(second)} share the "
        f"factor {show(euclid(first, second)[0])}: divide it out of one"
    )
