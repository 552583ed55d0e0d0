"""The prime factors of a factorial."""

from __future__ import annotations

import math

import numpy as np

from ntt._base.types import Array


def odd_primes_in_factorial(n: int) -> tuple[Array, Array]:
    """The odd primes up to n, and how often each divides n! (Legendre's formula)."""
    sieve = np.ones(n + 1, bool)
    for i in range(3, math.isqrt(n) + 1, 2):
        sieve[i * i :: 2 * i] = False
    primes = 3 + 2 * np.flatnonzero(sieve[3::2])
    exponents, multiples = np.zeros_like(primes), n // primes
    while multiples.any():
        exponents, multiples = exponents + multiples, multiples // primes
    return primes, exponents
