"""Exact arrays as the lists or arrays that a caller gets."""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._api.boundary.call import Call
from ntt._base import target
from ntt._base.arguments import require_objects, show
from ntt._base.math.moduli import INT64_LIMIT, WORD
from ntt._base.named_rings import QQ
from ntt._base.types import Array
from ntt._core.exact import extremes, magnitude, narrowed, to_lists


def write(call: Call, values: Array, as_array: bool, dtype: np.dtype[Any] | None = None) -> Any:
    """A computed exact array as the caller gets it: nested lists, or an array of the usual type."""
    if target.HAS_RATIONALS and call.mod is QQ and (as_array or dtype is not None):
        require_objects(dtype)
        return values.astype(object, order="C", copy=False)
    if dtype is not None:
        return _cast(values, dtype)
    if not as_array:
        return to_lists(call.engine, values)
    mod = call.ring.order if target.HAS_EXTENSIONS else call.mod
    if mod is None:
        values = narrowed(call.engine, values)
        fits = values.dtype == np.int64 or (values.dtype != object and magnitude(values) >> 63 == 0)
    else:
        fits = mod <= INT64_LIMIT
    if not fits and (mod is None or mod > WORD):
        return values.astype(object, order="C", copy=False)
    words = values.astype(np.uint64) if values.dtype == object else np.ascontiguousarray(values)
    return words.view(np.int64 if fits else np.uint64)


def write_shaped(
    call: Call,
    values: Array,
    shape: tuple[int, ...],
    as_array: bool,
    dtype: np.dtype[Any] | None = None,
) -> Any:
    """`write`, for flat values of that shape."""
    return write(call, values.reshape(shape), as_array, dtype)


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
    if dtype.kind in "iu":
        limits = np.iinfo(dtype.newbyteorder("="))
        for value in extremes(values):
            if not limits.min <= value <= limits.max:
                raise OverflowError(
                    f"the result holds {show(value)}, which does not fit dtype {dtype}: "
                    "use a wider dtype, object, or a modulus"
                )
        if values.dtype != object and dtype in (np.int64, np.uint64):
            values = values.view(dtype)  # what fits both has the same bits in both
    return values.astype(dtype, order="C", copy=False)
