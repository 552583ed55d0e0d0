"""Powers of series and of polynomials."""

from __future__ import annotations

from collections.abc import Callable

from ntt._base import cutoffs, memory
from ntt._domains.domain import Domain, Terms
from ntt._series import growth, newton
from ntt._series.terms import first_non_unit


def binary_power(a: Terms, e: int, multiply: Callable[[Terms, Terms], Terms]) -> Terms:
    """a^e for e >= 1, by squaring."""
    result = a
    for bit in bin(e)[3:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, a)
    return result


def polynomial_power(domain: Domain, a: Terms, e: int) -> Terms:
    """All of a^e, for e >= 0."""
    degree = max(len(a) - 1, 0)
    memory.require(24 * (degree * e + 1), "this power")
    if domain.mod is None:
        terms = (degree - (domain.valuation(a) or 0)) * e + 1
        domain.require_room(terms * e * growth.bits_per_factor(domain, a) // 2, "this power")
    return series_power(domain, a, e, degree * e + 1)


def series_power(domain: Domain, a: Terms, e: int, n: int) -> Terms:
    """The first n terms of a^e, for e >= 0."""
    if e == 0:
        return domain.resized(domain.terms(1), n)
    zeros = domain.valuation(a)
    if zeros is None or zeros * e >= n:
        return domain.zeros(n)
    a, n = domain.trimmed(a[zeros:]), n - zeros * e
    if domain.mod is None:
        terms = min(n, (len(a) - 1) * e + 1)
        forecast = growth.Forecast(domain, "this power", terms, terms, [a[:n]])
        forecast.cap = e * (growth.bits_per_factor(domain, a[:n]) + 1)
        forecast.rehearse(lambda count: _power(domain, a, e, count))
    return domain.join(domain.zeros(zeros * e), _power(domain, a, e, n))


def _power(domain: Domain, a: Terms, e: int, n: int) -> Terms:
    def multiply(x: Terms, y: Terms) -> Terms:
        return domain.multiply(x, y, 0, min(n, len(x) + len(y) - 1))

    a, first, products = a[:n], domain.term(a, 0), e.bit_length() + bin(e).count("1") - 2
    if domain.mod is None:
        domain.require_room(e * (first.bit_length() - 1), "this power")
    elif products > cutoffs.PRODUCTS_PER_EXP and domain.is_unit(first):
        monic, scale = domain.scale(a, domain.reciprocal(first, "a[0]")), pow(first, e, domain.mod)
        if first_non_unit(domain, n) is None:
            logarithm = domain.scale(newton.log(domain, monic, n), e)
            return domain.scale(newton.exp(domain, logarithm, n), scale)
        # With p^k in the modulus and p^j >= n, (1 + x*u)^(p^(k+j)) is 1: so the exponent repeats.
        period = domain.mod ** (n.bit_length() + 1)
        power = binary_power(monic, (e - 1) % period + 1, multiply)
        return domain.resized(domain.scale(power, scale), n)
    return domain.resized(binary_power(a, e, multiply), n)
