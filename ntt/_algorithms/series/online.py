"""A product whose term i is known as soon as the terms of its factors up to i are."""

from __future__ import annotations

import operator
from typing import Any

from ntt._base import cutoffs
from ntt._core.rings.ring import Cyclic, Ring
from ntt._core.storage.storage import Scalar, Terms


class OnlineProduct:
    """Terms come in blocks. Within one they are scalars, and only a whole block meets the ring.

    After t terms, let s be the largest power of two in t. The last s terms of each factor, times
    the first 2s of the other, are then added to the next s results. That counts each product of
    terms once, unless its later factor is in the block of its result: `push` sums those itself.
    Every time with the same s reuses the transforms of those first 2s terms.
    """

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._size = cutoffs.ONLINE_BLOCK
        self._recent: list[Scalar] = []  # this block, newest first: a[i], b[i], a[i-1], b[i-1], ...
        self._first: list[Scalar] = []  # the first block: b[0], a[0], b[1], a[1], ...
        self._owed = [0] * self._size  # what earlier blocks add to each result of this one
        # For each bit s of the count of terms before this block, highest first: a run of s terms
        # of b and a in turn, and what is owed to the s results after it.
        self._runs: list[tuple[Terms, Terms]] = []
        self._openings: dict[int, tuple[Cyclic, Any, Any]] = {}

    def push(self, a: Scalar, b: Scalar) -> Scalar:
        """The next term of the product, not in normal form, for the next of both factors."""
        if len(self._recent) == 2 * self._size:
            self._close_block()
        recent = self._recent
        recent[:0] = a, b
        if not self._runs:
            self._first += b, a
            return sum(map(operator.mul, recent[::2], self._first[::2]))
        return sum(map(operator.mul, recent, self._first), self._owed[len(recent) // 2 - 1])

    def _close_block(self) -> None:
        """Find what the next block is owed. State changes last, so a failed call can be retried."""
        ring = self.ring
        runs = self._runs[:]
        pairs = ring.from_scalars(self._recent[::-1])
        while runs and len(runs[-1][0]) == len(pairs):
            pairs = ring.storage.join(runs.pop()[0], pairs)
        size = len(pairs) // 2
        a, b = pairs[1::2], pairs[::2]
        if runs:
            cyclic, first_a, first_b = self._opening(size)
            added = cyclic.dot([(a, first_b), (b, first_a)], size, 2 * size)
            owed = ring.add(added, runs[-1][1][size : 2 * size])
        else:
            owed = ring.multiply(a, b, size, 2 * size)
        self._owed = ring.storage.to_list(owed[: self._size])
        self._runs = [*runs, (pairs, owed)]
        self._recent = []

    def _opening(self, size: int) -> tuple[Cyclic, Any, Any]:
        """The transforms of the first 2 * size terms of a and of b."""
        if size not in self._openings:
            cyclic = self.ring.cyclic(2 * size)
            pairs = self._runs[0][0][: 4 * size]
            a, b = cyclic.transform(pairs[1::2]), cyclic.transform(pairs[::2])
            self._openings[size] = cyclic, a, b
        return self._openings[size]
