"""Short lists and arrays to ntt_short_product, as _cpp/python/short.cpp takes them there.

All that depends only on the sizes is worked out once. None means that Python has to do the work.
"""

from __future__ import annotations

import ctypes
import functools
import struct
from typing import Any, NamedTuple

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.modes import LINEAR_MODES, WRAPPING_MODES, mode_window
from ntt._base.math.moduli import HALF_WORD, INT64_LIMIT, WORD
from ntt._base.types import Array
from ntt._bundle.runtime.calls import call_for
from ntt._bundle.runtime.header import pack_short
from ntt._bundle.runtime.library import declared

_short_product = declared("ntt_short_product", None)
_INT64, _UINT64 = np.dtype(np.int64), np.dtype(np.uint64)
_SIGNED_OR_NARROW = "bBhHiIlq"  # the types of array whose every value is one of int64


class _Job(NamedTuple):
    shape: bytes  # an ntt_short
    pack_a: Any
    pack_b: Any
    new_output: Any


class ShortCalls:
    """`Conversions` documents the methods."""

    def __init__(self, engine: int) -> None:
        self._call = call_for(engine, 1)

    def short_product(self, a: Any, b: Any, mod: Any, mode: Any, n: Any, flip: bool) -> Any:
        if not (type(a) is list is type(b)):
            return self._of_arrays(a, b, mod, mode, n, flip)
        try:
            shape, pack_a, pack_b, new_output = _job(len(a), len(b), mod, mode, n, flip)
            x, y = pack_a(*a), pack_b(*b[::-1]) if flip else pack_b(*b)
        except (TypeError, struct.error):  # there is no such job, or a term is not a word
            return None
        # Packing takes whatever has an __index__, which may carry a modulus or be a row.
        if not (type(a[0]) is int is type(b[0]) if mod else set(map(type, a + b)) == {int}):
            return None
        out = new_output()
        return None if _short_product(self._call, shape, x, y, out) else out[:]

    def _of_arrays(self, a: Any, b: Any, mod: Any, mode: Any, n: Any, flip: bool) -> Array | None:
        if not (type(a) is np.ndarray is type(b) and a.ndim == b.ndim == 1):
            return None
        if a.dtype.char not in _SIGNED_OR_NARROW or b.dtype.char not in _SIGNED_OR_NARROW:
            return None
        try:
            shape, _, _, new_output = _job(len(a), len(b), mod, mode, n, flip)
        except TypeError:
            return None
        if mod and mod > INT64_LIMIT:
            return None
        x, y = a.astype(_INT64, copy=False), (b[::-1] if flip else b).astype(_INT64, copy=False)
        out = new_output()
        failed = _short_product(self._call, shape, x.tobytes(), y.tobytes(), out)
        return None if failed else np.frombuffer(out, _INT64)

    def short_window(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array | None:
        m, n, count = len(a), len(b), stop - start
        if not (_is_short(m, n, mod) and 0 < count <= 2 * cutoffs.SHORT_TERMS):
            return None
        shape = pack_short(mod, m, n, start, count, 0, False, False, False)
        out = _words(count)()
        failed = _short_product(self._call, shape, a.tobytes(), b.tobytes(), out)
        return None if failed else np.frombuffer(out, _UINT64)


def _is_short(m: int, n: int, mod: int) -> bool:
    # Products of more than half words are not vectorised, so fewer repay a transform.
    most_products = cutoffs.SHORT_PRODUCTS // (2 if mod > HALF_WORD else 1)
    return 0 < m * n <= most_products and max(m, n) <= cutoffs.SHORT_TERMS and mod < WORD


@functools.lru_cache(maxsize=1024)
def _words(count: int) -> Any:
    return ctypes.c_uint64 * count


@functools.lru_cache(maxsize=4096, typed=True)
def _job(m: int, n: int, mod: Any, mode: Any, period: Any, flip: bool) -> _Job | Any:
    if not (mod is None or (type(mod) is int and mod > 0)) or not _is_short(m, n, mod or 0):
        return None
    if mode in WRAPPING_MODES and not flip:
        window = slice(0, m + n - 1)
        period = max(m, n) if period is None else period
        if type(period) is not int or not 0 < period <= cutoffs.SHORT_TERMS:
            return None
    elif mode in LINEAR_MODES and period is None:
        window = mode_window(m, n, mode)
        period = 0
    else:
        return None
    count = window.stop - window.start
    signed = (mod or 0) <= INT64_LIMIT
    alternates = mode == "negacyclic"
    shape = pack_short(mod or 0, m, n, window.start, count, period, alternates, signed, signed)
    code, word = ("q", ctypes.c_int64) if signed else ("Q", ctypes.c_uint64)
    pack_a, pack_b = (struct.Struct(f"{terms}{code}").pack for terms in (m, n))
    return _Job(shape=shape, pack_a=pack_a, pack_b=pack_b, new_output=word * (period or count))
