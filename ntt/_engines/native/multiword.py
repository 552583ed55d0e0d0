"""The kernels of _cpp/multiword.h. This side allocates the arrays and keeps the constants."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np

import ntt._native as _native
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._engines import raw
from ntt._engines.interface import Operation

_PIECE_BITS = 25  # as ntt_multiword_join has it


def _empty(dtype: np.dtype[Any], *shape: int) -> Array:
    block: Any = _native.Block(dtype.itemsize * math.prod(shape))
    return np.ndarray(shape, dtype, block)


@functools.lru_cache(maxsize=64)
def _limbs(mod: int) -> Array:
    return raw.limbs_of(raw.spelled([mod], raw.dtype_for(mod.bit_length())))


@functools.cache
def _primes_and_weights(primes: tuple[int, ...]) -> Array:
    product = math.prod(primes)
    return np.array([*primes, *(pow(product // p, -1, p) for p in primes)], np.uint64)


@functools.lru_cache(maxsize=256)
def _multiples(primes: tuple[int, ...], mod: int, dtype: np.dtype[Any]) -> Array:
    product = math.prod(primes)
    multiples = [product // p << shift for p in primes for shift in (0, _PIECE_BITS)]
    return raw.spelled([x % mod for x in (*multiples, -product)], dtype)


class NativeMultiword:
    """`Multiword` documents the methods."""

    def __init__(self, compiled: _native.Engine) -> None:
        self._compiled = _native.Multiword(compiled)

    def read_ints(self, items: list[Any] | tuple[Any, ...]) -> Array | None:
        out = np.empty(len(items), object)
        return out if _native.read_ints(items, out) else None

    def widest(self, numbers: Array) -> int:
        if numbers.dtype == object:
            return _native.widest_int(np.ascontiguousarray(numbers))
        return _native.widest_number(numbers)

    def from_ints(self, ints: Array, bits: int) -> Array:
        out = _empty(raw.dtype_for(bits + 1), *ints.shape)
        _native.ints_to_limbs(np.ascontiguousarray(ints), out)
        return out

    def to_ints(self, numbers: Array, signed: bool) -> Array:
        out = np.empty(numbers.shape, object)
        _native.limbs_to_ints(np.ascontiguousarray(numbers), signed, out)
        return out

    def reduce(self, numbers: Array, mod: int, signed: bool) -> Array:
        out = _empty(raw.dtype_for(mod.bit_length()), numbers.size)
        self._compiled.reduce(workers(), _limbs(mod), numbers.reshape(-1), signed, out)
        return out.reshape(numbers.shape)

    def elementwise(self, operation: Operation, a: Array, b: Array, mod: int) -> Array:
        out = _empty(a.dtype, *a.shape)
        self._compiled.elementwise(workers(), _limbs(mod), operation, a, b, out)
        return out

    def schoolbook(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array:
        out = _empty(a.dtype, max(len(a), len(b)), stop - start)
        self._compiled.schoolbook(workers(), _limbs(mod), a, b, start, out)
        return out

    def euclid(self, rows: Array, floor: int, prime: int) -> Array | None:
        return rows if self._compiled.euclid(_limbs(prime), floor, rows) else None

    def evaluate(
        self, values: Array, prime: int, root: int, scale: int, ratios: Array | None
    ) -> Array:
        out = _empty(values.dtype, *values.shape)
        constants = raw.spelled([root, scale], values.dtype)
        self._compiled.evaluate(workers(), _limbs(prime), constants, values, ratios, out)
        return out

    def split(self, rows: Array, bits: int, signed: bool, primes: tuple[int, ...]) -> Array:
        out = _empty(np.dtype(np.uint64), len(primes), rows.size)
        given = _primes_and_weights(primes)[: len(primes)]
        self._compiled.split(workers(), given, rows, min(bits, 8 * rows.itemsize), signed, out)
        return out.reshape(len(primes), *rows.shape)

    def join_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        multiples = _multiples(primes, mod, raw.dtype_for(mod.bit_length()))
        return self._join(_limbs(mod), residues, primes, multiples)

    def join_signed(self, residues: list[Array], primes: tuple[int, ...], bits: int) -> Array:
        dtype = raw.dtype_for(bits + 1)
        return self._join(None, residues, primes, _multiples(primes, 256**dtype.itemsize, dtype))

    def _join(
        self, mod: Array | None, residues: list[Array], primes: tuple[int, ...], multiples: Array
    ) -> Array:
        out = _empty(multiples.dtype, residues[0].size)
        self._compiled.join(workers(), mod, residues, _primes_and_weights(primes), multiples, out)
        return out.reshape(residues[0].shape)
