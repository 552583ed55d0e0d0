"""The operators of ints that take linear time, by the extension's loops where there are any.

Each equals its operator of int, on any engine. It takes an instance of a subclass as a plain int,
with no copy. A long product or a quotient is faster only by a word: below 2^64 in magnitude.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable

from ntt._base import target

_Operator = Callable[[int, int], int]

add: _Operator = int.__add__
subtract: _Operator = int.__sub__
shift_left: _Operator = int.__lshift__
shift_right: _Operator = int.__rshift__
times: _Operator = int.__mul__
quotient_and_rest: Callable[[int, int], tuple[int, int]] = int.__divmod__


def _lowest(x: int, bits: int) -> int:
    """x modulo 2^bits."""
    return x & ((1 << bits) - 1)


lowest: _Operator = _lowest

if not target.IS_BUNDLE:
    with contextlib.suppress(ImportError):
        import ntt._native as _native

        add = _native.add
        subtract = _native.subtract
        shift_left = _native.shift_left
        shift_right = _native.shift_right
        times = _native.multiply
        quotient_and_rest = _native.divide
        lowest = _native.lowest
