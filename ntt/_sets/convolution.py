"""Convolutions over the bits of an index. Every length is one power of two."""

from __future__ import annotations

from ntt._backend.interface import Butterfly
from ntt._domains.domain import Domain, Terms
from ntt._sets import subsets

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


def zeta(domain: Domain, a: Terms, superset: bool, inverse: bool) -> Terms:
    """The sums over subsets or supersets, or what has those sums."""
    there, back = _TRANSFORMS["and" if superset else "or"]
    return domain.butterflies(back if inverse else there, a)


def convolve(domain: Domain, a: Terms, b: Terms, op: str) -> Terms:
    if op == "subset":
        return subsets.multiply(domain, a, b)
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
