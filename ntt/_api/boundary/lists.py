"""Reading and writing where there is no NumPy, so that an exact array is a flat list of ints.

Each function does what its namesake in `reading.py` or `writing.py` does.
"""

from __future__ import annotations

import sys
from typing import Any

from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import is_sequence, term, unwrapped
from ntt._base import target
from ntt._base.arguments import require_objects
from ntt._base.named_rings import QQ


def entries(values: Any, name: str, call: Call | None = None) -> list[Any]:
    items = values if type(values) is list else unwrapped(values, name, call)
    if hasattr(items, "__array__"):
        items = sys.modules["numpy"].asarray(items).tolist()
    return list(items)


def read_vector(values: Any, name: str, call: Call | None = None) -> list[int]:
    items = entries(values, name, call)
    for i, item in enumerate(items):
        if type(item) is not int:
            if is_sequence(item) and i:
                raise ValueError(f"{name} is ragged: {name}[{i}] is a sequence among numbers")
            if is_sequence(item):
                raise TypeError(f"{name}[{i}] is a sequence: for more axes, use --target numpy")
            items[i] = term(item, f"{name}[{i}]", call)
    return items


def read_shaped(
    values: Any, name: str, call: Call | None = None
) -> tuple[list[int], tuple[int, ...]]:
    items = read_vector(values, name, call)
    return items, (len(items),)


def write(call: Call, values: list[int], as_array: bool, dtype: Any = None) -> Any:
    """If an array is wanted, the solution has loaded NumPy itself."""
    if not as_array and dtype is None:
        return values[:]
    mod = call.ring.order if target.HAS_EXTENSIONS else call.mod
    if target.HAS_RATIONALS and call.mod is QQ:
        require_objects(dtype)
        usual = "object"
    elif mod is None:
        usual = "int64" if all(-(2**63) <= x < 2**63 for x in values) else "object"
    elif mod <= 2**63:
        usual = "int64"
    else:
        usual = "uint64" if mod <= 2**64 else "object"
    out = sys.modules["numpy"].array(values, usual).astype(usual if dtype is None else dtype)
    if dtype is not None and out.tolist() != values:
        raise OverflowError(f"the result does not fit dtype {dtype}")
    return out


def write_shaped(
    call: Call, values: list[int], shape: tuple[int, ...], as_array: bool, dtype: Any = None
) -> Any:
    if len(shape) > 1:
        raise TypeError(f"for the shape {shape}, use --target numpy")
    return write(call, values, as_array, dtype)


def broadcast(flat: list[int], shape: tuple[int, ...], target: tuple[int, ...]) -> list[int]:
    return flat * target[0] if target else flat


def result_dtype(dtype: Any) -> Any:
    numpy = sys.modules.get("numpy")
    if dtype is not None and not (numpy and numpy.dtype(dtype).kind in "iuO"):
        raise TypeError("dtype must be an integer type or object, and needs NumPy")
    return dtype


def magnitude(values: list[int]) -> int:
    return max(map(abs, values), default=0)
