"""Every algorithm on every ring, against FLINT or a definition."""

import functools
import math
import operator

import flint
import pytest
from oracles import P, horner, randoms, schoolbook, subset_exp, subset_powers, truncated_product

from ntt._algorithms.integer import crt
from ntt._algorithms.modular import binomials, exponents, factorials
from ntt._algorithms.polynomial import (
    division,
    evaluation,
    extrapolation,
    factoring,
    gcd,
    inversion,
    recurrence,
    substitution,
    trees,
)
from ntt._algorithms.series import composition, multivariate, newton, powers
from ntt._algorithms.series.online import OnlineProduct
from ntt._algorithms.sets import convolution
from ntt._algorithms.sets import series as set_series
from ntt._core.rings.counts import counts_beside

PRIMES = [P, 2**64 - 59, 2**127 - 1]
any_modulus = pytest.mark.parametrize("mod", [None, 12, 2**64, 6**40, *PRIMES])
prime_modulus = pytest.mark.parametrize("mod", PRIMES)


@pytest.fixture
def run(family, mod, move):
    """Calls an algorithm with the ring and with lists as its terms, and returns lists."""
    ring = family(mod)
    move(LIMB_EUCLID_DEGREE=5)
    move(EUCLID_DEGREE=5, HORNER_TERMS=6, LONG_DIVISION_TERMS=4, SUBSET_TILE=4, TERMWISE_TILE=5)

    def call(algorithm, *arguments):
        given = [ring.from_scalars(x) if isinstance(x, list) else x for x in arguments]
        result = algorithm(ring, *given)
        if isinstance(result, tuple):
            return tuple(map(ring.storage.to_list, result))
        return result if isinstance(result, int) else ring.storage.to_list(result)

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
    assert run(substitution.shift, a, 7) == listed(poly(flint.fmpz_poly([7, 1])), mod)


@any_modulus
def test_trees(run, mod):
    factors = [[*sample(degree, degree), 1] for degree in (0, 0, 0, 1, 1, 2, 3, 3, 9, 20)]

    def multiplied(ring, *given):
        return trees.product(ring, [ring.storage.stack([each]) for each in given])

    product = run(multiplied, [5], *factors)
    assert product == listed(5 * math.prod(map(flint.fmpz_poly, factors)), mod)
    points = list(range(-10, 11))
    vanishing = run(lambda ring, x: trees.PointTree(ring, x).vanishing(), points)
    assert vanishing == listed(math.prod(flint.fmpz_poly([-x, 1]) for x in points), mod)
    if mod in PRIMES:
        values = [horner(factors[-1], x, mod) for x in points]
        found = run(lambda ring, x, y: trees.PointTree(ring, x).interpolate(y), points, values)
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


@pytest.mark.parametrize("few", [1, 5], ids=["trees", "halves"])
def test_the_chinese_remainder_theorem(family, few, move):
    move(FEW_MODULI=few)
    moduli = [7, 2**64, P, 3**90, 1]
    numbers = [0, *randoms(5, 0, product := functools.reduce(operator.mul, moduli)), product - 1]
    ring, found = crt.combine([(each, each.from_scalars(numbers)) for each in map(family, moduli)])
    assert (ring.mod, ring.storage.to_list(found)) == (product, numbers)


def reduced(values, mod):
    return [x % mod if mod else x for x in values]


@any_modulus
@pytest.mark.parametrize(("m", "n"), [(1, 3), (13, 3), (16, 16), (9, 40)])
def test_power_projection(run, mod, m, n):
    a, weights, expected, power = sample(11), sample(m, 1), [], [1]
    for _ in range(n):
        expected.append(sum(map(operator.mul, weights, power)))
        power = schoolbook(power, a)[:m]
    assert run(composition.power_projection, a, weights, n) == reduced(expected, mod)


@any_modulus
def test_consecutive_terms(run, mod):
    initial, weights = sample(9), sample(9, 1)
    terms = recurrent(initial, weights, 130, mod)
    for start, count in (0, 30), (8, 1), (99, 2), (100, 30):
        found = run(recurrence.consecutive_terms, initial, weights, start, count)
        assert found == terms[start : start + count]


@pytest.mark.parametrize("mod", [2, 11, 13, 12, 11 * 13, 2**64, 6**40, *PRIMES])
def test_extrapolation(run, mod):
    p = flint.fmpz_poly(sample(11))
    for start, count in (0, 4), (7, 30), (-20, 45), (10**30, 2):
        found = run(extrapolation.extrapolate, [int(p(i)) for i in range(11)], start, count)
        assert found == [int(p(start + i)) % mod for i in range(count)]


@any_modulus
def test_composition_of_polynomials(run, mod):
    a = [*sample(10), 1]
    for b in [3, 5], [*sample(4, 1), 1]:
        expected = listed(flint.fmpz_poly(a)(flint.fmpz_poly(b)), mod)
        assert run(substitution.compose, a, b) == expected


@pytest.mark.parametrize("mod", [2, 3, P, 2**127 - 1])
def test_factoring(family, mod):
    ring, theirs = family(mod), flint.fmpz_mod_poly_ctx(mod)
    parts = [theirs([*sample(degree, seed), 1]) for seed, degree in enumerate([1, 1, 2, 2, 5])]
    f = math.prod(parts) * parts[0] ** 3 * parts[2]
    terms = ring.from_scalars(list(map(int, f.coeffs())))
    found = [(ring.storage.to_list(g), count) for g, count in factoring.factors(ring, terms)]
    assert sorted(found) == sorted((list(map(int, g.coeffs())), k) for g, k in f.factor()[1])
    assert factoring.roots(ring, terms) == sorted(int(x) for x, _ in f.roots())


@any_modulus
@pytest.mark.parametrize("shape", [(5, 4), (2, 1, 3, 2), (2,) * 7])
def test_several_variables(run, mod, shape):
    a, b = [1, *sample(math.prod(shape) - 1)], sample(math.prod(shape), 1)
    product = truncated_product(a, b, shape)
    assert run(multivariate.multiply, a, b, shape) == reduced(product, mod)
    one = truncated_product(run(multivariate.inverse, a, shape), a, shape)
    assert reduced(one, mod) == [1] + [0] * (len(a) - 1)


@any_modulus
def test_an_online_product(family, mod, move):
    move(ONLINE_BLOCK=2)
    product, a, b = OnlineProduct(family(mod)), sample(75), sample(75, 1)
    assert reduced(map(product.push, a, b), mod) == schoolbook(a, b, mod)[:75]


@any_modulus
def test_set_power_series(run, mod):
    a, weights, f = sample(16), sample(16, 1), sample(8, 2)
    powers = subset_powers(a, 8)
    composed = [sum(map(operator.mul, f, column)) for column in zip(*powers)]
    assert run(set_series.compose, f, a) == reduced(composed, mod)
    projected = [sum(map(operator.mul, weights, power)) for power in powers]
    assert run(set_series.power_projection, a, weights, 8) == reduced(projected, mod)
    nil = [0, *a[1:]]
    exponential = subset_exp(nil)
    assert run(set_series.exp, nil) == reduced(exponential, mod)
    assert run(set_series.log, exponential) == reduced(nil, mod)


@pytest.mark.parametrize("mod", [2, 101, 10007, P, 2**127 - 1])
def test_powers_factorials_and_binomials(family, mod, move):
    move(TABLE_FACTORIALS=4, TABLE_PER_FACTORIAL=1, TERMWISE_TILE=3, HORNER_TERMS=6)
    ring, n, k = family(mod), randoms(10, 0, 12000), randoms(10, -9, 5000, 1)
    counts, bases = counts_beside(ring, 12000), [2 * mod * x + (x % mod or 1) for x in n]
    a, tops, bottoms = ring.from_scalars(bases), counts.from_scalars(n), counts.from_scalars(k)
    for found, expected in [
        (exponents.power(ring, a, -77), [pow(x, -77, mod) for x in bases]),
        (exponents.power_each(ring, a, counts, bottoms), map(pow, bases, k, [mod] * 10)),
        (factorials.factorial_each(ring, counts, tops), map(math.factorial, n)),
        (
            binomials.binomial_each(ring, counts, tops, bottoms),
            [math.comb(x, y) if y >= 0 else 0 for x, y in zip(n, k)],
        ),
    ]:
        assert ring.storage.to_list(found) == reduced(expected, mod)
