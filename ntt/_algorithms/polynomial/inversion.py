"""The inverse of one polynomial modulo another, in a field, for any modulus, or over the integers.

Euclid's algorithm finds it modulo a prime. Newton's step, s -> s + s * (1 - a * s), squares the
modulus that it is right for, and the Chinese remainder theorem joins coprime moduli. Between
moduli, polynomials travel as lists of ints.
"""

from __future__ import annotations

import math

from ntt._algorithms.polynomial import by_primes, gcd
from ntt._algorithms.polynomial.division import divide
from ntt._algorithms.series import growth
from ntt._base import target
from ntt._base.arguments import show
from ntt._base.math import number_theory
from ntt._base.math.moduli import WORD
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms


def inverse_modulo(ring: Ring, a: Terms, b: Terms) -> Terms:
    """The s of lower degree than b with a * s = 1 modulo b."""
    storage = ring.storage
    if len(b):
        ring.reciprocal(storage.term(b, -1), "the leading coefficient of the divisor")
    a = divide(ring, a, b)[1]
    if len(b) == 1:
        return a
    if target.HAS_FIELDS and not isinstance(ring, IntegerRing):
        return _in_field(ring, a, b)
    assert isinstance(ring, IntegerRing)
    if ring.mod is None:
        return _over_integers(ring, a, b)
    return ring.from_scalars(_modulo(ring, storage.to_list(a), storage.to_list(b)))


def _in_field(field: Ring, a: Terms, b: Terms) -> Terms:
    if target.HAS_RATIONALS and field.is_rational:
        common, s, _ = by_primes.extended_gcd(field, a, b)
    else:
        common, s, _ = gcd.extended_gcd(field, a, b)
    if len(common) > 1:
        raise ZeroDivisionError("p has no inverse modulo q, as they have a common factor")
    return s


def _modulo(ring: IntegerRing, a: list[int], b: list[int]) -> list[int]:
    """The inverse over Z/m. An m too large to factor acts as a prime, until it shows a factor."""
    mod = ring.mod
    assert mod is not None
    if mod <= WORD and not number_theory.is_prime(mod):
        primes = number_theory.prime_factors(mod)
        assert primes
        return _by_parts(ring, primes[0], a, b)
    x = ring.storage.trimmed(ring.from_scalars(a))
    y = ring.from_scalars(b)
    try:
        common, s, _ = gcd.extended_gcd(ring, x, y)
    except ZeroDivisionError as error:
        factor = vars(error)["common_factor"]
    else:
        if len(common) == 1:
            return ring.storage.to_list(s)
        raise ZeroDivisionError(
            f"p has no inverse modulo q, as they have a common factor modulo {show(mod)}"
        )
    return _by_parts(ring, factor, a, b)


def _by_parts(ring: IntegerRing, factor: int, a: list[int], b: list[int]) -> list[int]:
    """Split the modulus into a part that divides a power of `factor`, and a coprime rest."""
    assert ring.mod is not None
    rest = ring.mod
    shared = factor
    while (shared := math.gcd(rest, shared * shared)) > 1:
        rest //= shared
    part = ring.mod // rest
    terms = len(b) - 1
    modulo_part = ring.with_modulus(part)
    lifted = _lifted(modulo_part, _modulo(ring.with_modulus(factor), a, b), a, b)
    storage = ring.storage
    s = storage.resized(ring.convert(lifted, modulo_part), terms)
    if rest > 1:
        modulo_rest = _modulo(ring.with_modulus(rest), a, b)
        t = storage.resized(ring.from_scalars(modulo_rest), terms)
        s = ring.add(s, ring.scale(ring.subtract(t, s), part * pow(part, -1, rest)))
    return storage.to_list(storage.trimmed(s))


def _lifted(ring: IntegerRing, inverse: list[int], a: list[int], b: list[int]) -> Terms:
    """The inverse, from one modulo a number some power of which is 0 in the ring."""
    s = ring.from_scalars(inverse)
    x = ring.from_scalars(a)
    y = ring.from_scalars(b)
    storage = ring.storage
    while len(error := _error(ring, s, x, y)):
        step = divide(ring, storage.trimmed(ring.multiply(s, error)), y)[1]
        s = ring.add(storage.resized(s, len(b) - 1), storage.resized(step, len(b) - 1))
    return storage.trimmed(s)


def _error(ring: IntegerRing, s: Terms, a: Terms, b: Terms) -> Terms:
    """1 - a * s modulo b."""
    storage = ring.storage
    product = divide(ring, storage.trimmed(ring.multiply(a, s)), b)[1]
    terms = len(b) - 1
    one = storage.resized(ring.terms(1), terms)
    return storage.trimmed(ring.subtract(one, storage.resized(product, terms)))


def _over_integers(integers: IntegerRing, a: Terms, b: Terms) -> Terms:
    """Lift modulo ever larger powers of 2, until the coefficients stop short of the modulus.

    If there is an inverse, the resultant is 1 or -1. Each coefficient is then a minor of
    Sylvester's matrix, and so at most the product of the norms of its rows (Hadamard).
    """
    a_bits, b_bits = (growth.bits_per_factor(integers, x) + 1 for x in (a, b))
    most_bits = len(b) * a_bits + len(a) * b_bits
    given = integers.storage.to_list(a), integers.storage.to_list(b)
    s = _modulo(integers.with_modulus(2), *given)
    bits = 64
    spare = 32
    while True:
        modular = integers.with_modulus(1 << bits)
        candidate = integers.reduce(modular.centred(_lifted(modular, s, *given)))
        s = integers.storage.to_list(candidate)
        is_small = growth.bits(integers, candidate) <= bits - spare
        if is_small and not len(_error(integers, candidate, a, b)):
            return candidate
        if bits - spare >= most_bits:
            raise ZeroDivisionError("p has no inverse modulo q over Z: pass a modulus or ntt.QQ")
        bits *= 2
