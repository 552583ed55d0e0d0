"""The ways to store the n // 2 + 1 values of a real transform in n real numbers.

They leave out the imaginary parts that are always zero: that of the first value, and for even n
that of the last.
"""

from __future__ import annotations

import numpy as np

from ntt._base.types import Array

LAYOUTS = ("complex", "halfcomplex", "fftpack", "packed")
# The same numbers as "packed", seen as n / 2 complex ones. A result's own type selects it.
PACKED_PAIRS = "packed pairs"


def suits(layout: str, n: int) -> bool:
    """Only an even length has a last real value to put beside the first."""
    return n % 2 == 0 or layout not in ("packed", PACKED_PAIRS)


def stored_length(layout: str, n: int) -> int:
    return {"complex": n // 2 + 1, PACKED_PAIRS: n // 2}.get(layout, n)


def stored(parts: Array, axis: int, layout: str, n: int) -> Array:
    """Half a spectrum in a layout. The first axis holds real and imaginary parts, in and out."""
    if layout == "complex":
        return parts
    both = np.concatenate([parts[:1], parts[1:]], axis)
    places = _places(layout, n)
    if layout == PACKED_PAIRS:
        return np.concatenate([both.take(places[0::2], axis), both.take(places[1::2], axis)])
    return both.take(places, axis)


def unpacked(parts: Array, axis: int, layout: str) -> Array:
    """The reverse of `stored`. Complex values are the pairs of the packed layout."""
    rows = np.moveaxis(parts, axis, 0)
    numbers = rows.reshape(len(rows) * len(parts), *rows.shape[2:])
    count = len(numbers) // 2 + 1
    both = np.zeros((2 * count, *numbers.shape[1:]), parts.dtype)
    both[_places(layout, len(numbers))] = numbers
    return np.moveaxis(np.stack([both[:count], both[count:]]), 1, axis)


def _places(layout: str, n: int) -> Array:
    """Where each stored number is, among all the real parts followed by all the imaginary ones."""
    count = n // 2 + 1
    real, imaginary = np.arange(count), count + np.arange(count)
    inner = slice(1, (n + 1) // 2)  # the values that have both parts
    if layout == "halfcomplex":
        return np.concatenate([real, imaginary[inner][::-1]])
    first, last = real[:1], real[inner.stop :]
    pairs = np.stack([real[inner], imaginary[inner]], axis=1).ravel()
    return np.concatenate([first, pairs, last] if layout == "fftpack" else [first, last, pairs])
