"""Division of polynomials with remainder. Polynomials here have no zero as their highest term."""

from __future__ import annotations

import numpy as np

from ntt._algebra import newton
from ntt._algebra.powers import binary_power
from ntt._algebra.terms import trimmed
from ntt._base.cache import Array
from ntt._core.cyclic import Cyclic
from ntt._core.ring import Ring


def divide(ring: Ring, a: Array, b: Array) -> tuple[Array, Array]:
    """The quotient and remainder. Read from the top down, the quotient is one of series."""
    if not len(b):
        raise ZeroDivisionError("the divisor is the zero polynomial")
    ring.reciprocal(b[-1], "the leading coefficient of the divisor")
    count = len(a) - len(b) + 1
    if count <= 0:
        return a[:0], a
    if ring.mod is None:
        return _divide_integers(ring, a, b)
    quotient = newton.divide(ring, a[::-1][:count], b[::-1][:count], count)[::-1]
    if min(count, len(b)) <= len(b) // 4:
        return quotient, trimmed(ring.subtract(a, ring.multiply(quotient, b)))
    # The remainder is shorter than b, so it is the same modulo x^length - 1.
    cyclic, terms = Cyclic(ring, len(b) - 1), len(b) - 1
    folded = [ring.fold(x, cyclic.length) for x in (a, b, quotient)]
    product = cyclic.multiply(folded[1], folded[2], 0, cyclic.length)[0]
    return quotient, trimmed(ring.subtract(folded[0], product)[:terms])


def _divide_integers(ring: Ring, a: Array, b: Array) -> tuple[Array, Array]:
    """The series 1 / b can be exponentially larger than the quotient. So find the quotient modulo
    ever larger powers of two, until it leaves a short remainder."""
    count, bits = len(a) - len(b) + 1, 64
    while True:
        modular, half = Ring(1 << bits), 1 << bits - 1
        top = (modular.convert(x[::-1][:count]) for x in (a, b))
        residues = newton.divide(modular, next(top), next(top), count)[::-1].astype(object)
        quotient = np.where(residues < half, residues, residues - 2 * half)
        remainder = trimmed(ring.subtract(a, ring.multiply(quotient, b)))
        if len(remainder) < len(b):
            return quotient, remainder
        bits *= 2


def power_modulo(ring: Ring, a: Array, e: int, b: Array) -> Array:
    """a^e modulo b, for e >= 0. All the reductions share one inverse and its transform."""
    a = divide(ring, a if e else trimmed(ring.array(1)), b)[1]
    if e == 0 or not len(a):
        return a
    if ring.mod is None:
        return binary_power(a, e, lambda x, y: divide(ring, ring.multiply(x, y), b)[1])
    degree = len(b) - 1
    wide, narrow = Cyclic(ring, 2 * degree, wraps=False), Cyclic(ring, degree)
    inverse = wide.transform(newton.inverse(ring, b[::-1], degree))
    divisor = narrow.transform(ring.fold(b, narrow.length))

    def multiply(x: Array, y: Array) -> Array:
        product = ring.multiply(x, y)
        if len(product) <= degree:
            return product
        top = product[degree:][::-1]
        quotient = wide.multiply(top, inverse, 0, len(top))[0, ::-1]
        multiple = narrow.multiply(quotient, divisor, 0, degree)[0]
        return ring.subtract(ring.fold(product, narrow.length)[:degree], multiple)

    return trimmed(binary_power(a, e, multiply))
