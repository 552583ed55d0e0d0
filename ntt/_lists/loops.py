"""Transforms as plain loops over lists, which PyPy compiles to machine code.

The tree of factors and the table of roots are those of `ntt._math.cooley_tukey`.
"""

from __future__ import annotations

import functools
import math

from ntt._math.moduli import garner_weights, two_power_root

# Below 2^31, a product plus a residue fits a signed machine word. All have roots of order 2^25.
PRIMES = tuple(c << 25 | 1 for c in (63, 60, 54, 51, 33, 14))
RANGE = math.prod(PRIMES)
LONGEST = 1 << 25


@functools.lru_cache(maxsize=16)
def _known_roots(root: int, p: int) -> list[list[int]]:
    return [[1]]


def _roots(root: int, order: int, p: int, count: int) -> list[int]:
    """At least `count` powers of a root of that order, in bit-reversed order."""
    known = _known_roots(root, p)
    table = known[0]
    while len(table) < count:
        step = pow(root, order // (4 * len(table)), p)
        known[0] = table = table + [r * step % p for r in table]
    return table


def forward(a: list[int], root: int, order: int, p: int) -> None:
    """Replace a power of two of residues by their transform in bit-reversed order. p < 2^63."""
    roots, half = _roots(root, order, p, len(a) // 2), len(a) // 2
    while half:
        # One flat loop for a level: a compiled loop is slow to enter and leave.
        shift = half.bit_length() - 1
        for k in range(len(a) // 2):
            i = k + (k & -half)
            x, y = a[i], a[i + half] * roots[k >> shift] % p
            a[i], a[i + half] = _lift(x + y - p, p), _lift(x - y, p)
        half //= 2


def _inverse(a: list[int], root: int, order: int, p: int) -> None:
    """Undo `forward`, except that the result is too large by a factor of the length."""
    roots, half = _roots(pow(root, -1, p), order, p, len(a) // 2), 1
    while half < len(a):
        shift = half.bit_length() - 1
        for k in range(len(a) // 2):
            i = k + (k & -half)
            x, y = a[i], a[i + half]
            a[i], a[i + half] = _lift(x + y - p, p), (x - y) * roots[k >> shift] % p
        half *= 2


def _lift(x: int, p: int) -> int:
    """x % p for -p <= x < p < 2^63, with no division and no branch to mispredict."""
    return x + (x >> 63 & p)


def is_own_prime(mod: int, terms: int) -> bool:
    return mod < 1 << 31 and two_power_root(mod)[1] >= terms


def modular_product(a: list[int], b: list[int], p: int) -> list[int]:
    """The full product, modulo a p that `is_own_prime` for it."""
    terms, (root, order) = len(a) + len(b) - 1, two_power_root(p)
    length = 1 << (terms - 1).bit_length()

    def spectrum(values: list[int]) -> list[int]:
        padded = [0] * length
        for i, value in enumerate(values):
            padded[i] = value % p
        forward(padded, root, order, p)
        return padded

    x, scale = spectrum(a), pow(length, -1, p)
    y = x if a is b else spectrum(b)
    for i in range(length):
        x[i] = x[i] * y[i] % p * scale % p
    _inverse(x, root, order, p)
    del x[terms:]
    return x


def crt_product(a: list[int], b: list[int], bound: int, mod: int | None) -> list[int]:
    """The full product, whose coefficients are at most `bound` in magnitude. 2 * bound < RANGE.

    With a modulus, the operands must be reduced.
    """
    count = 1
    while math.prod(PRIMES[:count]) <= (bound if mod else 2 * bound):
        count += 1
    digits: list[list[int]] = []
    total, place = [0] * (len(a) + len(b) - 1), 1
    for p, weights in zip(PRIMES, garner_weights(PRIMES[:count])):
        digit = [x * weights[-1] % p for x in modular_product(a, b, p)]
        for lower, weight in zip(digits, weights):
            _add_multiple(digit, lower, weight, p)
        digits.append(digit)
        _add_multiple(total, digit, place % mod if mod else place, mod)
        place *= p
    half = place // 2
    return total if mod else [x - place if x > half else x for x in total]


def _add_multiple(total: list[int], values: list[int], weight: int, mod: int | None) -> None:
    for i, value in enumerate(values):
        x = total[i] + value * weight
        total[i] = x % mod if mod else x
