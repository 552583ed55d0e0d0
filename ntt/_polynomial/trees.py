"""Product trees. Each level is one batch, with a row for each node."""

from __future__ import annotations

import collections
from typing import Any, NamedTuple

from ntt._domains.cyclic import Cyclic
from ntt._domains.domain import Domain, Rows, Terms
from ntt._series import growth, newton
from ntt._series.terms import derivative, product_of_all, reciprocals


def _even(domain: Domain, rows: Rows, filler: int) -> Rows:
    """An even number of rows: with the constant `filler` as one more, if need be."""
    return domain.pile(rows, domain.cut(domain.terms(filler), 1)) if len(rows) % 2 else rows


def product(domain: Domain, factors: list[Rows]) -> Terms:
    """The product of all the rows of some batches, shortest first.

    A level has the degrees of one bit length, so padding at most doubles a row. Its factors pair up
    into those of the next level, which an odd one out joins as it is.
    """
    by_level = collections.defaultdict(list)
    for rows in factors:
        by_level[(domain.width(rows) - 1).bit_length()].append(rows)
    batches = {level: domain.pile(*members) for level, members in by_level.items()}
    growth.require_product(domain, list(batches.values()))
    constants = product_of_all(domain, domain.flat(batches.pop(0, domain.terms(1))))
    if not batches:
        return domain.trimmed(constants)
    level = min(batches)
    rows = batches.pop(level)
    while batches or len(rows) > 1:
        rows, level = _paired(domain, rows), level + 1
        if level in batches:
            rows = domain.pile(rows, batches.pop(level))
    return domain.trimmed(domain.times(rows[0], constants))


def _paired(domain: Domain, rows: Rows) -> Rows:
    if len(rows) < 2:
        return rows
    even = len(rows) - len(rows) % 2
    products = domain.trimmed(domain.multiply(rows[:even:2], rows[1:even:2]))
    if not domain.width(products):  # zero divisors made them all zero
        products = domain.resized(products, 1)
    return domain.pile(rows[even:], products) if even < len(rows) else products


class _Level(NamedTuple):
    cyclic: Cyclic
    left: Any  # the transforms of every second node
    right: Any
    nodes: int  # not counting a filler


class PointTree:
    """The products of 1 - x_i * z over ever larger runs of one or more points x_i."""

    def __init__(self, domain: Domain, points: Terms, keep_levels: bool = True) -> None:
        self.domain, self.count = domain, len(points)
        self._levels: list[_Level] = []
        one = domain.terms(1)
        ones = domain.add(domain.zeros(len(points)), one)
        rows = domain.cut(domain.interleave(ones, domain.negate(points)), 2)
        growth.require_product(domain, [rows])
        while (nodes := len(rows)) > 1:
            rows, degree = _even(domain, rows, 1), 2 * (domain.width(rows) - 1)
            cyclic = domain.cyclic(degree, rows=len(rows) // 2)
            left, right = cyclic.transform(rows[::2]), cyclic.transform(rows[1::2])
            if keep_levels:
                self._levels.append(_Level(cyclic, left, right, nodes))
            # The top term wraps onto the constant term, which is known to be 1.
            wrapped = cyclic.multiply(left, right, 0, degree)
            tops = domain.subtract(domain.flat(domain.columns(wrapped, 0, 1)), one)
            middle = domain.columns(wrapped, 1, None)
            rows = domain.join(domain.cut(ones[: len(tops)], 1), middle, domain.cut(tops, 1))
        self._size, self._root = domain.width(rows) - 1, rows[0][: len(points) + 1]

    def vanishing(self) -> Terms:
        """The product of x - x_i."""
        return self._root[::-1]

    def evaluate(self, f: Terms) -> Terms:
        """The values of f, by the transposed algorithm, which divides only once.

        With R the reverse of the m terms of f, f(x_i) is term m - 1 of R / (1 - x_i * z). A node
        with s points keeps the s terms up to m - 1 of R over its product. Times a child's
        sibling, those give the terms that the child keeps.
        """
        domain = self.domain
        quotient = newton.divide(domain, f[::-1], self._root, len(f))
        rows = domain.cut(domain.resized(quotient[::-1], self._size)[::-1], self._size)
        for cyclic, left, right, nodes in reversed(self._levels):
            parents, half = cyclic.transform(rows), cyclic.length // 2
            children = (cyclic.multiply(parents, other, half, 2 * half) for other in (right, left))
            rows = domain.cut(domain.flat(domain.join(*children)), half)[:nodes]
        return domain.flat(rows)

    def interpolate(self, values: Terms) -> Terms:
        """Lagrange's formula: the numerator of sum(w_i / (1 - x_i * z)).

        Modulo a prime, this is a ZeroDivisionError exactly if two points are the same.
        """
        domain = self.domain
        slopes = self.evaluate(derivative(domain, self.vanishing()))
        rows = domain.cut(domain.times(values, reciprocals(domain, slopes)), 1)
        for cyclic, left, right, _ in self._levels:
            rows = _even(domain, rows, 0)
            rows = cyclic.dot([(rows[::2], right), (rows[1::2], left)], 0, cyclic.length)
        return domain.trimmed(rows[0][: self.count][::-1])
