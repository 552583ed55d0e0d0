"""Stands in for `_backend/native_conversions.py`. Ints reach the kernels as their bytes."""

from __future__ import annotations

import ctypes
import functools
from typing import Any

import numpy as np

from ntt._backend import word_lists
from ntt._backend.interface import DECIMAL_DIGITS
from ntt._backend.midsize import NativeMidSize
from ntt._backend.native_kernels import NativeKernels, single_words
from ntt._base import memory
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._judge.library import address, call_for, declared, run
from ntt._judge.short import ShortCalls
from ntt._math import kronecker
from ntt._math.sizes import ceil_div

_NARROW_BITS = 32  # the bytes of an int are read in fours
_LONGEST_WORD = 20  # in characters, with its sign

_split_digits = declared("ntt_split_digits", "ppwiipw")
_join_digits = declared("ntt_join_digits", "ppwiipw")
_read_decimal = declared("ntt_read_decimal", "ppwp")
_write_decimal = declared("ntt_write_decimal", "ppwp")
_count_cells = declared("ntt_count_cells", "pw", ctypes.c_size_t)
_parse_words = declared("ntt_parse_words", "ppwpwp")
_spell_words = declared("ntt_spell_words", "pwip", ctypes.c_size_t)


class NativeConversions(ShortCalls):
    """`Conversions` documents the methods."""

    def __init__(self, compiled: Any, kernels: NativeKernels) -> None:
        super().__init__(compiled.handle)
        self._compiled, self._kernels = compiled, kernels

    multiword = None  # a bundle has no room for those kernels
    read_list = staticmethod(word_lists.read_list)
    write_list = staticmethod(word_lists.write_list)
    pack = staticmethod(kronecker.pack)
    unpack = staticmethod(kronecker.unpack)

    @functools.cached_property
    def midsize(self) -> NativeMidSize:
        return NativeMidSize(self._compiled, self._kernels)

    def crt_ints(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        rows, shape = self._kernels.crt_words(residues, primes), residues[0].shape
        numbers = single_words(rows)
        if numbers is None:
            data, size = rows.tobytes(), 8 * len(primes)
            parts = (data[i : i + size] for i in range(0, len(data), size))
            ints = (int.from_bytes(part, "little", signed=True) for part in parts)
            numbers = np.fromiter(ints, object, len(rows))
        return numbers.reshape(shape)

    def split_int(self, number: int, bits: int, out: Array) -> Array:
        size = ceil_div(number.bit_length(), _NARROW_BITS)
        data, call = abs(number).to_bytes(4 * size, "little"), call_for(None, workers())
        run(_split_digits, call, data, size, _NARROW_BITS, bits, address(out), len(out))
        return out

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        out = np.empty(ceil_div(digits.size * bits, _NARROW_BITS), np.uint32)
        call, target = call_for(None, workers()), address(out)
        run(_join_digits, call, address(digits), digits.size, bits, _NARROW_BITS, target, out.size)
        number = int.from_bytes(out.tobytes(), "little")
        return -number if negative else number

    def read_decimal(self, text: bytes) -> Array:
        out = self._kernels.empty(ceil_div(len(text), DECIMAL_DIGITS))
        run(_read_decimal, call_for(None, workers()), text, len(text), address(out))
        return out

    def write_decimal(self, digits: Array) -> str:
        out = np.empty(DECIMAL_DIGITS * digits.size, np.uint8)
        run(_write_decimal, call_for(None, workers()), address(digits), digits.size, address(out))
        return str(out.data, "ascii")

    def count_cells(self, data: memoryview) -> int:
        characters = np.frombuffer(data, np.uint8)
        count: int = _count_cells(address(characters), characters.size)
        return count

    def parse_words(self, data: bytes) -> Array | None:
        count, signed = self.count_cells(memoryview(data)), ctypes.c_int()
        memory.require(8 * count, "reading the numbers")
        out = self._kernels.empty(count)
        arguments = data, len(data), address(out), count, ctypes.byref(signed)
        if _parse_words(call_for(None, 1), *arguments):
            return None
        return out.view(np.int64) if signed else out

    def spell_words(self, words: Array) -> bytes:
        words = np.ascontiguousarray(words)
        out = np.empty((_LONGEST_WORD + 1) * words.size, np.uint8)
        length = _spell_words(address(words), words.size, words.dtype.kind == "i", address(out))
        return out[:length].tobytes()
