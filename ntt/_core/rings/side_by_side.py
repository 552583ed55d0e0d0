"""Products of many short rows modulo a prime of a word, with one row in each lane of a vector."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ntt._base.types import Array
from ntt._core.product import spectra
from ntt._core.rings.arrays import ArrayRing
from ntt._core.rings.ring import Cyclic, Pairs
from ntt._core.rings.spectral import NO_LEADS, Spectral


class SideBySide(Cyclic):
    """The terms of a group of rows go in turn into one long row.

    The transform of that stops at vectors, which then hold one value of each row. They multiply
    lane by lane, with no leaves to pay for. Factors are transforms of whole groups.
    """

    def __init__(self, ring: ArrayRing, terms: int, rows: int, lanes: int) -> None:
        super().__init__(ring, terms)
        self._engine = ring.engine
        self._lanes = lanes
        self.groups = Spectral(ring, self.length * lanes, rows // lanes, wraps=True, pairs=1)

    def transform(self, a: Array) -> spectra.Spectrum:
        groups = len(a) // self._lanes
        in_turn = a.reshape(groups, self._lanes, -1).swapaxes(1, 2)
        return self.groups.transform(in_turn.reshape(groups, -1))

    def rows(self, x: spectra.Spectrum, start: int, stop: int) -> spectra.Spectrum:
        return self.groups.rows(x, start // self._lanes, stop // self._lanes)

    def dot(self, pairs: Pairs, start: int, stop: int) -> Array:
        lanes = self._lanes
        one = self.groups.transform(self.ring.terms(1))
        total = self._dots([pairs], NO_LEADS, self)
        in_turn = self.groups.multiply(total, one, start * lanes, stop * lanes)
        rows: Array = in_turn.reshape(len(in_turn), -1, lanes).swapaxes(1, 2)
        return rows.reshape(-1, stop - start)

    def doubled(self, sums: Sequence[Pairs], leads: Array, longer: Cyclic) -> Any:
        if isinstance(longer, SideBySide):
            return self._dots(sums, leads, longer)
        return super().doubled(sums, leads, longer)

    def upper_halves(self, sums: Sequence[Pairs], shorter: Cyclic) -> Any:
        if isinstance(shorter, SideBySide):
            return self._dots(sums, NO_LEADS, shorter)
        return super().upper_halves(sums, shorter)

    def _dots(self, sums: Sequence[Pairs], leads: Array, other: SideBySide) -> spectra.Spectrum:
        plan = self.groups.plan
        return spectra.dot_spectra(self._engine, plan, sums, leads, other.groups.plan, by_lane=True)
