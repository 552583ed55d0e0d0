"""From a `numpy.memmap` to its file, so that the workers read that and Dask copies nothing."""

from __future__ import annotations

import mmap
import os
from pathlib import Path
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._distributed.files import StoredArray, stamp_of

_COMPARED_AT_ONCE = 1 << 20  # terms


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
    offset = whole.offset + values.ctypes.data - whole.ctypes.data
    if not os.path.isfile(path) or os.path.getsize(path) < offset + values.nbytes:
        return None
    whole.flush()
    stored = StoredArray(path, values.dtype, offset, len(values), stamp_of(path))
    # A mapping outlives the name of its file, which may now be another's.
    return stored if _is_known_to_map(whole, path) or _holds(stored, values) else None


def _is_known_to_map(values: Array, path: str) -> bool:
    """Linux lists each mapping as: addresses, permissions, offset, device, inode and path."""
    try:
        mappings = Path("/proc/self/maps").read_bytes().splitlines()
    except OSError:
        return False
    for line in mappings:
        addresses, _, _, _, *file = line.split(maxsplit=5)
        start, stop = (int(end, 16) for end in addresses.split(b"-"))
        if start <= values.ctypes.data < stop:
            return file == [b"%d" % os.stat(path).st_ino, os.fsencode(path)]
    return False


def _holds(stored: StoredArray, values: Array) -> bool:
    for start in range(0, len(values), _COMPARED_AT_ONCE):
        stop = start + _COMPARED_AT_ONCE
        if not np.array_equal(stored.read(start, stop), values[start:stop]):
            return False
    return True
