"""How many terms of a result are determined by a series that is known only to some precision.

A rule takes an operand as the user gave it, which tells its precision, and the terms that were
read from it. Those that start with `require` refuse `n` terms if that is more.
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
    if target.HAS_SERIES:
        require_precision(n, factor, name, lambda known: known + zeros(ring, other, other_terms))


def require_for_power(ring: Ring, n: int, a: Any, terms: Terms, e: int) -> None:
    """An unknown term of `a` shows in a^e as much later as the other factors start."""
    if target.HAS_SERIES and e:
        others = min(abs(e) - 1, n)
        require_precision(n, a, "a", lambda known: known + others * zeros(ring, a, terms))


def require_for_composition(ring: Ring, n: int, f: Any, outer: Terms, g: Any, inner: Terms) -> None:
    if target.HAS_SERIES:
        require_precision(n, f, "f", lambda known: of_outer(ring, known, g, inner))
        require_precision(n, g, "g", lambda known: of_inner(ring, known, outer, g, inner))


def require_for_root(ring: Ring, n: int, a: Any, terms: Terms) -> None:
    if target.HAS_SERIES:
        require_precision(n, a, "a", lambda known: of_root(ring, terms, known))


def zeros(ring: Ring, series: Any, terms: Terms) -> float:
    """How many terms at the start of an operand are known to be 0."""
    first = ring.storage.valuation(terms)
    return known_terms(series) if first is None else first


def of_outer(ring: Ring, known: float, g: Any, inner: Terms) -> float:
    """An unknown term k of f first shows in f(g) where g^k starts."""
    return known and known * zeros(ring, g, inner)


def of_inner(ring: Ring, known: float, outer: Terms, g: Any, inner: Terms) -> float:
    """An unknown term of g shows in f(g) as much later as g^(k-1) starts, for f's least k > 0."""
    lowest = ring.storage.valuation(outer[1:])
    if lowest is None:
        return known and math.inf
    return known + (lowest and lowest * zeros(ring, g, inner))


def of_root(ring: Ring, terms: Terms, known: float) -> float:
    """A change of a square at x^k changes its least root r at x^k / 2r."""
    first = ring.storage.valuation(terms)
    if first is not None and ring.is_unit(2 * ring.storage.term(terms, first)):
        return known - first // 2
    # Where 2r has no inverse modulo a composite, any later term may change the least root.
    return (known + 1) // 2 if ring.is_field else 0
