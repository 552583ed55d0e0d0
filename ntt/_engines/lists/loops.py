"""Products of lists by transforms in plain loops, modulo one prime or several."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ntt._base.math.moduli import NARROW_LIMIT, garner_weights, two_power_root
from ntt._base.math.sizes import power_of_two_at_least
from ntt._engines.lists.transform import loop_field

LONGEST = 1 << 23
# The largest below 2^30 that have roots of that order.
PRIMES = tuple(c * LONGEST + 1 for c in (119, 107, 105, 90, 77, 71))
RANGE = math.prod(PRIMES)


def is_own_prime(mod: int, terms: int) -> bool:
    return mod < NARROW_LIMIT and two_power_root(mod)[1] >= max(terms, 2)


def spectrum(residues: list[int], length: int, p: int) -> list[int]:
    """The transform, modulo a p that `is_own_prime` for that length."""
    values = [0] * length
    values[: len(residues)] = residues
    loop_field(p, *two_power_root(p)).forward(values)
    return values


def coefficients(pairs: Sequence[Sequence[list[int]]], start: int, stop: int, p: int) -> list[int]:
    """Terms start..stop of the sum of the products of pairs of spectra."""
    field = loop_field(p, *two_power_root(p))
    length = len(pairs[0][0])
    total = [0] * length
    scale = field.factor(field.factor((1 - p) // length))  # 1 / length
    for x, y in pairs:
        for i in range(length):
            total[i] += field.times(field.times(x[i], scale), y[i])
    field.inverse(total)
    return [total[i] % p for i in range(start, stop)]


def modular_product(a: list[int], b: list[int], p: int) -> list[int]:
    """The full product of residues, modulo a p that `is_own_prime` for it."""
    terms = len(a) + len(b) - 1
    length = power_of_two_at_least(terms)
    x = spectrum(a, length, p)
    return coefficients([(x, x if a is b else spectrum(b, length, p))], 0, terms, p)


def crt_product(a: list[int], b: list[int], bound: int, mod: int | None) -> list[int]:
    """The full product, whose coefficients are at most `bound` in magnitude. 2 * bound < RANGE.

    With a modulus, the operands must be reduced. Garner's algorithm is written out here, as the
    other CRTs need arrays, and PyPy compiles these loops to machine words.
    """
    count = 1
    while math.prod(PRIMES[:count]) <= (bound if mod else 2 * bound):
        count += 1
    digits: list[list[int]] = []
    total = [0] * (len(a) + len(b) - 1)
    place = 1
    for p, weights in zip(PRIMES, garner_weights(PRIMES[:count])):
        first = [x % p for x in a]
        second = first if a is b else [x % p for x in b]
        digit = [x * weights[-1] % p for x in modular_product(first, second, p)]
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
