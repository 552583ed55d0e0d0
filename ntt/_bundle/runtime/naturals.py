"""The class `Naturals` of `_native.pyi`, in a bundle. Ints reach the kernels as their bytes."""

from __future__ import annotations

import ctypes
from typing import Any

from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._bundle.runtime import header
from ntt._bundle.runtime.calls import address, call_for, run


def _count(x: int) -> int:
    return (x.bit_length() + 63) // 64


def _limbs(x: int) -> Any:
    """A pointer to an ntt_limbs of the magnitude, which keeps the bytes alive."""
    count = _count(x)
    return ctypes.byref(header.ntt_limbs(abs(x).to_bytes(8 * count, "little"), count))


def _factors(x: int, y: int) -> tuple[Any, Any]:
    """The kernels know a square by its address."""
    a = _limbs(x)
    return a, a if x is y else _limbs(y)


def _is_short(x: int, y: int) -> bool:
    """Whether CPython is faster than the way through ctypes."""
    return x.bit_length() * y.bit_length() < 32 * cutoffs.BUILTIN_AREA


def _output(count: int) -> Any:
    return (ctypes.c_uint64 * count)()


def _value(words: Any, start: int = 0, stop: int | None = None) -> int:
    return int.from_bytes(memoryview(words)[start:stop], "little")


class Naturals:
    def __init__(
        self, engine: Any, fields: list[tuple[int, Array]], weights: Array, *limbs: int
    ) -> None:
        self._engine = engine.handle
        self._held = fields, weights  # which the tables point into
        self._call = call_for(engine.handle, 1)
        self._tables = header.pack_tables(*map(engine.as_field, fields), address(weights), *limbs)

    def multiply(self, x: int, y: int) -> int:
        if _is_short(x, y):
            return int.__mul__(x, y)
        out = _output(_count(x) + _count(y))
        run(header.ntt_multiply, self._call, self._tables, *_factors(x, y), out)
        return _value(out) if (x < 0) == (y < 0) else -_value(out)

    def divide(self, x: int, y: int) -> tuple[int, int]:
        if _is_short(x, y):
            return divmod(x, y)
        out = _output(_count(x) + 1)
        run(header.ntt_divide, self._call, _limbs(x), _limbs(y), out)
        return _value(out, _count(y)), _value(out, 0, _count(y))

    def lehmer(self, a: int, b: int, floor: int, rows: int) -> list[int]:
        count = _count(max(a, b))
        out = _output(rows * count)
        ctypes.memmove(out, (a | b << 64 * count).to_bytes(16 * count, "little"), 16 * count)
        matrix = header.pack_matrix(ctypes.addressof(out), rows, count, count)
        run(header.ntt_lehmer, self._call, floor, matrix)
        return [_value(out, i * count, (i + 1) * count) for i in range(rows)]

    def modulus_words(self, limbs: int) -> int:
        return int(header.ntt_modulus_words(limbs))

    def store_modulus(self, m: int, reciprocal: int, out: Array) -> None:
        numbers = _limbs(m), _limbs(reciprocal)
        run(header.ntt_store_modulus, self._call, self._tables, *numbers, address(out))

    def multiply_modulo(self, workers: int, m: int, spectra: Array | None, x: int, y: int) -> int:
        out = _output(_count(m))
        call = call_for(self._engine, workers)
        stored = None if spectra is None else address(spectra)
        run(header.ntt_multiply_modulo, call, self._tables, _limbs(m), stored, *_factors(x, y), out)
        return _value(out)
