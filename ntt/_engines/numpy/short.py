"""One product by the definition, in a few calls of `numpy.convolve`."""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._base.math.moduli import HALF_WORD, WORD
from ntt._base.types import Array

_EXACT_BITS = 53  # doubles hold every whole number up to 2^53, so sums of those are exact
_MOST_TERMS = 1 << 20  # which leaves a bit for each limb of a 32-bit residue


def takes(mod: int, shorter: int) -> bool:
    """Whether `window` can multiply by that many terms."""
    return mod == WORD or (mod <= HALF_WORD and shorter <= _MOST_TERMS)


def window(a: Array, b: Array, mod: int, start: int, stop: int) -> Array:
    """Coefficients start..stop of the product of residues of one axis."""
    if len(a) < len(b):
        a, b = b, a
    # The "valid" sums over these terms are just the window, but they count the zeros around it too.
    first = start - len(b) + 1
    count = stop - start
    if count < len(a) or stop >= len(a) + len(b):
        terms = np.zeros(count + len(b) - 1, np.uint64)
        kept = a[max(first, 0) : stop]
        terms[max(-first, 0) :][: len(kept)] = kept
        return _sums(terms, b, mod, "valid")
    return _sums(a, b, mod, "full")[start:stop]


def _sums(a: Array, b: Array, mod: int, mode: Any) -> Array:
    if mod == WORD:
        return np.convolve(a, b, mode)
    # Doubles are several times as fast as words. So b is cut into limbs that keep every sum of
    # len(b) products below 2^53, and Horner's rule joins the results below 2^54.
    width = max(1, (mod - 1).bit_length())
    bits = _EXACT_BITS - width - (len(b) - 1).bit_length()
    x = a.astype(np.float64)
    y = b.view(np.int64)
    total = None
    for shift in reversed(range(0, width, bits)):
        limbs = (y >> shift & (1 << bits) - 1).astype(np.float64)
        sums = np.convolve(x, limbs, mode).astype(np.int64)
        total = (sums if total is None else sums + (total << bits)) % mod
    assert total is not None
    return total.view(np.uint64)
