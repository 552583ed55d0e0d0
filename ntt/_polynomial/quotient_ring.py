"""Arithmetic modulo one polynomial, whose inverse and transforms all the reductions share."""

from __future__ import annotations

from typing import Any

from ntt._domains.domain import Domain, Rows, Terms
from ntt._series import newton
from ntt._series.powers import binary_power


class QuotientRing:
    """The polynomials modulo `divisor`, which is not constant and has an invertible leading term.

    An element is terms or rows, of at most `degree` terms. `reduce` takes up to `longest` terms, by
    default those of a product of two elements.
    """

    def __init__(self, domain: Domain, divisor: Terms, longest: int = 0) -> None:
        self.domain, self.degree = domain, len(divisor) - 1
        quotient_terms = max(self.degree, longest - self.degree)
        self._wide = domain.cyclic(2 * quotient_terms, wraps=False)
        self._inverse = self._wide.transform(newton.inverse(domain, divisor[::-1], quotient_terms))
        # A remainder is shorter than the divisor, so it is the same modulo x^length - 1.
        self._narrow = domain.cyclic(self.degree)
        self._divisor = self._narrow.transform(domain.fold(divisor, self._narrow.length))

    def element(self, a: Terms) -> Terms:
        """As exactly `degree` terms."""
        return self.domain.resized(self.reduce(a), self.degree)

    def reduce(self, a: Terms | Rows) -> Any:
        domain, degree, length = self.domain, self.degree, self._narrow.length
        count = domain.width(a) - degree
        if count <= 0:
            return a
        top = domain.columns(a, -1, degree - 1, -1)
        quotient = domain.columns(self._wide.multiply(top, self._inverse, 0, count), -1, None, -1)
        short = domain.fold(quotient, length) if count > length else quotient
        multiple = self._narrow.multiply(short, self._divisor, 0, degree)
        return domain.subtract(domain.columns(domain.fold(a, length), 0, degree), multiple)

    def multiply(self, a: Terms | Rows, b: Terms | Rows) -> Any:
        return self.reduce(self.domain.multiply(a, b))

    def power(self, a: Terms | Rows, e: int) -> Any:
        """For e >= 1."""
        return binary_power(a, e, self.multiply)
