"""Convolutions over the bits of an index. Every length is one power of two."""

from __future__ import annotations

from ntt._algorithms.sets import subsets
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms
from ntt._engines.interface import Butterfly

# For each operation, the transform that turns it into a product term by term, and the way back.
_TRANSFORMS = {
    "xor": (Butterfly.HADAMARD, Butterfly.HADAMARD),
    "and": (Butterfly.SUPERSET_SUM, Butterfly.SUPERSET_DIFFERENCE),
    "or": (Butterfly.SUBSET_SUM, Butterfly.SUBSET_DIFFERENCE),
}
OPERATIONS = (*_TRANSFORMS, "subset")


def walsh_hadamard(ring: Ring, a: Terms) -> Terms:
    """The Walsh-Hadamard transform. Twice over, it gives the terms times their number."""
    return ring.butterflies(Butterfly.HADAMARD, a)


def zeta(ring: Ring, a: Terms, superset: bool, inverse: bool) -> Terms:
    """The sums over subsets or supersets, or what has those sums."""
    there, back = _TRANSFORMS["and" if superset else "or"]
    return ring.butterflies(back if inverse else there, a)


def convolve(ring: Ring, a: Terms, b: Terms, op: str) -> Terms:
    """The convolution by one of `OPERATIONS`. Outside Z and Z/m, "xor" needs 2 to be a unit."""
    if op == "subset":
        return subsets.multiply(ring, a, b)
    if op != "xor":
        return _by_transform(ring, a, b, op)
    length = len(a)
    if isinstance(ring, IntegerRing) and not ring.is_unit(length):
        return _xor_by_whole_division(ring, a, b)
    scale = ring.reciprocal(length, "the length")
    return ring.scale(_by_transform(ring, a, b, op), scale)


def _xor_by_whole_division(ring: IntegerRing, a: Terms, b: Terms) -> Terms:
    """Where the length has no inverse, a wider modulus keeps the bits that dividing by it drops."""
    length = len(a)
    wider = ring.with_modulus(ring.mod and ring.mod * length)
    scaled = _by_transform(wider, wider.convert(a, ring), wider.convert(b, ring), "xor")
    return ring.convert(wider.floor_divide(scaled, length), wider)


def _by_transform(ring: Ring, a: Terms, b: Terms, op: str) -> Terms:
    """The convolution, times the length if `op` is "xor"."""
    there, back = _TRANSFORMS[op]
    product = ring.times(ring.butterflies(there, a), ring.butterflies(there, b))
    return ring.butterflies(back, product)
