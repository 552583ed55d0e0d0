"""Native operators for a class of polynomials, where they have few terms modulo a word.

Making an array takes longer than such an operator does. So their terms are the bytes of the words,
until Python first asks for them. Like those of `int_subclass`, the operators need no engine.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

_UINT64 = np.dtype(np.uint64)

# (coeffs, mod) -> a value for `_terms`, or None unless they are a few ints and a word.
ShortTerms = Callable[[Any, Any], "bytes | None"]


def speed_up(cls: Any) -> ShortTerms:
    """Put native operators before those of one class, if there is an extension.

    The class has the slots `_ring`, with a `mod`, and `_terms`, without zeros at the top. Its own
    methods still get subclasses, long operands, other rings, and all that is an error.
    """
    try:
        from ntt._native import replace_operators, short_terms
    except ImportError:
        return lambda coeffs, mod: None
    replace_operators(cls)
    cls.__radd__ = cls.__add__
    cls.__rmul__ = cls.__mul__
    cls._terms = _as_array(cls._terms)
    return short_terms


def _as_array(slot: Any) -> property:
    read, write = slot.__get__, slot.__set__

    def terms(polynomial: Any) -> Any:
        stored = read(polynomial)
        if type(stored) is bytes:
            stored = np.frombuffer(stored, _UINT64)
            write(polynomial, stored)  # threads that race here write equal arrays
        return stored

    return property(terms, write)
