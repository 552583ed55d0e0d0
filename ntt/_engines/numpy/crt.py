"""Garner's form of the Chinese remainder theorem in NumPy: residues to digits to numbers.

It does what _cpp/kernels/crt.hpp does, for the engine that needs no compiler.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence

import numpy as np

from ntt._base.math.moduli import INT64_LIMIT, WORD, garner_weights
from ntt._base.math.prime_field import NEAR_PRODUCT_LIMIT, near_product, reduced_sum, remainder
from ntt._base.types import Array


def unsigned(residues: list[Array], primes: tuple[int, ...]) -> Array:
    """The Python ints in [0, P) with these residues, where P is the product of the primes."""
    return _assemble(_mixed_radix(residues, primes), primes, object)


def modulo(residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
    """The same modulo a number up to 2^64, as words."""
    digits = _mixed_radix(residues, primes)
    if mod < NEAR_PRODUCT_LIMIT:
        places = [math.prod(primes[:j]) % mod for j in range(len(primes))]
        return _weighted_sum(digits, primes, places, mod).view(np.uint64)
    if mod == WORD:
        return _assemble(digits, primes, np.uint64)
    return (_assemble(digits, primes, object) % mod).astype(np.uint64)


def signed(residues: list[Array], primes: tuple[int, ...], dtype: type) -> Array:
    """The numbers in (-P/2, P/2), as Python ints or as int64."""
    digits = _mixed_radix(residues, primes)
    # (P - 1) / 2 has the digits (p - 1) / 2, so the highest digit that differs gives the sign.
    negative = np.zeros(digits[0].shape, bool)
    for digit, prime in zip(digits, primes):
        negative = digit + negative > prime // 2
    digits[-1] = digits[-1] - negative * np.int64(primes[-1])
    return _assemble(digits, primes, dtype)


def _weighted_sum(
    digits: list[Array], primes: tuple[int, ...], weights: Sequence[int], mod: int
) -> Array:
    """Each digit is below its prime."""
    if sum(map(operator.mul, primes, weights)) < INT64_LIMIT:  # so no product needs reducing
        total = digits[0] * weights[0]
        for digit, weight in zip(digits[1:], weights[1:]):
            total += digit * weight
        return remainder(total, mod)
    terms = (near_product(digit, weight, mod) for digit, weight in zip(digits, weights))
    return reduced_sum(terms, mod)


def _mixed_radix(residues: list[Array], primes: tuple[int, ...]) -> list[Array]:
    digits = [residues[0].view(np.int64)]
    for residue, prime, weights in list(zip(residues, primes, garner_weights(primes)))[1:]:
        digits.append(_weighted_sum([*digits, residue.view(np.int64)], primes, weights, prime))
    return digits


def _assemble(digits: list[Array], primes: tuple[int, ...], dtype: type) -> Array:
    """The numbers as Python ints, or in a word type, modulo 2^64."""
    total: Array = digits[-1].astype(dtype)
    for digit, prime in list(zip(digits, primes))[-2::-1]:
        total = total * prime + digit.astype(dtype)
    return total
