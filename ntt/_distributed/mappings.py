"""From a `numpy.memmap` to its file, so that the workers read that and Dask copies nothing."""

from __future__ import annotations

import mmap
import os
from typing import Any

import numpy as np

from ntt._distributed.files import StoredArray, stamp_of


def file_behind(values: Any) -> StoredArray | None:
    """Where a flat `numpy.memmap`, or an unbroken part of one, lies in its file."""
    if not isinstance(values, np.memmap) or values.ndim != 1 or not values.flags.contiguous:
        return None
    whole = values
    while isinstance(whole.base, np.memmap):
        whole = whole.base
    if not isinstance(whole.base, mmap.mmap) or whole.mode == "c" or not whole.filename:
        return None  # a copy, which may differ from the file
    path = os.path.realpath(whole.filename)
    if not _is_still_at(path, whole.ctypes.data):
        return None
    whole.flush()
    offset = whole.offset + values.ctypes.data - whole.ctypes.data
    return StoredArray(path, values.dtype, offset, len(values), stamp_of(path))


def _is_still_at(path: str, address: int) -> bool:
    """A mapping outlives the name of its file, which may now be another's. Linux tells."""
    if not os.path.exists("/proc/self/maps"):
        return os.path.exists(path)
    with open("/proc/self/maps", "rb") as mappings:
        for line in mappings:
            start, stop = (int(end, 16) for end in line.split()[0].split(b"-"))
            if start <= address < stop:
                return line.rstrip(b"\n").split(maxsplit=5)[-1] == os.fsencode(path)
    return False
