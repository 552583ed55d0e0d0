"""The kernels for mid-sized ints, with their tables. Each is one call from int to int."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ntt._base import cache, cutoffs
from ntt._base.math.moduli import WEIGHTED_PRIMES, garner_weights, two_power_root
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._engines.interface import Operation
from ntt._engines.native.kernels import NativeKernels

if TYPE_CHECKING:
    import ntt._native as _native

_SHORTEST = 16  # no transform of these kernels is shorter


def wrapping_shape(bits: int) -> tuple[int, int]:
    """The fewest values, as (primes, digits), for a product modulo 2^bits - 1 or 2^bits + 1.

    With n digits of w bits, a coefficient sums n products, each of which may be doubled or negated.
    The kernel wants 2n * 4^w to be at most a quarter of the product of the primes.
    """
    digits = max(_SHORTEST, power_of_two_at_least(ceil_div(bits, 64)))
    two_suffice = 8 * digits * 4 ** ceil_div(bits, digits) < WEIGHTED_PRIMES[0] * WEIGHTED_PRIMES[1]
    return 2 if two_suffice else 3, digits


class NativeMidSize:
    """`MidSize` documents the methods."""

    def __init__(self, compiled: _native.Engine, kernels: NativeKernels, naturals: Any) -> None:
        """`naturals` is the binding's class for the `Naturals` of `_native.pyi`."""
        self._engine = compiled
        self._kernels = kernels
        self._naturals: type[_native.Naturals] = naturals
        self._width = compiled.lanes(WEIGHTED_PRIMES[0])[1]
        self._transform_limbs = cutoffs.TRANSFORM_LIMBS // self._width
        self._compiled = self._with_roots_for(2 << (cutoffs.MIDSIZE_BITS // 64).bit_length())
        self.multiply = self._compiled.multiply
        self.divide = self._compiled.divide
        self.lehmer = self._compiled.lehmer

    def _with_roots_for(self, limbs: int) -> _native.Naturals:
        leaves = power_of_two_at_least(max(limbs, _SHORTEST)) // self._width
        return self._naturals(
            self._engine,
            [self._kernels.field(p, *two_power_root(p), leaves) for p in WEIGHTED_PRIMES],
            np.array([*itertools.chain(*garner_weights(WEIGHTED_PRIMES))], np.uint64),
            cutoffs.KARATSUBA_LIMBS,
            self._transform_limbs,
        )

    def multiply_long(self, x: int, y: int) -> int:
        limbs = ceil_div(x.bit_length(), 64) + ceil_div(y.bit_length(), 64)
        return self._with_roots_for(limbs).multiply(x, y)

    def modulo(self, m: int, reciprocal: Callable[[], int]) -> Callable[[int, int], int]:
        limbs = ceil_div(m.bit_length(), 64)
        spectra = None
        if limbs >= cutoffs.BARRETT_SHARE * self._transform_limbs:
            spectra = self._kernels.empty(self._compiled.modulus_words(limbs))
            self._compiled.store_modulus(m, reciprocal(), spectra)
        return lambda x, y: self._compiled.multiply_modulo(workers(), m, spectra, x, y)

    def wrapping(self, bits: int, sign: int) -> Callable[[int, int], int] | None:
        if bits < max(8 * _SHORTEST, cutoffs.WRAPPING_SHARE * 64 * self._transform_limbs):
            return None
        weights = cache.table(("weights", bits), lambda: self._weights(bits))
        return lambda x, y: self._compiled.multiply_wrapping(workers(), bits, sign, weights, x, y)

    def _weights(self, bits: int) -> Array:
        """As ntt_wrapping describes them."""
        primes, digits = wrapping_shape(bits)
        exponents = -np.arange(digits) * bits % digits
        weights = np.empty((primes, 2, digits), np.uint64)
        for rows, prime in zip(weights, WEIGHTED_PRIMES):
            odd_part = (prime - 1) // two_power_root(prime)[1]  # 2 to this power is 1
            root_of_two = pow(2, pow(digits, -1, odd_part), prime)
            rows[0] = self._powers(root_of_two, digits, prime)[exponents]
            rows[1] = self._powers(pow(root_of_two, -1, prime), digits, prime)[exponents]
        return weights

    def _powers(self, base: int, count: int, prime: int) -> Array:
        powers = np.ones(1, np.uint64)
        while len(powers) < count:
            factor = np.array([pow(base, len(powers), prime)], np.uint64)
            more = self._kernels.elementwise(Operation.MULTIPLY, powers, factor, prime)
            powers = np.concatenate([powers, more])
        return powers
