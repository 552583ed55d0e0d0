"""Division of polynomials with remainder. Polynomials here have no zero as their highest term."""

from __future__ import annotations

import itertools
import math

import numpy as np

from ntt._algebra import growth, newton
from ntt._algebra.powers import binary_power, polynomial_power
from ntt._algebra.terms import trimmed
from ntt._base.arguments import show
from ntt._base.cache import Array
from ntt._core.cyclic import Cyclic
from ntt._core.ring import Ring


def divide(ring: Ring, a: Array, b: Array) -> tuple[Array, Array]:
    """The quotient and remainder. Read from the top down, the quotient is one of series."""
    if not len(b):
        raise ZeroDivisionError("the divisor is the zero polynomial")
    if ring.mod is not None:
        ring.reciprocal(b[-1], "the leading coefficient of the divisor")
    count = len(a) - len(b) + 1
    if count <= 0:
        return a[:0], a
    if ring.mod is None:
        forecast = growth.Forecast(ring, "this quotient", count, count, [a, b])
        forecast.rehearse(lambda top: _divide_integers(ring, *_top_terms(a, b, top))[0])
        return _divide_integers(ring, a, b)
    quotient = newton.divide(ring, a[::-1][:count], b[::-1][:count], count)[::-1]
    if min(count, len(b)) <= len(b) // 4:
        return quotient, trimmed(ring.subtract(a, ring.multiply(quotient, b)))
    # The remainder is shorter than b, so it is the same modulo x^length - 1.
    cyclic, terms = Cyclic(ring, len(b) - 1), len(b) - 1
    folded = [ring.fold(x, cyclic.length) for x in (a, b, quotient)]
    product = cyclic.multiply(folded[1], folded[2], 0, cyclic.length)[0]
    return quotient, trimmed(ring.subtract(folded[0], product)[:terms])


def _top_terms(a: Array, b: Array, count: int) -> tuple[Array, Array]:
    """A shorter division, whose quotient is the highest `count` terms of this one."""
    b = b[-count:]
    return a[-(count + len(b) - 1) :], b


def _divide_integers(ring: Ring, a: Array, b: Array) -> tuple[Array, Array]:
    """The series 1 / b can be exponentially larger than the quotient. So find the quotient modulo
    ever larger numbers, until it leaves a short remainder or shows a fraction."""
    count, leading = len(a) - len(b) + 1, int(b[-1])
    prime = next(p for p in itertools.count(2) if math.gcd(p, leading) == 1)
    mod = prime ** int(64 / math.log2(prime))
    while True:
        modular = Ring(mod)
        dividend, divisor = (modular.convert(x[::-1][:count]) for x in (a, b))
        quotient = centred(newton.divide(modular, dividend, divisor, count)[::-1], mod)
        remainder = trimmed(ring.subtract(a, ring.multiply(quotient, b)))
        if len(remainder) < len(b):
            return quotient, remainder
        # The terms above the first wrong one are exact, and it lacks remainder[-1] / leading.
        if remainder[-1] % leading:
            raise ZeroDivisionError(
                f"the leading coefficient of the divisor is {show(leading)}, and the quotient is "
                "not whole: multiply the dividend by a power of that, or pass a modulus"
            )
        mod *= mod


def centred(residues: Array, mod: int) -> Array:
    """The Python ints of least magnitude that have these residues."""
    values = residues.astype(object)
    return np.where(values <= mod // 2, values, values - mod)


def power_modulo(ring: Ring, a: Array, e: int, b: Array) -> Array:
    """a^e modulo b, for e >= 0. All the reductions share one inverse and its transform."""
    if ring.mod is None:
        return _power_modulo_integers(ring, a, e, b)
    a = divide(ring, a if e else trimmed(ring.array(1)), b)[1]
    if e == 0 or not len(a):
        return a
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


def _power_modulo_integers(ring: Ring, a: Array, e: int, b: Array) -> Array:
    try:
        base = divide(ring, a if e else ring.array(1), b)[1]
        return _power_by_steps(ring, base, e, b) if e and len(base) else base
    except ZeroDivisionError as fraction:
        # The quotient of the power may be whole where one on the way to it is not.
        try:
            return divide(ring, trimmed(polynomial_power(ring, a, e)), b)[1]
        except (MemoryError, ZeroDivisionError):
            raise fraction from None


def _power_by_steps(ring: Ring, a: Array, e: int, b: Array) -> Array:
    forecast = growth.Forecast(ring, "this power", e, len(b) - 1, [a, b])
    # Up to the degree of b, powers can grow as if there were no b, and yet level off.
    forecast.floor += 4 * len(b) * growth.bits_per_factor(a)
    exponents = (e >> shift for shift in reversed(range(1, e.bit_length())))

    def multiply(x: Array, y: Array) -> Array:
        if x is y and (reached := next(exponents, 0)):
            forecast.observe(reached, x)
        return divide(ring, ring.multiply(x, y), b)[1]

    return binary_power(a, e, multiply)
