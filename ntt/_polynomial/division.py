"""Division of polynomials with remainder. Polynomials here have no zero as their highest term."""

from __future__ import annotations

import itertools
import math

from ntt._base.arguments import show
from ntt._domains.domain import Domain, Terms
from ntt._polynomial.quotient_ring import QuotientRing
from ntt._series import growth, newton
from ntt._series.powers import binary_power, polynomial_power
from ntt._series.terms import centred


def divide(domain: Domain, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """The quotient and remainder. Read from the top down, the quotient is one of series."""
    if not len(b):
        raise ZeroDivisionError("the divisor is the zero polynomial")
    if domain.mod is not None:
        domain.reciprocal(domain.term(b, -1), "the leading coefficient of the divisor")
    count = len(a) - len(b) + 1
    if count <= 0:
        return a[:0], a
    if domain.mod is None:
        forecast = growth.Forecast(domain, "this quotient", count, count, [a, b])
        forecast.rehearse(lambda top: _divide_integers(domain, *_top_terms(a, b, top))[0])
        return _divide_integers(domain, a, b)
    quotient = newton.divide(domain, a[::-1][:count], b[::-1][:count], count)[::-1]
    if min(count, len(b)) <= len(b) // 4:
        return quotient, _remainder(domain, a, b, quotient)
    # The remainder is shorter than b, so it is the same modulo x^length - 1.
    degree = len(b) - 1
    cyclic = domain.cyclic(degree)
    short_a, short_b, short_quotient = (domain.fold(x, cyclic.length) for x in (a, b, quotient))
    multiple = cyclic.multiply(short_b, short_quotient, 0, cyclic.length)
    return quotient, domain.trimmed(domain.subtract(short_a, multiple)[:degree])


def _remainder(domain: Domain, a: Terms, b: Terms, quotient: Terms) -> Terms:
    return domain.trimmed(domain.subtract(a, domain.multiply(quotient, b)))


def _top_terms(a: Terms, b: Terms, count: int) -> tuple[Terms, Terms]:
    """A shorter division, whose quotient is the highest `count` terms of this one."""
    b = b[-count:]
    return a[-(count + len(b) - 1) :], b


def _divide_integers(integers: Domain, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """The series 1 / b can be exponentially larger than the quotient. So find the quotient modulo
    ever larger numbers, until it leaves a short remainder or shows a fraction."""
    count, leading = len(a) - len(b) + 1, integers.term(b, -1)
    prime = next(p for p in itertools.count(2) if math.gcd(p, leading) == 1)
    mod = prime ** int(64 / math.log2(prime))
    while True:
        modular = integers.with_modulus(mod)
        dividend, divisor = (modular.convert(x[::-1][:count], integers) for x in (a, b))
        residues = newton.divide(modular, dividend, divisor, count)[::-1]
        quotient = integers.from_ints(centred(modular, residues))
        remainder = _remainder(integers, a, b, quotient)
        if len(remainder) < len(b):
            return quotient, remainder
        # The terms above the first wrong one are exact, and it lacks remainder[-1] / leading.
        if integers.term(remainder, -1) % leading:
            raise ZeroDivisionError(
                f"the leading coefficient of the divisor is {show(leading)}, and the quotient is "
                "not whole: multiply the dividend by a power of that, or pass a modulus"
            )
        mod *= mod


def power_modulo(domain: Domain, a: Terms, e: int, b: Terms) -> Terms:
    """a^e modulo b, for e >= 0."""
    if domain.mod is None:
        return _power_modulo_integers(domain, a, e, b)
    a = divide(domain, a if e else domain.trimmed(domain.terms(1)), b)[1]
    if e == 0 or not len(a):
        return a
    return domain.trimmed(QuotientRing(domain, b).power(a, e))


def _power_modulo_integers(integers: Domain, a: Terms, e: int, b: Terms) -> Terms:
    try:
        base = divide(integers, a if e else integers.terms(1), b)[1]
        return _power_by_steps(integers, base, e, b) if e and len(base) else base
    except ZeroDivisionError as fraction:
        # The quotient of the power may be whole where one on the way to it is not.
        try:
            return divide(integers, integers.trimmed(polynomial_power(integers, a, e)), b)[1]
        except (MemoryError, ZeroDivisionError):
            raise fraction from None


def _power_by_steps(integers: Domain, a: Terms, e: int, b: Terms) -> Terms:
    forecast = growth.Forecast(integers, "this power", e, len(b) - 1, [a, b])
    # Up to the degree of b, powers can grow as if there were no b, and yet level off.
    forecast.floor += 4 * len(b) * growth.bits_per_factor(integers, a)
    exponents = (e >> shift for shift in reversed(range(1, e.bit_length())))

    def multiply(x: Terms, y: Terms) -> Terms:
        if x is y and (reached := next(exponents, 0)):
            forecast.observe(reached, x)
        return divide(integers, integers.multiply(x, y), b)[1]

    return binary_power(a, e, multiply)
