"""Flat sequences as the elements of a ring, and back."""

from __future__ import annotations

from typing import Any

from ntt._api.boundary.call import Call
from ntt._api.boundary.vectors import read_vector, write
from ntt._base.arguments import show
from ntt._base.foreign import is_array
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms


def read_elements(call: Call, **operands: Any) -> list[Terms]:
    """The elements of the call's ring for each flat sequence from a user, by name."""
    vectors = [read_vector(values, name, call) for name, values in operands.items()]
    return list(map(call.ring.reduce, vectors))


def write_elements(call: Call, terms: Terms, *inputs: Any) -> Any:
    """A result as the caller gets it: an array if one of the inputs is, otherwise a list."""
    return write(call, call.ring.lift(terms), any(map(is_array, inputs)))


def require_modulus(ring: IntegerRing, reason: str) -> None:
    if ring.mod is None:
        raise TypeError(f"mod must be an integer, not None: {reason}")


def require_constant(ring: IntegerRing, terms: Terms, name: str, needed: int, advice: str) -> None:
    constant = ring.storage.term(terms, 0) if len(terms) else 0
    if constant != ring.scalar(needed):
        raise ValueError(f"{name}[0] must be {needed}, not {show(constant)}: {advice}")
