"""`crt`: the Chinese remainder theorem for any coprime moduli."""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._backend.exact import from_ints
from ntt._base.arguments import integer
from ntt._base.operands import is_sequence, term
from ntt._base.types import Array
from ntt._boundary import reading
from ntt._boundary.writing import write
from ntt._domains.choice import domain_for
from ntt._integer.crt import Residues, combine
from ntt._math.moduli import INT64_LIMIT


def crt(residues: Any, moduli: Any, *, signed: bool = False) -> Any:
    """The number that is ``residues[i]`` modulo ``moduli[i]`` for every i.

    Parameters
    ----------
    residues : one entry for each modulus: an integer, or a sequence or array of them. Sequences
        have one shape, and are combined place by place.
    moduli : pairwise coprime integers from 1 up, with the product M
    signed : whether the result lies in (-M/2, M/2] instead of [0, M)

    Examples
    --------
    >>> ntt.crt([2, 3, 2], [3, 5, 7])
    23
    >>> ntt.crt([[1, 2], [1, 4]], [3, 5], signed=True)
    [1, -1]
    """
    moduli = [integer(m, "each modulus", 1) for m in reading.read_vector(moduli, "moduli")]
    entries = reading.entries(residues, "residues")
    if len(entries) != len(moduli):
        raise ValueError(
            f"there are {len(entries)} residues for {len(moduli)} moduli: give one each"
        )
    parts = [_read(entry, f"residues[{i}]") for i, entry in enumerate(entries)]
    shapes = sorted({part.shape for part in parts} - {()})
    if len(shapes) > 1:
        raise ValueError(f"residues must have one shape, but have both {shapes[0]} and {shapes[1]}")
    shape = shapes[0] if shapes else ()
    flat = [np.broadcast_to(part, shape).flatten() for part in parts]
    domain, solution = combine(list(map(_reduced, flat, moduli)) or [_reduced(from_ints([0]), 1)])
    values, product = domain.lift(solution), domain.mod or 1
    if signed:
        values = values.astype(np.int64 if product < INT64_LIMIT else object)
        values = np.where(values > product // 2, values - product, values)
    if not shapes:
        return int(values[0])
    as_array = any(isinstance(x, np.ndarray) for x in (residues, *entries))
    return write(values.reshape(shape), None if signed else product, as_array)


def _read(entry: Any, name: str) -> Array:
    if is_sequence(entry):
        return reading.read(entry, name)
    return from_ints([term(entry, name)]).reshape(())


def _reduced(values: Array, mod: int) -> Residues:
    domain = domain_for(mod)
    return domain, domain.reduce(values)
