"""The kernels that take ints in one call, with their tables."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ntt._base import cutoffs, target
from ntt._base.math.moduli import CRT_PRIMES, WEIGHTED_PRIMES, garner_weights, two_power_root
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._base.workers import workers
from ntt._engines.interface import PAIR_BITS
from ntt._engines.native.kernels import NativeKernels

if TYPE_CHECKING:
    import ntt._native as _native

_SHORTEST = 16  # no transform of these kernels is shorter
_ROOTS_SHARE = 1.125


class NativeMidSize:
    """`MidSize` documents the methods."""

    def __init__(self, compiled: _native.Engine, kernels: NativeKernels, naturals: Any) -> None:
        """`naturals` is the binding's class for the `Naturals` of `_native.pyi`."""
        self._engine = compiled
        self._kernels = kernels
        self._naturals: type[_native.Naturals] = naturals
        self._width = compiled.lanes(WEIGHTED_PRIMES[0])[1]
        self._transform_limbs = cutoffs.TRANSFORM_LIMBS // self._width
        bits = cutoffs.MIDSIZE_BITS if target.IS_BUNDLE else 2 * cutoffs.LONG_BITS
        shared = self._with_roots_for(WEIGHTED_PRIMES, bits // 64 + 2)
        self.multiply = shared.multiply
        self.divide = shared.divide
        self.lehmer = shared.lehmer

    def _with_roots_for(self, primes: tuple[int, ...], terms: int) -> _native.Naturals:
        leaves = power_of_two_at_least(max(terms, _SHORTEST)) // self._width
        return self._naturals(
            self._engine,
            [self._kernels.field(p, *two_power_root(p), leaves) for p in primes],
            np.array([*itertools.chain(*garner_weights(primes))], np.uint64),
            cutoffs.KARATSUBA_LIMBS,
            self._transform_limbs,
        )

    def multiply_long(self, x: int, y: int, threads: int) -> int:
        terms = ceil_div(x.bit_length(), PAIR_BITS) + ceil_div(y.bit_length(), PAIR_BITS)
        # Leaves of two vectors take up to a sixth longer, but need half the roots. So the tables
        # stay within this share of the result, which the limit on a product's memory leaves them.
        if 3 * power_of_two_at_least(terms) / self._width > _ROOTS_SHARE * terms:
            terms = ceil_div(terms, 2)
        return self._with_roots_for(CRT_PRIMES[:3], terms).multiply_long(threads, x, y)

    def modulo(self, m: int, reciprocal: Callable[[], int]) -> Callable[[int, int], int]:
        limbs = ceil_div(m.bit_length(), 64)
        compiled = self._with_roots_for(WEIGHTED_PRIMES, 2 * limbs + 2)
        spectra = None
        if limbs >= cutoffs.BARRETT_SHARE * self._transform_limbs:
            spectra = self._kernels.empty(compiled.modulus_words(limbs))
            compiled.store_modulus(m, reciprocal(), spectra)
        return lambda x, y: compiled.multiply_modulo(workers(), m, spectra, x, y)

    def weighted(self, bits: int, sign: int, primes: int, digits: int) -> _native.WeightedTransform:
        roots = []
        for prime in WEIGHTED_PRIMES[:primes]:
            third = (prime - 1) // 3
            odd_part = third // two_power_root(prime)[1]  # 2 to this power is 1
            cube_roots = (pow(base, third, prime) for base in itertools.count(3))
            roots.append(pow(2, pow(digits, -1, odd_part), prime))
            roots.append(next(root for root in cube_roots if root != 1))
        part = digits & -digits
        compiled = self._with_roots_for(WEIGHTED_PRIMES, part if sign > 0 else 2 * part)
        return compiled.weighted(bits, sign, digits, np.array(roots, np.uint64))
