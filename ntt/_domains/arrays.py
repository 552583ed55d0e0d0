"""What the domains that keep their elements in NumPy arrays share: everything but arithmetic."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ntt._backend.exact import extremes
from ntt._base import cache, memory
from ntt._base.types import Array
from ntt._domains.domain import Domain
from ntt._math.moduli import INT64_LIMIT
from ntt._math.sizes import product_terms
from ntt._product import prepare


class ArrayDomain(Domain):
    """Terms are an array of `dtype`, in which 0 is the zero, and rows are one with two axes.

    These domains also take and give the exact arrays of `_backend.exact`, with any number of axes.
    """

    dtype: np.dtype[Any]

    @abstractmethod
    def reduce(self, exact: Array) -> Array:
        """The elements for an exact array, which may be that array itself.

        If there is a modulus, it also takes the arrays of `_backend.raw`.
        """

    @abstractmethod
    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        """`multiply` for elements or `factor`s, always as rows, and never past the last term.

        The result is itself a `factor`, and `lift` takes it.
        """

    def factor(self, exact: Array) -> Array:
        """What `product` needs of an exact array. That may be less work than `reduce`."""
        return self.reduce(exact)

    def evaluate(
        self, values: Array, root: int, scale: int, ratios: Array | None = None
    ) -> Array | None:
        """`_fourier.dft` at a power-of-two length in one step, or None to have it split.

        With `ratios`, out[:, k, i] is also multiplied by ratios[i]^k.
        """
        return None

    def from_ints(self, values: Sequence[int]) -> Array:
        return np.array(list(map(self.scalar, values)), self.dtype)

    def to_ints(self, a: Array) -> list[int]:
        values: list[int] = self.lift(a).tolist()
        return values

    def convert(self, a: Array, source: Domain) -> Array:
        return self.reduce(source.lift(a))

    def with_modulus(self, mod: int | None) -> ArrayDomain:
        from ntt._domains.choice import domain_for  # which imports the subclasses of this

        return domain_for(mod)

    def counting(self, start: int, stop: int) -> Array:
        if max(-start, stop) >= INT64_LIMIT:
            return np.asarray(self.add(self.counting(0, stop - start), self.terms(start)))
        return self.reduce(np.arange(start, stop, dtype=np.int64))

    def _empty(self, *shape: int) -> Array:
        return np.empty(shape, self.dtype)

    def zeros(self, *shape: int) -> Array:
        memory.require(self.dtype.itemsize * math.prod(shape), "the result")
        return np.zeros(shape, self.dtype)

    def width(self, a: Array) -> int:
        return int(a.shape[-1])

    def columns(self, a: Array, start: int, stop: int | None, step: int = 1) -> Array:
        return a[..., start:stop:step]

    def resized(self, a: Array, terms: int, shift: int = 0) -> Array:
        if a.shape[-1] >= terms and not shift:
            return a[..., :terms]
        out = self.zeros(*a.shape[:-1], terms)
        out[..., shift : shift + a.shape[-1]] = a[..., : terms - shift]
        return out

    def join(self, *parts: Array) -> Array:
        return np.concatenate(parts, axis=-1)

    def interleave(self, even: Array, odd: Array) -> Array:
        out = self._empty(*even.shape[:-1], even.shape[-1] + odd.shape[-1])
        out[..., ::2], out[..., 1::2] = even, odd
        return out

    def cut(self, a: Array, width: int) -> Array:
        return a.reshape(-1, width)

    def flat(self, a: Array) -> Array:
        return a.reshape(-1)

    def collect(self, parts: Iterable[Array], length: int) -> Array:
        out, done = self._empty(length), 0
        for part in parts:
            out[done : done + len(part)] = part
            done += len(part)
        return out

    def _chained(self, members: Sequence[Array]) -> Array:
        return np.concatenate(members)

    def stack(self, members: Sequence[Array]) -> Array:
        lengths, joined = list(map(len, members)), self._chained(members)
        width = max(lengths)
        if len(joined) == width * len(members):
            return joined.reshape(-1, width)
        rows = self.zeros(len(members), width)
        rows[np.arange(width) < np.array(lengths)[:, None]] = joined
        return rows

    def pile(self, *batches: Array) -> Array:
        width = max(map(self.width, batches))
        out = self._empty(sum(map(len, batches)), width)
        return np.concatenate([self.resized(rows, width) for rows in batches], out=out)

    def pick(self, rows: Array, indices: list[int]) -> Array:
        return rows.take(indices, axis=0)

    def transposed(self, rows: Array) -> Array:
        return np.ascontiguousarray(rows.T)

    def take(self, a: Array, places: Array, counts: Domain) -> Array:
        return np.asarray(a.take(counts.lift(places).astype(np.intp)))

    def put(self, a: Array, places: Array, counts: Domain, length: int) -> Array:
        out = self.zeros(length)
        out[counts.lift(places).astype(np.intp)] = a
        return out

    def greatest(self, a: Array) -> int:
        return extremes(self.lift(a))[1]

    def valuation(self, a: Array) -> int | None:
        if len(a) and a[0]:
            return 0
        present = np.flatnonzero(a)
        return int(present[0]) if len(present) else None

    def trimmed(self, a: Array) -> Array:
        if not a.size or (a[-1] if a.ndim == 1 else a[:, -1].any()):
            return a
        present = np.flatnonzero(a if a.ndim == 1 else (a != 0).any(axis=0))
        return a[..., : present[-1] + 1 if len(present) else 0]

    def multiply(self, a: Array, b: Array, start: int = 0, stop: int | None = None) -> Array:
        if stop is None:
            stop = product_terms(a.shape[-1], b.shape[-1])
        rows = self.product(a, b, start, stop)
        if rows.dtype != self.dtype:
            rows = self.reduce(rows)
        if rows.shape[1] < stop - start:
            rows = self.resized(rows, stop - start)
        return rows[0] if a.ndim == b.ndim == 1 else rows

    def floor_divide(self, a: Array, divisor: int) -> Array:
        return self.reduce(self.lift(a) // divisor)

    def table(self, key: Hashable, build: Callable[[], Array], length: int) -> Array:
        return cache.table((key, type(self), self.mod), build, length)

    def require_room(self, bits: int, job: str) -> None:
        prepare.require_room(bits, job)
