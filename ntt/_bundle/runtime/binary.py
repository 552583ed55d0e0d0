"""The kernels of a `binary` bundle: its machine code, loaded from a file that is only in memory."""

from __future__ import annotations

import binascii
import ctypes
import os
import zlib

from ntt._bundle.runtime.payload import MACHINE_CODE

_MEMFD_CREATE = 319  # the number of that system call on x86-64
_CLOSE_ON_EXEC = 1


def open_library() -> ctypes.CDLL:
    """An OSError names the cause of a failure."""
    try:
        code = zlib.decompress(binascii.a2b_base64(MACHINE_CODE))  # which tests a checksum
    except (ValueError, zlib.error):
        raise OSError("the machine code was changed after bundling") from None
    # The file stays open. The system's loader knows it by its number, which must not be reused.
    descriptor = _file_in_memory()
    with open(descriptor, "wb", closefd=False) as file:
        file.write(code)
    return ctypes.CDLL(f"/proc/self/fd/{descriptor}")


def _file_in_memory() -> int:
    if hasattr(os, "memfd_create"):  # a Python that was built for a glibc before 2.27 lacks it
        return os.memfd_create("ntt kernels")
    system_call = ctypes.CDLL(None, use_errno=True).syscall
    number, flags = ctypes.c_long(_MEMFD_CREATE), ctypes.c_long(_CLOSE_ON_EXEC)
    descriptor: int = system_call(number, b"ntt kernels", flags)
    if descriptor < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return descriptor
