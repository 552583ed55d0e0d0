"""`crt`: the Chinese remainder theorem for any moduli."""

from __future__ import annotations

import math
from typing import Any

from ntt._backend.exact import signed_residues
from ntt._base.arguments import integer
from ntt._base.foreign import is_array
from ntt._boundary.reading import entries, read_vector
from ntt._boundary.termwise import read_operand
from ntt._boundary.writing import write_shaped
from ntt._domains.choice import domain_for
from ntt._integer.crt import Residues, combine
from ntt._integer.euclid import gcd_and_inverse


def crt(residues: Any, moduli: Any, *, signed: bool = False) -> Any:
    """The number that is ``residues[i]`` modulo ``moduli[i]`` for every i.

    Parameters
    ----------
    residues : one entry for each modulus: an integer, or a sequence or array of them. Sequences
        have one shape, and are combined place by place.
    moduli : integers from 1 up, with the least common multiple M. Where two share a factor, their
        residues must agree modulo it, or it is a ValueError that names them.
    signed : whether the result lies in (-M/2, M/2] instead of [0, M)

    Examples
    --------
    >>> ntt.crt([2, 3, 2], [3, 5, 7])
    23
    >>> ntt.crt([3, 5], [4, 6])
    11
    >>> ntt.crt([[1, 2], [1, 4]], [3, 5], signed=True)
    [1, -1]
    """
    moduli = [integer(m, "each modulus", 1) for m in read_vector(moduli, "moduli")]
    given = entries(residues, "residues")
    if len(given) != len(moduli):
        raise ValueError(f"there are {len(given)} residues for {len(moduli)} moduli: give one each")
    parts = [read_operand(entry, f"residues[{i}]") for i, entry in enumerate(given)]
    shapes = sorted({shape for _, shape in parts} - {()})
    if len(shapes) > 1:
        raise ValueError(f"residues must have one shape, but have both {shapes[0]} and {shapes[1]}")
    if not parts:
        return 0
    count = math.prod(shapes[0]) if shapes else 1
    reduced = [_reduced(x, count, mod) for (x, _), mod in zip(parts, moduli)]
    domain, solution = combine(reduced, gcd_and_inverse)
    values, period = domain.lift(solution), domain.mod or 1
    if signed:
        values = signed_residues(values, period)
    if not shapes:
        return int(values[0])
    as_array = any(map(is_array, (residues, *given)))
    return write_shaped(values, shapes[0], None if signed else period, as_array)


def _reduced(values: Any, count: int, mod: int) -> Residues:
    """A copy with `count` terms, which a single number fills."""
    domain = domain_for(mod)
    terms = domain.reduce(values)
    return domain, domain.add(domain.zeros(count), terms)
