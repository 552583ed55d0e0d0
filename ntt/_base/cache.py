"""Tables that are kept between calls, under one cap."""

from __future__ import annotations

from collections.abc import Callable, Hashable

from ntt._base import memory
from ntt._base.types import Array

CAPACITY = 128 << 20  # bytes
_MAX_TABLES = 256

# Oldest first. Each step below is one atomic dict operation, so threads and fork need no lock; at
# worst two threads build the same table.
_tables: dict[Hashable, Array] = {}
memory.releasers.append(_tables.clear)


def table(key: Hashable, build: Callable[[], Array], length: int = 0) -> Array:
    """The table kept under `key` if it has at least `length` entries, else a new one.

    Callers must not write to it.
    """
    found = _tables.get(key)
    if found is None or len(found) < length:
        found = build()
        if _size(found) <= CAPACITY:
            _tables[key] = found
            _trim()
    return found


def kept_bytes() -> int:
    """The size of all tables."""
    return sum(map(_size, _tables.copy().values()))


def _size(array: Array) -> int:
    return array.nbytes + (array.size * array.flat[-1].__sizeof__() if array.dtype == object else 0)


def _trim() -> None:
    snapshot = _tables.copy()
    excess, count = kept_bytes() - CAPACITY, len(snapshot)
    for key, array in snapshot.items():
        if excess <= 0 and count <= _MAX_TABLES:
            break
        _tables.pop(key, None)
        excess, count = excess - _size(array), count - 1
