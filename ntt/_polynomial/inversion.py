"""The inverse of one polynomial modulo another, for any modulus or over the integers.

Euclid's algorithm finds it modulo a prime. Newton's step, s -> s + s * (1 - a * s), squares the
modulus that it is right for, and the Chinese remainder theorem joins coprime moduli. Between
moduli, polynomials travel as lists of ints.
"""

from __future__ import annotations

import math

from ntt._base.arguments import show
from ntt._domains.domain import Domain, Terms
from ntt._math import number_theory
from ntt._math.moduli import WORD
from ntt._polynomial import gcd
from ntt._polynomial.division import divide
from ntt._series import growth
from ntt._series.terms import centred


def inverse_modulo(domain: Domain, a: Terms, b: Terms) -> Terms:
    """The s of lower degree than b with a * s = 1 modulo b."""
    if len(b):
        domain.reciprocal(domain.term(b, -1), "the leading coefficient of the divisor")
    a = divide(domain, a, b)[1]
    if len(b) == 1:
        return a
    if domain.mod is None:
        return _over_integers(domain, a, b)
    return domain.from_ints(_modulo(domain, domain.to_ints(a), domain.to_ints(b)))


def _modulo(domain: Domain, a: list[int], b: list[int]) -> list[int]:
    """A modulus that is too large to factor acts as a prime, until it shows a factor."""
    mod = domain.mod
    assert mod is not None
    if mod <= WORD and not number_theory.is_prime(mod):
        primes = number_theory.prime_factors(mod)
        assert primes
        return _by_parts(domain, primes[0], a, b)
    x, y = domain.trimmed(domain.from_ints(a)), domain.from_ints(b)
    try:
        common, s, _ = gcd.extended_gcd(domain, x, y)
    except ZeroDivisionError as error:
        factor = vars(error)["common_factor"]
    else:
        if len(common) == 1:
            return domain.to_ints(s)
        raise ZeroDivisionError(
            f"p has no inverse modulo q, as they have a common factor modulo {show(mod)}"
        )
    return _by_parts(domain, factor, a, b)


def _by_parts(domain: Domain, factor: int, a: list[int], b: list[int]) -> list[int]:
    """Split the modulus into a part that divides a power of `factor`, and a coprime rest."""
    assert domain.mod is not None
    rest, shared = domain.mod, factor
    while (shared := math.gcd(rest, shared * shared)) > 1:
        rest //= shared
    part, terms = domain.mod // rest, len(b) - 1
    modulo_part = domain.with_modulus(part)
    lifted = _lifted(modulo_part, _modulo(domain.with_modulus(factor), a, b), a, b)
    s = domain.resized(domain.convert(lifted, modulo_part), terms)
    if rest > 1:
        t = domain.resized(domain.from_ints(_modulo(domain.with_modulus(rest), a, b)), terms)
        s = domain.add(s, domain.scale(domain.subtract(t, s), part * pow(part, -1, rest)))
    return domain.to_ints(domain.trimmed(s))


def _lifted(domain: Domain, inverse: list[int], a: list[int], b: list[int]) -> Terms:
    """The inverse, from one modulo a number some power of which is 0 in the domain."""
    s, x, y = domain.from_ints(inverse), domain.from_ints(a), domain.from_ints(b)
    while len(error := _error(domain, s, x, y)):
        step = divide(domain, domain.trimmed(domain.multiply(s, error)), y)[1]
        s = domain.add(domain.resized(s, len(b) - 1), domain.resized(step, len(b) - 1))
    return domain.trimmed(s)


def _error(domain: Domain, s: Terms, a: Terms, b: Terms) -> Terms:
    """1 - a * s modulo b."""
    product, terms = divide(domain, domain.trimmed(domain.multiply(a, s)), b)[1], len(b) - 1
    one = domain.resized(domain.terms(1), terms)
    return domain.trimmed(domain.subtract(one, domain.resized(product, terms)))


def _over_integers(integers: Domain, a: Terms, b: Terms) -> Terms:
    """Lift modulo ever larger powers of 2, until the coefficients stop short of the modulus.

    If there is an inverse, the resultant is 1 or -1. Each coefficient is then a minor of
    Sylvester's matrix, and so at most the product of the norms of its rows (Hadamard).
    """
    a_bits, b_bits = (growth.bits_per_factor(integers, x) + 1 for x in (a, b))
    most_bits = len(b) * a_bits + len(a) * b_bits
    given = integers.to_ints(a), integers.to_ints(b)
    s, bits, spare = _modulo(integers.with_modulus(2), *given), 64, 32
    while True:
        modular = integers.with_modulus(1 << bits)
        s = centred(modular, _lifted(modular, s, *given))
        candidate = integers.from_ints(s)
        is_small = growth.bits(integers, candidate) <= bits - spare
        if is_small and not len(_error(integers, candidate, a, b)):
            return candidate
        if bits - spare >= most_bits:
            raise ZeroDivisionError("p has no inverse modulo q over the integers: pass a modulus")
        bits *= 2
