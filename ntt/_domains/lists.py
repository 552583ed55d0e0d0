"""Any modulus or none, in plain lists: for interpreters without NumPy."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from ntt._base import memory
from ntt._domains.cyclic import Cyclic
from ntt._domains.domain import Domain
from ntt._lists import loops, products
from ntt._math.sizes import power_of_two_at_least, product_terms

_List = list[Any]  # of ints, or of rows that are lists of ints

# One table of each kind is kept, with its modulus.
_latest_tables: dict[Hashable, tuple[int | None, list[int]]] = {}


def _is_batch(a: _List) -> bool:
    return bool(a) and type(a[0]) is list


def _paired(*operands: _List) -> list[list[list[int]]]:
    """For each row of a result, that of each operand. One row, or plain terms, serve them all."""
    batches = [each if _is_batch(each) else [each] for each in operands]
    return [[rows[i % len(rows)] for rows in batches] for i in range(max(map(len, batches)))]


class ListDomain(Domain):
    """`Domain` documents the methods."""

    multiply_ints = staticmethod(products.multiply)

    def from_ints(self, values: Sequence[int]) -> list[int]:
        return products.reduced(list(values), self.mod)

    def to_ints(self, a: list[int]) -> list[int]:
        return a[:]

    def term(self, a: list[int], index: int) -> int:
        return a[index]

    def with_modulus(self, mod: int | None) -> ListDomain:
        return ListDomain(mod)

    def zeros(self, terms: int) -> list[int]:
        memory.require(8 * terms, "the result")
        return [0] * terms

    def width(self, a: _List) -> int:
        return len(a[0] if _is_batch(a) else a)

    def columns(self, a: _List, start: int, stop: int | None, step: int = 1) -> _List:
        return [row[start:stop:step] for row in a] if _is_batch(a) else a[start:stop:step]

    def resized(self, a: _List, terms: int, shift: int = 0) -> _List:
        if _is_batch(a):
            return [self.resized(row, terms, shift) for row in a]
        return [0] * shift + a[: terms - shift] + self.zeros(terms - shift - len(a))

    def join(self, *parts: _List) -> _List:
        if _is_batch(parts[0]):
            return list(map(self.join, *parts))
        joined: list[int] = []
        for part in parts:
            joined += part
        return joined

    def interleave(self, even: _List, odd: _List) -> _List:
        if _is_batch(even):
            return list(map(self.interleave, even, odd))
        out = even + odd
        out[::2], out[1::2] = even, odd
        return out

    def cut(self, a: list[int], width: int) -> list[list[int]]:
        return [a[i : i + width] for i in range(0, len(a), width)]

    def flat(self, a: _List) -> list[int]:
        return self.join(*a) if _is_batch(a) else a

    def add(self, a: _List, b: _List) -> _List:
        return self._termwise(operator.add, a, b)

    def subtract(self, a: _List, b: _List) -> _List:
        return self._termwise(operator.sub, a, b)

    def times(self, a: _List, b: _List) -> _List:
        return self._termwise(operator.mul, a, b)

    def _termwise(self, combine: Callable[[int, int], int], a: _List, b: _List) -> _List:
        if _is_batch(a):
            others = b if _is_batch(b) else [b] * len(a)
            return [self._termwise(combine, x, y) for x, y in zip(a, others)]
        b = b * len(a) if len(b) == 1 else b
        return products.reduced([combine(a[i], b[i]) for i in range(len(a))], self.mod)

    def multiply(self, a: _List, b: _List, start: int = 0, stop: int | None = None) -> _List:
        if _is_batch(a) or _is_batch(b):
            return [self.multiply(x, y, start, stop) for x, y in _paired(a, b)]
        if stop is None:
            stop = product_terms(len(a), len(b))
        first = a[:stop]
        second = first if a is b else b[:stop]
        full = products.product(first, second, self.mod) if first and second else []
        return self.resized(full[start:], stop - start)

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True) -> Cyclic:
        length = power_of_two_at_least(terms)
        if products.USE_LOOPS and self.mod and loops.is_own_prime(self.mod, length):
            return _Transforming(self, terms)
        return Cyclic(self, terms)

    def table(self, key: Hashable, build: Callable[[], list[int]], length: int) -> list[int]:
        mod, terms = _latest_tables.get(key, (0, []))
        if mod != self.mod or len(terms) < length:
            terms = build()
            _latest_tables[key] = self.mod, terms
        return terms


class _Spectra(list[Any]):
    """The transform of some terms, or one for each row."""


class _Transforming(Cyclic):
    def transform(self, a: _List) -> _Spectra:
        if type(a) is _Spectra:
            return a
        if _is_batch(a):
            return _Spectra([self._spectrum(row) for row in a])
        return _Spectra(self._spectrum(a))

    def _spectrum(self, terms: list[int]) -> list[int]:
        return loops.spectrum(terms, self.length, self.domain.mod or 0)

    def dot(self, pairs: Sequence[tuple[Any, Any]], start: int, stop: int) -> _List:
        spectra = [self.transform(factor) for pair in pairs for factor in pair]
        rows = [
            loops.coefficients(list(zip(each[::2], each[1::2])), start, stop, self.domain.mod or 0)
            for each in _paired(*spectra)
        ]
        return rows if any(map(_is_batch, spectra)) else rows[0]
