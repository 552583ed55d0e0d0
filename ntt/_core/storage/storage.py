"""What every storage offers, and what follows from that in the same way for all of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

# One element of a ring: a Python number with + - * and **, which is false only if it is zero.
Scalar = Any
# The coefficients of a polynomial or series, lowest first, and a batch of one or more equally long
# ones. Outside its storage, either has `len` and slices, a batch has `rows[i]`, and that is all.
# Nothing changes them, so a result may share its memory with an argument.
Terms = Any
Rows = Any


class Storage(ABC):
    """A way to keep elements. It moves them, and of their values it knows only which are zero.

    An argument named `a` may be terms or rows, unless its type says which.
    """

    # ---- In and out ----

    @abstractmethod
    def from_list(self, scalars: list[Scalar]) -> Terms:
        """The terms for scalars in their normal form. They may keep the list."""

    @abstractmethod
    def to_list(self, a: Terms) -> list[Scalar]:
        """The scalars, in a new list."""

    def term(self, a: Terms, index: int) -> Scalar:
        return self.to_list(a[index : index + 1 or None])[0]

    def key(self, a: Terms) -> Hashable:
        """A value that is equal for equal terms, and only for those."""
        return tuple(self.to_list(a))

    # ---- Slices and joins ----

    @abstractmethod
    def zeros(self, count: int) -> Terms: ...

    @abstractmethod
    def width(self, a: Terms | Rows) -> int:
        """The number of terms, in each row if there are rows."""

    @abstractmethod
    def columns(self, a: Terms | Rows, start: int, stop: int | None, step: int = 1) -> Any:
        """That slice of the terms, in each row if there are rows."""

    @abstractmethod
    def resized(self, a: Terms | Rows, count: int, shift: int = 0) -> Any:
        """The first `count` terms of x^shift * a, padded with zeros. `shift` is at most `count`."""

    @abstractmethod
    def join(self, *parts: Terms | Rows) -> Any:
        """The terms of one part after those of the last, row by row, always in new memory."""

    @abstractmethod
    def interleave(self, even: Terms | Rows, odd: Terms | Rows) -> Any:
        """The terms in turn, row by row. `even` has as many as `odd`, or one more."""

    def collect(self, parts: Iterable[Terms], length: int) -> Terms:
        """`join`, for parts that are made one at a time, and have that many terms together."""
        return self.join(self.zeros(0), *parts)

    def take(self, a: Terms, places: Any) -> Terms:
        """a[i] for each i in `places`, which `Ring.lift` gave."""
        return self.from_list([self.term(a, i) for i in places])

    def put(self, a: Terms, places: Any, length: int) -> Terms:
        """Undo `take`, for distinct places: `length` terms, of which all the others are zero."""
        scalars = self.to_list(self.zeros(length))
        for i, scalar in zip(places, self.to_list(a)):
            scalars[i] = scalar
        return self.from_list(scalars)

    # ---- Batches ----

    @abstractmethod
    def cut(self, a: Terms, width: int) -> Rows:
        """Rows of that many terms, which divides the length."""

    @abstractmethod
    def flat(self, a: Terms | Rows) -> Terms:
        """Undo `cut`. Terms stay as they are."""

    @abstractmethod
    def shaped_like(self, flat: Terms, a: Terms | Rows) -> Any:
        """Undo `flat`, for as many terms as `a` has in all."""

    def stack(self, members: Sequence[Terms]) -> Rows:
        """One row for each, padded to the longest, which has a term."""
        width = max(map(len, members))
        padded = [self.resized(each, width) for each in members]
        return self.cut(self.join(*padded), width)

    def join_rows(self, *batches: Rows) -> Rows:
        """The rows of one batch after those of the last, padded to the widest."""
        width = max(map(self.width, batches))
        padded = [self.flat(self.resized(rows, width)) for rows in batches]
        return self.cut(self.join(*padded), width)

    def pick(self, rows: Rows, indices: list[int]) -> Rows:
        return self.stack([rows[i] for i in indices])

    def transposed(self, rows: Rows) -> Rows:
        """Row j holds term j of every row. There is at least one term."""
        columns = (self.columns(rows, j, j + 1) for j in range(self.width(rows)))
        return self.stack(list(map(self.flat, columns)))

    # ---- Zeros at either end ----

    def valuation(self, a: Terms) -> int | None:
        """The index of the first term that is not zero, if there is one."""
        return next((i for i in range(len(a)) if self.term(a, i)), None)

    def trimmed(self, a: Terms | Rows) -> Any:
        """Without the highest terms that are zero, in every row if there are rows."""
        width = self.width(a)
        while width and not any(self.to_list(self.flat(self.columns(a, width - 1, width)))):
            width -= 1
        return self.columns(a, 0, width)
