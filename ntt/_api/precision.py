"""How many terms of a result are determined by a series that is known only to some precision.

Each rule refuses `n` terms if that is more. It takes an operand as the user gave it, which tells
its precision, and the terms that were read from it. Only other libraries have such series.
"""

from __future__ import annotations

import math
from typing import Any

from ntt._base import target
from ntt._base.foreign import known_terms, require_precision
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms


def require_for_product(
    ring: Ring, n: int, factor: Any, name: str, other: Any, other_terms: Terms
) -> None:
    """An unknown term of a factor or divisor shows as much later as the other operand starts."""
    if target.HAS_NUMPY:
        require_precision(n, factor, name, lambda known: known + _zeros(ring, other, other_terms))


def require_for_power(ring: Ring, n: int, a: Any, terms: Terms, e: int) -> None:
    """An unknown term of `a` shows in a^e as much later as the other factors start."""
    if target.HAS_NUMPY and e:
        others = min(abs(e) - 1, n)
        require_precision(n, a, "a", lambda known: known + others * _zeros(ring, a, terms))


def require_for_composition(ring: Ring, n: int, f: Any, outer: Terms, g: Any, inner: Terms) -> None:
    """An unknown term k of f first shows in g^k. One of g shows in the lowest power that f has."""
    if target.HAS_NUMPY:
        require_precision(n, f, "f", lambda known: known and known * _zeros(ring, g, inner))
        require_precision(n, g, "g", lambda known: known and known + _delay(ring, outer, g, inner))


def require_for_root(ring: Ring, n: int, a: Any, terms: Terms) -> None:
    """A change of a square at x^k changes its root r at x^k / 2r."""
    if target.HAS_NUMPY:
        require_precision(n, a, "a", lambda known: _of_root(ring, terms, known))


def _zeros(ring: Ring, series: Any, terms: Terms) -> float:
    """How many terms at the start of an operand are known to be 0."""
    first = ring.storage.valuation(terms)
    return known_terms(series) if first is None else first


def _delay(ring: Ring, outer: Terms, g: Any, inner: Terms) -> float:
    """How many places later a change of g shows in f(g): the zeros of g^(k-1), for f's least k."""
    lowest = ring.storage.valuation(outer[1:])
    return math.inf if lowest is None else lowest * _zeros(ring, g, inner)


def _of_root(ring: Ring, terms: Terms, known: float) -> float:
    """The precision of the least square root."""
    zeros = ring.storage.valuation(terms)
    if zeros is not None and ring.is_unit(2 * ring.storage.term(terms, zeros)):
        return known - zeros // 2
    # Where 2r has no inverse modulo a composite, any later term may change the least root.
    return (known + 1) // 2 if ring.is_field else 0
