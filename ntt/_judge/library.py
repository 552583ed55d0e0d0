"""The library behind _cpp/ntt.h, through ctypes. Importing this fails if it cannot run here."""

from __future__ import annotations

import ctypes
import functools
import os
import struct
import sys
from collections.abc import Callable
from ctypes import c_char_p, c_int, c_size_t, c_void_p
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._judge.binary import open_library

_VERSION = 5  # the NTT_VERSION that this folder is written for
_NO_MEMORY = 2

# In the declarations of this folder: a pointer, a size or word, and an int.
_TYPES: dict[str, Any] = {"p": c_void_p, "w": ctypes.c_uint64, "i": c_int}


def _opened() -> ctypes.CDLL:
    if sys.platform != "linux" or os.uname().machine != "x86_64" or struct.calcsize("P") != 8:
        raise ImportError("they are for Linux on x86-64")
    try:
        opened = open_library()
    except OSError as error:
        raise ImportError(str(error)) from None
    if opened.ntt_version() != _VERSION:
        raise ImportError("they are of another version")
    return opened


_library = _opened()


def declared(name: str, parameters: str | None, result: Any = c_int) -> Any:
    """A function of the library. Without `parameters`, it converts nothing, which is faster."""
    function = _library[name]
    function.restype = result
    if parameters is not None:
        function.argtypes = [_TYPES[code] for code in parameters]
    return function


def usable_handles() -> dict[str, int]:
    """The ntt_engine of each name. The code that tests the CPU runs on any x86-64."""
    engine_at = declared("ntt_engine_at", "w", c_void_p)
    name_of = declared("ntt_engine_name", "p", c_char_p)
    handles: dict[str, int] = {}
    while handle := engine_at(len(handles)):
        handles[name_of(handle).decode()] = handle
    return handles


if not usable_handles():
    raise ImportError("this CPU lacks their instructions")


@functools.cache
def call_for(engine: int | None, workers: int) -> Any:
    """An ntt_call. Threads share it, so two that fail at once may see the same error."""
    return (c_void_p * 4)(engine, workers)


def run(kernel: Any, call: Any, *arguments: Any) -> None:
    status = kernel(call, *arguments)
    if status == _NO_MEMORY:
        raise MemoryError
    if status:
        raise ValueError(ctypes.string_at(call[3]).decode())


def _address_reader() -> Callable[[Array], int]:
    """NumPy's C interface has the address of the data first in an array, after Python's header.

    Reading it there is ten times as fast as asking.
    """
    word_at, header, sample = c_size_t.from_address, object.__basicsize__, np.empty(1)
    if sys.implementation.name == "cpython":  # noqa: SIM102
        if word_at(id(sample) + header).value == sample.ctypes.data:
            return lambda array: word_at(id(array) + header).value
    return lambda array: array.ctypes.data


address = _address_reader()
