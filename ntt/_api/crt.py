"""`crt`: the Chinese remainder theorem for any moduli."""

from __future__ import annotations

import math
from typing import Any

from ntt._algorithms.integer.crt import Residues, combine
from ntt._api.boundary.call import Call
from ntt._api.boundary.termwise import read_operand
from ntt._api.boundary.vectors import entries, read_vector, write_shaped
from ntt._base.arguments import integer
from ntt._base.foreign import is_array
from ntt._core.rings.integers import IntegerRing


def crt(residues: Any, moduli: Any, *, signed: bool = False) -> Any:
    """The number that is ``residues[i]`` modulo ``moduli[i]`` for every i.

    Parameters
    ----------
    residues : sequence
        For each modulus, an integer or an array_like of them. Those have one shape, and are
        combined place by place.
    moduli : sequence of int
        Integers from 1 up, which may share factors. Their least common multiple is M.
    signed : bool
        Whether the result lies in (-M/2, M/2] instead of [0, M).

    Returns
    -------
    int, list or ndarray
        One number, or one for each place.

    Raises
    ------
    ValueError
        If two residues disagree modulo a factor that their moduli share.

    Notes
    -----
    The time is O(M(n) log n), for n bits in all the moduli.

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
    integers = Call().ring
    reduced = [_filled(integers.with_modulus(m), x, count) for (x, _), m in zip(parts, moduli)]
    ring, solution = combine(reduced)
    values = ring.centred(solution) if signed else ring.lift(solution)
    if not shapes:
        return int(values[0])
    as_array = any(map(is_array, (residues, *given)))
    return write_shaped(Call(None if signed else ring.mod), values, shapes[0], as_array)


def _filled(ring: IntegerRing, values: Any, count: int) -> Residues:
    """A copy with `count` terms, which a single number fills."""
    return ring, ring.add(ring.storage.zeros(count), ring.reduce(values))
