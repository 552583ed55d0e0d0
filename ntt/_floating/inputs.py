"""The boundary for real and complex data: nothing is rounded on the way in."""

from __future__ import annotations

import array
import math
import operator
from typing import Any, NamedTuple

import numpy as np

from ntt._base import memory
from ntt._base.cache import Array
from ntt._core import arrays

NORMS = ("backward", "ortho", "forward")


class Numbers(NamedTuple):
    """An array of real or complex numbers, and the type that they came in.

    The first axis of `parts` holds the real parts and, if there are any, the imaginary parts. It is
    an exact array, or holds floats of at least double precision, or is a mix of ints and floats.
    """

    parts: Array
    dtype: np.dtype[Any]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.parts.shape[1:]

    def is_whole(self) -> bool:
        if self.parts.dtype == object:
            return all(x % 1 == 0 for x in self.parts.flat)
        return self.parts.dtype.kind != "f" or bool((np.trunc(self.parts) == self.parts).all())

    def not_finite(self) -> Array:
        """Where the entries are NaN or infinite."""
        if self.parts.dtype == object:
            faults = [not isinstance(x, int) and not np.isfinite(x) for x in self.parts.flat]
            return np.asarray(np.reshape(faults, self.parts.shape).any(axis=0))
        return np.asarray(~np.isfinite(self.parts).all(axis=0))

    def doubles(self, name: str) -> Array:
        """The nearest complex doubles."""
        try:
            with np.errstate(over="raise", under="ignore"):
                return joined(self.parts.astype(np.float64, copy=False)).astype(complex, copy=False)
        except (OverflowError, FloatingPointError):
            raise OverflowError(f"{name} is too large for doubles: scale it down") from None


def joined(parts: Array) -> Array:
    """A real or complex array from its parts, which are doubles."""
    if len(parts) == 1:
        return np.asarray(parts[0])
    out = np.empty(parts.shape[1:], np.complex128)
    out.real, out.imag = parts
    return out


def read(values: Any, name: str) -> Numbers:
    """Numbers of one or more axes, all finite."""
    numbers = read_any(values, name)
    faults = numbers.not_finite()
    if faults.any():
        index = ", ".join(map(str, np.argwhere(faults)[0]))
        raise ValueError(f"{name}[{index}] is NaN or infinite: replace it with a finite number")
    return numbers


def read_any(values: Any, name: str) -> Numbers:
    """Numbers of one or more axes."""
    if not arrays.is_sequence(values):
        raise TypeError(
            f"{name} must be a sequence of numbers, not {type(values).__name__}: "
            "write a single term as [x]"
        )
    if np.any(getattr(values, "_mask", False)):
        raise ValueError(f"{name} has masked entries: choose their value with .filled(0)")
    data = _as_array(values, name)
    if data.dtype == object:
        return _from_objects(data, name)
    memory.require(32 * data.size, f"reading {name}")
    if data.dtype.kind in "iub":
        return Numbers(arrays.read(data, name)[None], data.dtype)
    if data.dtype.kind not in "fc":
        raise TypeError(f"{name} must hold numbers, not {data.dtype}: convert it with .astype()")
    parts = np.stack([data.real, data.imag]) if data.dtype.kind == "c" else data[None]
    return Numbers(parts.astype(np.promote_types(parts.dtype, np.float64), copy=False), data.dtype)


def _as_array(values: Any, name: str) -> Array:
    if isinstance(values, range):
        return arrays.read(values, name)
    if isinstance(values, array.array) or hasattr(values, "__array__"):
        return np.asarray(values)
    items = list(values)
    try:
        data = np.asarray(items)
    except ValueError:
        raise ValueError(f"{name} is ragged: pad its rows with zeros to one length") from None
    # NumPy rounds an int that shares a list with floats, or that is around 2^63.
    if data.dtype.char in "dgDG" and (abs(data) >= 2.0**53).any():
        return np.array(items, object)
    return data


def _from_objects(data: Array, name: str) -> Numbers:
    memory.require(100 * data.size, f"reading {name}")
    parts, is_complex = np.zeros((2, *data.shape), object), False
    for index, item in np.ndenumerate(data):
        if isinstance(item, (complex, np.complexfloating)):
            parts[(0, *index)], parts[(1, *index)], is_complex = item.real, item.imag, True
        elif isinstance(item, (float, np.floating)):
            parts[(0, *index)] = item
        elif hasattr(item, "__index__") or isinstance(item, np.bool_):
            parts[(0, *index)] = int(item if isinstance(item, np.bool_) else operator.index(item))
        else:
            raise TypeError(
                f"{name}[{', '.join(map(str, index))}] must be an int, float or complex, not "
                f"{type(item).__name__}: convert it with float()"
            )
    parts = parts[: 1 + is_complex]
    if all(isinstance(x, int) for x in parts.flat):
        return Numbers(arrays.narrowed(parts), data.dtype)
    return Numbers(parts, np.dtype(np.complex128 if is_complex else np.float64))


def divisor_power(norm: str, inverse: bool) -> float:
    """The p for which a transform of length n is divided by n^p."""
    return 0.5 if norm == "ortho" else float(inverse == (norm == "backward"))


def tolerance(value: Any) -> float | None:
    """The `tolerance` argument, checked."""
    if value is None:
        return None
    if isinstance(value, complex) or not hasattr(value, "__float__") or np.ndim(value):
        raise TypeError(f"tolerance must be a real number or None, not {type(value).__name__}")
    try:
        limit = float(value)
    except OverflowError:
        limit = math.inf
    if not limit < 1e308 or value < 0:
        raise ValueError("tolerance must be a finite relative error, 0 or more, such as 1e-12")
    return limit
