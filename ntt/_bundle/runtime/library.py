"""The library behind _cpp/ntt.h, through ctypes. Importing this fails if it cannot run here."""

from __future__ import annotations

import ctypes
import os
import struct
import sys
from typing import Any

from ntt._base import target

if target.COMPILES_KERNELS:
    from ntt._bundle.runtime.cpp import open_library
else:
    from ntt._bundle.runtime.binary import open_library

# By the format characters of the module `struct`.
_TYPES: dict[str, Any] = {
    "P": ctypes.c_void_p,
    "N": ctypes.c_size_t,
    "Q": ctypes.c_uint64,
    "q": ctypes.c_int64,
    "I": ctypes.c_uint32,
    "i": ctypes.c_int,
}


def _opened() -> ctypes.CDLL:
    if sys.platform != "linux" or os.uname().machine != "x86_64" or struct.calcsize("P") != 8:
        raise ImportError("they are for Linux on x86-64")
    try:
        return open_library()
    except OSError as error:
        raise ImportError(str(error)) from None


_library = _opened()


def require_version(version: int) -> None:
    if _library.ntt_version() != version:
        raise ImportError("they are of another version")


def declared(name: str, parameters: str | None, result: Any = ctypes.c_int) -> Any:
    """A function of the library. Without `parameters`, it converts nothing, which is faster."""
    function = _library[name]
    function.restype = result
    if parameters is not None:
        function.argtypes = [_TYPES[code] for code in parameters]
    return function
