"""Integers modulo p as a ring for the Cooley-Tukey transform."""

from __future__ import annotations

import numpy as np

from ntt._base import cache
from ntt._base.cache import Array

WORD_LIMIT = 1 << 50  # smaller moduli are worked in int64, larger ones in Python ints


def near_product(x: Array, y: Array | int, mod: int) -> Array:
    """A small number congruent to x * y, for int64 x, 0 <= y < mod and mod < 2^50.

    The quotient x * y / mod is estimated in doubles, with three roundings of at most 2^-52 each
    in any rounding mode, and cut to a whole number. So the result is less than mod + 0.76 * |x| in
    magnitude. While that fits in int64, it does not matter that both products wrap on the way.
    """
    multiple = (x * (y / mod)).astype(np.int64)
    multiple *= mod
    product: Array = x * y
    product -= multiple
    return product


def remainder(x: Array, mod: int) -> Array:
    """x % mod. NumPy vectorises the division by a scalar, but not the remainder."""
    result: Array = x % mod if x.dtype == object else x - x // mod * mod
    return result


class PrimeField:
    """The integers modulo an odd `prime`, with a root of unity `generator` of order `order`.

    In int64, a butterfly turns values of at most B into values of at most 2B + prime. A pass of
    seven levels that starts below the prime therefore stays below 2^8 * prime < 2^58.
    """

    def __init__(self, prime: int, generator: int, order: int) -> None:
        self.prime, self.generator, self.order = prime, generator, order
        self.dtype = np.dtype(np.int64 if prime < WORD_LIMIT else object)

    def roots(self, count: int, inverse: bool) -> Array:
        def build() -> Array:
            table = np.ones(1, self.dtype)
            while len(table) < count:  # r[2^k + j] = r[2^k] * r[j], and r[2^k] has order 2^(k+2)
                exponent = self.order // (4 * len(table))
                step = pow(self.generator, -exponent if inverse else exponent, self.prime)
                table = np.concatenate([table, self.reduce(self.times(table, step))])
            return table

        return cache.table(("field", self.prime, self.generator, inverse), build, count)

    def times(self, values: Array, roots: Array | int) -> Array:
        if self.dtype == object:
            return remainder(values * roots, self.prime)
        return near_product(values, roots, self.prime)

    def reduce(self, values: Array) -> Array:
        return remainder(values, self.prime)
