"""Exact arrays as signed limbs of a few bits, and back."""

from __future__ import annotations

import numpy as np

from ntt._base.math.moduli import INT64_LIMIT
from ntt._base.types import Array
from ntt._core.exact import magnitude


def split(values: Array, bits: int, count: int) -> Array:
    """`count` int64 limbs along a new last axis, lowest first, each with its number's sign."""
    flat = values.ravel()
    size = count * bits // 64 + 2
    if flat.dtype == object:
        data = b"".join([abs(value).to_bytes(8 * size, "little") for value in flat.tolist()])
        words = np.frombuffer(data, "<u8").reshape(-1, size)
    else:
        words = np.zeros((len(flat), size), np.uint64)
        words[:, 0] = abs(flat).view(np.uint64)  # right even for -2^63, which abs() leaves alone
    index, shift = np.divmod(np.arange(count) * bits, 64)
    down, up = shift.astype(np.uint64), (63 - shift).astype(np.uint64)
    spanning = words[:, index] >> down | words[:, index + 1] << up << np.uint64(1)
    limbs: Array = (spanning & np.uint64((1 << bits) - 1)).view(np.int64)
    np.negative(limbs, out=limbs, where=(flat < 0)[:, None])
    return limbs.reshape(*values.shape, count)


def join(limbs: Array, bits: int) -> Array:
    """The exact array sum(limbs[..., k] * 2^(k * bits)), for int64 limbs of any size."""
    while limbs.shape[-1] > 1:
        if limbs.dtype != object and magnitude(limbs) * ((1 << bits) + 1) >= INT64_LIMIT:
            limbs = limbs.astype(object)
        pairs = limbs[..., ::2].copy()
        pairs[..., : limbs.shape[-1] // 2] += limbs[..., 1::2] << bits
        limbs = pairs
        bits = 2 * bits
    return limbs[..., 0]
