"""Natural numbers as arrays of digits in any base: their products, and the change of base."""

from __future__ import annotations

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._core.product import spectra, words
from ntt._core.product.plan import digit_bound, digits_request
from ntt._core.product.prepare import planned
from ntt._core.product.requests import stored_request
from ntt._engines.interface import Engine


def multiply_digits(engine: Engine, a: Array, b: Array, base: int) -> Array:
    """The len(a) + len(b) digits of a product, lowest first, in any base up to 2^64."""
    if len(a) < len(b):
        a, b = b, a
    plan = planned(engine, digits_request(len(a), len(b), base, square=a is b))
    x = a[None]
    y = x if plan.request.square else b[None]
    digits: Array = words.by_transform(engine, plan, x, y)[0]
    return digits


def in_base(engine: Engine, digits: Array, source: int, target: int) -> Array:
    """The same number in base `target`, perhaps with leading zeros. The bases are 10^19 and 2^64.

    Short blocks are converted on their own. Neighbours then merge as high * power + low, a whole
    level in one batch, with one transform of the power that they share.
    """
    levels = ((len(digits) - 1) // cutoffs.REBASE_DIGITS).bit_length()
    count = 1 << levels
    size = ceil_div(len(digits), count)
    # The last row is the power, source^size.
    rows = np.zeros((count + 1, size + 1), np.uint64)
    padded = np.concatenate([digits, np.zeros(count * size - len(digits), np.uint64)])
    rows[:-1, :size] = padded.reshape(-1, size)
    rows[-1, size] = 1
    # 10^19 < 2^64 and 2^(64 * 64) < 10^(19 * 65), so that power fits one more digit for every 64.
    width = size + ceil_div(size, 64) * (source > target)
    rows = engine.kernels.rebase(rows, source, target, width)
    # A power of ten ends in many zero limbs. They are left out of the products.
    zeros = int(np.flatnonzero(rows[-1])[0])
    blocks = rows[:-1]
    power = rows[-1:, zeros:]
    while len(blocks) > 1:
        half = blocks.shape[1]
        highs = blocks[1::2]
        terms = 2 * half - zeros
        bound = digit_bound(half, target)
        request = stored_request(rows=(len(highs), 1), terms=terms, bound=bound, base=target)
        plan = planned(engine, request)
        spectrum = spectra.transform(engine, plan, power)
        residues = spectra.dot(engine, plan, [(highs, spectrum)], 0, terms)
        highs[...] = 0
        blocks = blocks.reshape(-1, 2 * half)
        # Every sum is below power^2, which fits its row, so no carry crosses into the next row.
        lows = np.ascontiguousarray(blocks[:, zeros:])
        blocks[:, zeros:] = spectra.recombine(engine, plan, residues, addend=lows)
        if len(blocks) > 1:
            square = spectra.dot(engine, plan, [(spectrum, spectrum)], 0, 2 * power.shape[1])
            power = spectra.recombine(engine, plan, square)
            zeros = 2 * zeros
    result: Array = blocks[0]
    return result
