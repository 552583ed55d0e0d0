"""Every algorithm on every domain, against FLINT or a definition."""

import functools
import math
import operator

import flint
import pytest
from oracles import P, horner, randoms, schoolbook

from ntt._integer import crt
from ntt._polynomial import division, evaluation, gcd, inversion, recurrence, trees
from ntt._series import composition, newton, powers
from ntt._sets import convolution

PRIMES = [P, 2**64 - 59, 2**127 - 1]
any_modulus = pytest.mark.parametrize("mod", [None, 12, 2**64, 6**40, *PRIMES])
prime_modulus = pytest.mark.parametrize("mod", PRIMES)


@pytest.fixture
def run(family, mod, move):
    """Calls an algorithm with the domain and with lists as its terms, and returns lists."""
    domain = family(mod)
    move(EUCLID_DEGREE=5, HORNER_TERMS=6, LONG_DIVISION_TERMS=4, SUBSET_TILE=8)

    def call(algorithm, *arguments):
        given = [domain.from_ints(x) if isinstance(x, list) else x for x in arguments]
        result = algorithm(domain, *given)
        if isinstance(result, tuple):
            return tuple(map(domain.to_ints, result))
        return result if isinstance(result, int) else domain.to_ints(result)

    return call


def sample(count, seed=0):
    return randoms(count, -99, 99, seed)


def listed(poly, mod, count=None):
    """FLINT's integer or rational coefficients as ours: `count` of them, or without top zeros."""
    values = list(map(flint.fmpq, poly.coeffs()))
    values = [int(x.p) * pow(int(x.q), -1, mod) % mod if mod else int(x) for x in values]
    while values and not values[-1]:
        values.pop()
    return values if count is None else (values + [0] * count)[:count]


def series(values, n):
    flint.ctx.cap = n
    return flint.fmpq_series(values, prec=n)


@any_modulus
@pytest.mark.parametrize("n", [1, 5, 33, 40])
def test_series_without_fractions(run, mod, n):
    a, b, g = [1, *sample(30)], sample(35, 1), [0, 1, *sample(20, 2)]
    assert run(newton.inverse, a, n) == listed(1 / series(a, n), mod, n)
    assert run(newton.divide, b, a, n) == listed(series(b, n) / series(a, n), mod, n)
    assert run(powers.series_power, a, 1001, n) == listed(series(a, n) ** 1001, mod, n)
    assert run(powers.series_power, g, 3, n) == listed(flint.fmpz_poly(g) ** 3, mod, n)
    assert run(composition.compose, b, g, n) == listed(
        flint.fmpz_poly(b)(flint.fmpz_poly(g)), mod, n
    )
    assert run(composition.revert, g, n) == listed(series(g, n + 1).reversion(), mod, n)


@pytest.mark.parametrize("mod", [None])
def test_a_short_outer_series_over_the_integers(run):
    f, g = [3, -1, 2], [0, *[2**40] * 60]
    expected = flint.fmpz_poly(f)(flint.fmpz_poly(g))
    assert run(composition.compose, f, g, 60) == listed(expected, None, 60)


@prime_modulus
@pytest.mark.parametrize("n", [2, 33, 50])
def test_series_with_fractions(run, mod, n):
    a, g = [1, *sample(30)], [0, *sample(40)]
    assert run(newton.log, a, n) == listed(series(a, n).log(), mod, n)
    assert run(newton.exp, g, n) == listed(series(g, n).exp(), mod, n)
    assert run(newton.sqrt, a, 1, n) == listed(series(a, n).sqrt(), mod, n)


@any_modulus
@pytest.mark.parametrize("degree", [1, 20, 58])
def test_division(run, mod, degree):
    a, b = [*sample(60), 5], [*sample(degree, 1), 1]
    x, y = flint.fmpz_poly(a), flint.fmpz_poly(b)
    assert run(division.divide, a, b) == tuple(listed(each, mod) for each in divmod(x, y))
    assert run(division.power_modulo, a, 5, b) == listed(x**5 % y, mod)


@any_modulus
def test_an_inverse_modulo_a_polynomial(run, mod):
    a, s = [*sample(12), 1], [*sample(9, 1), 1]
    b = listed(flint.fmpz_poly(a) * flint.fmpz_poly(s) - 1, None)
    assert run(inversion.inverse_modulo, a, b) == listed(flint.fmpz_poly(s), mod)


@prime_modulus
@pytest.mark.parametrize(("m", "n"), [(40, 40), (40, 3), (7, 30)])
def test_greatest_common_divisors(run, mod, m, n):
    common, ring = [*sample(6, 2), 1], flint.fmpz_mod_poly_ctx(mod)
    a, b = schoolbook([*sample(m), 1], common), schoolbook([*sample(n, 1), 1], common)
    expected = tuple(list(map(int, x.coeffs())) for x in ring(a).xgcd(ring(b)))
    assert run(gcd.extended_gcd, a, b) == expected


def recurrent(initial, weights, count, mod):
    terms = list(initial)
    while len(terms) < count:
        terms.append(sum(map(operator.mul, weights, reversed(terms))))
    return [x % mod for x in terms] if mod else terms


@any_modulus
def test_recurrences(run, mod):
    initial, weights = sample(20), [*sample(19, 1), 1]
    terms = recurrent(initial, weights, 102, mod)
    assert [run(recurrence.nth_term, initial, weights, k) for k in (100, 101)] == terms[100:]
    if mod in PRIMES:
        assert run(recurrence.shortest, terms[:45]) == [x % mod for x in weights]


@any_modulus
def test_evaluation_and_shifts(run, mod):
    a = [*sample(36), 1]
    poly = flint.fmpz_poly(a)
    for points in sample(3, 1), sample(21, 1), [5**k for k in range(12)]:
        expected = [horner(a, x, mod) if mod else int(poly(x)) for x in points]
        assert run(evaluation.values, a, points) == expected
    assert run(evaluation.shift, a, 7) == listed(poly(flint.fmpz_poly([7, 1])), mod)


@any_modulus
def test_trees(run, mod):
    factors = [[*sample(degree, degree), 1] for degree in (0, 0, 0, 1, 1, 2, 3, 3, 9, 20)]
    product = run(lambda domain, *given: trees.product(domain, list(given)), [5], *factors)
    assert product == listed(5 * math.prod(map(flint.fmpz_poly, factors)), mod)
    points = list(range(-10, 11))
    vanishing = run(lambda domain, x: trees.PointTree(domain, x).vanishing(), points)
    assert vanishing == listed(math.prod(flint.fmpz_poly([-x, 1]) for x in points), mod)
    if mod in PRIMES:
        values = [horner(factors[-1], x, mod) for x in points]
        found = run(lambda domain, x, y: trees.PointTree(domain, x).interpolate(y), points, values)
        assert found == [x % mod for x in factors[-1]]


@any_modulus
@pytest.mark.parametrize("op", convolution.OPERATIONS)
def test_set_convolutions(run, mod, op):
    a, b, expected = sample(32), sample(32, 1), [0] * 32
    combine = {"xor": operator.xor, "and": operator.and_}.get(op, operator.or_)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            expected[combine(i, j)] += 0 if op == "subset" and i & j else x * y
    assert run(convolution.convolve, a, b, op) == [x % mod if mod else x for x in expected]


def test_the_chinese_remainder_theorem(family):
    moduli = [7, 2**64, P, 3**90, 1]
    numbers = [0, *randoms(5, 0, product := functools.reduce(operator.mul, moduli)), product - 1]
    domain, found = crt.combine([(each, each.from_ints(numbers)) for each in map(family, moduli)])
    assert (domain.mod, domain.to_ints(found)) == (product, numbers)
