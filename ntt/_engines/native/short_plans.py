"""Primes and layouts for the products by transform that the extension does in one call."""

from __future__ import annotations

import functools
import itertools
import math

import numpy as np

import ntt._native as _native
from ntt._base import cutoffs
from ntt._base.math.moduli import (
    HALF_WORD,
    NARROW_LIMIT,
    NARROW_PRIME,
    crt_primes,
    garner_weights,
    two_power_root,
)
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._base.types import Array
from ntt._engines.interface import Layout
from ntt._engines.native.kernels import NativeKernels


class ShortPlanner:
    """The extension calls `plan` for each product, so a known plan must cost no Python frame."""

    def __init__(self, compiled: _native.Engine, kernels: NativeKernels) -> None:
        self._compiled = compiled
        self._kernels = kernels
        self._is_scalar = compiled.lanes(NARROW_LIMIT)[1] == 1
        self._field = functools.lru_cache(maxsize=64)(self._new_field)
        self.plan = functools.lru_cache(maxsize=512)(self._new_plan)

    def _new_plan(self, mod: int, terms: int, bits: int) -> _native.ShortPlan:
        """For a transform that holds `terms` terms, and coefficients below 2^bits in magnitude.

        At a power of two of terms, products wrap around. A `mod` of 0 asks for signed integers.
        """
        layout = _layout(terms)
        primes = (mod,) if self._has_roots(mod, layout.length) else _primes(mod, bits)
        fields = tuple(self._field(prime, layout.length) for prime in primes)
        constants = np.array([*primes, *itertools.chain(*garner_weights(primes))], np.uint64)
        cost = self._cost(mod, primes, layout.kept)
        return _native.ShortPlan(self._compiled, fields, constants, *layout, cost)

    def _has_roots(self, mod: int, length: int) -> bool:
        """Whether transforms modulo `mod` itself work and pay. A leaf may be two vectors long."""
        if not mod or (mod >= 1 << 50 and not self._is_scalar):
            return False
        return 2 * self._compiled.lanes(mod)[1] * two_power_root(mod)[1] >= length

    def _new_field(self, prime: int, length: int) -> tuple[int, Array]:
        """With a copy of the first roots, so that no plan keeps a long table alive."""
        word_bytes, width = self._compiled.lanes(prime)
        leaves = length // width
        _, table = self._kernels.field(prime, *two_power_root(prime), leaves)
        return prime, table[: leaves * word_bytes // 8].copy()

    def _cost(self, mod: int, primes: tuple[int, ...], kept: int) -> int:
        """The time of three transforms for each prime, in products of terms by the definition."""
        costs = cutoffs.PORTABLE_COSTS if self._is_scalar else cutoffs.VECTOR_COSTS
        level = sum(costs.level if prime < NARROW_LIMIT else costs.wide_level for prime in primes)
        product = costs.lone_product if mod <= HALF_WORD else costs.wide_product
        return int(3 * kept * (kept.bit_length() + 4) * level / product)


def _layout(terms: int) -> Layout:
    """The largest blocks that waste no more than 7%."""
    block = length = power_of_two_at_least(terms)
    while block > cutoffs.SMALLEST_BLOCK and -terms % block > terms // 14:
        block //= 2
    return Layout(length=length, block=block, kept=ceil_div(terms, block) * block)


def _primes(mod: int, bits: int) -> tuple[int, ...]:
    """Their product exceeds the range of a coefficient, which is twice as wide if it has a sign."""
    span = 1 << bits if mod else 2 << bits
    primes = crt_primes(span)
    cheaper = (NARROW_PRIME, *primes[:-1])
    return cheaper if math.prod(cheaper) > span else primes
