"""The prime factors of a factorial."""

from __future__ import annotations

import math

import numpy as np

from ntt._base.types import Array


def odd_primes(n: int) -> Array:
    """Those up to n."""
    sieve = np.ones(n + 1, bool)
    for i in range(3, math.isqrt(n) + 1, 2):
        sieve[i * i :: 2 * i] = False
    return 3 + 2 * np.flatnonzero(sieve[3::2])


def exponents_in_factorial(primes: Array, n: int) -> Array:
    """How often each divides n! (Legendre's formula)."""
    exponents, multiples = np.zeros_like(primes), n // primes
    while multiples.any():
        exponents, multiples = exponents + multiples, multiples // primes
    return exponents
