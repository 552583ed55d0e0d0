"""Factorials and binomial coefficients, from their prime factors."""

from __future__ import annotations

import math

from ntt._algorithms.integer.products import BITS_PER_INT, product
from ntt._base import cutoffs, memory
from ntt._base.math.sieve import exponents_in_factorial, odd_primes
from ntt._base.types import Array
from ntt._core.ints.division import divide
from ntt._core.product.ints import multiply
from ntt._core.product.plan import product_bytes
from ntt._engines.interface import Engine


def factorial(engine: Engine, n: int) -> int:
    if n < cutoffs.BUILTIN_FACTORIAL:
        return math.factorial(n)
    memory.require(product_bytes(n * (n.bit_length() - 2), engine.machine), "this factorial")
    primes = odd_primes(n)
    odd_part = _from_factors(engine, primes, exponents_in_factorial(primes, n))
    return odd_part << _twos_in_factorial(n)


def binomial(engine: Engine, n: int, k: int) -> int:
    """n choose k, for 0 <= k <= n."""
    k = min(k, n - k)
    if k * n.bit_length() < cutoffs.SHORT_BITS // 4:
        return math.comb(n, k)
    is_sparse = n > cutoffs.SIEVED_PER_FACTOR * k
    # A sieve takes about two bytes for each number, which is the room for a product of 3n bits.
    bits = k * (n.bit_length() + 2 * BITS_PER_INT) if is_sparse else 3 * n
    memory.require(product_bytes(bits, engine.machine), "this binomial coefficient")
    if is_sparse:
        falling = product(engine, *range(n - k + 1, n + 1))
        return divide(engine, falling, factorial(engine, k))[0]
    primes = odd_primes(n)
    whole, chosen, left = (exponents_in_factorial(primes, each) for each in (n, k, n - k))
    twos = _twos_in_factorial(n) - _twos_in_factorial(k) - _twos_in_factorial(n - k)
    return _from_factors(engine, primes, whole - chosen - left) << twos


def _twos_in_factorial(n: int) -> int:
    return n - bin(n).count("1")


def _from_factors(engine: Engine, primes: Array, exponents: Array) -> int:
    """The product of the powers of primes, which all share one run of squarings."""
    result = 1
    for bit in reversed(range(int(exponents.max(initial=0)).bit_length())):
        chosen = primes[(exponents >> bit) % 2 == 1]
        result = multiply(engine, result, result)
        result = multiply(engine, result, product(engine, *chosen.tolist()))
    return result
