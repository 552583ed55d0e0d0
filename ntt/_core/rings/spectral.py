"""Products that wrap around, by stored transforms modulo primes of a word."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

from ntt._base.types import Array
from ntt._core.product import spectra
from ntt._core.product.prepare import planned
from ntt._core.product.requests import stored_request
from ntt._core.rings.arrays import ArrayRing
from ntt._core.rings.ring import Cyclic

_PAIRS = 2  # the primes hold the sum of this many products. Longer sums go in groups.


class Spectral(Cyclic):
    """Transforms wrap around by themselves, and a stored one saves a third of a product."""

    def __init__(self, ring: ArrayRing, terms: int, rows: int, wraps: bool) -> None:
        super().__init__(ring, terms)
        mod = ring.characteristic
        # A coefficient of one product sums at most `length` products of two residues.
        bound = _PAIRS * self.length * (mod - 1) ** 2
        kept = self.length if wraps else terms
        self._engine = ring.engine
        request = stored_request(rows=(rows, rows), terms=kept, bound=bound, mod=mod)
        self._plan = planned(ring.engine, request)

    def transform(self, a: Array) -> spectra.Spectrum:
        return spectra.transform(self._engine, self._plan, a)

    def dot(self, pairs: Sequence[tuple[Any, Any]], start: int, stop: int) -> Any:
        if len(pairs) > _PAIRS:
            groups = (pairs[i : i + _PAIRS] for i in range(0, len(pairs), _PAIRS))
            sums = (self.dot(group, start, stop) for group in groups)
            return functools.reduce(self.ring.add, sums)
        residues = spectra.dot(self._engine, self._plan, pairs, start, stop)
        rows = spectra.recombine(self._engine, self._plan, residues)
        x, y = pairs[0]
        return rows[0] if x.ndim == y.ndim == 1 else rows
