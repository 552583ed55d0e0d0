"""Factorials and binomial coefficients, from their prime factors."""

from __future__ import annotations

import math

from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._integer.division import divide
from ntt._integer.products import BITS_PER_INT, multiply, product
from ntt._math.sieve import exponents_in_factorial, odd_primes
from ntt._product.prepare import require_room


def factorial(n: int) -> int:
    if n < cutoffs.BUILTIN_FACTORIAL:
        return math.factorial(n)
    require_room(n * (n.bit_length() - 2), "this factorial")
    primes = odd_primes(n)
    return _from_factors(primes, exponents_in_factorial(primes, n)) << _twos_in_factorial(n)


def binomial(n: int, k: int) -> int:
    """For 0 <= k <= n."""
    k = min(k, n - k)
    if k * n.bit_length() < cutoffs.SHORT_BITS // 4:
        return math.comb(n, k)
    is_sparse = n > cutoffs.SIEVED_PER_FACTOR * k
    # A sieve takes about two bytes for each number, which is the room for a product of 3n bits.
    bits = k * (n.bit_length() + 2 * BITS_PER_INT) if is_sparse else 3 * n
    require_room(bits, "this binomial coefficient")
    if is_sparse:
        return divide(product([*range(n - k + 1, n + 1)]), factorial(k))[0]
    primes = odd_primes(n)
    whole, chosen, left = (exponents_in_factorial(primes, each) for each in (n, k, n - k))
    twos = _twos_in_factorial(n) - _twos_in_factorial(k) - _twos_in_factorial(n - k)
    return _from_factors(primes, whole - chosen - left) << twos


def _twos_in_factorial(n: int) -> int:
    return n - bin(n).count("1")


def _from_factors(primes: Array, exponents: Array) -> int:
    """All the primes share one run of squarings."""
    result = 1
    for bit in reversed(range(int(exponents.max(initial=0)).bit_length())):
        chosen = primes[(exponents >> bit) % 2 == 1]
        result = multiply(multiply(result, result), product(chosen.tolist()))
    return result
