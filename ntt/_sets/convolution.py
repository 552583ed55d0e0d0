"""Convolutions over the bits of an index. Every length is one power of two."""

from __future__ import annotations

from ntt._backend.interface import Butterfly
from ntt._base import cutoffs
from ntt._domains.domain import Domain, Rows, Terms

# For each operation, the transform that turns it into a product term by term, and the way back.
_TRANSFORMS = {
    "xor": (Butterfly.HADAMARD, Butterfly.HADAMARD),
    "and": (Butterfly.SUPERSET_SUM, Butterfly.SUPERSET_DIFFERENCE),
    "or": (Butterfly.SUBSET_SUM, Butterfly.SUBSET_DIFFERENCE),
}
OPERATIONS = (*_TRANSFORMS, "subset")


def walsh_hadamard(domain: Domain, a: Terms) -> Terms:
    """Twice over, this gives the terms times their number."""
    return domain.butterflies(Butterfly.HADAMARD, a)


def convolve(domain: Domain, a: Terms, b: Terms, op: str) -> Terms:
    if op == "subset":
        return _subset(domain, a, b)
    if op != "xor":
        return _by_transform(domain, a, b, op)
    length = len(a)
    if domain.mod is not None and domain.is_unit(length):
        return domain.scale(
            _by_transform(domain, a, b, op), domain.reciprocal(length, "the length")
        )
    # The length has no inverse, so keep the bits that dividing by it drops.
    wider = domain.with_modulus(domain.mod and domain.mod * length)
    scaled = _by_transform(wider, wider.convert(a, domain), wider.convert(b, domain), op)
    return domain.convert(wider.floor_divide(scaled, length), wider)


def _by_transform(domain: Domain, a: Terms, b: Terms, op: str) -> Terms:
    """The convolution, times the length if `op` is "xor"."""
    there, back = _TRANSFORMS[op]
    product = domain.times(domain.butterflies(there, a), domain.butterflies(there, b))
    return domain.butterflies(back, product)


def _subset(domain: Domain, a: Terms, b: Terms) -> Terms:
    """Two sets are disjoint if their sizes add up to that of their union: so keep sizes apart."""
    sizes, plus_one = b"\0", bytes(range(1, 256)) + b"\0"
    while len(sizes) < len(a):
        sizes += sizes.translate(plus_one)
    ranked = domain.join(*_ranked_products(domain, a, b, sizes))
    return domain.gather(domain.butterflies(Butterfly.SUBSET_DIFFERENCE, ranked), sizes)


def _ranked_products(domain: Domain, a: Terms, b: Terms, sizes: bytes) -> list[Rows]:
    """Sums over the subsets of each size, multiplied as polynomials in the size, tile by tile."""
    ranks, tile = len(a).bit_length(), cutoffs.SUBSET_TILE
    x, y = (
        domain.butterflies(Butterfly.SUBSET_SUM, domain.scatter(z, sizes, ranks)) for z in (a, b)
    )
    tiles = []
    for first in range(0, len(a), tile):
        left, right = domain.columns(x, first, first + tile), domain.columns(y, first, first + tile)
        pending = domain.times(right, left[0])  # the rows from `rank` on
        finished = [pending[0]]
        for rank in range(1, ranks):
            pending = domain.add(pending[1:], domain.times(right[:-rank], left[rank]))
            finished.append(pending[0])
        tiles.append(domain.stack(finished))
    return tiles
