"""The methods for residues of several limbs that take no primes of their own."""

from __future__ import annotations

import numpy as np

from ntt._base.types import Array
from ntt._core.exact import to_raw
from ntt._core.product import wide_methods, words
from ntt._core.product.prepare import planned
from ntt._core.product.requests import Plan
from ntt._engines import raw
from ntt._engines.interface import Engine


def direct(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    assert request.mod
    return engine.multiword.schoolbook(a, b, request.mod, request.start, request.stop)


def packed(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    """Each row is one number in base 2^64, in which a residue has a slot of several digits."""
    request = plan.request
    widths = plan.request.widths
    assert widths and request.mod
    slot = wide_methods.slot_limbs(request, widths)
    x = _digits(a, slot)
    y = x if request.square else _digits(b, slot)
    inner_plan = planned(engine, wide_methods.packed_request(request, widths))
    digits = words.by_transform(engine, inner_plan, x, y)
    numbers = raw.from_limbs(digits.reshape(len(digits), -1, slot))
    return engine.multiword.reduce(numbers, request.mod, signed=False)


def _digits(rows: Array, slot: int) -> Array:
    return np.ascontiguousarray(to_raw(rows, raw.dtype_for(64 * slot))).view(np.uint64)
