"""Flat arrays in .npy files, which tasks read and write in pieces."""

from __future__ import annotations

import errno
import itertools
import os
from typing import IO, Any, NamedTuple

import numpy as np
from dask.array import core
from numpy.lib import format as npy

from ntt._base.types import Array, Lazy

# A client of NFS writes back whole pages of its cache, so two machines must never write to one.
# This is a multiple of the size of a page, on any system.
_PAGE_MULTIPLE = 1 << 20

Stamp = tuple[int, int]


class StoredArray(NamedTuple):
    """Where the terms lie. Every worker has to find the file at that path."""

    path: str
    dtype: np.dtype[Any]
    offset: int
    length: int
    stamp: Stamp | None = None  # when an operand was last changed

    def read(self, start: int, stop: int) -> Array:
        count = min(stop, self.length) - start
        values = np.fromfile(self.path, self.dtype, count, offset=self._place(start))
        if len(values) != count or self.stamp not in (None, stamp_of(self.path)):
            raise ValueError(f"{self.path}: it was changed while it was in use")
        return values

    def write(self, start: int, values: Array) -> None:
        with open(self.path, "r+b") as file:  # which makes no file, if the job was given up
            file.seek(self._place(start))
            file.write(np.ascontiguousarray(values, self.dtype).data)
            file.flush()
            os.fsync(file.fileno())  # a network's disk may tell only now that it is full

    def lazy(self, chunk_terms: int) -> Lazy:
        """Under a new name, as a write through a mapping may leave the stamp as it was."""
        meta = np.empty(0, self.dtype)
        return core.from_array(_Pieces(self), chunk_terms, name=False, meta=meta, inline_array=True)

    def saving(self, values: Lazy) -> Any:
        """What writes the values here, once it is computed."""
        pieces = values.rechunk((self._whole_pages(values.chunks[0]),), method="tasks")
        return core.store(pieces, _Pieces(self), lock=False, compute=False)

    def _whole_pages(self, sizes: tuple[int, ...]) -> tuple[int, ...]:
        """Those sizes of chunks, with each cut between two moved back to the start of a page."""
        cuts = {0, self.length}
        for cut in itertools.accumulate(sizes[:-1]):
            terms_on_its_page = self._place(cut) % _PAGE_MULTIPLE // self.dtype.itemsize
            cuts.add(max(0, cut - terms_on_its_page))
        return tuple(np.diff(sorted(cuts)).tolist())

    def _place(self, term: int) -> int:
        return self.offset + term * self.dtype.itemsize


class _Pieces:
    """A stored array as Dask reads and writes one: by slices."""

    ndim = 1

    def __init__(self, stored: StoredArray) -> None:
        self._stored, self.shape, self.dtype = stored, (stored.length,), stored.dtype

    def __getitem__(self, index: tuple[slice]) -> Array:
        start, stop, step = index[0].indices(self._stored.length)
        assert step == 1
        return self._stored.read(start, max(start, stop))

    def __setitem__(self, index: tuple[slice], values: Array) -> None:
        self._stored.write(index[0].start, values)


def opened(path: str) -> StoredArray:
    """The array of a .npy file, from its header alone."""
    if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        raise ValueError(f"{path}: it has to be a .npy file, which the workers read in pieces")
    with open(path, "rb") as file:
        shape, dtype = _header(file, path)
        offset, size = file.tell(), os.fstat(file.fileno()).st_size
    if dtype.kind not in "iub":
        raise ValueError(f"{path}: it holds {dtype}, not integers of at most 64 bits")
    if len(shape) != 1:
        raise ValueError(f"{path}: it has the shape {shape}: save a flat array")
    if shape[0] <= 0:
        raise ValueError(f"{path}: it holds no numbers")
    end = offset + shape[0] * dtype.itemsize
    if size < end:
        raise ValueError(f"{path}: it is cut short, at {size} of {end} bytes")
    if size > end:
        raise ValueError(f"{path}: more data follows the array: save one array to a file")
    return StoredArray(os.path.abspath(path), dtype, offset, shape[0], stamp_of(path))


def stamp_of(path: str) -> Stamp:
    """Another file may have been given the same `mtime`, but its `ctime` cannot be chosen.

    They are in microseconds, as not every network's disk tells nanoseconds.
    """
    status = os.stat(path)
    return status.st_mtime_ns // 1000, status.st_ctime_ns // 1000


def _header(file: IO[bytes], path: str) -> tuple[tuple[int, ...], np.dtype[Any]]:
    if file.read(len(npy.MAGIC_PREFIX)) != npy.MAGIC_PREFIX:
        raise ValueError(f"{path}: it is not a .npy file: save the numbers with numpy.save")
    file.seek(0)
    try:
        is_first_version = npy.read_magic(file) == (1, 0)
        read = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read(file)
    except Exception:  # a damaged header fails in many ways
        raise ValueError(f"{path}: it is damaged or cut short: save the numbers again") from None
    return shape, dtype


def created(path: str, dtype: np.dtype[Any], length: int) -> StoredArray:
    """Give an empty file its header, and where the system can, all its room at once."""
    header = {"descr": npy.dtype_to_descr(dtype), "fortran_order": False, "shape": (length,)}
    with open(path, "r+b") as file:
        npy.write_array_header_1_0(file, header)
        offset = file.tell()
        size = offset + length * dtype.itemsize
        file.truncate(size)
        try:
            if hasattr(os, "posix_fallocate"):
                os.posix_fallocate(file.fileno(), 0, size)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.EOPNOTSUPP):
                raise
    return StoredArray(path, dtype, offset, length)
