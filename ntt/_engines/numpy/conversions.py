"""Python objects to words and back, with NumPy and the standard library."""

from __future__ import annotations

import re
import sys
from typing import Any

import numpy as np

from ntt._base import cutoffs
from ntt._base.math import kronecker
from ntt._base.math.modes import LINEAR_MODES, mode_window
from ntt._base.math.moduli import WORD
from ntt._base.types import Array
from ntt._engines import word_lists
from ntt._engines.interface import DECIMAL_DIGITS
from ntt._engines.numpy import crt, short

_PLACES = 10 ** np.arange(DECIMAL_DIGITS, dtype=np.uint64)[::-1]
_LONGEST_WORD = 20  # in characters, with its sign: 2^64 - 1 and -2^63 both have 20


def _is_short(m: int, n: int, mod: int) -> bool:
    return 0 < m * n <= cutoffs.SHORT_PRODUCTS and mod > 0 and short.takes(mod, min(m, n))


class NumpyConversions:
    """`Conversions` documents the methods."""

    midsize = multiword = None
    read_list = staticmethod(word_lists.read_list)
    write_list = staticmethod(word_lists.write_list)

    def short_product(self, a: Any, b: Any, mod: Any, mode: Any, n: Any, flip: bool) -> Any:
        """It takes only what is most common: two lists, a small modulus and a linear mode."""
        if not (type(a) is list is type(b) and type(mod) is int and type(mode) is str):
            return None
        if n is not None or mode not in LINEAR_MODES or not _is_short(len(a), len(b), mod):
            return None
        a, b = a.copy(), b.copy()  # which no other thread can change
        if not _is_short(len(a), len(b), mod):
            return None
        may_be_masked = "numpy.ma" in sys.modules
        words = self.read_list(a + (b[::-1] if flip else b), by_index=not may_be_masked)
        if words is None or mod == WORD or type(b[0]) is not int:
            return None
        residues = (words % words.dtype.type(mod)).view(np.uint64)
        window = mode_window(len(a), len(b), mode)
        x, y = residues[: len(a)], residues[len(a) :]
        return short.window(x, y, mod, window.start, window.stop).tolist()

    def short_window(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array | None:
        if not (_is_short(len(a), len(b), mod) and 0 < stop - start <= len(a) + len(b)):
            return None
        return short.window(a, b, mod, start, stop)

    def crt_ints(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        return crt.signed(residues, primes, object)

    def split_int(self, number: int, bits: int, out: Array) -> Array:
        count = len(out)
        data = abs(number).to_bytes(8 * (count * bits // 64 + 2), "little")
        words = np.frombuffer(data, "<u8")
        index, shift = np.divmod(np.arange(count, dtype=np.uint64) * np.uint64(bits), np.uint64(64))
        low = words[index] >> shift
        high = (words[1:][index] << np.uint64(1)) << (np.uint64(63) - shift)  # never by 64 at once
        np.bitwise_and(low | high, np.uint64((1 << bits) - 1), out=out)
        return out

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        data = digits.astype("<u8").view(np.uint8)
        if bits < 64:
            spread = np.unpackbits(data.reshape(-1, 8), axis=1, count=bits, bitorder="little")
            data = np.packbits(spread, bitorder="little")
        number = int.from_bytes(data.tobytes(), "little")
        return -number if negative else number

    def pack(self, values: list[int], bits: int) -> int:
        return kronecker.pack(values, bits)

    def unpack(self, number: int, bits: int, count: int) -> list[int]:
        return kronecker.unpack(number, bits, count)

    def read_decimal(self, text: bytes) -> Array:
        padded = np.frombuffer(b"0" * (-len(text) % DECIMAL_DIGITS) + text, np.uint8)
        digits: Array = (padded - ord("0")).reshape(-1, DECIMAL_DIGITS)[::-1] @ _PLACES
        return digits

    def write_decimal(self, digits: Array) -> str:
        return "".join(f"{digit:019}" for digit in digits[::-1].tolist())

    def count_cells(self, data: memoryview) -> int:
        return len(re.findall(rb"[^ \r\n]+", data))

    def parse_words(self, data: bytes) -> Array | None:
        if data.translate(None, b"0123456789- \r\n"):
            return None
        cells = data.split()
        if max(map(len, cells), default=0) > _LONGEST_WORD:
            return None
        try:
            return self.read_list(list(map(int, cells)), by_index=True)
        except ValueError:  # a misplaced minus sign
            return None

    def spell_words(self, words: Array) -> bytes:
        return " ".join(map(str, words.tolist())).encode()
