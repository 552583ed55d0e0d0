"""Arrays of dtype V8, V16 and so on as the operands and the result of a call."""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._api.boundary.call import Call
from ntt._api.boundary.reading import read
from ntt._base.arguments import show
from ntt._base.foreign import is_raw, unmasked
from ntt._base.types import Array, Shape
from ntt._core import allocation
from ntt._core.exact import to_raw
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms
from ntt._engines import raw


def read_raw(values: Any, name: str) -> tuple[Array, Shape]:
    """The flat numbers of a raw array or of one of its entries, and its shape."""
    values = unmasked(values, name)
    if values.itemsize % 8 or not values.itemsize:
        raise TypeError(
            f"{name} has the dtype {values.dtype}, but raw residues are whole "
            "64-bit limbs: V8, V16, V24 and so on"
        )
    allocation.admit(values.shape, values.itemsize)
    flat = np.asarray(values).ravel()
    if flat.ctypes.data % 8:  # NumPy lets bytes start anywhere
        flat = flat.copy()
    return flat, values.shape


def read_raw_or_exact(values: Any, name: str, call: Call) -> Array:
    """As `read`, but a raw array stays one. A ring with a modulus can `reduce` either."""
    if not (is_raw(values) and values.ndim):
        return read(values, name, call)
    flat, shape = read_raw(values, name)
    return flat.reshape(shape)


def with_raw_dtype(dtype: Any, mod: Any, operands: dict[str, Any]) -> Any:
    """The type that was asked for, or else that of the widest raw operand, or else None."""
    sizes = {name: values.itemsize for name, values in operands.items() if is_raw(values)}
    for name, size in sizes.items():
        if not isinstance(mod, int):
            raise TypeError(f"{name} holds raw residues, so mod must be an integer, not {mod}")
        needed = raw.dtype_for((mod - 1).bit_length()).itemsize
        if size < needed:
            raise ValueError(
                f"{name} has the dtype V{size}, which is too narrow for residues modulo "
                f"{show(mod)}: widen it with {name}.astype('V{needed}')"
            )
    return raw.dtype_for(8 * max(sizes.values())) if sizes and dtype is None else dtype


def lifted(ring: Ring, terms: Terms, dtype: Any) -> Array:
    """What `write` takes for a result of that type."""
    if dtype is not None and dtype.kind == "V":
        return to_raw(terms, dtype)
    exact: Array = ring.lift(terms)
    return exact
