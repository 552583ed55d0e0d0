"""Products of natural numbers beyond one int by another: a shared factor, and other bases."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from ntt._backend import engines
from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._math.sizes import ceil_div
from ntt._product import spectra
from ntt._product.plan import (
    digit_bits,
    digit_bound,
    digits_request,
    prefers_builtin,
)
from ntt._product.prepare import planned
from ntt._product.requests import stored_request
from ntt._product.run import execute, multiply_ints


def multiplier(y: int, x_bits: int) -> Callable[[int], int]:
    """x -> x * y, for y > 0, where all x >= 0 of up to `x_bits` bits share one transform of y."""
    engine = engines.current()
    kernels = engine.kernels
    conversions = engine.conversions
    machine = engine.machine
    y_bits = y.bit_length()
    if prefers_builtin(x_bits, y_bits, machine) or y_bits > 3 * x_bits:
        return functools.partial(multiply_ints, y)
    bits = digit_bits(x_bits, y_bits, machine, workers())
    x_count, y_count = ceil_div(x_bits, bits), ceil_div(y_bits, bits)
    bound, count = digit_bound(min(x_count, y_count), 1 << bits), x_count + y_count
    plan = planned(stored_request((1, 1), count, bound, base=1 << bits))
    spectrum = spectra.transform(plan, conversions.split_int(y, bits, kernels.empty(y_count)))

    def times(x: int) -> int:
        if x < 0 or x >> x_bits:
            return multiply_ints(x, y)
        digits = conversions.split_int(x, bits, kernels.empty(x_count))
        product = spectra.recombine(plan, spectra.dot(plan, [(digits, spectrum)], 0, count))
        return conversions.join_int(product[0], bits, False)

    return times


def multiply_digits(a: Array, b: Array, base: int) -> Array:
    """The len(a) + len(b) digits of a product, lowest first, in any base up to 2^64."""
    if len(a) < len(b):
        a, b = b, a
    plan = planned(digits_request(len(a), len(b), base, square=a is b))
    rows = a[None]
    digits: Array = execute(plan, rows, rows if plan.request.square else b[None])[0]
    return digits


def in_base(digits: Array, source: int, target: int) -> Array:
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
    rows[:-1, :size], rows[-1, size] = padded.reshape(-1, size), 1
    # 10^19 < 2^64 and 2^(64 * 64) < 10^(19 * 65), so that power fits one more digit for every 64.
    width = size + ceil_div(size, 64) * (source > target)
    rows = engines.current().kernels.rebase(rows, source, target, width)
    # A power of ten ends in many zero limbs. They are left out of the products.
    zeros = int(np.flatnonzero(rows[-1])[0])
    blocks, power = rows[:-1], rows[-1:, zeros:]
    while len(blocks) > 1:
        half, highs = blocks.shape[1], blocks[1::2]
        terms, bound = 2 * half - zeros, digit_bound(half, target)
        plan = planned(stored_request((len(highs), 1), terms, bound, base=target))
        spectrum = spectra.transform(plan, power)
        residues = spectra.dot(plan, [(highs, spectrum)], 0, terms)
        highs[...] = 0
        blocks = blocks.reshape(-1, 2 * half)
        # Every sum is below power^2, which fits its row, so no carry crosses into the next row.
        lows = np.ascontiguousarray(blocks[:, zeros:])
        blocks[:, zeros:] = spectra.recombine(plan, residues, addend=lows)
        if len(blocks) > 1:
            square = spectra.dot(plan, [(spectrum, spectrum)], 0, 2 * power.shape[1])
            power, zeros = spectra.recombine(plan, square), 2 * zeros
    result: Array = blocks[0]
    return result
