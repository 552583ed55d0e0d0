"""Products of polynomials whose coefficients fit a machine word."""

from __future__ import annotations

import math

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.cache import Array
from ntt._core.arrays import INT64_LIMIT, extremes, magnitude
from ntt._core.plan import Plan, is_own_prime, layout_for, primes_above, product_residues
from ntt._engine.interface import WORD, Operation
from ntt._math.moduli import ALL_RANGES

_SHORTEST_PART = 1 << 16  # shorter parts of a product cost more in calls than they save


def residues(words: Array, mod: int) -> Array:
    """Words modulo a number up to 2^64, which may be the same memory."""
    least, greatest = extremes(words)
    if least >= 0 and greatest < mod:
        return words.view(np.uint64)
    return _engine.current().reduce(words, mod)


def modular_product(a: Array, b: Array, mod: int, start: int, stop: int, method: str) -> Array:
    """Coefficients start..stop of the products of rows, where `b` is not the longer.

    Rows are residues, or any int64: a transform reduces those as it reads them, for free.
    """
    engine, total = _engine.current(), a.shape[1] + b.shape[1] - 1
    whole = is_own_prime(mod, total)
    own = whole or is_own_prime(mod, max(b.shape[1], _SHORTEST_PART))
    direct = _is_direct(a, b, mod, stop - start, 1 if own else mod.bit_length() // 25 + 1, method)
    if whole and not direct:
        return product_residues(a, b, (mod,), mod, start, stop)[0]
    if own and not direct:
        return _in_parts(a, b, mod)[:, start:stop]
    square = a is b
    a = residues(a, mod) if a.dtype.kind == "i" else a
    b = a if square else residues(b, mod) if b.dtype.kind == "i" else b
    if direct:
        return engine.schoolbook(a, b, mod, start, stop)
    primes = primes_above(b.shape[1] * (mod - 1) ** 2, total)
    # Small values may need fewer primes. The first few usually show that a scan is futile.
    if primes != primes_above(b.shape[1] * int(a[0, :8].max()) * int(b[0, :8].max()) >> 8, total):
        primes = primes_above(coefficient_bound(a, b, magnitude(a), magnitude(b), 1), total)
    return engine.crt_modulo(product_residues(a, b, primes, mod, start, stop), primes, mod)


def _in_parts(a: Array, b: Array, mod: int) -> Array:
    """A product too long for transforms modulo `mod`, where `b` alone is not.

    Both are cut into parts of one size, at most two for `b`, and each part is transformed once.
    Part k of the product is a[k] * b[0] + a[k - 1] * b[1], which overlaps the next.
    """
    engine, long, short = _engine.current(), a.shape[1], b.shape[1]
    memory.require(24 * max(len(a), len(b)) * (long + short), "this product")
    count = -(-2 * long // engine.longest_transform(mod))
    size = max(-(-long // count), -(-short // 2))
    width = size + min(size, short) - 1
    plan = Plan((mod,), layout_for(width), mod)
    x, y = (
        [plan.transform(rows[:, i : i + size]) for i in range(0, rows.shape[1], size)]
        for rows in (a, b)
    )
    out = engine.empty(max(len(a), len(b)), (len(x) + len(y) - 2) * size + width)
    for k in range(len(x) + len(y) - 1):
        pairs = [(x[k - j], y[j]) for j in range(len(y)) if 0 <= k - j < len(x)]
        part = plan.residues([spectrum for pair in pairs for spectrum in pair], 0, width)[0]
        target, shared = out[:, k * size :], width - size if k else 0
        if shared:
            below = target[:, :shared]
            below[...] = engine.elementwise(Operation.ADD, below, part[:, :shared], mod)
        target[:, shared:width] = part[:, shared:]
    return out


def exact_product(a: Array, b: Array, start: int, stop: int, method: str) -> Array:
    """As `modular_product`, for any words and over the integers: int64 or objects."""
    engine, total = _engine.current(), a.shape[1] + b.shape[1] - 1
    (a_least, a_greatest), (b_least, b_greatest) = extremes(a), extremes(b)
    bound = coefficient_bound(a, b, max(-a_least, a_greatest), max(-b_least, b_greatest), 2)
    primes, small = primes_above(2 * bound, total), bound < INT64_LIMIT
    if small and _is_direct(a, b, WORD, stop - start, len(primes), method):
        # A number below 2^63 in magnitude is known from its residue modulo 2^64.
        unsigned = a.view(np.uint64), b.view(np.uint64)
        return engine.schoolbook(*unsigned, WORD, start, stop).view(np.int64)
    if method == "direct":
        return object_schoolbook(a.astype(object), b.astype(object))[:, start:stop]
    if min(a_least, b_least) >= 0:
        a, b = (a.view(np.uint64),) * 2 if a is b else (a.view(np.uint64), b.view(np.uint64))
    parts = product_residues(a, b, primes, max(a_greatest, b_greatest) + 1, start, stop)
    return engine.crt_signed(parts, primes, small)


def object_schoolbook(a: Array, b: Array) -> Array:
    """The full products of rows of Python ints, by the definition."""
    out = np.zeros((max(len(a), len(b)), a.shape[1] + b.shape[1] - 1), object)
    for j in range(b.shape[1]):
        out[:, j : j + a.shape[1]] += a * b[:, j : j + 1]
    return out


def coefficient_bound(a: Array, b: Array, a_largest: int, b_largest: int, spread: int) -> int:
    """A bound on the magnitude of every coefficient of a * b.

    A coefficient sums at most as many products as the shorter operand has terms. By
    Cauchy-Schwarz it is also at most ||a|| * ||b||, which costs a pass over the input. That is
    tried where a sample says that it may save a prime. The primes must exceed spread * bound.
    """
    bound: int = min(a.shape[1], b.shape[1]) * a_largest * b_largest
    if a.size <= 4096:
        return bound
    nearest = max((x for x in ALL_RANGES if x <= spread * bound), default=0)
    if spread * bound >= 64 * nearest:
        return bound
    if b.shape[1] >= 1 << 15 and spread * 32 * _norms(_sample(a), _sample(b)) > 1.1 * nearest:
        return bound
    return min(bound, _norms(a, b))


def _sample(rows: Array) -> Array:
    """One term in 32, in runs: a stride could fall in step with a pattern in the data."""
    runs = rows[:, : rows.shape[1] & -8].reshape(len(rows), 8, -1)
    return runs[:, :, : runs.shape[2] // 32].reshape(len(rows), -1)


def _norms(a: Array, b: Array) -> int:
    """At least every whole number that does not exceed ||a|| * ||b||, for any two rows."""
    return math.isqrt(_sum_of_squares(a) * _sum_of_squares(b))


def _sum_of_squares(rows: Array) -> int:
    """At least the largest sum of squares in a row.

    Each of n terms goes through at most n + 2 roundings of at most 2^-52. For n <= 2^40, which
    is beyond any memory, they lose less than 2^-11 of the sum.
    """
    total = int(np.einsum("ij,ij->i", rows, rows, dtype=np.float64).max())
    return total + (total >> 10) + 1


def _is_direct(a: Array, b: Array, mod: int, outputs: int, primes: int, method: str) -> bool:
    if method != "auto":
        return method == "direct"
    rows, short = max(len(a), len(b)), b.shape[1]
    products = rows * min(outputs, a.shape[1]) * short
    return _engine.current().prefers_schoolbook(rows * (a.shape[1] + short), products, mod, primes)
