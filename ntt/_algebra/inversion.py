"""The inverse of one polynomial modulo another, for any modulus or over the integers.

Euclid's algorithm finds it modulo a prime. Newton's step, s -> s + s * (1 - a * s), squares the
modulus that it is right for, and the Chinese remainder theorem joins coprime moduli.
"""

from __future__ import annotations

import math
from typing import Any

from ntt._algebra import gcd, growth
from ntt._algebra.division import centred, divide
from ntt._algebra.terms import trimmed
from ntt._base.arguments import show
from ntt._base.cache import Array
from ntt._core.ring import Ring
from ntt._math import number_theory


def inverse_modulo(ring: Ring, a: Array, b: Array) -> Array:
    """The s of lower degree than b with a * s = 1 modulo b."""
    if len(b):
        ring.reciprocal(b[-1], "the leading coefficient of the divisor")
    a = divide(ring, a, b)[1]
    if len(b) == 1:
        return a
    return _over_integers(ring, a, b) if ring.mod is None else _modulo(ring.mod, a, b)


class _FoundFactorError(Exception):
    """Holds a proper factor of the modulus."""


class _PresumedField(Ring):
    """A modulus that is too large to factor. It acts as a prime, until it shows a factor."""

    def reciprocal(self, value: Any, name: str) -> int:
        if not self.is_unit(int(value)):
            raise _FoundFactorError(math.gcd(int(value), self.mod or 0))
        return super().reciprocal(value, name)


def _modulo(mod: int, a: Array, b: Array) -> Array:
    ring = _PresumedField(mod)
    a, b = trimmed(ring.convert(a)), ring.convert(b)
    if ring.word_modulus and not number_theory.is_prime(mod):
        primes = number_theory.prime_factors(mod)
        assert primes
        return _by_parts(mod, primes[0], a, b)
    try:
        common, s, _ = gcd.extended_gcd(ring, a, b)
    except _FoundFactorError as found:
        return _by_parts(mod, found.args[0], a, b)
    if len(common) != 1:
        raise ZeroDivisionError(
            f"p has no inverse modulo q, as they have a common factor modulo {show(mod)}"
        )
    return s


def _by_parts(mod: int, factor: int, a: Array, b: Array) -> Array:
    """Split `mod` into a part that divides a power of `factor`, and a rest that is coprime."""
    rest, shared = mod, factor
    while (shared := math.gcd(rest, shared * shared)) > 1:
        rest //= shared
    part, ring, terms = mod // rest, Ring(mod), len(b) - 1
    s = ring.resized(ring.convert(_lifted(Ring(part), _modulo(factor, a, b), a, b)), terms)
    if rest > 1:
        t = ring.resized(ring.convert(_modulo(rest, a, b)), terms)
        s = ring.add(s, ring.times(ring.subtract(t, s), part * pow(part, -1, rest)))
    return trimmed(s)


def _lifted(ring: Ring, s: Array, a: Array, b: Array) -> Array:
    """The inverse, from one modulo a number some power of which is 0 in the ring."""
    s, a, b = ring.convert(s), ring.convert(a), ring.convert(b)
    while len(error := _error(ring, s, a, b)):
        step = divide(ring, trimmed(ring.multiply(s, error)), b)[1]
        s = ring.add(ring.resized(s, len(b) - 1), ring.resized(step, len(b) - 1))
    return trimmed(s)


def _error(ring: Ring, s: Array, a: Array, b: Array) -> Array:
    """1 - a * s modulo b."""
    product = ring.resized(divide(ring, trimmed(ring.multiply(a, s)), b)[1], len(b) - 1)
    return trimmed(ring.subtract(ring.resized(ring.array(1), len(b) - 1), product))


def _over_integers(ring: Ring, a: Array, b: Array) -> Array:
    """Lift modulo ever larger powers of 2, until the coefficients stop short of the modulus.

    If there is an inverse, the resultant is 1 or -1. Each coefficient is then a minor of
    Sylvester's matrix, and so at most the product of the norms of its rows (Hadamard).
    """
    most_bits = len(b) * (growth.bits_per_factor(a) + 1) + len(a) * (growth.bits_per_factor(b) + 1)
    s, bits, spare = _modulo(2, a, b), 64, 32
    while True:
        s = _lifted(Ring(1 << bits), s, a, b)
        candidate = centred(s, 1 << bits)
        if growth.bits(candidate) <= bits - spare and not len(_error(ring, candidate, a, b)):
            return candidate
        if bits - spare >= most_bits:
            raise ZeroDivisionError("p has no inverse modulo q over the integers: pass a modulus")
        bits *= 2
