"""Convolutions over the bits of an index. Every length is one power of two."""

from __future__ import annotations

from ntt._algorithms.sets import subsets
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms
from ntt._engines.interface import Butterfly

# For each operation, the transform that turns it into a product term by term, and the way back.
_TRANSFORMS = {
    "xor": (Butterfly.HADAMARD, Butterfly.HADAMARD),
    "and": (Butterfly.SUPERSET_SUM, Butterfly.SUPERSET_DIFFERENCE),
    "or": (Butterfly.SUBSET_SUM, Butterfly.SUBSET_DIFFERENCE),
}
OPERATIONS = (*_TRANSFORMS, "subset")


def walsh_hadamard(ring: IntegerRing, a: Terms) -> Terms:
    """Twice over, this gives the terms times their number."""
    return ring.butterflies(Butterfly.HADAMARD, a)


def zeta(ring: IntegerRing, a: Terms, superset: bool, inverse: bool) -> Terms:
    """The sums over subsets or supersets, or what has those sums."""
    there, back = _TRANSFORMS["and" if superset else "or"]
    return ring.butterflies(back if inverse else there, a)


def convolve(ring: IntegerRing, a: Terms, b: Terms, op: str) -> Terms:
    if op == "subset":
        return subsets.multiply(ring, a, b)
    if op != "xor":
        return _by_transform(ring, a, b, op)
    length = len(a)
    if ring.is_unit(length):
        return ring.scale(_by_transform(ring, a, b, op), ring.reciprocal(length, "the length"))
    # The length has no inverse, so keep the bits that dividing by it drops.
    wider = ring.with_modulus(ring.mod and ring.mod * length)
    scaled = _by_transform(wider, wider.convert(a, ring), wider.convert(b, ring), op)
    return ring.convert(wider.floor_divide(scaled, length), wider)


def _by_transform(ring: IntegerRing, a: Terms, b: Terms, op: str) -> Terms:
    """The convolution, times the length if `op` is "xor"."""
    there, back = _TRANSFORMS[op]
    product = ring.times(ring.butterflies(there, a), ring.butterflies(there, b))
    return ring.butterflies(back, product)
