"""The ways in which an array's values can lie in memory.

Code that ignores strides or the type reads and writes as if the array were contiguous and complex.
Every view here has room for that around it, so such code gives a wrong result and harms nothing.
"""

from __future__ import annotations

import numpy as np

from ntt._base.types import Array

_CACHE_LINE = 64  # bytes, which is also the widest SIMD register
_FILLER = 0.375  # between and around the values. Every format holds it.


def strided(x: Array) -> Array:
    """Every third entry along the last axis, as a column of a table has it."""
    return _holding(x, _room(x, width=3 * x.shape[-1])[..., ::3])


def backwards(x: Array) -> Array:
    """Negative strides along every axis."""
    return _holding(x, np.flip(_room(x, width=x.shape[-1])))


def cropped(x: Array) -> Array:
    """Contiguous rows with gaps between them, as in a part of a wider table."""
    return _holding(x, _room(x, width=x.shape[-1] + 3)[..., : x.shape[-1]])


def transposed(x: Array) -> Array:
    """Column-major order, as Fortran has it."""
    return _holding(x, _room(x.T, width=x.shape[0]).T)


def with_room(x: Array) -> Array:
    """Contiguous, with as much memory again after it."""
    return np.asarray(np.stack([x, np.full_like(x, _FILLER)])[0])


def off_by_a_float(x: Array) -> Array:
    """Aligned for its real numbers, but for no SIMD register."""
    return _off_by(x, x.real.itemsize)


def off_by_an_entry(x: Array) -> Array:
    """Aligned as x[1:] is."""
    return _off_by(x, x.itemsize)


def off_by_a_byte(x: Array) -> Array:
    """Not aligned at all, as in a packed record."""
    return _off_by(x, 1)


def _off_by(x: Array, offset: int) -> Array:
    memory = np.zeros(x.nbytes + 4 * _CACHE_LINE, np.uint8)
    start = _CACHE_LINE + -memory.ctypes.data % _CACHE_LINE + offset
    return _holding(x, memory[start : start + x.nbytes].view(x.dtype).reshape(x.shape))


def _room(x: Array, width: int) -> Array:
    """An array like x but for its last length, with as much memory again on either side."""
    return np.asarray(np.full((3, *x.shape[:-1], width), _FILLER, x.dtype)[1])


def _holding(x: Array, view: Array) -> Array:
    view[...] = x
    return view
