"""`series.multiply` and `series.inverse`, where `n` is a shape with several axes."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ntt._base.foreign import is_array, known_terms, sequences_in
from ntt._base.operands import SharedModulus, unwrapped
from ntt._base.types import Array, Shape
from ntt._boundary.reading import read_shaped
from ntt._boundary.writing import write_shaped
from ntt._domains.choice import domain_for
from ntt._domains.domain import Terms
from ntt._series import multivariate


def multiply(a: Any, b: Any, shape: Shape, mod: Any) -> Any:
    return _called(multivariate.multiply, shape, mod, a=a, b=b)


def inverse(a: Any, shape: Shape, mod: Any) -> Any:
    return _called(multivariate.inverse, shape, mod, a=a)


def _read(values: Any, name: str, shared: SharedModulus, shape: Shape) -> tuple[Array, Shape]:
    rows = unwrapped(values, name, shared)
    exact, own = read_shaped(rows, name, shared)
    if min(map(known_terms, sequences_in(rows, len(own)))) < shape[-1]:
        raise ValueError(f"a row of {name} has less precision than n asks for: lower n")
    return exact, own


def _called(compute: Callable[..., Terms], shape: Shape, mod: Any, **operands: Any) -> Any:
    shared = SharedModulus(mod)
    read = {name: _read(values, name, shared, shape) for name, values in operands.items()}
    domain, series = domain_for(shared.value), []
    filled = (1,) * len(shape) if 0 in shape else shape  # a constant term is checked even then
    for name, (exact, own) in read.items():
        if len(own) != len(shape):
            raise ValueError(
                f"{name} has the shape {own}, and n has {len(shape)} lengths: give one per axis"
            )
        series.append(multivariate.reshaped(domain, domain.reduce(exact), own, filled))
    out = domain.lift(compute(domain, *series, filled)[: math.prod(shape)])
    return write_shaped(out, shape, domain.mod, any(map(is_array, operands.values())))
