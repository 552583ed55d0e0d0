"""Flat sequences as the elements of a domain, and back."""

from __future__ import annotations

from typing import Any

from ntt._base.arguments import show
from ntt._base.foreign import is_array
from ntt._base.operands import SharedModulus
from ntt._boundary.reading import read_vector
from ntt._boundary.writing import write
from ntt._domains.arrays import ArrayDomain
from ntt._domains.choice import domain_for
from ntt._domains.domain import Domain, Terms


def read_elements(mod: Any, **operands: Any) -> tuple[ArrayDomain, list[Terms]]:
    """The domain of a call, and its elements for each flat sequence from a user, by name."""
    shared = SharedModulus(mod)
    vectors = [read_vector(values, name, shared) for name, values in operands.items()]
    domain = domain_for(shared.value)
    return domain, [domain.reduce(vector) for vector in vectors]


def write_elements(domain: Domain, terms: Terms, *inputs: Any) -> Any:
    """A result as the caller gets it: an array if one of the inputs is, otherwise a list."""
    return write(domain.lift(terms), domain.mod, any(map(is_array, inputs)))


def require_modulus(domain: Domain, reason: str) -> None:
    if domain.mod is None:
        raise TypeError(f"mod must be an integer, not None: {reason}")


def require_constant(domain: Domain, terms: Terms, name: str, needed: int, advice: str) -> None:
    constant = domain.term(terms, 0) if len(terms) else 0
    if constant != domain.scalar(needed):
        raise ValueError(f"{name}[0] must be {needed}, not {show(constant)}: {advice}")
