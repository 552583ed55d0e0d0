"""The least square root of a series, in a field or modulo any number.

Modulo p^e, a square other than 0 is p^2w times a series b that is not 0 modulo p. The root of b
modulo p is unique but for its sign, and Newton's iteration lifts it to each higher power, or shows
that there is none. The Chinese remainder theorem then joins the primes, with the signs that make
the result least: of two roots, that is the one with the smaller term where they first differ.
"""

from __future__ import annotations

import bisect
import math

from ntt._algorithms.series import newton
from ntt._algorithms.series.powers import binary_power
from ntt._base import target
from ntt._base.arguments import show
from ntt._base.math.number_theory import prime_powers
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms

# The least of the 2^k choices of k signs is a subset sum, which takes 2^(k/2) steps. A modulus
# with more primes than this has over 200 bits.
MOST_SIGNS = 36


def sqrt(ring: Ring, a: Terms, n: int) -> Terms:
    """The first n terms of the least root, in new memory. All the terms after `a` are zero.

    The ring is a field, or Z/m.
    """
    storage = ring.storage
    zeros = storage.valuation(a)
    if zeros is None:
        return storage.zeros(n)
    first = storage.term(a, zeros)
    if zeros % 2 and ring.is_unit(first):
        raise _no_root(f"a[{zeros}] is not 0, and it starts at an odd term")
    if isinstance(ring, IntegerRing):
        root = math.isqrt(first)
        # No smaller number has a square that large, so a whole root is the least, with no factors.
        if root * root == first and ring.is_unit(2 * root):
            return _starting_with(ring, a, zeros, root, n)
        if not ring.is_field:
            powers = prime_powers(ring.characteristic).items()
            whole, terms = _least([_modulo_power(ring, a, p, e, n) for p, e in powers], n)
            return ring.convert(terms, whole)
    found = _in_field(ring, a, n)
    if found is not None:
        return found
    if ring.characteristic == 2:
        odd = 2 * (storage.valuation(a[1::2]) or 0) + 1
        raise _no_root(f"a[{odd}] is not 0, and a square modulo 2 has no odd terms")
    raise _no_root(f"a[{zeros}] = {show(ring.number(first))} is not a square")


def _no_root(reason: str = "no series has that square modulo mod") -> ValueError:
    return ValueError(f"a has no square root: {reason}")


def _starting_with(ring: Ring, a: Terms, zeros: int, root: Scalar, n: int) -> Terms:
    skipped = min(n, zeros // 2)
    tail = newton.sqrt(ring, a[zeros:], root, max(1, n - skipped))
    return ring.storage.join(ring.storage.zeros(skipped), tail)[:n]


def _in_field(field: Ring, a: Terms, n: int) -> Terms | None:
    """The least root, if any, of a series that is not 0."""
    storage = field.storage
    if field.characteristic == 2:  # where squaring is term by term
        roots = storage.resized(a[::2], n)
        if target.HAS_EXTENSIONS:
            roots = binary_power(roots, (field.order or 2) // 2, field.times)
        return storage.join(roots) if storage.valuation(a[1::2]) is None else None
    zeros = storage.valuation(a) or 0
    root = field.square_root(storage.term(a, zeros))
    return None if zeros % 2 or root is None else _starting_with(field, a, zeros, root, n)


def _modulo_power(
    ring: IntegerRing, a: Terms, prime: int, exponent: int, n: int
) -> tuple[IntegerRing, Terms]:
    """A ring and an f, such that the roots modulo that power are all that are f or -f there."""
    local = ring.with_modulus(prime**exponent)
    field = ring.with_modulus(prime)
    a = local.convert(a, ring)
    if local.storage.valuation(a) is None:
        coarse = ring.with_modulus(prime ** ((exponent + 1) // 2))
        return coarse, coarse.storage.zeros(n)
    content = 0
    while field.storage.valuation(field.convert(a, local)) is None:
        a = local.floor_divide(a, prime)
        content += 1
    if content % 2:
        raise _no_root()
    root = _lifted(local, a, prime, exponent - content, n)
    # Adding 2^(k - 1) to a term does not change a square modulo 2^k, for k > 1.
    free_digits = content // 2 + (prime == 2 and exponent - content > 1)
    coarse = ring.with_modulus(prime ** (exponent - free_digits))
    return coarse, coarse.scale(coarse.convert(root, local), prime ** (content // 2))


def _lifted(ring: IntegerRing, b: Terms, prime: int, exponent: int, n: int) -> Terms:
    """A root modulo that power, for a b that is not 0 modulo the prime.

    The step from g to g + (b - g^2) / 2g doubles the exponent that g is right for, less 2 if the
    prime is 2. If g starts at x^d modulo the prime, each digit gained costs up to 2d of its terms.
    """
    storage = ring.storage
    field = ring.with_modulus(prime)
    residues = field.convert(b, ring)
    d = (field.storage.valuation(residues) or 0) // 2
    if d and storage.valuation(b) == 2 * d:
        tail = _lifted(ring, b[2 * d :], prime, exponent, n)
        return storage.join(storage.zeros(d), tail)[:n]
    length = max(n + 2 * d * (exponent + 1) + 1, len(b) if prime == 2 else 0)
    b = storage.resized(b, length)
    first_digits = _in_field(field, residues, length)
    if first_digits is None:
        raise _no_root()
    g = ring.convert(first_digits, field)
    known = 1
    if prime == 2 and exponent > 1:
        known = min(exponent, 3)
        g = _modulo_eight(ring, b, g, d, known)
    while known < exponent:
        gained = min(exponent - known, known - 2 if prime == 2 else known)
        digits = ring.with_modulus(prime**gained)
        difference = ring.subtract(b, ring.multiply(g, g, 0, length))
        error = ring.floor_divide(difference, prime**known)
        step = _quotient(digits, digits.convert(error, ring), digits.convert(g, ring), d)
        half = 1 << known - 1 if prime == 2 else prime**known * pow(2, -1, digits.mod)
        g = ring.add(g, ring.scale(ring.convert(step, digits), half))
        known += gained
    return g[:n]


def _quotient(ring: IntegerRing, a: Terms, g: Terms, d: int) -> Terms:
    """a / g, where g[d] is the first invertible term, and a power of those before it is 0.

    With g = high + low, a product with high - low leaves low^2 in the place of low.
    """
    storage = ring.storage
    length = len(a)
    while storage.valuation(g[:d]) is not None:
        conjugate = storage.join(ring.negate(g[:d]), g[d:])
        a = ring.multiply(a, conjugate, 0, length)
        g = ring.multiply(g, conjugate, 0, length)
        d *= 2
    if storage.valuation(a[:d]) is not None:
        raise _no_root()
    return storage.resized(newton.divide(ring, a[d:], g[d:], length - d), length)


def _modulo_eight(ring: IntegerRing, b: Terms, g: Terms, d: int, exponent: int) -> Terms:
    """A root modulo 2^exponent, which is 4 or 8, from the root g modulo 2.

    The square of g + 2h is g^2 + 4(h^2 + g*h). Below x^2d the error of h starts as a square does,
    and above, as a multiple of g does. At x^2d the two cancel. Each step halves the distance to
    x^2d from below, or doubles it above.
    """
    length = len(b)
    bits = ring.with_modulus(2)
    fours = ring.with_modulus(4)
    divisor = bits.convert(g, ring)
    while True:
        difference = ring.subtract(b, ring.multiply(g, g, 0, length))
        if fours.storage.valuation(fours.convert(difference, ring)) is not None:
            raise _no_root()
        error = bits.convert(ring.floor_divide(difference, 4), ring)
        start = bits.storage.valuation(error)
        if start is None or exponent == 2:
            return g
        if start > 2 * d:
            h = _quotient(bits, error, divisor, d)
        elif start < 2 * d and start % 2 == 0:
            h = bits.storage.resized(error[: 2 * d : 2], length)
        else:
            raise _no_root()
        g = ring.add(g, ring.scale(ring.convert(h, bits), 2))


def _least(parts: list[tuple[IntegerRing, Terms]], n: int) -> tuple[IntegerRing, Terms]:
    """The least series that is each part or its negative, modulo the product of their moduli."""
    mod = math.prod(ring.characteristic for ring, _ in parts)
    whole = parts[0][0].with_modulus(mod)
    # Each part becomes a summand that is 0 modulo the others. Its sign is settled at the first
    # term that depends on it.
    total = whole.storage.zeros(n)
    by_place: dict[int, list[tuple[int, Terms]]] = {}
    for ring, root in parts:
        own = ring.characteristic
        others = mod // own
        summand = whole.scale(whole.convert(root, ring), others * pow(others, -1, own))
        total = whole.add(total, summand)
        flip = whole.scale(summand, -2)
        place = whole.storage.valuation(flip)
        if place is not None:
            by_place.setdefault(place, []).append((own, flip))
    for place, flips in sorted(by_place.items()):
        term = whole.storage.term(total, place)
        least = _least_sum(term, [whole.storage.term(flip, place) for _, flip in flips], mod)
        for own, flip in flips:
            if (least - term) % own:
                total = whole.add(total, flip)
    return whole, total


def _least_sum(start: int, options: list[int], mod: int) -> int:
    """The least residue of `start` plus some of the options, by meeting in the middle."""
    if len(options) > MOST_SIGNS:
        raise ValueError(
            f"a has square roots, but the limit for finding the least is {MOST_SIGNS} primes in "
            "mod: work modulo its factors, and join the results with ntt.crt"
        )
    left = [start]
    right = [0]
    for option in options:
        left, right = right, left + [(x + option) % mod for x in left]
    right.sort()
    return min((x + right[bisect.bisect_left(right, mod - x) % len(right)]) % mod for x in left)
