"""Whatever users pass, as exact arrays."""

from __future__ import annotations

import numbers
import sys
from typing import Any

import numpy as np

from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import is_sequence, require_room_for_items, term, unwrapped
from ntt._base.foreign import is_array, is_instance, is_raw, unmasked
from ntt._base.types import Array
from ntt._core import allocation
from ntt._core.exact import from_ints, narrowed

_MAX_DIMENSIONS = 32


def read(values: Any, name: str, call: Call | None = None) -> Array:
    """An exact array of one or more axes. It may be the caller's own, so never write to it.

    `call` learns of any modulus that the values carry. Without one, residues are just integers.
    """
    return _read(values, name, call or Call(reads_moduli=False), depth=0)


def _read(values: Any, name: str, call: Call, depth: int) -> Array:
    is_plain = isinstance(values, (list, tuple)) or (type(values) is np.ndarray and values.ndim)
    if not is_plain:
        values = unwrapped(values, name, call)
    if isinstance(values, (list, tuple)):
        return _read_items(values, name, call, depth)
    return _read_array(values, name, call)


def read_vector(values: Any, name: str, call: Call | None = None) -> Array:
    """An exact array of one axis."""
    vector = read(values, name, call)
    if vector.ndim != 1:
        raise ValueError(f"{name} must be a flat sequence, but has the shape {vector.shape}")
    return vector


def read_shaped(values: Any, name: str, call: Call | None = None) -> tuple[Array, tuple[int, ...]]:
    """An exact array of one axis, and the shape that the values have."""
    exact = read(values, name, call)
    return exact.ravel(), exact.shape


def broadcast(flat: Array, shape: tuple[int, ...], target: tuple[int, ...]) -> Array:
    """What `read_shaped` gave, repeated along the axes that make its shape the target."""
    return np.broadcast_to(flat.reshape(shape), target).flatten()


def entries(values: Any, name: str) -> list[Any]:
    """What a sequence holds along its first axis, unread."""
    if is_instance(values, "sympy", "MatrixBase") and 1 in values.shape:
        return list(values)
    items = unwrapped(values, name)
    is_array_like = hasattr(items, "__array__") and not is_array(values)
    return list(np.asarray(items).tolist() if is_array_like else items)


def with_plain_rows(values: Any, name: str, _depth: int = 0) -> list[Any]:
    """The items of a sequence, where NumPy will read each row, at any depth, as `read` would."""
    items = list(values)
    if all(issubclass(kind, numbers.Number) for kind in set(map(type, items))):
        return items
    if _depth == 0:
        require_room_for_nest(items, name)
    if _depth + 2 > _MAX_DIMENSIONS:
        raise ValueError(f"{name.partition('[')[0]} is nested more than {_MAX_DIMENSIONS} deep")
    for i, item in enumerate(items):
        place = f"{name}[{i}]"
        row = unwrapped(item, place) if is_sequence(item) else unmasked(item, place)
        items[i] = with_plain_rows(row, place, _depth + 1) if type(row) in (list, tuple) else row
    return items


def require_room_for_nest(items: Any, name: str) -> None:
    """Lists that share their rows can stand for far more terms than there is memory for."""
    count = 1
    for _ in range(2 * _MAX_DIMENSIONS):
        first = items[:1] if isinstance(items, (list, tuple)) else []
        if not first:
            break
        count *= len(items)
        items = first[0]
    require_room_for_items(count, name)


def _read_array(values: Any, name: str, call: Call) -> Array:
    data = np.atleast_1d(np.asarray(values))
    kind = data.dtype.kind
    if data.size == 0:
        return np.zeros(data.shape, np.int64)
    if kind == "V" and is_raw(data):
        raise TypeError(
            f"{name} must hold integers, not {data.dtype}: only ntt, intt, convolve, correlate and "
            "ntt.modular take raw residues, and as one array"
        )
    if kind not in "iubO":
        raise TypeError(
            f"{name} must hold integers, not {data.dtype}: convert whole numbers with "
            "numpy.rint(x).astype(numpy.int64), or see ntt.check for floating-point data"
        )
    dtype = np.dtype(np.uint64 if kind == "u" else np.int64)
    if data.dtype == dtype and data.flags.c_contiguous and data.flags.aligned:
        return data
    if kind == "O":
        require_room_for_items(data.size, name)
        return _read_scalars(data.ravel().tolist(), name, call).reshape(data.shape)
    words = allocation.empty_words(call.engine, data.shape).view(dtype)
    words[...] = data
    return words


def _read_items(items: list[Any] | tuple[Any, ...], name: str, call: Call, depth: int) -> Array:
    conversions = call.engine.conversions
    # A term's type matters only if it may carry the modulus, or a mask.
    may_be_masked = "numpy.ma" in sys.modules
    by_index = not (call.reads_moduli or may_be_masked)
    exact = conversions.read_list(items, by_index)
    if exact is None and conversions.multiword:
        exact = conversions.multiword.read_ints(items)
    if exact is not None:
        return exact
    items = tuple(items)  # __index__ may run any code, and change the original
    if not items or not is_sequence(items[0]):
        return _read_scalars(items, name, call)
    if depth == 0:
        require_room_for_nest(items, name)
    if depth + 2 > _MAX_DIMENSIONS:
        raise ValueError(f"{name.partition('[')[0]} is nested more than {_MAX_DIMENSIONS} deep")
    rows: list[Array] = []
    for i, item in enumerate(items):
        row = _read(item, f"{name}[{i}]", call, depth + 1) if is_sequence(item) else np.empty(())
        if not rows:
            require_room_for_items(row.size * len(items), name)
        elif row.shape != rows[0].shape:
            raise _ragged(name, i, f"has the shape {row.shape}, not {rows[0].shape}")
        rows.append(row)
    if len({row.dtype for row in rows}) > 1:  # NumPy would join int64 and uint64 as floats
        return narrowed(call.engine, np.stack([row.astype(object) for row in rows]))
    return np.stack(rows)


def _read_scalars(items: list[Any] | tuple[Any, ...], name: str, call: Call) -> Array:
    terms = list(items)
    if set(map(type, terms)) != {int}:
        for i, item in enumerate(terms):
            if type(item) is not int:
                if is_sequence(item):
                    raise _ragged(name, i, "is a sequence among numbers")
                terms[i] = term(item, f"{name}[{i}]", call)
    return from_ints(call.engine, terms)


def _ragged(name: str, index: int, fault: str) -> ValueError:
    return ValueError(f"{name} is ragged: {name}[{index}] {fault}. Pad the rows with zeros")
