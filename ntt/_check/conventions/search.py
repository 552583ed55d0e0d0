"""Finding the conventions under which one array is the transform of another.

Every root of the right order is a power t of the default one, and using it only rearranges the
default transform's values: entry k becomes entry t * k, in the exponents' terms. So one transform
serves all roots. The factor cancels from the ratio of two entries, so a few pairs of entries vote
for each t at once, and only the winner is tried in full. Wrong entries spoil some votes, not all.
"""

from __future__ import annotations

import collections
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ntt._algorithms.fourier import dft
from ntt._base.math.cooley_tukey import bit_reversal
from ntt._base.math.number_theory import root_of_unity
from ntt._base.math.sizes import is_power_of_two
from ntt._base.types import Array
from ntt._check.conventions.convention import Convention
from ntt._core.rings.arrays import ArrayRing

_PROBES = 24  # entries that vote. With half of all entries wrong, six pairs are still right.
_ROUNDS = 8  # how many roots are tried in full, if the votes are tied


class Match(NamedTuple):
    convention: Convention
    values: Array  # that it gives, as rows of elements
    agrees: Array  # where the result has those


def matches(field: ArrayRing, x: Array, result: Array) -> Iterator[Match]:
    """The best conventions of each form, for rows of elements. Whole transforms come first."""
    prime, n = field.mod, x.shape[1]
    assert prime is not None
    present = np.flatnonzero(result != field.storage.zeros(1))
    if not present.size:
        return
    probes = np.random.default_rng(0).choice(present, min(_PROBES, present.size), replace=False)
    for block in _block_sizes(n):
        length, found = n // block, False
        orders = [False, True] if length > 2 and is_power_of_two(length) else [False]
        forms = itertools.product([(False, False), (True, False), (True, True)], orders)
        for (negacyclic, inverse), reverses_input in forms:
            form = Convention(prime, length, 0, block, negacyclic, inverse, reverses_input)
            if (prime - 1) % form.order:
                continue
            form = form._replace(root=root_of_unity(form.order, prime))
            table = _table(field, x, form)
            for reverses_output in orders:
                ballot = _Ballot(
                    field, form._replace(reverses_output=reverses_output), table, result
                )
                for match in ballot.winners(probes.tolist()):
                    found = found or bool(match.agrees.all())
                    yield match
        if found:
            return


def _block_sizes(n: int) -> list[int]:
    """What may be left of each block if layers are left out: any divisor, with 1 first."""
    small = [d for d in range(1, math.isqrt(n) + 1) if n % d == 0]
    return sorted({*small, *(n // d for d in small[1:])})


def _table(field: ArrayRing, x: Array, form: Convention) -> Array:
    """The transform with the default root, by rows, exponents below its order, and columns."""
    box = x.reshape(len(x), form.length, form.block)
    if form.reverses_input:
        box = box.take(bit_reversal(form.length), axis=1)
    values = (dft.inverse if form.inverse else dft.forward)(field, box, form.root, form.negacyclic)
    if not form.negacyclic:
        return values
    if not form.inverse:  # value k is at the exponent 2k + 1, and the even ones are never used
        return np.repeat(values, 2, axis=1)
    negated = field.scale(values.ravel(), form.prime - 1).reshape(values.shape)
    return np.concatenate([values, negated], axis=1)


class _Ballot:
    """The vote on the root and the factor, when all the rest of a convention is given."""

    def __init__(self, field: ArrayRing, form: Convention, table: Array, result: Array) -> None:
        self._field, self._form, self._table, self._result = field, form, table, result
        indices = bit_reversal(form.length) if form.reverses_output else np.arange(form.length)
        self._exponents = 2 * indices + 1 if form.negacyclic and not form.inverse else indices
        powers = np.arange(form.order + 1)
        self._powers = powers[1:][np.gcd(powers[1:], form.order) == 1]

    def winners(self, probes: list[int]) -> Iterator[Match]:
        """If a root with every vote fails at some entry, that entry votes too."""
        pairs = list(zip(probes, probes[1:] + probes[:1]))
        votes, voters = sum(self._votes(*pair).astype(int) for pair in pairs), len(pairs)
        assert isinstance(votes, np.ndarray)
        for attempt in range(_ROUNDS):
            best = int(votes.argmax())
            if votes[best] < (voters if attempt else 1):
                return
            match = self._match(int(self._powers[best]), probes)
            yield match
            votes[best] = -_ROUNDS
            if not match.agrees.all():
                votes += self._votes(probes[0], int(match.agrees.argmin()))
                voters += 1

    def _votes(self, first: int, second: int) -> Array:
        """For each power, whether it gives two entries the ratio that they have in the result."""
        field, (one, other) = self._field, (self._entry(first), self._entry(second))
        seen_one, seen_other = field.storage.to_list(self._result.ravel()[[first, second]])
        same = field.scale(one, seen_other) == field.scale(other, seen_one)
        return np.asarray(same & (one != field.storage.zeros(1)))

    def _entry(self, place: int) -> Array:
        """What each power puts at a flat index."""
        form = self._form
        row, k, column = np.unravel_index(place, (len(self._table), form.length, form.block))
        return np.asarray(self._table[row, self._powers * self._exponents[k] % form.order, column])

    def _match(self, power: int, probes: list[int]) -> Match:
        field, form, prime = self._field, self._form, self._form.prime
        values = self._table.take(power * self._exponents % form.order, axis=1).ravel()
        seen, given = (field.storage.to_list(x[probes]) for x in (self._result.ravel(), values))
        ratios = [a * pow(b, -1, prime) % prime for a, b in zip(seen, given) if b]
        ((factor, _),) = collections.Counter(ratios).most_common(1)
        values = field.scale(values, factor).reshape(self._result.shape)
        convention = form._replace(root=pow(form.root, power, prime), factor=factor)
        return Match(convention.simplest(), values, values == self._result)
