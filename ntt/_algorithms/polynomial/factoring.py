"""Roots and irreducible factors in the field of q = p^k elements. Polynomials here are monic.

The irreducible polynomials whose degree divides d are the factors of x^(q^d) - x. That separates
factors by degree, and random elements then separate those of one degree (Cantor and Zassenhaus).
"""

from __future__ import annotations

import functools
import itertools
import math
import random
from collections.abc import Callable, Iterator

from ntt._algorithms.polynomial.gcd import gcd, reduction
from ntt._algorithms.polynomial.quotient_ring import QuotientRing
from ntt._algorithms.polynomial.substitution import ModularSubstitution
from ntt._algorithms.series import newton
from ntt._algorithms.series.powers import binary_power
from ntt._algorithms.series.terms import derivative
from ntt._base import target
from ntt._base.math.number_theory import divide_out
from ntt._base.math.sizes import ceil_div
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Scalar, Terms

# Separating the factors by degree takes time n^2.5, for the n of a part without repeated factors.
# The rings of lattice and code-based cryptography end at x^65536 + 1.
MOST_SQUARE_FREE_DEGREE = 1 << 16
# Up to this degree, it takes only seconds to find those parts, and so to refuse one.
MOST_DEGREE = 1 << 18


def roots(ring: Ring, f: Terms) -> list[Scalar]:
    """The distinct roots, ascending."""
    if len(f) == 1:
        return []
    quotients = QuotientRing(ring, f)
    x = quotients.element(ring.terms(0, 1))
    lines = _common(ring, f, ring.subtract(_frobenius(quotients), x))
    return sorted(ring.scalar(-ring.storage.term(g, 0)) for g in _of_one_degree(ring, lines, 1))


def factors(ring: Ring, f: Terms) -> list[tuple[Terms, int]]:
    """The irreducible factors and their multiplicities, by degree and then by coefficients."""
    _require_degree(f, MOST_DEGREE, "the polynomial")
    parts = list(_by_multiplicity(ring, f))
    for square_free, _ in parts:
        _require_degree(square_free, MOST_SQUARE_FREE_DEGREE, "a part without repeated factors")
    found = [
        (factor, multiplicity)
        for square_free, multiplicity in parts
        for product, degree in _by_degree(ring, square_free)
        for factor in _of_one_degree(ring, product, degree)
    ]
    return sorted(found, key=lambda pair: (len(pair[0]), ring.storage.to_list(pair[0])))


def _require_degree(f: Terms, limit: int, name: str) -> None:
    if len(f) - 1 > limit:
        raise ValueError(
            f"{name} has degree {len(f) - 1}, but the limit for factoring is {limit}: "
            "roots() finds the linear factors at any degree"
        )


def _common(ring: Ring, f: Terms, g: Terms) -> Terms:
    return gcd(ring, f, ring.storage.trimmed(g))


@functools.lru_cache(maxsize=16)
def _short_terms(ring: Ring) -> int:
    """Up to this length, Euclid's single steps divide fastest, if they are a single call."""
    pair = ring.storage.cut(ring.terms(1, 0), 1)
    return 0 if ring.euclid_steps(pair, 1) is None else ring.euclid_degree()


def _quotient(ring: Ring, f: Terms, factor: Terms) -> Terms:
    """f / factor. Unlike `division.divide`, it spends no product on a remainder of zero."""
    if len(factor) == 1 or not len(f):
        return f
    if len(f) <= _short_terms(ring):  # one of Euclid's steps has minus the quotient as its v
        return ring.negate(reduction(ring, f, factor, len(f) - len(factor))[3])
    return newton.divide(ring, f[::-1], factor[::-1], len(f) - len(factor) + 1)[::-1]


def _order(ring: Ring) -> int:
    assert ring.order
    return ring.order


def _frobenius(quotients: QuotientRing) -> Terms:
    """x^q. Substituting it raises any element to the q-th power."""
    ring = quotients.ring
    x = quotients.element(ring.terms(0, 1))
    return quotients.power(x, _order(ring))


def _to_the_order(quotients: QuotientRing) -> Callable[[Terms], Terms]:
    """Raises an element to the q-th power: by squaring, if that takes fewer products."""
    order = _order(quotients.ring)
    if 2 * order.bit_length() < math.isqrt(quotients.degree):
        return functools.partial(quotients.power, e=order)
    return ModularSubstitution(quotients, _frobenius(quotients))


def _by_multiplicity(ring: Ring, f: Terms) -> Iterator[tuple[Terms, int]]:
    """The product of the factors of each multiplicity that occurs.

    Yun's algorithm tells a multiplicity only modulo p. What it leaves is a polynomial in x^p, and
    so the p-th power of the one with the p-th roots of its coefficients.
    """
    prime = ring.characteristic
    if len(f) == 1:
        return
    parts = _yun(ring, f)
    rest = f
    if sum((len(part) - 1) * count for part, count in parts) < len(f) - 1:
        for part, count in parts:
            rest = _quotient(ring, rest, binary_power(part, count, ring.multiply))
        root = rest[::prime]
        if target.HAS_EXTENSIONS:
            root = binary_power(root, _order(ring) // prime, ring.times)
        for higher, times in _by_multiplicity(ring, root):
            for i, (part, count) in enumerate(parts):
                both = _common(ring, part, higher)
                parts[i] = _quotient(ring, part, both), count
                higher = _quotient(ring, higher, both)
                yield both, count + prime * times
            yield higher, prime * times
    yield from parts


def _yun(ring: Ring, f: Terms) -> list[tuple[Terms, int]]:
    """f' / f is the sum of m * g' / g over the factors g^m. Lower every m by 1 until it is gone."""
    storage = ring.storage
    slope = storage.trimmed(derivative(ring, f))
    repeated = _common(ring, f, slope)
    below = _quotient(ring, f, repeated)
    above = _quotient(ring, slope, repeated)
    parts = []
    count = 0
    while len(below) > 1:
        count += 1
        lowered = ring.subtract(storage.resized(above, len(below) - 1), derivative(ring, below))
        part = _common(ring, below, lowered)
        below = _quotient(ring, below, part)
        above = _quotient(ring, storage.trimmed(lowered), part)
        if len(part) > 1:
            parts.append((part, count))
    return parts


def _by_degree(ring: Ring, f: Terms) -> Iterator[tuple[Terms, int]]:
    """The product of the factors of each degree, for an f without a repeated one.

    Those whose degree divides j - i divide x^(q^j) - x^(q^i). So about sqrt(n) small i and as many
    large j cover every degree (Kaltofen and Shoup, 1998).
    """
    if len(f) > 2:
        quotients = QuotientRing(ring, f)
        stride = math.isqrt(len(f) // 2)
        step = _to_the_order(quotients)
        small = [quotients.element(ring.terms(0, 1))]
        for _ in range(stride):
            small.append(step(small[-1]))
            if ring.storage.key(small[-1]) == ring.storage.key(small[0]):
                break  # every degree divides this many steps, so the first leap finds all factors
        leaps = _iterates(quotients, small.pop())
        done = 0  # no factor of up to that degree is left
        while len(f) - 1 > 2 * done + 1:
            large = next(leaps)
            differences = [ring.subtract(large, each) for each in reversed(small)]
            products = list(itertools.accumulate(differences, quotients.multiply))
            found = _common(ring, f, products[-1])
            f = _quotient(ring, f, found)
            yield from _bisected(ring, found, products, done + 1)
            done += len(small)
    yield f, len(f) - 1


def _bisected(
    ring: Ring, f: Terms, products: list[Terms], least: int
) -> Iterator[tuple[Terms, int]]:
    """`_by_degree`, where products[i] has just the factors of degree least..least + i."""
    if len(f) - 1 < 2 * least:  # which leaves no room for two factors
        yield f, len(f) - 1
    elif len(products) == 1:
        yield f, least
    else:
        half = len(products) // 2
        lower = _common(ring, f, products[half - 1])
        yield from _bisected(ring, lower, products[:half], least)
        yield from _bisected(ring, _quotient(ring, f, lower), products[half:], least + half)


def _iterates(quotients: QuotientRing, a: Terms) -> Iterator[Terms]:
    """a, a(a), a(a(a)), ..."""
    yield a
    substitute = ModularSubstitution(quotients, a)
    while True:
        a = substitute(a)
        yield a


def _of_one_degree(ring: Ring, f: Terms, degree: int) -> Iterator[Terms]:
    """The factors of a product of none or more distinct irreducible ones, all of that degree.

    The parts of a split inherit its unused splitters, as reducing one costs less than making one.
    Short ones are left for Euclid's single steps to reduce.
    """
    generator = random.Random(0)  # which decides only how long it takes
    pending: list[tuple[Terms, Rows]] = [(f, [])] if len(f) > 1 else []
    while pending:
        f, splitters = pending.pop()
        if len(f) - 1 == degree:
            yield f
            continue
        if not len(splitters):
            splitters = _splitters(QuotientRing(ring, f), degree, generator)
        elif ring.storage.width(splitters) >= max(len(f), _short_terms(ring)):
            splitters = QuotientRing(ring, f, ring.storage.width(splitters)).reduce(splitters)
        part = _common(ring, f, splitters[0])
        halves = [part, _quotient(ring, f, part)] if 1 < len(part) < len(f) else [f]
        pending += [(half, splitters[1:]) for half in halves]


def _splitters(quotients: QuotientRing, degree: int, generator: random.Random) -> Rows:
    """Elements that are each divisible by about half of the factors, enough to part most pairs.

    A trace down to Z/p is a constant there modulo each factor. Half of the non-zero constants are
    squares, whose power (p - 1) / 2 is 1. Modulo 2, a constant is itself 1 half of the time.
    """
    ring = quotients.ring
    prime = ring.characteristic
    count = 2 * (quotients.degree // degree).bit_length()
    shifts = min(prime // 2, count)  # one trace has no more to tell
    # Overlapping runs of random terms part any two factors as independently as separate ones do.
    rows = ceil_div(count, shifts)
    numbers = (generator.randrange(_order(ring)) for _ in range(quotients.degree + rows))
    noise = ring.from_scalars(map(ring.element, numbers))
    elements = [noise[i : i + quotients.degree] for i in range(rows)]
    traces = _traces(quotients, ring.storage.stack(elements), degree)
    if target.HAS_EXTENSIONS:
        traces = _sums_of_powers(quotients, traces, prime, divide_out(_order(ring), prime)[0])
    one = quotients.element(ring.terms(1))
    shifted = [ring.add(traces, ring.scale(one, generator.randrange(prime))) for _ in range(shifts)]
    return ring.subtract(quotients.power(ring.storage.join_rows(*shifted), prime // 2), one)


def _traces(quotients: QuotientRing, elements: Rows, degree: int) -> Rows:
    """The sum of a^(q^i) for i < degree: for every row a, if those powers take few products.

    Otherwise it is for the first row only, by doubling (von zur Gathen and Shoup, 1992).
    """
    ring = quotients.ring
    order = _order(ring)

    def joined(later: tuple[Terms, Terms], first: tuple[Terms, Terms]) -> tuple[Terms, Terms]:
        """Each pair is the sum of some number k of those powers, and x^(q^k)."""
        raised = ModularSubstitution(quotients, first[1])
        return ring.add(first[0], raised(later[0])), raised(later[1])

    by_powers = (degree - 1) * order.bit_length()
    by_doubling = 3 * math.isqrt(quotients.degree) * degree.bit_length()
    if by_doubling < by_powers:
        trace = binary_power((elements[0], _frobenius(quotients)), degree, joined)[0]
        return ring.storage.stack([trace])
    return _sums_of_powers(quotients, elements, order, degree)


def _sums_of_powers(quotients: QuotientRing, elements: Rows, e: int, count: int) -> Rows:
    """The sum of a^(e^i) for i < count, for each row a, where e is a power of p."""
    sums = elements
    for _ in range(count - 1):
        sums = quotients.ring.add(quotients.power(sums, e), elements)
    return sums
