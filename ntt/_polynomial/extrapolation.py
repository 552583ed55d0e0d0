"""A polynomial's values at consecutive points, from those at 0, 1, ..., n - 1.

Each is a combination of the samples with whole coefficients, so it exists for any modulus.
"""

from __future__ import annotations

import contextlib

from ntt._domains.domain import Domain, Terms
from ntt._domains.tiles import spans
from ntt._polynomial import recurrence
from ntt._series.powers import polynomial_power
from ntt._series.terms import (
    factorials,
    first_non_unit,
    geometric,
    product_of_all,
    reciprocals,
    running_products,
)


def extrapolate(domain: Domain, samples: Terms, start: int, count: int) -> Terms:
    """The `count` values from `start` on, which may be negative."""
    if not len(samples) or not count:
        return domain.zeros(count)
    if first_non_unit(domain, len(samples)) is None:
        with contextlib.suppress(ZeroDivisionError):  # a distance shares a factor with the modulus
            return _periodic(domain, samples, start, count)
    return _by_recurrence(domain, samples, start, count)


def _periodic(domain: Domain, samples: Terms, start: int, count: int) -> Terms:
    """Where 1..n-1 have inverses, the coefficients are residues, so the modulus is a period."""
    n, mod, parts = len(samples), domain.mod, []
    assert mod
    place, stop = start, start + min(count, mod)
    while place < stop:
        first = place % mod
        size = min(stop - place, (min(n, mod) if first < n else mod) - first)
        is_known = first < n
        parts.append(
            samples[first:][:size] if is_known else _lagrange(domain, samples, first, size)
        )
        place += size
    values = domain.join(*parts)
    while len(values) < count:
        values = domain.join(values, values[: count - len(values)])
    return values


def _lagrange(domain: Domain, samples: Terms, start: int, count: int) -> Terms:
    """p(x) = x(x - 1)...(x - n + 1) * sum(w[i] / (x - i)), and that sum is a convolution.

    w[i] is samples[i] over the product of i - j for every other j, which is ±i! * (n - 1 - i)!.
    """
    n, sums, product = len(samples), domain.zeros(count), domain.terms(1)
    table, tiles = factorials(domain, n), spans(0, n, least=2 * count)
    signs = geometric(domain, -1, tiles[0][1] + 1)
    for i, j in tiles:
        divisors = domain.times(table[i:j], table[::-1][i:j])
        divisors = domain.times(divisors, signs[(n - 1 - i) % 2 :][: j - i])
        weights = domain.times(samples[i:j], reciprocals(domain, divisors))
        distances = domain.counting(start - j + 1, start - i + count)
        part = domain.multiply(weights, reciprocals(domain, distances), j - i - 1, len(distances))
        sums = domain.add(sums, part)
        product = domain.times(product, product_of_all(domain, distances[: j - i]))
    # From one x to the next, that product gains a factor and loses one.
    gained, lost = (domain.counting(first + 1, first + count) for first in (start, start - n))
    ratios = domain.times(gained, reciprocals(domain, lost))
    return domain.times(sums, running_products(domain, domain.join(product, ratios)))


def _by_recurrence(domain: Domain, samples: Terms, start: int, count: int) -> Terms:
    """The n-th differences vanish, which is a recurrence that reads the same in both directions."""
    n = len(samples)
    coefficients = domain.negate(polynomial_power(domain, domain.terms(1, -1), n)[1:])
    if start < 0:
        samples, start = (
            recurrence.consecutive_terms(domain, samples[::-1], coefficients, -start, n)[::-1],
            0,
        )
    return recurrence.consecutive_terms(domain, samples, coefficients, start, count)
