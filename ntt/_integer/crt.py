"""The Chinese remainder theorem for any coprime moduli, on many numbers at once."""

from __future__ import annotations

import math

from ntt._base.arguments import show
from ntt._domains.domain import Domain, Terms

Residues = tuple[Domain, Terms]


def combine(parts: list[Residues]) -> Residues:
    """The solution, modulo the product of the moduli. By halves: x + m * ((y - x) / m modulo n)."""
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    (left, x), (right, y) = combine(parts[:half]), combine(parts[half:])
    m, n = left.mod, right.mod
    assert m and n
    if math.gcd(m, n) > 1:
        moduli = [domain.mod or 1 for domain, _ in parts]
        first = next(each for each in moduli[:half] if math.gcd(each, n) > 1)
        second = next(each for each in moduli[half:] if math.gcd(each, first) > 1)
        raise ValueError(
            f"moduli must be pairwise coprime, but {show(first)} and {show(second)} share the "
            f"factor {show(math.gcd(first, second))}: divide it out of one"
        )
    whole = left.with_modulus(m * n)
    digit = right.scale(right.subtract(y, right.convert(x, left)), pow(m, -1, n))
    return whole, whole.add(whole.scale(whole.convert(digit, right), m), whole.convert(x, left))
