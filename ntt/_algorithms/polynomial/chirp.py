"""The values of a polynomial along a geometric sequence, by one product (Bluestein).

This is the exact Bluestein, for any ring. Those on complex numbers round, so each has its own.
"""

from __future__ import annotations

from typing import Any

from ntt._algorithms.series.terms import geometric
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Scalar, Terms


def chirp_z(ring: Ring, a: Terms | Rows, ratio: Scalar, count: int) -> Any:
    """The values at 1, ratio, ratio^2, ..., for an invertible ratio.

    With C(i) = i(i-1)/2, j * k = C(j + k) - C(j) - C(k), which makes the sum a correlation.
    """
    terms = ring.storage.width(a)
    down = _chirp(ring, ring.reciprocal(ratio, "the ratio"), max(terms, count))
    up = _chirp(ring, ratio, terms + count - 1)
    backwards = ring.storage.columns(ring.times(a, down[:terms]), -1, None, -1)
    return ring.times(ring.multiply(backwards, up, terms - 1, len(up)), down[:count])


def _chirp(ring: Ring, ratio: Scalar, count: int) -> Terms:
    """ratio^C(i) for i < count, by doubling: C(h + i) = C(h) + C(i) + h * i."""
    out = ring.terms(1)
    while (half := len(out)) < count:
        step = min(half, count - half)
        shifted = ring.times(out[:step], geometric(ring, ring.scalar_power(ratio, half), step))
        at_half = ring.scalar_power(ratio, half * (half - 1) // 2)
        out = ring.storage.join(out, ring.scale(shifted, at_half))
    return out
