"""Roots and irreducible factors modulo a prime p. Polynomials here are monic.

The irreducible polynomials whose degree divides d are the factors of x^(p^d) - x. That separates
factors by degree, and random elements then separate those of one degree (Cantor and Zassenhaus).
"""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Callable, Iterator

from ntt._domains.domain import Domain, Rows, Terms
from ntt._polynomial.gcd import gcd
from ntt._polynomial.quotient_ring import QuotientRing
from ntt._polynomial.substitution import ModularSubstitution
from ntt._series import newton
from ntt._series.powers import binary_power
from ntt._series.terms import derivative

# Separating the factors by degree takes time n^2.5, for the n of a part without repeated factors.
# The rings of lattice and code-based cryptography end at x^65536 + 1.
MOST_SQUARE_FREE_DEGREE = 1 << 16
# Up to this degree, it takes only seconds to find those parts, and so to refuse one.
MOST_DEGREE = 1 << 18


def roots(domain: Domain, f: Terms) -> list[int]:
    """The distinct roots, ascending."""
    if len(f) == 1:
        return []
    ring = QuotientRing(domain, f)
    x = ring.element(domain.terms(0, 1))
    lines = _common(domain, f, domain.subtract(_frobenius(ring), x))
    return sorted(domain.scalar(-domain.term(g, 0)) for g in _of_one_degree(domain, lines, 1))


def factors(domain: Domain, f: Terms) -> list[tuple[Terms, int]]:
    """The irreducible factors and their multiplicities, by degree and then by coefficients."""
    _require_degree(f, MOST_DEGREE, "the polynomial")
    parts = list(_by_multiplicity(domain, f))
    for square_free, _ in parts:
        _require_degree(square_free, MOST_SQUARE_FREE_DEGREE, "a part without repeated factors")
    found = [
        (factor, multiplicity)
        for square_free, multiplicity in parts
        for product, degree in _by_degree(domain, square_free)
        for factor in _of_one_degree(domain, product, degree)
    ]
    return sorted(found, key=lambda pair: (len(pair[0]), domain.to_ints(pair[0])))


def _require_degree(f: Terms, limit: int, name: str) -> None:
    if len(f) - 1 > limit:
        raise ValueError(
            f"{name} has degree {len(f) - 1}, but the limit for factoring is {limit}: "
            "roots() finds the linear factors at any degree"
        )


def _common(domain: Domain, f: Terms, g: Terms) -> Terms:
    return gcd(domain, f, domain.trimmed(g))


def _quotient(domain: Domain, f: Terms, factor: Terms) -> Terms:
    """As `division.divide` finds it, but there is no remainder to find."""
    if len(factor) == 1 or not len(f):
        return f
    return newton.divide(domain, f[::-1], factor[::-1], len(f) - len(factor) + 1)[::-1]


def _frobenius(ring: QuotientRing) -> Terms:
    """x^p. Substituting it raises any element to the p-th power."""
    return ring.power(ring.element(ring.domain.terms(0, 1)), ring.domain.mod or 0)


def _to_the_prime(ring: QuotientRing) -> Callable[[Terms], Terms]:
    """Raises an element to the p-th power: by squaring, if that takes fewer products."""
    prime = ring.domain.mod or 0
    if 2 * prime.bit_length() < math.isqrt(ring.degree):
        return functools.partial(ring.power, e=prime)
    return ModularSubstitution(ring, _frobenius(ring))


def _by_multiplicity(domain: Domain, f: Terms) -> Iterator[tuple[Terms, int]]:
    """The product of the factors of each multiplicity that occurs.

    Yun's algorithm tells a multiplicity only modulo p. What it leaves is a polynomial in x^p, and
    so the p-th power of one with the same coefficients.
    """
    prime = domain.mod
    assert prime
    if len(f) == 1:
        return
    parts, rest = _yun(domain, f), f
    if sum((len(part) - 1) * count for part, count in parts) < len(f) - 1:
        for part, count in parts:
            rest = _quotient(domain, rest, binary_power(part, count, domain.multiply))
        for higher, times in _by_multiplicity(domain, rest[::prime]):
            for i, (part, count) in enumerate(parts):
                both = _common(domain, part, higher)
                parts[i], higher = (
                    (_quotient(domain, part, both), count),
                    _quotient(domain, higher, both),
                )
                yield both, count + prime * times
            yield higher, prime * times
    yield from parts


def _yun(domain: Domain, f: Terms) -> list[tuple[Terms, int]]:
    """f' / f is the sum of m * g' / g over the factors g^m. Lower every m by 1 until it is gone."""
    slope = domain.trimmed(derivative(domain, f))
    repeated = _common(domain, f, slope)
    below, above = _quotient(domain, f, repeated), _quotient(domain, slope, repeated)
    parts, count = [], 0
    while len(below) > 1:
        count += 1
        lowered = domain.subtract(domain.resized(above, len(below) - 1), derivative(domain, below))
        part = _common(domain, below, lowered)
        below, above = (
            _quotient(domain, below, part),
            _quotient(domain, domain.trimmed(lowered), part),
        )
        if len(part) > 1:
            parts.append((part, count))
    return parts


def _by_degree(domain: Domain, f: Terms) -> Iterator[tuple[Terms, int]]:
    """The product of the factors of each degree, for an f without a repeated one.

    Those whose degree divides j - i divide x^(p^j) - x^(p^i). So about sqrt(n) small i and as many
    large j cover every degree (Kaltofen and Shoup, 1998).
    """
    if len(f) > 2:
        ring, stride = QuotientRing(domain, f), math.isqrt(len(f) // 2)
        step = _to_the_prime(ring)
        small = [ring.element(domain.terms(0, 1))]
        for _ in range(stride):
            small.append(step(small[-1]))
        large, done = small.pop(), 0  # no factor of up to that degree is left
        leap = ModularSubstitution(ring, large)
        while len(f) - 1 > 2 * done + 1:
            differences = [domain.subtract(large, each) for each in reversed(small)]
            found = _common(domain, f, functools.reduce(ring.multiply, differences))
            f = _quotient(domain, f, found)
            for degree, difference in enumerate(differences, done + 1):
                if len(found) > 1:
                    product = _common(domain, found, difference)
                    found = _quotient(domain, found, product)
                    yield product, degree
            large, done = leap(large), done + stride
    yield f, len(f) - 1


def _of_one_degree(domain: Domain, f: Terms, degree: int) -> Iterator[Terms]:
    """The factors of a product of none or more distinct irreducible ones, all of that degree.

    The parts of a split inherit its unused splitters, as reducing one costs less than making one.
    """
    generator = random.Random(0)  # which decides only how long it takes
    pending: list[tuple[Terms, Rows]] = [(f, [])] if len(f) > 1 else []
    while pending:
        f, splitters = pending.pop()
        if len(f) - 1 == degree:
            yield f
            continue
        if not len(splitters):
            splitters = _splitters(QuotientRing(domain, f), degree, generator)
        elif domain.width(splitters) >= len(f):
            splitters = QuotientRing(domain, f, domain.width(splitters)).reduce(splitters)
        part = _common(domain, f, splitters[0])
        halves = [part, _quotient(domain, f, part)] if 1 < len(part) < len(f) else [f]
        pending += [(half, splitters[1:]) for half in halves]


def _splitters(ring: QuotientRing, degree: int, generator: random.Random) -> Rows:
    """Elements that are each divisible by about half of the factors, enough to part most pairs.

    A trace is a constant modulo each factor. Half of the non-zero constants are squares, whose
    power (p - 1) / 2 is 1. Modulo 2, a constant is itself 1 half of the time.
    """
    domain, prime = ring.domain, ring.domain.mod
    assert prime
    element = domain.from_ints([generator.randrange(prime) for _ in range(ring.degree)])
    trace, one = _trace(ring, element, degree), ring.element(domain.terms(1))
    count = min(prime // 2, 2 * (ring.degree // degree).bit_length())
    shifted = [
        domain.add(trace, domain.scale(one, generator.randrange(prime))) for _ in range(count)
    ]
    return domain.subtract(ring.power(domain.stack(shifted), prime // 2), one)


def _trace(ring: QuotientRing, a: Terms, degree: int) -> Terms:
    """The sum of a^(p^i) for i < degree, by doubling (von zur Gathen and Shoup, 1992)."""

    def joined(later: tuple[Terms, Terms], first: tuple[Terms, Terms]) -> tuple[Terms, Terms]:
        """Each pair is the sum of some number k of those powers, and x^(p^k)."""
        raised = ModularSubstitution(ring, first[1])
        return ring.domain.add(first[0], raised(later[0])), raised(later[1])

    return binary_power((a, _frobenius(ring)), degree, joined)[0] if degree > 1 else a
