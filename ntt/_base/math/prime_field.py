"""Integers modulo p as a ring for the Cooley-Tukey transform."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ntt._base import cache
from ntt._base.math import cooley_tukey
from ntt._base.types import Array

NEAR_PRODUCT_LIMIT = 1 << 50  # smaller moduli are worked in int64, larger ones in Python ints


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
    if x.dtype == object or x.size < 256:  # for which the calls cost more
        return x % mod
    result: Array = x // mod
    result *= mod
    return np.subtract(x, result, out=result)


def reduced_sum(terms: Iterable[Array], mod: int) -> Array:
    """The sum of one or more `near_product`s of numbers below 2^50, modulo `mod`.

    Each is below 2^51 in magnitude, so int64 holds a residue and 2^11 more of them.
    """
    remaining = iter(terms)
    total = next(remaining)
    for count, term in enumerate(remaining, 1):
        total = total + term if count % 2048 else remainder(total + term, mod)
    return remainder(total, mod)


class PrimeField:
    """The integers modulo an odd `prime`, with a root of unity `generator` of order `order`.

    In int64, a butterfly turns values of at most B into values of at most 2B + prime. A pass of
    seven levels that starts below the prime therefore stays below 2^8 * prime < 2^58.
    """

    def __init__(self, prime: int, generator: int, order: int) -> None:
        self.prime, self.generator, self.order = prime, generator, order
        self.dtype = np.dtype(np.int64 if prime < NEAR_PRODUCT_LIMIT else object)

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

    def evaluate(self, values: Array, scale: int) -> Array:
        """out[:, k, :] = scale * sum(values[:, j, :] * generator^(j*k)), for k below the order."""
        outer, length, inner = values.shape
        rows = values.transpose(0, 2, 1).reshape(-1, length).astype(self.dtype)
        rows = cooley_tukey.forward(self, rows)[:, cooley_tukey.bit_reversal(length)]
        if scale != 1:
            rows = self.reduce(self.times(rows, scale))
        return np.ascontiguousarray(rows.reshape(outer, inner, length).transpose(0, 2, 1))
