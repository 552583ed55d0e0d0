"""Elements in NumPy arrays: terms have one axis, and rows have two."""

from __future__ import annotations

import io
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._core import allocation, exact
from ntt._core.storage.storage import Scalar, Storage
from ntt._engines import raw
from ntt._engines.interface import Engine

_KEPT_WORDS = 8192  # the arena keeps no smaller block


class ArrayStorage(Storage):
    """Each entry is a scalar, and 0 is the zero. `Storage` documents the methods."""

    def __init__(self, dtype: np.dtype[Any]) -> None:
        self.dtype = dtype

    def from_list(self, scalars: list[Scalar]) -> Array:
        return np.fromiter(scalars, self.dtype, len(scalars))

    def to_list(self, a: Array) -> list[Scalar]:
        scalars: list[Scalar] = a.tolist()
        return scalars

    def term(self, a: Array, index: int) -> Scalar:
        return a.item(index)

    def zeros(self, *shape: int) -> Array:
        return allocation.zeros(shape, self.dtype)

    def _empty(self, *shape: int) -> Array:
        return self.zeros(*shape)  # which the system maps as lazily as uninitialised memory

    def width(self, a: Array) -> int:
        return int(a.shape[-1])

    def columns(self, a: Array, start: int, stop: int | None, step: int = 1) -> Array:
        return a[..., start:stop:step]

    def resized(self, a: Array, count: int, shift: int = 0) -> Array:
        if a.shape[-1] >= count and not shift:
            return a[..., :count]
        out = self.zeros(*a.shape[:-1], count)
        out[..., shift : shift + a.shape[-1]] = a[..., : count - shift]
        return out

    def join(self, *parts: Array) -> Array:
        return np.concatenate(parts, axis=-1)

    def interleave(self, even: Array, odd: Array) -> Array:
        out = self._empty(*even.shape[:-1], even.shape[-1] + odd.shape[-1])
        out[..., ::2] = even
        out[..., 1::2] = odd
        return out

    def collect(self, parts: Iterable[Array], length: int) -> Array:
        out = self._empty(length)
        done = 0
        for part in parts:
            out[done : done + len(part)] = part
            done += len(part)
        return out

    def take(self, a: Array, places: Array) -> Array:
        return np.asarray(a.take(places.astype(np.intp)))

    def put(self, a: Array, places: Array, length: int) -> Array:
        out = self.zeros(length)
        out[places.astype(np.intp)] = a
        return out

    def cut(self, a: Array, width: int) -> Array:
        return a.reshape(-1, width)

    def flat(self, a: Array) -> Array:
        return a.reshape(-1)

    def shaped_like(self, flat: Array, a: Array) -> Array:
        return flat.reshape(a.shape)

    def _concatenated(self, members: Sequence[Array]) -> Array:
        return np.concatenate(members)

    def stack(self, members: Sequence[Array]) -> Array:
        lengths = list(map(len, members))
        width = max(lengths)
        joined = self._concatenated(members)
        if len(joined) == width * len(members):
            return joined.reshape(-1, width)
        rows = self.zeros(len(members), width)
        rows[np.arange(width) < np.array(lengths)[:, None]] = joined
        return rows

    def join_rows(self, *batches: Array) -> Array:
        width = max(map(self.width, batches))
        out = self._empty(sum(map(len, batches)), width)
        return np.concatenate([self.resized(rows, width) for rows in batches], out=out)

    def pick(self, rows: Array, indices: list[int]) -> Array:
        return rows.take(indices, axis=0)

    def transposed(self, rows: Array) -> Array:
        return np.ascontiguousarray(rows.T)

    def valuation(self, a: Array) -> int | None:
        if len(a) and a[0]:
            return 0
        present = np.flatnonzero(a[:64] if np.count_nonzero(a[:64]) else a)
        return int(present[0]) if len(present) else None

    def trimmed(self, a: Array) -> Array:
        if not a.size or (a[-1] if a.ndim == 1 else a[:, -1].any()):
            return a
        present = np.flatnonzero(a if a.ndim == 1 else (a != 0).any(axis=0))
        width = present[-1] + 1 if len(present) else 0
        return a[..., :width]


class WordStorage(ArrayStorage):
    """Unsigned 64-bit words. Long ones lie in the engine's arena, as new pages cost more."""

    def __init__(self, engine: Engine) -> None:
        super().__init__(np.dtype(np.uint64))
        self._engine = engine

    def key(self, a: Array) -> Hashable:
        return a.tobytes()

    def zeros(self, *shape: int) -> Array:
        out = self._empty(*shape)
        out.fill(0)
        return out

    def _empty(self, *shape: int) -> Array:
        return allocation.empty_words(self._engine, shape)

    def join(self, *parts: Array) -> Array:
        first = parts[0]
        if first.size < _KEPT_WORDS:
            return np.concatenate(parts, axis=-1)
        out = self._empty(*first.shape[:-1], sum(part.shape[-1] for part in parts))
        return np.concatenate(parts, axis=-1, out=out)

    def _concatenated(self, members: Sequence[Array]) -> Array:
        if len(members) <= len(members[0]):
            return np.concatenate(members)
        stream = io.BytesIO()  # which takes half the time for each of many short arrays
        stream.writelines(map(np.ndarray.tobytes, members))
        return np.frombuffer(stream.getbuffer(), self.dtype)


class LimbStorage(ArrayStorage):
    """Natural numbers of up to `bits` bits, each as the limbs of one entry of a raw array."""

    def __init__(self, engine: Engine, bits: int) -> None:
        super().__init__(raw.dtype_for(bits))
        self._engine = engine

    def from_list(self, scalars: list[int]) -> Array:
        return raw.spelled(scalars, self.dtype)

    def to_list(self, a: Array) -> list[int]:
        return super().to_list(exact.from_raw(self._engine, a))

    def term(self, a: Array, index: int) -> int:
        return int.from_bytes(a.item(index), "little")

    def key(self, a: Array) -> Hashable:
        return a.tobytes()

    def valuation(self, a: Array) -> int | None:
        limbs = np.flatnonzero(raw.limbs_of(a))
        return int(limbs[0]) * 8 // a.itemsize if len(limbs) else None

    def trimmed(self, a: Array) -> Array:
        if not a.size or any(a[..., -1].tobytes()):
            return a
        present = raw.limbs_of(a) if a.ndim == 1 else raw.limbs_of(a).any(axis=0)
        limbs = np.flatnonzero(present)
        width = limbs[-1] * 8 // a.itemsize + 1 if len(limbs) else 0
        return a[..., :width]
