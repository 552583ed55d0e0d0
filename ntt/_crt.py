"""`crt`: the Chinese remainder theorem for any coprime moduli."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ntt._base.arguments import integer, show
from ntt._base.cache import Array
from ntt._base.operands import is_sequence, term
from ntt._core import arrays
from ntt._core.ring import Ring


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
    moduli = [integer(m, "each modulus", 1) for m in arrays.read_vector(moduli, "moduli")]
    entries = arrays.entries(residues, "residues")
    if len(entries) != len(moduli):
        raise ValueError(
            f"there are {len(entries)} residues for {len(moduli)} moduli: give one each"
        )
    parts = [_read(entry, f"residues[{i}]") for i, entry in enumerate(entries)]
    shapes = sorted({part.shape for part in parts} - {()})
    if len(shapes) > 1:
        raise ValueError(f"residues must have one shape, but have both {shapes[0]} and {shapes[1]}")
    shape = shapes[0] if shapes else ()
    flat = [np.broadcast_to(part, shape).reshape(-1) for part in parts]
    values, product = _combine(flat, moduli) if moduli else (Ring(1).array(0), 1)
    if signed:
        values = values.astype(np.int64 if product < arrays.INT64_LIMIT else object)
        values = np.where(values > product // 2, values - product, values)
    if not shapes:
        return int(values[0])
    as_array = any(isinstance(x, np.ndarray) for x in (residues, *entries))
    return arrays.write(values.reshape(shape), None if signed else product, as_array)


def _read(entry: Any, name: str) -> Array:
    if is_sequence(entry):
        return arrays.read(entry, name)
    return arrays.from_ints([term(entry, name)]).reshape(())


def _combine(parts: list[Array], moduli: list[int]) -> tuple[Array, int]:
    """The solution and its modulus, by halves: x + m * ((y - x) / m modulo n)."""
    if len(moduli) == 1:
        return Ring(moduli[0]).convert(parts[0].copy()), moduli[0]
    half = len(moduli) // 2
    (x, m), (y, n) = _combine(parts[:half], moduli[:half]), _combine(parts[half:], moduli[half:])
    if math.gcd(m, n) > 1:
        first = next(each for each in moduli[:half] if math.gcd(each, n) > 1)
        second = next(each for each in moduli[half:] if math.gcd(each, first) > 1)
        raise ValueError(
            f"moduli must be pairwise coprime, but {show(first)} and {show(second)} share the "
            f"factor {show(math.gcd(first, second))}: divide it out of one"
        )
    right, whole = Ring(n), Ring(m * n)
    digit = right.times(right.subtract(y, right.convert(x)), pow(m, -1, n))
    return whole.add(whole.times(whole.convert(digit), m), whole.convert(x)), m * n
