"""The k-th root of a series whose constant term is invertible."""

from __future__ import annotations

from ntt._algorithms.polynomial import factoring
from ntt._algorithms.polynomial.roots import roots
from ntt._algorithms.series import growth, newton, square_roots
from ntt._algorithms.series.powers import series_power
from ntt._algorithms.series.terms import first_non_unit
from ntt._base.arguments import show
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms

# In a finite ring, the root of a constant other than 1 is one of x^k - c, which takes seconds here.
MOST_ROOT_DEGREE = 1 << 16


def root(ring: Ring, a: Terms, k: int, n: int) -> Terms:
    """The first n > 0 terms of the root that starts as `square_roots.sqrt` would."""
    if k == 2:
        return square_roots.sqrt(ring, a, n)
    constant = ring.storage.term(a, 0)
    exponent = ring.reciprocal(k, "the denominator of the exponent")
    first = constant if constant == 1 else _of_constant(ring, constant, k)
    monic = ring.scale(a, ring.reciprocal(constant, "the first term"))
    growth.require_series(n)
    if first_non_unit(ring, n) is None:
        return ring.scale(newton.power(ring, monic, exponent, n), first)
    period = ring.characteristic ** (n.bit_length() + 1)  # of the exponent: see `powers`
    return ring.scale(series_power(ring, monic, pow(k, -1, period), n), first)


def _of_constant(ring: Ring, constant: Scalar, k: int) -> Scalar:
    found = _over_rationals(ring, constant, k) if ring.is_rational else _all(ring, constant, k)
    if not found:
        shown = show(ring.number(constant))
        raise ValueError(f"the series starts with {shown}, which has no root of degree {show(k)}")
    return found[0]


def _all(ring: Ring, constant: Scalar, k: int) -> list[Scalar]:
    if k > MOST_ROOT_DEGREE:
        raise ValueError(
            f"the denominator of the exponent is past its limit, {MOST_ROOT_DEGREE}: divide the "
            "series by its first term"
        )
    binomial = ring.storage.join(ring.storage.resized(ring.terms(-constant), k), ring.terms(1))
    return (
        roots(ring, binomial) if isinstance(ring, IntegerRing) else factoring.roots(ring, binomial)
    )


def _over_rationals(ring: Ring, constant: Scalar, k: int) -> list[Scalar]:
    numerator = _whole_root(abs(constant.numerator), k)
    denominator = _whole_root(constant.denominator, k)
    magnitude = numerator * ring.reciprocal(denominator, "the denominator")
    return [x for x in (magnitude, -magnitude) if x**k == constant]


def _whole_root(x: int, k: int) -> int:
    """Rounded down, for x > 0. Newton's steps fall to it from above."""
    if x.bit_length() <= k:
        return 1
    shift = x.bit_length() // (2 * k)
    y = (_whole_root(x >> k * shift, k) + 1 << shift) if shift else 4
    while (lower := ((k - 1) * y + x // y ** (k - 1)) // k) < y:
        y = lower
    return y
