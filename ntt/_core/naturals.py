"""Products of large integers: digits are coefficients, and carries turn the result into digits."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.cache import Array
from ntt._core.plan import Plan, layout_for, product_residues
from ntt._math.moduli import CRT_RANGES, crt_primes

NO_ADDEND = np.empty(0, np.uint64)


def multiply(x: int, y: int) -> int:
    """x * y, by whichever of CPython and the transform is faster."""
    return x * y if _is_short(x.bit_length(), y.bit_length()) else transform_multiply(x, y)


def _is_short(x_bits: int, y_bits: int) -> bool:
    per_bit, fixed = _engine.current().builtin_bits
    return x_bits * y_bits < per_bit * (x_bits if x_bits > y_bits else y_bits) + fixed * fixed


def multiplier(y: int, x_bits: int) -> Callable[[int], int]:
    """x -> x * y, for y > 0, where all x >= 0 of up to `x_bits` bits share one transform of y."""
    engine, y_bits = _engine.current(), y.bit_length()
    if _is_short(x_bits, y_bits) or y_bits > 3 * x_bits:
        return functools.partial(multiply, y)
    bits = chunk_bits(x_bits, y_bits)
    x_count, y_count, base = -(-x_bits // bits), -(-y_bits // bits), 1 << bits
    primes, count = crt_primes(digit_bound(min(x_count, y_count), base)), x_count + y_count
    plan = Plan(primes, layout_for(count), base)
    spectrum = plan.transform(engine.split_int(y, bits, y_count)[None])

    def times(x: int) -> int:
        if x < 0 or x >> x_bits:
            return multiply(x, y)
        residues = plan.residues([engine.split_int(x, bits, x_count)[None], spectrum], 0, count)
        return engine.join_int(engine.crt_carry(residues, primes, base, NO_ADDEND)[0], bits, False)

    return times


def require_memory(bits: int, job: str) -> None:
    """Refuse work on a result of that many bits if the arrays of its last product cannot fit."""
    memory.require(bits // 8 * (6 if _engine.current().truncates else 36), job)


def transform_multiply(x: int, y: int) -> int:
    """x * y, by transform."""
    if not x or not y:
        return 0
    engine, x_bits, y_bits = _engine.current(), x.bit_length(), y.bit_length()
    require_memory(x_bits + y_bits, "this product")
    bits = chunk_bits(x_bits, y_bits)
    a = engine.split_int(x, bits, -(-x_bits // bits))
    b = a if x == y else engine.split_int(y, bits, -(-y_bits // bits))
    return engine.join_int(multiply_digits(a, b, 1 << bits), bits, (x < 0) != (y < 0))


def multiply_digits(a: Array, b: Array, base: int) -> Array:
    """The len(a) + len(b) digits of a product, lowest first, in any base up to 2^64."""
    if len(a) < len(b):
        a, b = b, a
    rows = a[None]
    primes, count = crt_primes(digit_bound(len(b), base)), len(a) + len(b)
    residues = product_residues(rows, rows if a is b else b[None], primes, base, 0, count)
    digits: Array = _engine.current().crt_carry(residues, primes, base, NO_ADDEND)[0]
    return digits


def digit_bound(terms: int, base: int) -> int:
    """The largest coefficient before carrying: `terms` products of two digits."""
    return terms * (base - 1) ** 2


def widest_chunk(shorter_bits: int, primes: int) -> int:
    """The most bits per digit, up to 64, that so many primes can multiply exactly."""
    limit = CRT_RANGES[primes - 1]
    bits = min(64, (limit.bit_length() - (shorter_bits // 64).bit_length() + 1) // 2)
    while digit_bound(-(-shorter_bits // bits), 1 << bits) >= limit:
        bits -= 1
    return bits


def chunk_bits(x_bits: int, y_bits: int) -> int:
    """The digit size with the least work: more primes allow wider digits, and so fewer."""
    best, least = 0, math.inf
    for primes in 2, 3, 4:
        bits = widest_chunk(min(x_bits, y_bits), primes)
        # In terms: each prime also costs a call, and cutting at any width but 64 is slower.
        kept = layout_for((x_bits + y_bits) // bits + 1).kept
        cost = primes * (kept + 2000) + (kept // 2 if bits < 64 else 0)
        if cost < least:
            best, least = bits, cost
        if bits == 64:
            break
    return best
