"""A FLINT shared library that was built with fft_small, through ctypes.

FLINT gets its operands in its own form and writes to memory that is already there, so its times
include no conversion and no page fault for the output. Ours include both.
"""

import ctypes

import numpy as np


class Modulus(ctypes.Structure):
    _fields_ = [(name, ctypes.c_uint64) for name in ("n", "inverse", "shift")]

    @classmethod
    def of(cls, n):
        shift = 64 - n.bit_length()
        return cls(n, (2**128 - 1) // (n << shift) - 2**64, shift)


class Flint:
    def __init__(self, path):
        self.library = ctypes.CDLL(path)
        if not hasattr(self.library, "mpn_mul_default_mpn_ctx"):
            raise SystemExit(f"{path} was built without fft_small")
        self.version = (ctypes.c_char * 16).in_dll(self.library, "flint_version").value.decode()

    def call(self, name, count, *arguments):
        """A function that runs name(output, *arguments) and returns the `count` output words."""
        out, function = np.zeros(count, np.uint64), getattr(self.library, name)

        def convert(value):
            if isinstance(value, np.ndarray):
                return value.ctypes.data_as(ctypes.c_void_p)
            return ctypes.c_int64(value) if isinstance(value, int) else value

        converted = [convert(value) for value in (out, *arguments)]

        def run():
            function(*converted)
            return out

        return run

    def integers(self, values):
        """Ints as an array of fmpz, which are words. It is never freed."""
        words = np.zeros(len(values), np.uint64)
        for i, value in enumerate(values):
            self.library.fmpz_set_str(words[i:].ctypes, f"{value:x}".encode(), 16)
        return words

    def same_integers(self, words, values):
        expected = self.integers(values)
        count = ctypes.c_int64(len(values))
        return bool(self.library._fmpz_vec_equal(words.ctypes, expected.ctypes, count))
