"""A ring of one short file runs the library's algorithms. SymPy has the answers."""

import random

import pytest
import sympy
from gaussian import GaussianRationals
from sympy import QQ, QQ_I
from sympy.polys import ring_series

from ntt._algorithms.polynomial import (
    division,
    evaluation,
    extrapolation,
    gcd,
    recurrence,
    substitution,
    trees,
)
from ntt._algorithms.series import composition, newton, powers, terms
from ntt._algorithms.series.online import OnlineProduct
from ntt._algorithms.sets import subsets

RING = GaussianRationals()
POLYNOMIALS, x, y = sympy.ring("x, y", QQ_I)
UNIVARIATE, z = sympy.ring("z", QQ_I)


@pytest.fixture(autouse=True)
def low_cutoffs(move):
    move(EUCLID_DEGREE=2, HORNER_TERMS=3, HORNER_POINTS=2, LONG_DIVISION_TERMS=2, ONLINE_BLOCK=2)


def sample(count, seed=0):
    generator = random.Random(seed)

    def fraction():
        return QQ(generator.randint(1, 9) * generator.choice([-1, 1]), generator.randint(1, 3))

    return [QQ_I(fraction(), fraction()) for _ in range(count)]


def poly(coefficients, variable=z):
    return sum((variable**i * c for i, c in enumerate(coefficients)), variable * 0)


def listed(polynomial, count=None, variable=z):
    count = polynomial.degree(variable) + 1 if count is None else count
    return [polynomial.coeff(variable**i) if i else polynomial.coeff(1) for i in range(count)]


def test_products():
    a, b = sample(9), sample(6, 1)
    assert RING.multiply(a, b) == listed(poly(a) * poly(b))
    assert powers.polynomial_power(RING, b, 5) == listed(poly(b) ** 5)
    assert trees.product(RING, [[a], [b, b]]) == listed(poly(a) * poly(b) ** 2)
    product = OnlineProduct(RING)
    assert list(map(product.push, a, a)) == listed(poly(a) ** 2, 9)


@pytest.mark.parametrize("length", [1, 4, 13])
def test_division(length):
    a, b = sample(14), sample(length, 1)
    quotient, remainder = division.divide(RING, a, b)
    assert (poly(quotient), poly(remainder)) == divmod(poly(a), poly(b))
    assert poly(division.power_modulo(RING, a, 3, b)) == poly(a) ** 3 % poly(b)


def test_greatest_common_divisors():
    common = poly(sample(3, 2))
    a, b = poly(sample(8)) * common, poly(sample(7, 1)) * common
    s, t, g = a.gcdex(b)
    assert g == common.monic()
    assert gcd.gcd(RING, listed(a), listed(b)) == listed(g)
    assert gcd.extended_gcd(RING, listed(a), listed(b)) == (listed(g), listed(s), listed(t))


def test_evaluation_and_interpolation():
    a, points = sample(11), sample(11, 1)
    expected = [poly(a)(point) for point in points]
    tree = trees.PointTree(RING, points)
    assert evaluation.values(RING, a, points) == tree.evaluate(a) == expected
    assert tree.interpolate(expected) == a
    values = [poly(a)(i) for i in range(20)]
    assert extrapolation.extrapolate(RING, values[:11], 15, 5) == values[15:]


@pytest.mark.parametrize("n", [1, 7, 12])
def test_inverse_log_exp_and_powers(n):
    unit, nil = RING.terms(1, *sample(8)), RING.terms(0, *sample(8, 1))
    f, g = poly(unit), poly(nil)
    assert newton.inverse(RING, unit, n) == listed(ring_series.rs_series_inversion(f, z, n), n)
    assert newton.log(RING, unit, n) == listed(ring_series.rs_log(f, z, n), n)
    assert newton.exp(RING, nil, n) == listed(ring_series.rs_exp(g, z, n), n)
    assert powers.series_power(RING, unit, 255, n) == listed(ring_series.rs_pow(f, 255, z, n), n)
    assert newton.sqrt(RING, listed(f**2), 1, n) == listed(f, n)
    assert terms.integral(RING, terms.derivative(RING, nil)) == nil


def test_composition_and_reversion():
    f, g, n = sample(7), RING.terms(0, *sample(5, 1)), 9
    composed = poly(f).compose(z, poly(g))
    assert composition.compose(RING, f, g, n) == listed(composed, n)
    assert substitution.compose(RING, f, g) == listed(composed)
    assert substitution.shift(RING, f, g[1]) == listed(poly(f).compose(z, z + g[1]))
    reverted = ring_series.rs_series_reversion(poly(g, x), x, n, y)
    assert composition.revert(RING, g, n) == listed(reverted, n, y)


def test_recurrences():
    sequence, weights = sample(3), sample(3, 1)
    while len(sequence) < 14:
        sequence.append(sum(map(QQ_I.mul, weights, reversed(sequence))))
    assert recurrence.nth_term(RING, sequence[:3], weights, 13) == sequence[13]
    assert recurrence.shortest(RING, sequence[:7]) == weights


def test_subset_convolution():
    a, b = sample(8), sample(8, 1)
    expected = [sum(a[i] * b[k ^ i] for i in range(8) if i & k == i) for k in range(8)]
    assert subsets.multiply(RING, a, b) == expected


def test_what_has_no_inverse_is_named():
    with pytest.raises(ZeroDivisionError, match="the constant term is 0"):
        newton.inverse(RING, RING.terms(0, 1), 4)
