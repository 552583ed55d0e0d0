"""Division of polynomials with remainder. Polynomials here have no zero as their highest term."""

from __future__ import annotations

import itertools
import math

from ntt._algorithms.polynomial.quotient_ring import QuotientRing
from ntt._algorithms.series import growth, newton
from ntt._algorithms.series.powers import binary_power, polynomial_power
from ntt._base import cutoffs, target
from ntt._base.arguments import show
from ntt._core.rings.integers import IntegerRing, is_integers
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms


def divide(ring: Ring, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """The quotient and remainder. Read from the top down, the quotient is one of series."""
    if not len(b):
        raise ZeroDivisionError("the divisor is the zero polynomial")
    if is_integers(ring):
        return _divide_integers(ring, a, b)
    ring.reciprocal(ring.storage.term(b, -1), "the leading coefficient of the divisor")
    count = len(a) - len(b) + 1
    if count <= 0:
        return a[:0], a
    quotient = newton.divide(ring, a[::-1][:count], b[::-1][:count], count)[::-1]
    if min(count, len(b)) <= len(b) // 4:
        return quotient, _remainder(ring, a, b, quotient)
    # The remainder is shorter than b, so it is the same modulo x^length - 1.
    degree = len(b) - 1
    cyclic = ring.cyclic(degree)
    short_a, short_b, short_quotient = (ring.fold(x, cyclic.length) for x in (a, b, quotient))
    multiple = cyclic.multiply(short_b, short_quotient, 0, cyclic.length)
    return quotient, ring.storage.trimmed(ring.subtract(short_a, multiple)[:degree])


def _remainder(ring: Ring, a: Terms, b: Terms, quotient: Terms) -> Terms:
    return ring.storage.trimmed(ring.subtract(a, ring.multiply(quotient, b)))


def _divide_integers(integers: IntegerRing, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """`divide` over Z, where any leading coefficient will do if the quotient is whole."""
    count = len(a) - len(b) + 1
    if count <= 0:
        return a[:0], a
    if count <= cutoffs.LONG_DIVISION_TERMS:
        quotient = _whole_quotient(integers, a, b, count)
        remainder = a[:0] if len(b) == 1 else _remainder(integers, a, b, quotient)
        return quotient, remainder
    forecast = growth.Forecast(integers, count, [a, b])
    forecast.try_shorter(lambda top: _divide_by_lifting(integers, *_top_terms(a, b, top))[0])
    return _divide_by_lifting(integers, a, b)


def _whole_quotient(integers: IntegerRing, a: Terms, b: Terms, count: int) -> Terms:
    """The `count` terms of the quotient by long division, from the top."""
    storage = integers.storage
    leading, *lower = storage.to_list(b[::-1][:count])
    quotient: list[int] = []
    for term in storage.to_list(a[::-1][:count]):
        for earlier, factor in zip(reversed(quotient), lower):
            term -= integers.scalar_product(earlier, factor)
        whole, rest = integers.int_divmod(term, abs(leading))
        if rest:
            raise _not_whole(leading)
        quotient.append(whole if leading > 0 else -whole)
    return storage.from_list(quotient[::-1])


def _not_whole(leading: int) -> ZeroDivisionError:
    return ZeroDivisionError(
        f"the leading coefficient of the divisor is {show(leading)}, and the quotient is "
        "not whole: multiply the dividend by a power of that, or pass a modulus or ntt.QQ"
    )


def _top_terms(a: Terms, b: Terms, count: int) -> tuple[Terms, Terms]:
    """A shorter division, whose quotient is the highest `count` terms of this one."""
    b = b[-count:]
    return a[-(count + len(b) - 1) :], b


def _divide_by_lifting(integers: IntegerRing, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """Divide modulo ever larger numbers, until the remainder is short or a fraction shows.

    Over Z itself, the series 1 / b can be exponentially larger than the quotient.
    """
    count = len(a) - len(b) + 1
    leading = integers.storage.term(b, -1)
    prime = next(p for p in itertools.count(2) if math.gcd(p, leading) == 1)
    mod = prime ** int(64 / math.log2(prime))
    while True:
        modular = integers.with_modulus(mod)
        dividend, divisor = (modular.convert(x[::-1][:count], integers) for x in (a, b))
        residues = newton.divide(modular, dividend, divisor, count)[::-1]
        quotient = integers.reduce(modular.centred(residues))
        remainder = _remainder(integers, a, b, quotient)
        if len(remainder) < len(b):
            return quotient, remainder
        # The terms above the first wrong one are exact, and it lacks remainder[-1] / leading.
        if integers.storage.term(remainder, -1) % leading:
            raise _not_whole(leading)
        mod *= mod


def power_modulo(ring: Ring, a: Terms, e: int, b: Terms) -> Terms:
    """a^e modulo b, for e >= 0."""
    if is_integers(ring):
        return _power_modulo_integers(ring, a, e, b)
    if e == 0:
        return divide(ring, ring.storage.trimmed(ring.terms(1)), b)[1]
    a = divide(ring, a, b)[1]
    if not len(a):
        return a
    if target.HAS_RATIONALS and ring.is_rational:
        return _power_by_steps(ring, a, e, b)
    return ring.storage.trimmed(QuotientRing(ring, b).power(a, e))


def _power_modulo_integers(integers: IntegerRing, a: Terms, e: int, b: Terms) -> Terms:
    try:
        base = divide(integers, a if e else integers.terms(1), b)[1]
        return _power_by_steps(integers, base, e, b) if e and len(base) else base
    except ZeroDivisionError as fraction:
        # The quotient of the power may be whole where one on the way to it is not.
        try:
            power = integers.storage.trimmed(polynomial_power(integers, a, e))
            return divide(integers, power, b)[1]
        except (MemoryError, ZeroDivisionError):
            raise fraction from None


def _power_by_steps(ring: Ring, a: Terms, e: int, b: Terms) -> Terms:
    """`power_modulo` where elements grow, which is watched."""
    # Up to the degree of b, powers can grow as if there were no b, and yet level off.
    least_bits = 4 * len(b) * growth.bits_per_factor(ring, a)
    forecast = growth.Forecast(ring, e, [a, b], terms=len(b) - 1, least_bits=least_bits)
    exponents = (e >> shift for shift in reversed(range(1, e.bit_length())))

    def multiply(x: Terms, y: Terms) -> Terms:
        if x is y and (reached := next(exponents, 0)):
            forecast.observe(reached, x)
        return divide(ring, ring.multiply(x, y), b)[1]

    return binary_power(a, e, multiply)
