"""Powers term by term."""

from __future__ import annotations

from ntt._algorithms.series import growth
from ntt._algorithms.series.powers import binary_power
from ntt._algorithms.series.terms import geometric, reciprocals, repeated
from ntt._base import target
from ntt._core.rings.counts import are_negative, chosen, divided
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Terms
from ntt._core.storage.tiles import tile_by_tile

_BASE = "a base with a negative exponent"


def power(ring: Ring, a: Terms, e: int) -> Terms:
    """a[i]^e."""
    if e == 0:
        return repeated(ring, 1, len(a))
    growth.require_powers(ring, a, e)
    bases = reciprocals(ring, a, _BASE) if e < 0 else a
    return tile_by_tile(ring.storage, lambda tile: binary_power(tile, abs(e), ring.times), bases)


def power_each(ring: Ring, a: Terms, counts: IntegerRing, e: Terms) -> Terms:
    """a[i]^e[i]."""
    return tile_by_tile(ring.storage, lambda x, y: _from_lowest_bit(ring, x, counts, y), a, e)


def _from_lowest_bit(ring: Ring, a: Terms, counts: IntegerRing, e: Terms) -> Terms:
    one = ring.terms(1)
    negative = are_negative(counts, e)
    if counts.greatest(negative):
        inverses = reciprocals(ring, chosen(ring, negative, counts, a, one), _BASE)
        a = chosen(ring, negative, counts, inverses, a)
        e = chosen(counts, negative, counts, counts.negate(e), e)
    if target.HAS_RATIONALS:
        growth.require_powers(ring, a, counts.greatest(e))
    out = repeated(ring, 1, len(a))
    for _ in range(counts.greatest(e).bit_length()):
        e, odd = divided(counts, e, 2)
        out = ring.times(out, chosen(ring, odd, counts, a, one))
        a = ring.times(a, a)
    return out


def first_powers(ring: Ring, bases: Terms, n: int) -> Rows:
    """A row for each of one or more bases, with its powers from 0 to n - 1, for n > 0."""
    storage = ring.storage
    growth.require_geometric(ring, bases, n)
    if len(bases) == 1:
        return storage.cut(geometric(ring, storage.term(bases, 0), n), n)
    if len(bases) <= n:
        return storage.stack([geometric(ring, base, n) for base in storage.to_list(bases)])
    by_exponent = [repeated(ring, 1, len(bases))]
    while len(by_exponent) < n:
        by_exponent.append(ring.times(by_exponent[-1], bases))
    return storage.transposed(storage.stack(by_exponent))
