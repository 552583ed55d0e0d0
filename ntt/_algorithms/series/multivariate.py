"""Series in several variables, each cut off at its own degree. Terms are flat, last axis fastest.

Multiplying two terms adds their flat indices. The product belongs to the result exactly if no axis
carries into the next. So the terms are spread out, to places where a carry lands in a gap.
"""

from __future__ import annotations

import functools
import itertools
import math
import operator

from ntt._algorithms.series import growth
from ntt._base.types import Shape
from ntt._core.rings.counts import counts_beside, divided
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms


def reshaped(ring: Ring, a: Terms, old: Shape, new: Shape) -> Terms:
    """`a` in a new shape: cropped or padded with zeros along each axis."""
    storage = ring.storage
    if not len(a):
        return storage.zeros(math.prod(new))
    shape = list(old)
    for axis in sorted(range(len(new)), key=lambda axis: new[axis] > old[axis]):  # crop first
        rows = storage.cut(a, math.prod(shape[axis:]))
        shape[axis] = new[axis]
        a = storage.flat(storage.resized(rows, math.prod(shape[axis:])))
    return a


def multiply(ring: Ring, a: Terms, b: Terms, shape: Shape) -> Terms:
    return _Spreading(ring, shape).multiply(a, b, len(a))


def inverse(ring: Ring, a: Terms, shape: Shape) -> Terms:
    """1 / a by Newton iteration. An error from flat index m on has its square from 2m on."""
    spreading = _Spreading(ring, shape)
    n = len(a)
    storage = ring.storage
    g = ring.terms(ring.reciprocal(storage.term(a, 0), "the constant term"))
    forecast = growth.Forecast(ring, n, [a])
    while (m := len(g)) < n:
        forecast.observe(m, g)
        count = min(2 * m, n)
        error = storage.join(storage.zeros(m), spreading.multiply(a, g, count)[m:])
        g = storage.join(g, ring.negate(spreading.multiply(g, error, count)[m:]))
    return g


class _Spreading:
    """The series of one shape, with N > 0 terms. With K axes, a product costs O(M(K * N)).

    Few axes are each padded to twice their length. With many, that is exponential in K. Then term i
    gets 2K places, and takes the one at its level: the sum of i // stride over the strides of the
    axes, modulo K. The level of a sum of indices is the sum of their levels, plus the number of
    carries, which is less than K.
    """

    def __init__(self, ring: Ring, shape: Shape) -> None:
        self._ring = ring
        terms = math.prod(shape)
        lengths = [length for length in reversed(shape) if length > 1]
        strides = list(itertools.accumulate(lengths[:-1], operator.mul))
        padded = math.prod(2 * length - 1 for length in lengths[:-1]) * max(lengths[-1:], default=1)
        levelled = 2 * max(1, len(lengths)) * terms
        self._counts = counts = counts_beside(ring, levelled)
        # Both factors are spread out, and so is their product.
        growth.require_table(counts, 3 * min(padded, levelled), "this series")
        indices = counts.counting(0, terms)
        crossings = (counts.floor_divide(indices, stride) for stride in strides)
        if padded <= levelled:
            places = indices
            padded_stride = 1
            for length, crossed in zip(lengths, crossings):
                places = counts.add(places, counts.scale(crossed, (length - 1) * padded_stride))
                padded_stride *= 2 * length - 1
            self._places = places
            self._spacing = 0
        else:
            levels = divided(counts, functools.reduce(counts.add, crossings), len(lengths))[1]
            self._places = counts.add(counts.scale(indices, 2 * len(lengths)), levels)
            self._spacing = len(lengths)  # two levels may add up to this much more

    def multiply(self, a: Terms, b: Terms, count: int) -> Terms:
        """The first `count` flat terms of a * b."""
        ring = self._ring
        counts = self._counts
        places = self._places[:count]
        stop = counts.storage.term(places, -1) + self._spacing + 1
        product = ring.multiply(self._spread(a[:count]), self._spread(b[:count]), 0, stop)
        indices = counts.lift(places)
        terms = ring.storage.take(product, indices)
        if self._spacing:
            return ring.add(terms, ring.storage.take(product[self._spacing :], indices))
        return terms

    def _spread(self, a: Terms) -> Terms:
        storage = self._ring.storage
        a = storage.trimmed(a)
        places = self._places[: len(a)]
        length = self._counts.greatest(places) + 1
        return storage.put(a, self._counts.lift(places), length)
