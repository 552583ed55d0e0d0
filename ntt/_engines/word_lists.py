"""Lists of ints to words and back, where the extension is not there to do it."""

from __future__ import annotations

import array
import sys
from typing import Any

import numpy as np

from ntt._base.types import Array

# Anywhere else, an `array` may also take the `__int__` of a fraction, which cuts it.
_TAKES_ONLY_INDICES = sys.implementation.name == "cpython" and sys.version_info >= (3, 10)
# Without the GIL, another thread can change a list while an `array` goes through it.
_MAY_LACK_GIL = "free-threading" in sys.version


def read_list(items: list[Any] | tuple[Any, ...], by_index: bool = False) -> Array | None:
    """`Conversions.read_list`. Looking at the types takes three times as long as the reading."""
    items = tuple(items) if _MAY_LACK_GIL else items
    looked_at = items[:1] if by_index and _TAKES_ONLY_INDICES else items
    if not set(map(type, looked_at)) <= {int, bool}:
        return None
    for code in "Qq":  # unsigned words are much the faster to read
        try:
            words = np.frombuffer(array.array(code, items), np.int64)
        except OverflowError:
            continue
        except TypeError:
            break
        past_signed = code == "Q" and words.size and words.min() < 0
        return words.view(np.uint64) if past_signed else words
    return None


def write_list(words: Array) -> list[int]:
    """`Conversions.write_list`. NumPy makes ints of signed words a little faster."""
    signed = words.view(np.int64)
    is_worth_it = words.size > 1024 and signed.min() >= 0
    items: list[int] = (signed if is_worth_it else words).tolist()
    return items
