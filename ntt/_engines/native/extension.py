"""The binding of the installed library: the extension, which knows how CPython stores objects."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

import ntt._native as _native
from ntt._base import cutoffs
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._engines import raw
from ntt._engines.interface import DECIMAL_DIGITS
from ntt._engines.native.engine import Binding
from ntt._engines.native.kernels import NativeKernels, single_words
from ntt._engines.native.midsize import NativeMidSize
from ntt._engines.native.multiword import NativeMultiword
from ntt._engines.native.short_plans import ShortPlanner


class ExtensionConversions:
    """`Conversions` documents the methods."""

    def __init__(self, compiled: _native.Engine, kernels: NativeKernels) -> None:
        self._compiled = compiled
        self._kernels = kernels
        products = cutoffs.SHORT_PRODUCTS
        terms = min(cutoffs.SHORT_TERMS, products)  # as each term is in a product
        plan = ShortPlanner(compiled, kernels).plan
        short = _native.ShortProducts(compiled, terms, products, plan, np)
        self.short_product = short.product
        self.short_window = short.window
        self.multiword = NativeMultiword(compiled)

    @functools.cached_property
    def midsize(self) -> NativeMidSize:
        return NativeMidSize(self._compiled, self._kernels, _native.Naturals)

    def read_list(self, items: list[Any] | tuple[Any, ...], by_index: bool = False) -> Array | None:
        words = self._kernels.empty(len(items))
        dtype = _native.read_list(items, words)
        return words.view(dtype) if dtype else None

    def write_list(self, words: Array) -> list[int]:
        return _native.write_list(np.ascontiguousarray(words), words.dtype.kind == "i")

    def crt_ints(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        rows = self._kernels.crt_words(residues, primes)
        numbers = single_words(rows)
        if numbers is None:
            numbers = self.multiword.to_ints(raw.from_limbs(rows), signed=True)
        return numbers.reshape(residues[0].shape)

    def split_int(self, number: int, bits: int, out: Array) -> Array:
        _native.split_int(workers(), number, bits, out)
        return out

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        return _native.join_int(workers(), digits, bits, negative)

    def pack(self, values: list[int], bits: int) -> int:
        slot = ceil_div(bits, _native.DIGIT_BITS)
        return _native.pack_ints(values, slot, self._kernels.empty(len(values) * slot // 2 + 1))

    def unpack(self, number: int, bits: int, count: int) -> list[int]:
        return _native.unpack_ints(number, ceil_div(bits, _native.DIGIT_BITS), count)

    def read_decimal(self, text: bytes) -> Array:
        out = self._kernels.empty(ceil_div(len(text), DECIMAL_DIGITS))
        _native.read_decimal(workers(), text, out)
        return out

    def write_decimal(self, digits: Array) -> str:
        return _native.write_decimal(workers(), digits)

    def count_cells(self, data: memoryview) -> int:
        return _native.count_cells(data)

    def parse_words(self, data: bytes) -> Array | None:
        count = _native.count_cells(memoryview(data))
        words = self._kernels.empty(count)
        dtype = _native.parse_words(data, words)
        return words.view(dtype) if dtype else None

    def spell_words(self, words: Array) -> bytes:
        return _native.spell_words(np.ascontiguousarray(words), words.dtype.kind == "i")


EXTENSION = Binding(
    usable_engines=_native.usable_engines,
    allocate=_native.Block,
    empty_arena=_native.empty_arena,
    conversions=ExtensionConversions,
)
