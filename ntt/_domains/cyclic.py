"""Products that wrap around, whose factors may be prepared once and used again."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ntt._math.sizes import power_of_two_at_least

if TYPE_CHECKING:
    from ntt._domains.domain import Domain


class Cyclic:
    """Polynomials modulo x^length - 1, for the least power of two that holds `terms`.

    A factor is terms or rows, with at most `length` terms, or what `transform` made of them. One
    made by `Domain.cyclic` with `wraps=False` has the promise that no factor or product has more
    than `terms` terms. This class works in any domain, and saves nothing.
    """

    def __init__(self, domain: Domain, terms: int) -> None:
        self.domain, self.length = domain, power_of_two_at_least(terms)

    def transform(self, a: Any) -> Any:
        """A stand-in for `a` that may be cheaper to multiply by more than once."""
        return a

    def multiply(self, x: Any, y: Any, start: int, stop: int) -> Any:
        """Terms start..stop of x * y: rows if either factor is."""
        return self.dot([(x, y)], start, stop)

    def dot(self, pairs: Sequence[tuple[Any, Any]], start: int, stop: int) -> Any:
        """Terms start..stop of the sum of the products of pairs, which all give one shape."""
        products = (self._product(x, y, start, stop) for x, y in pairs)
        return functools.reduce(self.domain.add, products)

    def _product(self, x: Any, y: Any, start: int, stop: int) -> Any:
        domain = self.domain
        total = domain.width(x) + domain.width(y) - 1
        if total <= self.length + start:  # nothing wraps into the window
            return domain.multiply(x, y, start, stop)
        return domain.columns(domain.fold(domain.multiply(x, y), self.length), start, stop)
