"""Arithmetic modulo one polynomial, whose inverse and transforms all the reductions share."""

from __future__ import annotations

from typing import Any

from ntt._algorithms.series import newton
from ntt._algorithms.series.powers import binary_power
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Terms


class QuotientRing:
    """The polynomials modulo `divisor`, which is not constant and has an invertible leading term.

    An element is terms or rows, of at most `degree` terms. `reduce` takes up to `longest` terms, by
    default those of a product of two elements.
    """

    def __init__(self, ring: Ring, divisor: Terms, longest: int = 0) -> None:
        self.ring = ring
        self.degree = len(divisor) - 1
        quotient_terms = max(self.degree, longest - self.degree)
        self._wide = ring.cyclic(2 * quotient_terms, wraps=False)
        self._inverse = self._wide.transform(newton.inverse(ring, divisor[::-1], quotient_terms))
        # A remainder is shorter than the divisor, so it is the same modulo x^length - 1.
        self._narrow = ring.cyclic(self.degree)
        self._divisor = self._narrow.transform(ring.fold(divisor, self._narrow.length))

    def element(self, a: Terms) -> Terms:
        """The remainder of `a`, as exactly `degree` terms."""
        return self.ring.storage.resized(self.reduce(a), self.degree)

    def reduce(self, a: Terms | Rows) -> Any:
        ring = self.ring
        degree = self.degree
        length = self._narrow.length
        storage = ring.storage
        count = storage.width(a) - degree
        if count <= 0:
            return a
        top = storage.columns(a, -1, degree - 1, -1)
        backwards = self._wide.multiply(top, self._inverse, 0, count)
        quotient = storage.columns(backwards, -1, None, -1)
        short = ring.fold(quotient, length) if count > length else quotient
        multiple = self._narrow.multiply(short, self._divisor, 0, degree)
        return ring.subtract(storage.columns(ring.fold(a, length), 0, degree), multiple)

    def multiply(self, a: Terms | Rows, b: Terms | Rows) -> Any:
        return self.reduce(self.ring.multiply(a, b))

    def power(self, a: Terms | Rows, e: int) -> Any:
        """a^e, for e >= 1."""
        return binary_power(a, e, self.multiply)
