"""Stands in for the kernels of the extension: `_native.pyi` has the signatures.

Each method describes its arrays in the structs of _cpp/ntt.h, which are packed as bytes.
"""

from __future__ import annotations

import ctypes
import struct
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._judge.library import address, call_for, declared, run, usable_handles
from ntt._judge.naturals import Naturals as Naturals

_Field = tuple[int, Array]  # a prime and its table of roots
_Layout = tuple[int, int, int]

_ALIGNMENT = 64
_SMALLEST_KEPT = 64 << 10  # the library's arena keeps no smaller block

_three_words = struct.Struct("3Q").pack
_matrix_of = struct.Struct("3Qq").pack
_form_of = struct.Struct("i4x").pack


class _Lanes(ctypes.Structure):
    _fields_ = ("word_bytes", ctypes.c_size_t), ("width", ctypes.c_size_t)


_allocate = declared("ntt_allocate", "w", ctypes.c_void_p)
_release = declared("ntt_release", "pw", None)
empty_arena = declared("ntt_empty_arena", "", None)
_lanes_for = declared("ntt_lanes_for", "pw", _Lanes)
_fill_roots = declared("ntt_fill_roots", "pwp")
_forward = declared("ntt_forward", "ppppp")
_dot = declared("ntt_dot", "ppppwwp")
_evaluate = declared("ntt_evaluate", "pppwpp")
_crt_modulo = declared("ntt_crt_modulo", "ppwp")
_crt_signed = declared("ntt_crt_signed", "ppwp")
_crt_carry = declared("ntt_crt_carry", "pppwp")
_rebase = declared("ntt_rebase", "ppwwp")
_extremes = declared("ntt_extremes", "ppwip")
_reduce = declared("ntt_reduce", "ppwiwp")
_elementwise = declared("ntt_elementwise", "pippwp")
_schoolbook = declared("ntt_schoolbook", "pppwwp")
_butterflies = declared("ntt_butterflies", "pipwp")
_euclid = declared("ntt_euclid", "pwwp")


class _Kept:
    """Memory from the library's arena, for as long as an array refers to this."""

    def __init__(self, size: int) -> None:
        self._data, self._size = _allocate(size) if size < 1 << 62 else None, size
        if not self._data:
            raise MemoryError
        self.__array_interface__ = {"data": (self._data, False), "shape": (size,), "typestr": "u1"}

    def __del__(self, release: Any = _release) -> None:  # the module may be gone at exit
        release(self._data, self._size)


def Block(size: int) -> Array:
    if size >= _SMALLEST_KEPT:
        return np.asarray(_Kept(size))
    roomy = np.empty(size + _ALIGNMENT, np.uint8)
    return roomy[-address(roomy) % _ALIGNMENT :]


def usable_engines() -> dict[str, CtypesEngine]:
    return {name: CtypesEngine(handle) for name, handle in usable_handles().items()}


def _matrix(words: Array) -> bytes:
    if words.ndim == 1:
        return _matrix_of(address(words), 1, len(words), 0)
    rows, terms = words.shape
    return _matrix_of(address(words), rows, terms, words.strides[0] // 8 if rows > 1 else 0)


def _box(words: Array) -> bytes:
    return struct.pack("4Q3q", address(words), *words.shape, *(step // 8 for step in words.strides))


def _residues(values: list[Array], constants: Array) -> Any:
    """An ntt_residues, and after it the addresses of the values, which it points to."""
    primes, first = len(values), address(constants)
    words = (ctypes.c_uint64 * (5 + primes))(primes, values[0].size, first, first + 8 * primes)
    words[4:] = [ctypes.addressof(words) + 40, *map(address, values)]
    return words


class CtypesEngine:
    def __init__(self, handle: int) -> None:
        self.handle = handle
        self._known_lanes: dict[int, tuple[int, int]] = {}

    def lanes(self, prime: int) -> tuple[int, int]:
        bits = prime.bit_length()
        if bits not in self._known_lanes:
            found = _lanes_for(self.handle, prime)
            self._known_lanes[bits] = found.word_bytes, found.width
        return self._known_lanes[bits]

    def packed_field(self, field: _Field) -> bytes:
        prime, table = field
        return _three_words(prime, address(table), table.nbytes // (2 * self.lanes(prime)[0]))

    def fill_roots(self, generator: int, out: _Field) -> None:
        run(_fill_roots, call_for(self.handle, 1), generator, self.packed_field(out))

    def forward(
        self, workers: int, field: _Field, layout: _Layout, rows: Array, form: int, out: Array
    ) -> None:
        call, operand = call_for(self.handle, workers), _matrix(rows) + _form_of(form)
        run(_forward, call, self.packed_field(field), _three_words(*layout), operand, _matrix(out))

    def dot(
        self,
        workers: int,
        field: _Field,
        layout: _Layout,
        operands: list[tuple[Array, int]],
        start: int,
        out: Array,
    ) -> None:
        call, sizes = call_for(self.handle, workers), _three_words(*layout)
        packed = b"".join([_matrix(rows) + _form_of(form) for rows, form in operands])
        run(
            _dot,
            call,
            self.packed_field(field),
            sizes,
            packed,
            len(operands) // 2,
            start,
            _matrix(out),
        )

    def evaluate(
        self, workers: int, field: _Field, box: Array, scale: int, ratios: Array | None, out: Array
    ) -> None:
        call, each = call_for(self.handle, workers), None if ratios is None else address(ratios)
        run(_evaluate, call, self.packed_field(field), _box(box), scale, each, _box(out))

    def crt_modulo(
        self, workers: int, values: list[Array], constants: Array, mod: int, out: Array
    ) -> None:
        call = call_for(self.handle, workers)
        run(_crt_modulo, call, _residues(values, constants), mod, address(out))

    def crt_signed(
        self, workers: int, values: list[Array], constants: Array, words: int, out: Array
    ) -> None:
        call = call_for(self.handle, workers)
        run(_crt_signed, call, _residues(values, constants), words, address(out))

    def crt_carry(
        self,
        workers: int,
        values: list[Array],
        constants: Array,
        addend: Array | None,
        base: int,
        out: Array,
    ) -> None:
        call, added = call_for(self.handle, workers), None if addend is None else address(addend)
        run(_crt_carry, call, _residues(values, constants), added, base, address(out))

    def rebase(self, workers: int, rows: Array, old: int, new: int, out: Array) -> None:
        run(_rebase, call_for(self.handle, workers), _matrix(rows), old, new, _matrix(out))

    def extremes(self, workers: int, words: Array, signed: bool) -> tuple[int, int]:
        found = ((ctypes.c_int64 if signed else ctypes.c_uint64) * 2)()
        run(_extremes, call_for(self.handle, workers), address(words), words.size, signed, found)
        return found[0], found[1]

    def reduce(self, workers: int, words: Array, signed: bool, mod: int, out: Array) -> None:
        call = call_for(self.handle, workers)
        run(_reduce, call, address(words), words.size, signed, mod, address(out))

    def elementwise(
        self, workers: int, operation: int, a: Array, b: Array, mod: int, out: Array
    ) -> None:
        call = call_for(self.handle, workers)
        run(_elementwise, call, operation, _matrix(a), _matrix(b), mod, _matrix(out))

    def schoolbook(
        self, workers: int, a: Array, b: Array, mod: int, start: int, out: Array
    ) -> None:
        call = call_for(self.handle, workers)
        run(_schoolbook, call, _matrix(a), _matrix(b), mod, start, _matrix(out))

    def butterflies(self, workers: int, kind: int, rows: Array, mod: int, out: Array) -> None:
        run(_butterflies, call_for(self.handle, workers), kind, _matrix(rows), mod, _matrix(out))

    def euclid(self, floor: int, prime: int, out: Array) -> None:
        run(_euclid, call_for(self.handle, 1), floor, prime, _matrix(out))
