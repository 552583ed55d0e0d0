"""The binding of a bundle, which offers through ctypes what `_native.pyi` describes."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._bundle.runtime import header
from ntt._bundle.runtime.calls import address, as_matrix, as_operand, call_for, run
from ntt._bundle.runtime.conversions import CtypesConversions
from ntt._bundle.runtime.methods import GeneratedMethods
from ntt._engines.native.engine import Binding

_Field = tuple[int, Array]  # a prime and its table of roots

_ALIGNMENT = 64
_SMALLEST_KEPT = 64 << 10  # the library's arena keeps no smaller block


class _ArenaBlock:
    """Memory from the library's arena, for as long as an array refers to this."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._data = header.ntt_allocate(size) if size < 1 << 62 else None
        if not self._data:
            raise MemoryError
        self.__array_interface__ = {"data": (self._data, False), "shape": (size,), "typestr": "u1"}

    def __del__(self, release: Any = header.ntt_release) -> None:  # the module may be gone at exit
        release(self._data, self._size)


def _allocate(size: int) -> Array:
    if size >= _SMALLEST_KEPT:
        return np.asarray(_ArenaBlock(size))
    roomy = np.empty(size + _ALIGNMENT, np.uint8)
    return roomy[-address(roomy) % _ALIGNMENT :]


class CtypesEngine(GeneratedMethods):
    """These are the methods whose arguments are not simply those of their function in ntt.h."""

    def __init__(self, handle: int) -> None:
        self.handle = handle
        self._known_lanes: dict[int, tuple[int, int]] = {}

    def lanes(self, prime: int) -> tuple[int, int]:
        bits = prime.bit_length()
        if bits not in self._known_lanes:
            found = header.ntt_lanes_for(self.handle, prime)
            self._known_lanes[bits] = found.word_bytes, found.width
        return self._known_lanes[bits]

    def as_field(self, field: _Field) -> Any:
        prime, table = field
        return header.pack_field(prime, address(table), table.nbytes // (2 * self.lanes(prime)[0]))

    def dot(
        self,
        workers: int,
        field: _Field,
        layout: tuple[int, int, int],
        operands: list[tuple[Array, int]],
        start: int,
        out: Array,
    ) -> None:
        run(
            header.ntt_dot,
            call_for(self.handle, workers),
            self.as_field(field),
            header.pack_layout(*layout),
            b"".join([as_operand(rows, form) for rows, form in operands]),
            len(operands) // 2,
            start,
            as_matrix(out),
        )

    def dot_spectra(
        self,
        workers: int,
        field: _Field,
        operands: list[tuple[Array, int]],
        leads: Array,
        by_lane: bool,
        out: Array,
    ) -> None:
        run(
            header.ntt_dot_spectra,
            call_for(self.handle, workers),
            self.as_field(field),
            b"".join([as_operand(rows, form) for rows, form in operands]),
            len(operands) // 2,
            as_matrix(leads),
            by_lane,
            as_matrix(out),
        )

    def extremes(self, workers: int, words: Array, signed: bool) -> tuple[int, int]:
        call = call_for(self.handle, workers)
        found = ((ctypes.c_int64 if signed else ctypes.c_uint64) * 2)()
        run(header.ntt_extremes, call, address(words), words.size, signed, found)
        return found[0], found[1]

    def reduce(self, workers: int, words: Array, signed: bool, mod: int, out: Array) -> None:
        call = call_for(self.handle, workers)
        run(header.ntt_reduce, call, address(words), words.size, signed, mod, address(out))


def _usable_engines() -> dict[str, CtypesEngine]:
    """The code that tests the CPU runs on any x86-64."""
    usable: dict[str, CtypesEngine] = {}
    while handle := header.ntt_engine_at(len(usable)):
        usable[header.ntt_engine_name(handle).decode()] = CtypesEngine(handle)
    return usable


if not _usable_engines():
    raise ImportError("this CPU lacks their instructions")

CTYPES = Binding(
    usable_engines=_usable_engines,
    allocate=_allocate,
    empty_arena=header.ntt_empty_arena,
    conversions=CtypesConversions,
)
