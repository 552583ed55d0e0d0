"""Products that wrap around, by stored transforms modulo primes of a word."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._core.product import spectra
from ntt._core.product.prepare import planned
from ntt._core.product.requests import stored_request
from ntt._core.rings.arrays import ArrayRing
from ntt._core.rings.ring import Cyclic, Pairs

NO_LEADS = np.zeros(1, np.uint64)


class Spectral(Cyclic):
    """Transforms wrap around by themselves, and a stored one saves a third of a product."""

    def __init__(self, ring: ArrayRing, terms: int, rows: int, wraps: bool, pairs: int) -> None:
        super().__init__(ring, terms)
        mod = ring.characteristic
        # A coefficient of one product sums at most `length` products of two residues.
        bound = pairs * self.length * (mod - 1) ** 2
        kept = self.length if wraps else terms
        self._engine = ring.engine
        self._pairs = pairs
        request = stored_request(rows=(rows, rows), terms=kept, bound=bound, mod=mod)
        self.plan = planned(ring.engine, request)

    def transform(self, a: Array) -> spectra.Spectrum:
        return spectra.transform(self._engine, self.plan, a)

    def dot(self, pairs: Pairs, start: int, stop: int) -> Any:
        most = self._pairs  # the primes hold the sum of so many products
        if len(pairs) > most:
            groups = (pairs[i : i + most] for i in range(0, len(pairs), most))
            sums = (self.dot(group, start, stop) for group in groups)
            return functools.reduce(self.ring.add, sums)
        residues = spectra.dot(self._engine, self.plan, pairs, start, stop)
        rows = spectra.recombine(self._engine, self.plan, residues)
        x, y = pairs[0]
        return rows[0] if x.ndim == y.ndim == 1 else rows

    def rows(self, x: spectra.Spectrum, start: int, stop: int) -> spectra.Spectrum:
        return x._replace(parts=[part[start:stop] for part in x.parts])

    def folded(self, x: spectra.Spectrum, a: Array, shorter: Cyclic) -> Any:
        if not (isinstance(shorter, Spectral) and self._are_nested(shorter)):
            return super().folded(x, a, shorter)
        first_halves = [part[:, : part.shape[1] // 2] for part in x.parts]
        return spectra.Spectrum(shorter.plan, first_halves, x.ndim)

    def _are_nested(self, shorter: Spectral) -> bool:
        has_same_primes = self.plan.primes == shorter.plan.primes
        return has_same_primes and spectra.has_plain_leaves(self._engine, self.plan)

    def doubled(self, sums: Sequence[Pairs], leads: Array, longer: Cyclic) -> Any:
        if isinstance(longer, Spectral) and longer.is_resizable():
            return spectra.dot_spectra(self._engine, self.plan, sums, leads, longer.plan)
        return super().doubled(sums, leads, longer)

    def upper_halves(self, sums: Sequence[Pairs], shorter: Cyclic) -> Any:
        if isinstance(shorter, Spectral) and self.is_resizable():
            return spectra.dot_spectra(self._engine, self.plan, sums, NO_LEADS, shorter.plan)
        return super().upper_halves(sums, shorter)

    def is_resizable(self) -> bool:
        """Whether `spectra.dot_spectra` serves this length, and so all shorter ones.

        Residues modulo other primes than the modulus have to be joined after each product. And a
        row has to be the task of one thread.
        """
        plan = self.plan
        is_own = plan.primes == (plan.request.mod,) and plan.layout.block == plan.layout.length
        return is_own and spectra.has_plain_leaves(self._engine, plan)
