"""Python objects to words and back, in a bundle. Ints reach the kernels as their bytes."""

from __future__ import annotations

import ctypes
import functools
from typing import Any

import numpy as np

from ntt._base.math import kronecker
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._bundle.runtime import header
from ntt._bundle.runtime.calls import address, call_for, run
from ntt._bundle.runtime.naturals import Naturals
from ntt._bundle.runtime.short import ShortCalls
from ntt._engines import word_lists
from ntt._engines.interface import DECIMAL_DIGITS
from ntt._engines.native.kernels import NativeKernels, single_words
from ntt._engines.native.midsize import NativeMidSize

_NARROW_BITS = 32  # the bytes of an int are read in fours


class CtypesConversions(ShortCalls):
    """`Conversions` documents the methods."""

    def __init__(self, compiled: Any, kernels: NativeKernels) -> None:
        super().__init__(compiled.handle)
        self._compiled = compiled
        self._kernels = kernels

    multiword = None  # a bundle has no room for those kernels
    read_list = staticmethod(word_lists.read_list)
    write_list = staticmethod(word_lists.write_list)
    pack = staticmethod(kronecker.pack)
    unpack = staticmethod(kronecker.unpack)

    @functools.cached_property
    def midsize(self) -> NativeMidSize:
        return NativeMidSize(self._compiled, self._kernels, Naturals)

    def crt_ints(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        rows = self._kernels.crt_words(residues, primes)
        numbers = single_words(rows)
        if numbers is None:
            data = rows.tobytes()
            size = 8 * len(primes)
            parts = (data[i : i + size] for i in range(0, len(data), size))
            ints = (int.from_bytes(part, "little", signed=True) for part in parts)
            numbers = np.fromiter(ints, object, len(rows))
        return numbers.reshape(residues[0].shape)

    def split_int(self, number: int, bits: int, out: Array) -> Array:
        size = ceil_div(number.bit_length(), _NARROW_BITS)
        data = abs(number).to_bytes(4 * size, "little")
        call = call_for(None, workers())
        run(header.ntt_split_digits, call, data, size, _NARROW_BITS, bits, address(out), len(out))
        return out

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        out = np.empty(ceil_div(digits.size * bits, _NARROW_BITS), np.uint32)
        call = call_for(None, workers())
        source = address(digits), digits.size, bits
        run(header.ntt_join_digits, call, *source, _NARROW_BITS, address(out), out.size)
        number = int.from_bytes(out.tobytes(), "little")
        return -number if negative else number

    def read_decimal(self, text: bytes) -> Array:
        out = self._kernels.empty(ceil_div(len(text), DECIMAL_DIGITS))
        run(header.ntt_read_decimal, call_for(None, workers()), text, len(text), address(out))
        return out

    def write_decimal(self, digits: Array) -> str:
        out = np.empty(DECIMAL_DIGITS * digits.size, np.uint8)
        call = call_for(None, workers())
        run(header.ntt_write_decimal, call, address(digits), digits.size, address(out))
        return str(out.data, "ascii")

    def count_cells(self, data: memoryview) -> int:
        characters = np.frombuffer(data, np.uint8)
        count: int = header.ntt_count_cells(address(characters), characters.size)
        return count

    def parse_words(self, data: bytes) -> Array | None:
        count = self.count_cells(memoryview(data))
        out = self._kernels.empty(count)
        signed = ctypes.c_int()
        arguments = data, len(data), address(out), count, ctypes.byref(signed)
        if header.ntt_parse_words(call_for(None, 1), *arguments):
            return None
        return out.view(np.int64) if signed else out

    def spell_words(self, words: Array) -> bytes:
        words = np.ascontiguousarray(words)
        out = np.empty((header.NTT_LONGEST_WORD + 1) * words.size, np.uint8)
        signed = words.dtype.kind == "i"
        length = header.ntt_spell_words(address(words), words.size, signed, address(out))
        return out[:length].tobytes()
