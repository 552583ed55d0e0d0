"""A polynomial's values at consecutive points, from those at 0, 1, ..., n - 1.

Each is a combination of the samples with whole coefficients, so it exists for any modulus.
"""

from __future__ import annotations

import contextlib

from ntt._algorithms.polynomial import recurrence
from ntt._algorithms.series.powers import polynomial_power
from ntt._algorithms.series.terms import (
    factorials,
    first_non_unit,
    geometric,
    product_of_all,
    reciprocals,
    running_products,
)
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms
from ntt._core.storage.tiles import spans


def extrapolate(ring: Ring, samples: Terms, start: int, count: int) -> Terms:
    """The `count` values from `start` on, which may be negative."""
    if not len(samples) or not count:
        return ring.storage.zeros(count)
    if ring.characteristic and first_non_unit(ring, len(samples)) is None:
        with contextlib.suppress(ZeroDivisionError):  # a distance shares a factor with the period
            return _periodic(ring, samples, start, count)
    return _by_recurrence(ring, samples, start, count)


def _periodic(ring: Ring, samples: Terms, start: int, count: int) -> Terms:
    """The values where 1..n-1 have inverses. They repeat, with the characteristic as a period."""
    n = len(samples)
    period = ring.characteristic
    place = start
    stop = start + min(count, period)
    parts = []
    while place < stop:
        first = place % period
        if first < n:
            size = min(stop - place, n - first, period - first)
            parts.append(samples[first : first + size])
        else:
            size = min(stop - place, period - first)
            parts.append(lagrange(ring, samples, first, size))
        place += size
    values = ring.storage.join(*parts)
    while len(values) < count:
        values = ring.storage.join(values, values[: count - len(values)])
    return values


def lagrange(ring: Ring, samples: Terms, start: int, count: int) -> Terms:
    """p(x) = x(x - 1)...(x - n + 1) * sum(w[i] / (x - i)), and that sum is a convolution.

    w[i] is samples[i] over the product of i - j for every other j, which is ±i! * (n - 1 - i)!.
    """
    n = len(samples)
    sums = ring.storage.zeros(count)
    product = ring.terms(1)
    table = factorials(ring, n)
    tiles = spans(0, n, least=2 * count)
    signs = geometric(ring, -1, tiles[0][1] + 1)
    for i, j in tiles:
        divisors = ring.times(table[i:j], table[::-1][i:j])
        divisors = ring.times(divisors, signs[(n - 1 - i) % 2 :][: j - i])
        weights = ring.times(samples[i:j], reciprocals(ring, divisors))
        distances = ring.counting(start - j + 1, start - i + count)
        part = ring.multiply(weights, reciprocals(ring, distances), j - i - 1, len(distances))
        sums = ring.add(sums, part)
        product = ring.times(product, product_of_all(ring, distances[: j - i]))
    # From one x to the next, that product gains a factor and loses one.
    gained = ring.counting(start + 1, start + count)
    lost = ring.counting(start - n + 1, start - n + count)
    ratios = ring.times(gained, reciprocals(ring, lost))
    return ring.times(sums, running_products(ring, ring.storage.join(product, ratios)))


def _by_recurrence(ring: Ring, samples: Terms, start: int, count: int) -> Terms:
    """The n-th differences vanish, which is a recurrence that reads the same in both directions."""
    n = len(samples)
    coefficients = ring.negate(polynomial_power(ring, ring.terms(1, -1), n)[1:])
    if start < 0:
        samples = recurrence.consecutive_terms(ring, samples[::-1], coefficients, -start, n)[::-1]
        start = 0
    return recurrence.consecutive_terms(ring, samples, coefficients, start, count)
