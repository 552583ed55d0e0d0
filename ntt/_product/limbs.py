"""The methods for residues of several limbs that take no primes of their own."""

from __future__ import annotations

import numpy as np

from ntt._backend import engines, raw
from ntt._base.types import Array
from ntt._product.requests import Plan


def direct(plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    assert request.mod
    return engines.multiword().schoolbook(a, b, request.mod, request.start, request.stop)


def packed(rows: Array, slot: int) -> Array:
    """Each row as the digits of one number in base 2^64, with `slot` of them for a residue."""
    return np.ascontiguousarray(raw.with_dtype(rows, raw.dtype_for(64 * slot))).view(np.uint64)


def unpacked(digits: Array, slot: int, mod: int) -> Array:
    """The residues of the numbers in the slots."""
    numbers = raw.from_limbs(digits.reshape(len(digits), -1, slot))
    return engines.multiword().reduce(numbers, mod, signed=False)
