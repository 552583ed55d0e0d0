"""Rings in plain lists: any ring by its scalars alone, and Z/m for interpreters without NumPy."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from ntt._base.math import long_division, moduli
from ntt._base.math.sizes import power_of_two_at_least, product_terms
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Cyclic, Pairs, Ring
from ntt._core.storage.lists import List, ListStorage, is_batch
from ntt._core.storage.storage import Scalar
from ntt._engines.lists import loops, products

# One table of each kind is kept, with its modulus.
_latest_tables: dict[Hashable, tuple[int | None, list[int]]] = {}


def _paired(*operands: List) -> list[list[List]]:
    """For each row of a result, that of each operand. One row, or plain terms, serve them all."""
    batches = [each if is_batch(each) else [each] for each in operands]
    count = max(map(len, batches))
    return [[rows[i % len(rows)] for rows in batches] for i in range(count)]


class ListRing(Ring):
    """A subclass gives its properties, `scalar`, `is_unit` and `reciprocal`, and that is all.

    `Ring` documents the methods.
    """

    @functools.cached_property
    def storage(self) -> ListStorage:  # type: ignore[override]
        return ListStorage(self.scalar(0))

    def with_modulus(self, mod: int | None) -> ListIntegers:
        return list_ring_for(mod)

    def add(self, a: List, b: List) -> List:
        return self._termwise(operator.add, a, b)

    def subtract(self, a: List, b: List) -> List:
        return self._termwise(operator.sub, a, b)

    def times(self, a: List, b: List) -> List:
        return self._termwise(operator.mul, a, b)

    def _termwise(self, combine: Callable[[Scalar, Scalar], Scalar], a: List, b: List) -> List:
        if is_batch(a):
            others = b if is_batch(b) else [b] * len(a)
            return [self._termwise(combine, x, y) for x, y in zip(a, others)]
        if len(b) == 1:
            b = b * len(a)
        out: List = self.from_scalars([combine(a[i], b[i]) for i in range(len(a))])
        return out

    def multiply(self, a: List, b: List, start: int = 0, stop: int | None = None) -> List:
        if is_batch(a) or is_batch(b):
            return [self.multiply(x, y, start, stop) for x, y in _paired(a, b)]
        if stop is None:
            stop = product_terms(len(a), len(b))
        first = a[:stop]
        second = first if a is b else b[:stop]
        full = self.full_product(first, second) if first and second else []
        window: List = self.storage.resized(full[start:], stop - start)
        return window

    def full_product(self, a: List, b: List) -> List:
        """The product of terms that are not empty. This one takes quadratic time."""
        out: List = self.from_scalars(products.schoolbook(a, b, None))
        return out


class ListIntegers(IntegerRing, ListRing):
    """Z or Z/m. `Ring` and `IntegerRing` document the methods."""

    scalar_product = staticmethod(products.multiply)

    def with_modulus(self, mod: int | None) -> ListIntegers:
        return list_ring_for(mod)

    def int_divmod(self, x: int, y: int) -> tuple[int, int]:
        return long_division.divide(x, y, products.multiply)

    def gcd_and_inverse(self, x: int, m: int) -> tuple[int, int]:
        return moduli.gcd_and_inverse(x, m)

    def from_scalars(self, values: Iterable[int]) -> list[int]:
        return products.reduced(list(values), self.mod)

    def full_product(self, a: list[int], b: list[int]) -> list[int]:
        return products.product(a, b, self.mod)

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True, pairs: int = 2) -> Cyclic:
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


@functools.lru_cache(maxsize=64)  # so that many polynomials share one
def list_ring_for(mod: int | None) -> ListIntegers:
    return ListIntegers(mod)


class _Spectra(list[Any]):
    """The transform of some terms, or one for each row."""


class _Transforming(Cyclic):
    """By transforms in plain loops, modulo the ring's own prime."""

    def transform(self, a: List) -> _Spectra:
        if type(a) is _Spectra:
            return a
        if is_batch(a):
            return _Spectra([self._spectrum(row) for row in a])
        return _Spectra(self._spectrum(a))

    def _spectrum(self, terms: list[int]) -> list[int]:
        return loops.spectrum(terms, self.length, self.ring.characteristic)

    def rows(self, x: _Spectra, start: int, stop: int) -> _Spectra:
        return _Spectra(x[start:stop])

    def dot(self, pairs: Pairs, start: int, stop: int) -> List:
        prime = self.ring.characteristic
        spectra = [self.transform(factor) for pair in pairs for factor in pair]
        rows = [
            loops.coefficients(list(zip(each[::2], each[1::2])), start, stop, prime)
            for each in _paired(*spectra)
        ]
        return rows if any(map(is_batch, spectra)) else rows[0]
