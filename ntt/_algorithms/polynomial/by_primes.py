"""What Euclid's algorithm gives over Z and Q, from its results modulo many primes.

Over Q itself, the remainders would grow far larger than any result. Each result here is proved:
by a bound on its size, or by an exact division. Polynomials have no zero as their highest term.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator

from ntt._algorithms.integer import crt
from ntt._algorithms.polynomial import gcd as over_field
from ntt._algorithms.polynomial.division import divide
from ntt._algorithms.series import growth
from ntt._base.math.number_theory import is_prime
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms

_PRIME_BITS = 49  # each prime is above 2 to this power, and below twice that
# A lifted divisor is tried once it leaves this many bits of the modulus unused. Only time depends
# on it.
_SPARE_BITS = 16

# The ring modulo a prime, and two polynomials there.
_Image = tuple[IntegerRing, Terms, Terms]


def gcd(ring: Ring, a: Terms, b: Terms) -> Terms:
    """Monic in a field. Over Z it includes the content, and its highest term is positive."""
    integers = ring.with_modulus(None)
    x_content, x = _primitive(integers, ring.cleared(a)[0])
    y_content, y = _primitive(integers, ring.cleared(b)[0])
    g = _primitive_gcd(integers, x, y)
    if ring.is_field and len(g):
        return ring.over(g, integers.storage.term(g, -1))
    return integers.scale(g, integers.int_gcd(x_content, y_content))


def resultant(ring: Ring, a: Terms, b: Terms) -> Scalar:
    if not (len(a) and len(b)):
        return ring.scalar(0)
    integers = ring.with_modulus(None)
    x, x_denominator = ring.cleared(a)
    y, y_denominator = ring.cleared(b)
    whole = _minors(integers, x, y, _resultant_modulo, count=1)
    denominator = x_denominator ** (len(b) - 1) * y_denominator ** (len(a) - 1)
    return ring.storage.term(ring.over(whole, denominator), 0)


def extended_gcd(field: Ring, a: Terms, b: Terms) -> tuple[Terms, Terms, Terms]:
    """As its namesake over a field. The cofactors are those of a / g and b / g."""
    g = gcd(field, a, b)
    if not len(g):
        return g, g, g
    a, b = divide(field, a, g)[0], divide(field, b, g)[0]
    storage = field.storage
    if len(b) == 1:
        return g, g[:0], field.terms(field.reciprocal(storage.term(b, 0), "a term"))
    if len(a) == 1:
        return g, field.terms(field.reciprocal(storage.term(a, 0), "a term")), g[:0]
    integers = field.with_modulus(None)
    x, x_denominator = field.cleared(a)
    y, y_denominator = field.cleared(b)
    minors = _minors(integers, x, y, _scaled_cofactors, count=len(x) + len(y) - 1)
    scale = field.reciprocal(integers.storage.term(minors, 0), "the resultant")
    s = field.scale(field.over(minors[1 : len(y)], 1), scale * x_denominator)
    t = field.scale(field.over(minors[len(y) :], 1), scale * y_denominator)
    return g, storage.trimmed(s), storage.trimmed(t)


def _resultant_modulo(field: IntegerRing, a: Terms, b: Terms) -> Terms:
    return field.terms(over_field.resultant(field, a, b))


def _scaled_cofactors(field: IntegerRing, a: Terms, b: Terms) -> Terms | None:
    """The resultant r, and then the terms of s and t with s * a + t * b = r. None if r is 0."""
    r = over_field.resultant(field, a, b)
    if not r:
        return None
    _, s, t = over_field.extended_gcd(field, a, b)
    resized = field.storage.resized
    terms = field.storage.join(field.terms(1), resized(s, len(b) - 1), resized(t, len(a) - 1))
    return field.scale(terms, r)


def _minors(
    integers: IntegerRing, a: Terms, b: Terms, modulo_prime: Callable[..., Terms | None], count: int
) -> Terms:
    """`count` minors of Sylvester's matrix, by a function that gives residues or skips a prime.

    A minor is at most the product of the 2-norms of the rows (Hadamard). There are deg b rows
    with the terms of a, and deg a with those of b. One more bit tells the sign.
    """
    squared_bits = (len(b) - 1) * _norm_bits(integers, a) + (len(a) - 1) * _norm_bits(integers, b)
    bits = ceil_div(squared_bits, 2) + 1
    growth.require_table(integers, 8 * count, "this result", bits)
    needed = ceil_div(bits, _PRIME_BITS)
    primes = _primes(a, b)
    parts: list[crt.Residues] = []
    while len(parts) < needed:
        batch = list(itertools.islice(primes, needed - len(parts)))
        for field, x, y in _images(integers, a, b, batch):
            residues = modulo_prime(field, x, y)
            if residues is not None:
                parts.append((field, residues))
    return _lifted(integers, parts)


def _norm_bits(integers: IntegerRing, a: Terms) -> int:
    """The square of the 2-norm is below 2 to this power."""
    return int.bit_length(sum(integers.storage.to_list(integers.times(a, a))))


def _primitive(integers: IntegerRing, a: Terms) -> tuple[int, Terms]:
    """The content, and the rest with a positive highest term."""
    terms = integers.storage.to_list(a)
    content = functools.reduce(integers.int_gcd, terms, 0)
    if content > 1:
        a = integers.from_scalars([integers.int_divmod(x, content)[0] for x in terms])
    return content, integers.negate(a) if terms and terms[-1] < 0 else a


def _primitive_gcd(integers: IntegerRing, a: Terms, b: Terms) -> Terms:
    """Modulo a prime that keeps both degrees, the gcd has at least the degree that it has over Z.

    So a common divisor of that degree is the greatest. Its highest term divides `lead`, which
    makes the multiple that starts with `lead` whole.
    """
    if not (len(a) and len(b)):
        return a if len(a) else b
    storage = integers.storage
    lead = integers.int_gcd(storage.term(a, -1), storage.term(b, -1))
    primes = _primes(a, b)
    parts: list[crt.Residues] = []
    count = 1
    while True:
        for field, x, y in _images(integers, a, b, list(itertools.islice(primes, count))):
            parts.append((field, field.scale(over_field.gcd(field, x, y), lead)))
        least = min((len(g) for _, g in parts), default=0)
        if least == 1:
            return integers.terms(1)
        parts = [(field, g) for field, g in parts if len(g) == least]
        lacking = ceil_div(lead.bit_length() + _SPARE_BITS, _PRIME_BITS) - len(parts)
        count = max(1, len(parts) // 2, lacking)
        if lacking > 0:
            continue
        multiple = _lifted(integers, parts)
        if growth.bits(integers, multiple) + _SPARE_BITS <= _PRIME_BITS * len(parts):
            g = _primitive(integers, multiple)[1]
            if _divides(integers, g, a) and _divides(integers, g, b):
                return g


def _divides(integers: IntegerRing, g: Terms, a: Terms) -> bool:
    try:
        return not len(divide(integers, a, g)[1])
    except ZeroDivisionError:
        return False


def _primes(a: Terms, b: Terms) -> Iterator[int]:
    """Those with roots of unity for any product of such polynomials, from the largest."""
    order = max(1 << 20, power_of_two_at_least(2 * (len(a) + len(b))))
    return filter(is_prime, range((2 << _PRIME_BITS) - order + 1, 1 << _PRIME_BITS, -order))


def _images(integers: IntegerRing, a: Terms, b: Terms, primes: list[int]) -> Iterator[_Image]:
    """Both modulo each prime that keeps their degrees. Wide terms go down a tree of remainders."""
    if not primes:
        raise ValueError("this result needs more primes than there are of one word")
    widest = max(growth.bits(integers, a), growth.bits(integers, b))
    if len(primes) > 8 and widest > 16 * _PRIME_BITS:
        for half in primes[: len(primes) // 2], primes[len(primes) // 2 :]:
            x, y = a, b
            if widest > 2 * _PRIME_BITS * len(half):
                ring = integers.with_modulus(math.prod(half))
                x, y = (integers.reduce(ring.centred(ring.convert(z, integers))) for z in (a, b))
            yield from _images(integers, x, y, half)
        return
    for field in map(integers.with_modulus, primes):
        x, y = field.convert(a, integers), field.convert(b, integers)
        if field.storage.term(x, -1) and field.storage.term(y, -1):
            yield field, x, y


def _lifted(integers: IntegerRing, parts: list[crt.Residues]) -> Terms:
    whole, residues = crt.combine(parts)
    return integers.reduce(whole.centred(residues))
