"""Any elements in plain lists, which need no NumPy."""

from __future__ import annotations

from typing import Any

from ntt._core.storage.storage import Scalar, Storage

List = list[Any]  # of scalars, or of rows that are lists of scalars


def is_batch(a: List) -> bool:
    return bool(a) and type(a[0]) is list


class ListStorage(Storage):
    """`Storage` documents the methods."""

    def __init__(self, zero: Scalar) -> None:
        self._zero = zero

    def from_list(self, scalars: List) -> List:
        return scalars

    def to_list(self, a: List) -> List:
        return a[:]

    def term(self, a: List, index: int) -> Scalar:
        return a[index]

    def zeros(self, count: int) -> List:
        return [self._zero] * count

    def width(self, a: List) -> int:
        return len(a[0] if is_batch(a) else a)

    def columns(self, a: List, start: int, stop: int | None, step: int = 1) -> List:
        if is_batch(a):
            return [row[start:stop:step] for row in a]
        return a[start:stop:step]

    def resized(self, a: List, count: int, shift: int = 0) -> List:
        if is_batch(a):
            return [self.resized(row, count, shift) for row in a]
        return self.zeros(shift) + a[: count - shift] + self.zeros(count - shift - len(a))

    def join(self, *parts: List) -> List:
        if is_batch(parts[0]):
            return list(map(self.join, *parts))
        joined: List = []
        for part in parts:
            joined += part
        return joined

    def interleave(self, even: List, odd: List) -> List:
        if is_batch(even):
            return list(map(self.interleave, even, odd))
        out = even + odd
        out[::2] = even
        out[1::2] = odd
        return out

    def cut(self, a: List, width: int) -> List:
        return [a[i : i + width] for i in range(0, len(a), width)]

    def flat(self, a: List) -> List:
        return self.join(*a) if is_batch(a) else a

    def shaped_like(self, flat: List, a: List) -> List:
        if not flat:
            return a
        return self.cut(flat, len(a[0])) if is_batch(a) else flat
