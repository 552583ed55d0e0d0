"""The boundary: whatever users pass becomes an exact array, and results go back as promised.

An *exact array* has dtype int64, uint64, or object with nothing but built-in ints in it.
"""

from __future__ import annotations

import array
from collections.abc import Sized
from typing import Any

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.arguments import show
from ntt._base.cache import Array
from ntt._base.foreign import is_instance
from ntt._base.operands import SharedModulus, is_sequence, require_sequence, term, unwrapped
from ntt._engine.interface import WORD

INT64_LIMIT = 1 << 63
_MAX_DIMENSIONS = 32


def read(values: Any, name: str, shared: SharedModulus | None = None, _depth: int = 0) -> Array:
    """An exact array of one or more axes. It may be the caller's own, so never write to it.

    `shared` learns of any modulus that the values carry. Without it, residues are just integers.
    """
    if isinstance(values, (list, tuple)):
        return _read_items(values, name, shared, _depth)
    if type(values) is not np.ndarray or not values.ndim:
        require_sequence(values, name)
        if shared is not None:
            shared.meet(values, name)
        values = unwrapped(values)
    if isinstance(values, (array.array, memoryview)) or hasattr(values, "__array__"):
        return _read_array(values, name, shared)
    if isinstance(values, range):
        count = max(0, -((values.start - values.stop) // values.step))  # len() stops at 2^63
        memory.require(48 * count, f"reading {name}")
    elif isinstance(values, Sized):
        memory.require(16 * len(values), f"reading {name}")
    return _read_items(list(values), name, shared, _depth)


def read_vector(values: Any, name: str, shared: SharedModulus | None = None) -> Array:
    """An exact array of one axis."""
    vector = read(values, name, shared)
    if vector.ndim != 1:
        raise ValueError(f"{name} must be a flat sequence, but has the shape {vector.shape}")
    return vector


def entries(values: Any, name: str) -> list[Any]:
    """What a sequence holds along its first axis, unread."""
    require_sequence(values, name, "numbers or of sequences")
    is_vector = is_instance(values, "sympy", "MatrixBase") and 1 in values.shape
    if hasattr(values, "__array__") and not (isinstance(values, np.ndarray) or is_vector):
        return list(np.asarray(unwrapped(values)).tolist())
    return list(unwrapped(values))


def require_room_for_nest(items: Any, name: str) -> None:
    """Lists that share their rows can stand for far more terms than there is memory for."""
    count = 1
    for _ in range(2 * _MAX_DIMENSIONS):
        if not isinstance(items, (list, tuple)) or not items:
            break
        count, items = count * len(items), items[0]
    memory.require(16 * count, f"reading {name}")


def _read_array(values: Any, name: str, shared: SharedModulus | None) -> Array:
    if type(values) is not np.ndarray and np.any(getattr(values, "_mask", False)):
        raise ValueError(f"{name} has masked entries: choose their value with .filled(0)")
    data = np.atleast_1d(np.asarray(values))
    kind = data.dtype.kind
    if data.size == 0:
        return np.zeros(data.shape, np.int64)
    if kind not in "iubO":
        raise TypeError(
            f"{name} must hold integers, not {data.dtype}: convert whole numbers with "
            "numpy.rint(x).astype(numpy.int64), or see ntt.check for floating-point data"
        )
    dtype = np.dtype(np.uint64 if kind == "u" else np.int64)
    if data.dtype == dtype and data.flags.c_contiguous and data.flags.aligned:
        return data
    memory.require(data.size * (24 if kind == "O" else 8), f"reading {name}")
    if kind == "O":
        return _read_scalars(data.ravel().tolist(), name, shared).reshape(data.shape)
    words = _engine.current().empty(*data.shape).view(dtype)
    words[...] = data
    return words


def _read_items(
    items: list[Any] | tuple[Any, ...], name: str, shared: SharedModulus | None, depth: int
) -> Array:
    words = _engine.current().read_list(items)
    if words is not None:
        return words
    items = tuple(items)  # __index__ may run any code, and change the original
    if not items or not is_sequence(items[0]):
        return _read_scalars(items, name, shared)
    if depth == 0:
        require_room_for_nest(items, name)
    if depth + 2 > _MAX_DIMENSIONS:
        raise ValueError(f"{name.partition('[')[0]} is nested more than {_MAX_DIMENSIONS} deep")
    rows: list[Array] = []
    for i, item in enumerate(items):
        row = read(item, f"{name}[{i}]", shared, depth + 1) if is_sequence(item) else np.empty(())
        if not rows:
            memory.require(16 * row.size * len(items), f"reading {name}")
        elif row.shape != rows[0].shape:
            raise _ragged(name, i, f"has the shape {row.shape}, not {rows[0].shape}")
        rows.append(row)
    if len({row.dtype for row in rows}) > 1:  # NumPy would join int64 and uint64 as floats
        return narrowed(np.stack([row.astype(object) for row in rows]))
    return np.stack(rows)


def _read_scalars(
    items: list[Any] | tuple[Any, ...], name: str, shared: SharedModulus | None
) -> Array:
    numbers = list(items)
    if set(map(type, numbers)) != {int}:
        for i, item in enumerate(numbers):
            if type(item) is not int:
                if is_sequence(item):
                    raise _ragged(name, i, "is a sequence among numbers")
                numbers[i] = term(item, f"{name}[{i}]", shared)
    return from_ints(numbers)


def _ragged(name: str, index: int, fault: str) -> ValueError:
    return ValueError(f"{name} is ragged: {name}[{index}] {fault}. Pad the rows with zeros")


def from_ints(numbers: list[int]) -> Array:
    """An exact array of built-in ints: words if they fit."""
    words = _engine.current().read_list(numbers)
    return np.fromiter(numbers, object, len(numbers)) if words is None else words


def narrowed(values: Array) -> Array:
    """An exact array as words, if it fits."""
    if values.dtype != object:
        return values
    words = _engine.current().read_list(values.ravel().tolist())
    return values if words is None else words.reshape(values.shape)


def extremes(values: Array) -> tuple[int, int]:
    """The least and the greatest entry of an exact array, or zeros if it is empty."""
    if values.size == 0:
        return 0, 0
    if values.dtype == object:
        return values.min(), values.max()
    return _engine.current().extremes(values)


def magnitude(values: Array) -> int:
    """The largest absolute value in an exact array."""
    least, greatest = extremes(values)
    return max(-least, greatest)


def write(
    values: Array, mod: int | None, as_array: bool, dtype: np.dtype[Any] | None = None
) -> Any:
    """A computed exact array as the caller gets it: nested lists, or an array of the usual type."""
    if dtype is not None:
        return _cast(values, dtype)
    if not as_array:
        if values.dtype == object:
            return values.tolist()
        memory.require(40 * values.size, "the list of results")
        return _engine.current().write_list(values) if values.ndim == 1 else values.tolist()
    if mod is None:
        values = narrowed(values)
        fits = values.dtype == np.int64 or (values.dtype != object and magnitude(values) >> 63 == 0)
    else:
        fits = mod <= INT64_LIMIT
    if not fits and (mod is None or mod > WORD):
        return values.astype(object, order="C", copy=False)
    words = values.astype(np.uint64) if values.dtype == object else np.ascontiguousarray(values)
    return words.view(np.int64 if fits else np.uint64)


def result_dtype(dtype: Any) -> np.dtype[Any] | None:
    """The `dtype` argument, checked."""
    if dtype is None:
        return None
    if isinstance(dtype, int):
        raise TypeError(f"dtype must be a NumPy type, not the number {show(dtype)}")
    checked: np.dtype[Any] = np.dtype(dtype)
    if checked.kind not in "iuO":
        raise TypeError(
            f"dtype must be an integer type or object, as {checked} could round: "
            "convert the result with .astype() if that is acceptable"
        )
    return checked


def _cast(values: Array, dtype: np.dtype[Any]) -> Array:
    if dtype.kind != "O":
        limits = np.iinfo(dtype.newbyteorder("="))
        for value in extremes(values):
            if not limits.min <= value <= limits.max:
                raise OverflowError(
                    f"the result holds {show(value)}, which does not fit dtype {dtype}: "
                    "use a wider dtype, object, or a modulus"
                )
    return values.astype(dtype, order="C", copy=False)
