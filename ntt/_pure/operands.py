"""The boundary of a pure bundle: flat sequences in, and lists or arrays out as in the library."""

from __future__ import annotations

import sys
from typing import Any

from ntt._base.foreign import is_array
from ntt._base.operands import SharedModulus, is_sequence, require_sequence, term, unwrapped


def read(values: Any, name: str, shared: SharedModulus) -> list[int]:
    """A new list of built-in ints."""
    require_sequence(values, name)
    shared.meet(values, name)
    values = unwrapped(values)
    if hasattr(values, "__array__"):
        values = sys.modules["numpy"].asanyarray(values).tolist()
    items = list(values)
    if set(map(type, items)) <= {int}:
        return items
    if is_sequence(items[0]):
        raise TypeError(f"{name}[0] is a sequence: for several axes, bundle with --target numpy")
    return [term(x, f"{name}[{i}]", shared) for i, x in enumerate(items)]


def write(values: list[int], mod: int | None, *operands: Any) -> Any:
    """An array if an operand is one, in which case the solution has loaded NumPy itself."""
    if not any(map(is_array, operands)):
        return values
    if mod is None:
        dtype = "int64" if all(-(2**63) <= x < 2**63 for x in values) else "object"
    else:
        dtype = "int64" if mod <= 2**63 else "uint64" if mod <= 2**64 else "object"
    return sys.modules["numpy"].array(values, dtype)
