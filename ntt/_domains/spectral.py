"""Products that wrap around, by stored transforms modulo primes of a word."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

from ntt._base.types import Array
from ntt._domains.cyclic import Cyclic
from ntt._domains.domain import Domain
from ntt._product import spectra
from ntt._product.prepare import planned
from ntt._product.requests import stored_request


class Spectral(Cyclic):
    """Transforms wrap around by themselves, and a stored one saves a third of a product."""

    _PAIRS = 2  # the primes hold the sum of this many products. Longer sums go in groups.

    def __init__(self, domain: Domain, terms: int, rows: int, wraps: bool) -> None:
        super().__init__(domain, terms)
        assert domain.mod
        # A coefficient of one product sums at most `length` products of two residues.
        bound = self._PAIRS * self.length * (domain.mod - 1) ** 2
        kept = self.length if wraps else terms
        self._plan = planned(stored_request((rows, rows), kept, bound, domain.mod))

    def transform(self, a: Array) -> spectra.Spectrum:
        return spectra.transform(self._plan, a)

    def dot(self, pairs: Sequence[tuple[Any, Any]], start: int, stop: int) -> Any:
        if len(pairs) > self._PAIRS:
            groups = (pairs[i : i + self._PAIRS] for i in range(0, len(pairs), self._PAIRS))
            sums = (self.dot(group, start, stop) for group in groups)
            return functools.reduce(self.domain.add, sums)
        rows = spectra.recombine(self._plan, spectra.dot(self._plan, pairs, start, stop))
        x, y = pairs[0]
        return rows[0] if x.ndim == y.ndim == 1 else rows
