"""Flat sequences as the elements of a ring, and back."""

from __future__ import annotations

from typing import Any

from ntt._api.boundary.call import Call
from ntt._api.boundary.vectors import read_vector, write
from ntt._base import target
from ntt._base.arguments import show
from ntt._base.foreign import is_array
from ntt._base.math import number_theory
from ntt._base.named_rings import is_named
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms


def read_elements(call: Call, **operands: Any) -> list[Terms]:
    """The elements of the call's ring for each flat sequence from a user, by name."""
    vectors = [read_vector(values, name, call) for name, values in operands.items()]
    return list(map(call.ring.reduce, vectors))


def write_elements(call: Call, terms: Terms, *inputs: Any) -> Any:
    """A result as the caller gets it: an array if one of the inputs is, otherwise a list."""
    return write(call, call.ring.lift(terms), any(map(is_array, inputs)))


def require_modulus(ring: Ring, reason: str) -> None:
    if ring.mod is None:
        raise TypeError(f"mod must be an integer or ntt.QQ, not None: {reason}")


def require_field(ring: Ring, purpose: str) -> None:
    if not ring.is_field:
        mod = ring.mod and show(ring.mod)
        raise ValueError(f"mod must be a prime or ntt.QQ for {purpose}, but {mod} is not prime")


def require_finite_field(ring: Ring, purpose: str) -> None:
    if target.HAS_FIELDS and is_named(ring.mod):
        if ring.order is None:
            raise ValueError(f"mod must be a prime or a GF for {purpose}, not {ring.mod}")
    else:
        number_theory.prime(ring.mod, "mod", purpose)


def require_constant(ring: Ring, terms: Terms, name: str, needed: int, advice: str) -> None:
    constant = ring.storage.term(terms, 0) if len(terms) else ring.scalar(0)
    if constant != ring.scalar(needed):
        shown = show(ring.number(constant))
        raise ValueError(f"{name}[0] must be {needed}, not {shown}: {advice}")
