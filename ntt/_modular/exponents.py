"""Powers term by term."""

from __future__ import annotations

from ntt._domains.counts import are_negative, chosen, divided
from ntt._domains.domain import Domain, Rows, Terms
from ntt._domains.tiles import tile_by_tile
from ntt._series.powers import binary_power
from ntt._series.terms import geometric, reciprocals, repeated

_BASE = "a base with a negative exponent"


def power(domain: Domain, a: Terms, e: int) -> Terms:
    """a[i]^e."""
    if e == 0:
        return repeated(domain, 1, len(a))
    bases = reciprocals(domain, a, _BASE) if e < 0 else a
    return tile_by_tile(domain, lambda tile: binary_power(tile, abs(e), domain.times), bases)


def power_each(domain: Domain, a: Terms, counts: Domain, e: Terms) -> Terms:
    """a[i]^e[i]."""
    return tile_by_tile(domain, lambda x, y: _from_lowest_bit(domain, x, counts, y), a, e)


def _from_lowest_bit(domain: Domain, a: Terms, counts: Domain, e: Terms) -> Terms:
    one, negative = domain.terms(1), are_negative(counts, e)
    if counts.greatest(negative):
        inverses = reciprocals(domain, chosen(domain, negative, counts, a, one), _BASE)
        a = chosen(domain, negative, counts, inverses, a)
        e = chosen(counts, negative, counts, counts.negate(e), e)
    out = repeated(domain, 1, len(a))
    for _ in range(counts.greatest(e).bit_length()):
        e, odd = divided(counts, e, 2)
        out, a = domain.times(out, chosen(domain, odd, counts, a, one)), domain.times(a, a)
    return out


def first_powers(domain: Domain, bases: Terms, n: int) -> Rows:
    """A row for each of one or more bases, with its powers from 0 to n - 1, for n > 0."""
    if len(bases) == 1:
        return domain.cut(geometric(domain, domain.term(bases, 0), n), n)
    if len(bases) <= n:
        return domain.stack([geometric(domain, base, n) for base in domain.to_ints(bases)])
    by_exponent = [repeated(domain, 1, len(bases))]
    while len(by_exponent) < n:
        by_exponent.append(domain.times(by_exponent[-1], bases))
    return domain.transposed(domain.stack(by_exponent))
