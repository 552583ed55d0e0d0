"""The roots of a polynomial modulo any number.

Modulo p^e, each root lies above one modulo p. A simple root there has exactly one above it, which
Newton's iteration finds (Hensel's lemma). Above a multiple root r lie those of f(r + p*x), which is
divisible by p, and so a problem with a lower exponent (Berthomieu, Lecerf and Quintin, 2013).

The roots are found as arithmetic progressions, so that they can be counted before they are listed.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from ntt._algorithms.polynomial import evaluation, factoring, substitution
from ntt._algorithms.polynomial.division import divide
from ntt._algorithms.polynomial.trees import PointTree
from ntt._algorithms.series.powers import binary_power
from ntt._algorithms.series.terms import derivative, geometric, reciprocals
from ntt._base.arguments import show
from ntt._base.math.number_theory import divide_out, is_prime, prime_powers
from ntt._base.math.sizes import ceil_div
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms

# A short polynomial may have almost any number of roots: x^2 has 2^32 modulo 2^64. A list of this
# many takes most of a gigabyte. A long root counts once for every 512 bits.
MOST_ROOTS = 1 << 24


def roots(ring: IntegerRing, f: Terms) -> list[int]:
    """The distinct roots, ascending, for an f without trailing zeros."""
    mod = ring.mod
    if mod is None:
        raise ValueError("mod must be a composite or a prime for roots, not None")
    if not len(f):
        raise ValueError("the polynomial is 0, which has all roots: test for that first")
    if len(f) <= 2:  # which needs no factors
        constant, slope = ring.storage.to_list(ring.storage.resized(f, 2))
        return _listed({mod: _of_line(mod, constant, slope)})
    if is_prime(mod):
        return _modulo_prime(ring, f)
    progressions = {}
    for prime, exponent in prime_powers(mod).items():
        local = ring.with_modulus(prime**exponent)
        reduced = local.convert(f, ring)
        progressions[prime**exponent] = list(_modulo_power(local, reduced, prime, exponent))
    return _listed(progressions)


def _of_line(mod: int, constant: int, slope: int) -> list[range]:
    common = math.gcd(slope, mod)
    if constant % common:
        return []
    step = mod // common
    least = -constant // common * pow(slope // common, -1, step) % step
    return [range(least, mod, step)]


def _modulo_prime(field: IntegerRing, f: Terms) -> list[int]:
    inverse = field.reciprocal(field.storage.term(f, -1), "the leading term")
    return factoring.roots(field, field.scale(f, inverse))


def _modulo_power(ring: IntegerRing, f: Terms, prime: int, exponent: int) -> Iterator[range]:
    """Disjoint progressions that hold all the roots modulo that power of a prime."""
    mod = prime**exponent
    field = ring.with_modulus(prime)
    # Each entry stands for the roots start + step * x, where g(x) is 0 modulo prime^precision.
    pending = [(0, 1, ring.storage.to_list(f), exponent)]
    while pending:
        start, step, coefficients, precision = pending.pop()
        content = math.gcd(prime**precision, *coefficients)
        precision -= divide_out(content, prime)[0]
        if not precision:
            yield range(start, mod, step)
            continue
        local = ring.with_modulus(prime**precision)
        g = local.storage.trimmed(local.from_scalars([each // content for each in coefficients]))
        simple, multiple = _by_slope(field, field.storage.trimmed(field.convert(g, local)))
        for root in _lifted(local, g, simple, precision):
            yield range(start + step * root, mod, step * prime**precision)
        for root, near in _expansions(local, g, multiple, precision):
            scaled = local.storage.to_list(local.times(near, geometric(local, prime, len(near))))
            pending.append((start + step * root, step * prime, scaled, precision))


def _by_slope(field: IntegerRing, f: Terms) -> tuple[list[int], list[int]]:
    """The simple roots modulo a prime, and the multiple ones."""
    found = _modulo_prime(field, f)
    points = field.from_scalars(found)
    slopes = field.storage.to_list(evaluation.values(field, derivative(field, f), points))
    simple = [root for root, slope in zip(found, slopes) if slope]
    multiple = [root for root, slope in zip(found, slopes) if not slope]
    return simple, multiple


def _lifted(ring: IntegerRing, f: Terms, simple: list[int], exponent: int) -> list[int]:
    """The root above each simple one. A step, x - f(x) / f'(x), doubles its digits in base p."""
    if not simple:
        return []
    points = ring.from_scalars(simple)
    slope = derivative(ring, f)
    for _ in range((exponent - 1).bit_length()):
        inverses = reciprocals(ring, evaluation.values(ring, slope, points))
        points = ring.subtract(points, ring.times(evaluation.values(ring, f, points), inverses))
    return ring.storage.to_list(points)


def _expansions(
    ring: IntegerRing, f: Terms, points: list[int], terms: int
) -> Iterator[tuple[int, Terms]]:
    """Each point r with the first terms of f(r + x). They depend on f modulo (x - r)^terms."""
    if not points:
        return
    if len(f) > terms * len(points):
        vanishing = PointTree(ring, ring.from_scalars(points), keep_levels=False).vanishing()
        f = divide(ring, f, binary_power(vanishing, terms, ring.multiply))[1]
    if len(points) == 1:
        yield points[0], substitution.shift(ring, f, points[0])
        return
    half = len(points) // 2
    yield from _expansions(ring, f, points[:half], terms)
    yield from _expansions(ring, f, points[half:], terms)


def _listed(progressions: dict[int, list[range]]) -> list[int]:
    """Every number that lies in one of the progressions for each of some coprime moduli."""
    mod = math.prod(progressions)
    count = math.prod(sum(part // each.step for each in own) for part, own in progressions.items())
    if not count:
        return []
    most = MOST_ROOTS // ceil_div(mod.bit_length(), 512)
    if count > most:
        raise ValueError(
            f"the polynomial has {show(count)} roots, but the limit for a list of them is {most}: "
            "find those modulo a divisor of mod"
        )
    found = [0]
    for part, own in progressions.items():
        others = mod // part
        weight = others * pow(others, -1, part)  # 1 modulo this part, and 0 modulo the others
        found = [(x + weight * root) % mod for each in own for root in each for x in found]
    return sorted(found)
