"""Series in several variables, each cut off at its own degree. Terms are flat, last axis fastest.

Multiplying two terms adds their flat indices. The product belongs to the result exactly if no axis
carries into the next. So the terms are spread out, to places where a carry lands in a gap.
"""

from __future__ import annotations

import functools
import itertools
import math
import operator

from ntt._base import memory
from ntt._base.types import Shape
from ntt._domains.counts import counts_beside, divided
from ntt._domains.domain import Domain, Terms
from ntt._series import growth


def reshaped(domain: Domain, a: Terms, old: Shape, new: Shape) -> Terms:
    """Cropped or padded with zeros along each axis."""
    if not len(a):
        return domain.zeros(math.prod(new))
    shape = list(old)
    for axis in sorted(range(len(new)), key=lambda axis: new[axis] > old[axis]):  # crop first
        rows, shape[axis] = domain.cut(a, math.prod(shape[axis:])), new[axis]
        a = domain.flat(domain.resized(rows, math.prod(shape[axis:])))
    return a


def multiply(domain: Domain, a: Terms, b: Terms, shape: Shape) -> Terms:
    return _Spreading(domain, shape).multiply(a, b, len(a))


def inverse(domain: Domain, a: Terms, shape: Shape) -> Terms:
    """By Newton iteration. An error from flat index m on has its square from 2m on."""
    spreading, n = _Spreading(domain, shape), len(a)
    g = domain.terms(domain.reciprocal(domain.term(a, 0), "the constant term"))
    forecast = growth.Forecast(domain, "this series", n, n, [a])
    while (m := len(g)) < n:
        forecast.observe(m, g)
        count = min(2 * m, n)
        error = domain.join(domain.zeros(m), spreading.multiply(a, g, count)[m:])
        g = domain.join(g, domain.negate(spreading.multiply(g, error, count)[m:]))
    return g


class _Spreading:
    """The series of one shape, with N > 0 terms. With K axes, a product costs O(M(K * N)).

    Few axes are each padded to twice their length. With many, that is exponential in K. Then term i
    gets 2K places, and takes the one at its level: the sum of i // stride over the strides of the
    axes, modulo K. The level of a sum of indices is the sum of their levels, plus the number of
    carries, which is less than K.
    """

    def __init__(self, domain: Domain, shape: Shape) -> None:
        self._domain, terms = domain, math.prod(shape)
        lengths = [length for length in reversed(shape) if length > 1]
        strides = list(itertools.accumulate(lengths[:-1], operator.mul))
        padded = math.prod(2 * length - 1 for length in lengths[:-1]) * max(lengths[-1:], default=1)
        levelled = 2 * max(1, len(lengths)) * terms
        memory.require(48 * min(padded, levelled), "this series")
        self._counts = counts = counts_beside(domain, levelled)
        indices = counts.counting(0, terms)
        crossings = (counts.floor_divide(indices, stride) for stride in strides)
        if padded <= levelled:
            places, padded_stride = indices, 1
            for length, crossed in zip(lengths, crossings):
                places = counts.add(places, counts.scale(crossed, (length - 1) * padded_stride))
                padded_stride *= 2 * length - 1
            self._places, self._spacing = places, 0
        else:
            levels = divided(counts, functools.reduce(counts.add, crossings), len(lengths))[1]
            self._places = counts.add(counts.scale(indices, 2 * len(lengths)), levels)
            self._spacing = len(lengths)  # two levels may add up to this much more

    def multiply(self, a: Terms, b: Terms, count: int) -> Terms:
        """The first `count` flat terms of a * b."""
        domain, counts, places = self._domain, self._counts, self._places[:count]
        stop = counts.term(places, -1) + self._spacing + 1
        product = domain.multiply(self._spread(a[:count]), self._spread(b[:count]), 0, stop)
        terms = domain.take(product, places, counts)
        if self._spacing:
            return domain.add(terms, domain.take(product[self._spacing :], places, counts))
        return terms

    def _spread(self, a: Terms) -> Terms:
        a = self._domain.trimmed(a)
        places = self._places[: len(a)]
        return self._domain.put(a, places, self._counts, self._counts.greatest(places) + 1)
