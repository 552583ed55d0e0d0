"""`series.multiply` and `series.inverse`, where `n` is a shape with several axes."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ntt._algorithms.series import multivariate
from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import unwrapped
from ntt._api.boundary.reading import read_shaped
from ntt._api.boundary.writing import write_shaped
from ntt._base.foreign import is_array, known_terms, sequences_in
from ntt._base.types import Array, Shape
from ntt._core.storage.storage import Terms


def multiply(a: Any, b: Any, shape: Shape, mod: Any) -> Any:
    return _called(multivariate.multiply, shape, mod, a=a, b=b)


def inverse(a: Any, shape: Shape, mod: Any) -> Any:
    return _called(multivariate.inverse, shape, mod, a=a)


def _read(values: Any, name: str, call: Call, shape: Shape) -> tuple[Array, Shape]:
    rows = unwrapped(values, name, call)
    exact, own = read_shaped(rows, name, call)
    if min(map(known_terms, sequences_in(rows, len(own)))) < shape[-1]:
        raise ValueError(f"a row of {name} has less precision than n asks for: lower n")
    return exact, own


def _called(compute: Callable[..., Terms], shape: Shape, mod: Any, **operands: Any) -> Any:
    call = Call(mod)
    read = {name: _read(values, name, call, shape) for name, values in operands.items()}
    ring = call.ring
    series = []
    filled = (1,) * len(shape) if 0 in shape else shape  # a constant term is checked even then
    for name, (exact, own) in read.items():
        if len(own) != len(shape):
            raise ValueError(
                f"{name} has the shape {own}, and n has {len(shape)} lengths: give one per axis"
            )
        series.append(multivariate.reshaped(ring, ring.reduce(exact), own, filled))
    out = ring.lift(compute(ring, *series, filled)[: math.prod(shape)])
    return write_shaped(call, out, shape, any(map(is_array, operands.values())))
