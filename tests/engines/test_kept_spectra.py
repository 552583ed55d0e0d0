"""The algorithms that double, halve and fold spectra, and those on the kernels for few terms."""

import flint
import numpy as np
import pytest
from oracles import P, horner, randoms

import ntt
from ntt import Poly, series

pytestmark = pytest.mark.usefixtures("native_engine")

# The last prime of each type of lane that has many roots, and primes whose roots run out early.
NARROW, WIDE, FULL = ntt.primes.find(30, 2**12)[0], ntt.primes.find(50, 2**20)[0], 2**64 - 2**32 + 1
PRIMES = [P, NARROW, WIDE, FULL, 17, 257, 10**9 + 7]


def ints(poly):
    return [int(x) for x in poly.coeffs()]


@pytest.mark.parametrize("mod", PRIMES)
@pytest.mark.parametrize("count", [9, 16, 31, 32, 33, 64, 100, 256, 257, 480, 1000, 1153])
def test_trees(count, mod):
    ring = flint.fmpz_mod_poly_ctx(mod)
    for points in randoms(count, 0, mod), [mod - 1] * count:
        vanishing = ring([1])
        for x in points:
            vanishing *= ring([-x, 1])
        assert Poly.from_roots(points, mod).coeffs == ints(vanishing)
    points = list(dict.fromkeys([0, *randoms(count - 1, 0, mod, seed=1)]))
    for terms in randoms(count + 200, 0, mod, seed=2), [mod - 1] * 200:
        values = [int(x) for x in ring(terms).multipoint_evaluate(points)]
        assert Poly(terms, mod)(points) == values
        through = Poly.interpolate(points, values, mod)
        assert through.degree < len(points)
        assert [int(x) for x in ring(through.coeffs).multipoint_evaluate(points)] == values


@pytest.mark.parametrize("threads", [1, 2])
def test_a_tree_whose_top_is_shared_among_threads(threads):
    points = np.random.default_rng(0).choice(P, 140_001, replace=False)
    f = Poly(np.full(len(points), P - 1), P)
    with ntt.set_workers(threads):
        values = f(points)
        assert Poly.interpolate(points, values, P) == f
    for i in 0, 70_000, 140_000:
        assert values[i] == horner(f.coeffs, int(points[i]), P)


def low_product(a, b, n, mod):
    terms = [int(x) % mod for x in (flint.fmpz_poly(a) * flint.fmpz_poly(b)).coeffs()]
    return (terms + [0] * n)[:n]


def derivative(a):
    return [i * x for i, x in enumerate(a)][1:]


def assert_exp(a, n, mod):
    f = series.exp(a, n, mod)
    assert len(f) == n and f[0] == 1
    assert low_product(derivative(a), f, n - 1, mod) == [x % mod for x in derivative(f)]


@pytest.mark.parametrize("mod", [P, WIDE, FULL, 5009, 7681, 10**9 + 7])
@pytest.mark.parametrize("n", [17, 33, 48, 49, 64, 513, 769, 1024, 5000])
def test_exp(n, mod):
    assert_exp([0, *randoms(n - 1, 0, mod)], n, mod)
    assert_exp([0] + [mod - 1] * (n - 1), n, mod)


@pytest.mark.parametrize("mod", [P, 7681, 10**9 + 7, 2**89 - 1])
@pytest.mark.parametrize("n", [3, 4, 17, 64, 65, 300])
def test_reversion(n, mod):
    for f in [0, 3, *randoms(n, 0, mod)], [0] + [mod - 1] * n, [0, 1]:
        assert series.compose(f, series.revert(f, n, mod), n, mod) == [0, 1] + [0] * (n - 2)


def with_few_terms(first, count, mod, spread):
    terms = [first] + [0] * (count * spread)
    terms[spread::spread] = [mod - 1] * count
    return terms


# With 1 to 3 taps, the sum of a step stops fitting a word between 2^31 and 2^32.
@pytest.mark.parametrize("mod", [1, 2, P, 2**31 - 1, 2**31 + 1, 3037000499, 2**32, 2**63, 2**64])
@pytest.mark.parametrize("count", [0, 1, 2, 3, 8, 9])
def test_division_by_few_terms(count, mod):
    n = 600
    for spread in 1, 90:
        # With these signs, every weight and every term of the quotient is mod - 1.
        a = [-x % mod for x in with_few_terms(mod - 1, count, mod, spread)]
        quotient = [mod - 1] * n
        assert series.divide(low_product(a, quotient, n, mod), a, n, mod) == quotient
        inverse = series.inverse(a, n, mod)
        assert low_product(a, inverse, n, mod) == [1 % mod] + [0] * (n - 1)


@pytest.mark.parametrize("mod", [P, 2**31 - 1, 2**32 - 5, 2**61 - 1, 2**64 - 59])
@pytest.mark.parametrize("count", [0, 1, 3, 12, 17, 18, 24, 25])
def test_exp_and_power_of_few_terms(count, mod):
    e = 10**18
    for spread, n in (1, 700), (50, 700), (3, 66_000 if count == 3 else 20):
        assert_exp(with_few_terms(0, count, mod, spread), n, mod)
        a = with_few_terms(5, count, mod, spread)
        f = series.power(a, e, n, mod)
        assert f[0] == pow(5, e, mod)
        slope = [e * x for x in derivative(a)]
        assert low_product(a, derivative(f), n - 1, mod) == low_product(slope, f, n - 1, mod)


@pytest.mark.parametrize("mod", [2, 3, 2**30 - 35, 2**30 + 3, 2**50 - 27, 2**50 + 55, 2**64 - 59])
@pytest.mark.parametrize("n", [2, 15, 16, 17, 100, 700])
def test_euclid_in_each_type_of_lane(n, mod):
    for a, b in (randoms(n, 0, mod), randoms(n, 0, mod, 1)), ([mod - 1] * n, [mod - 1] * (n // 2)):
        expected = flint.nmod_poly([*a, 1], mod).xgcd(flint.nmod_poly([*b, 1], mod))
        found = Poly([*a, 1], mod).xgcd(Poly([*b, 1], mod))
        assert [each.coeffs for each in found] == list(map(ints, expected))
