"""The boundary of a pure bundle, where an exact array is a flat list of ints.

Each function stands in for its namesake in one of the modules that `_bundle/targets.py` names.
"""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from typing import Any

from ntt._base.operands import SharedModulus, is_sequence, term, unwrapped
from ntt._domains.lists import ListDomain


@functools.lru_cache(maxsize=64)
def domain_for(mod: int | None) -> ListDomain:
    return ListDomain(mod)


def entries(values: Any, name: str, shared: SharedModulus | None = None) -> list[Any]:
    items = values if type(values) is list else unwrapped(values, name, shared)
    if hasattr(items, "__array__"):
        items = sys.modules["numpy"].asarray(items).tolist()
    return list(items)


def read_vector(values: Any, name: str, shared: SharedModulus | None = None) -> list[int]:
    items = entries(values, name, shared)
    for i, item in enumerate(items):
        if type(item) is not int:
            if is_sequence(item) and i:
                raise ValueError(f"{name} is ragged: {name}[{i}] is a sequence among numbers")
            if is_sequence(item):
                raise TypeError(f"{name}[{i}] is a sequence: for more axes, use --target numpy")
            items[i] = term(item, f"{name}[{i}]", shared)
    return items


def read_shaped(
    values: Any, name: str, shared: SharedModulus | None = None
) -> tuple[list[int], tuple[int, ...]]:
    items = read_vector(values, name, shared)
    return items, (len(items),)


def read_raw(values: Any, name: str, as_exact: bool = False) -> Any:
    raise TypeError(f"{name} holds raw residues: use --target numpy")


def with_raw_dtype(dtype: Any, mod: int | None, operands: dict[str, Any]) -> Any:
    return dtype


def lifted(domain: ListDomain, terms: list[int], dtype: Any) -> list[int]:
    return terms


def write(values: list[int], mod: int | None, as_array: bool, dtype: Any = None) -> Any:
    """If an array is wanted, the solution has loaded NumPy itself."""
    if not as_array and dtype is None:
        return values[:]
    if mod is None:
        usual = "int64" if all(-(2**63) <= x < 2**63 for x in values) else "object"
    else:
        usual = "int64" if mod <= 2**63 else "uint64" if mod <= 2**64 else "object"
    out = sys.modules["numpy"].array(values, usual).astype(usual if dtype is None else dtype)
    if dtype is not None and out.tolist() != values:
        raise OverflowError(f"the result does not fit dtype {dtype}")
    return out


def write_shaped(
    values: list[int], shape: tuple[int, ...], mod: int | None, as_array: bool, dtype: Any = None
) -> Any:
    if len(shape) > 1:
        raise TypeError(f"for the shape {shape}, use --target numpy")
    return write(values, mod, as_array, dtype)


def broadcast(flat: list[int], shape: tuple[int, ...], target: tuple[int, ...]) -> list[int]:
    return flat * target[0] if target else flat


def result_dtype(dtype: Any) -> Any:
    numpy = sys.modules.get("numpy")
    if dtype is not None and not (numpy and numpy.dtype(dtype).kind in "iuO"):
        raise TypeError("dtype must be an integer type or object, and needs NumPy")
    return dtype


def magnitude(values: list[int]) -> int:
    return max(map(abs, values), default=0)


def signed_residues(values: list[int], mod: int) -> list[int]:
    return [x - mod if x > mod // 2 else x for x in values]


def over_integers(
    compute: Callable[..., Any], operands: list[list[int]], bound: int, divides: bool = False
) -> Any:
    return compute(ListDomain(None), *operands)
