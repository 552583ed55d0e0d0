"""`Poly.roots` and `series.sqrt` modulo composites, against brute force and SymPy."""

import itertools
import math
import random

import numpy as np
import pytest
import sympy

from ntt import Poly, series

P = 998244353
RSA = sympy.nextprime(3**200) * sympy.nextprime(5**140)


def roots_by_trial(coeffs, mod):
    values, points = np.zeros(mod, int), np.arange(mod)
    for coefficient in reversed(coeffs):
        values = (values * points + coefficient) % mod
    return np.flatnonzero(values == 0).tolist()


def square(f, mod):
    return [
        sum(f[j] * f[i - j] for j in range(len(f)) if 0 <= i - j < len(f)) % mod
        for i in range(2 * len(f) - 1)
    ]


def least_root_by_search(a, n, mod, depth):
    """The first n terms of the least series whose square agrees with `a` for `depth` terms."""
    a = a + [0] * depth

    def extended(f):
        if len(f) == depth:
            return f
        for term in range(mod):
            g = [*f, term]
            agrees = sum(x * y for x, y in zip(g, reversed(g))) % mod == a[len(f)]
            if agrees and (found := extended(g)):
                return found
        return None

    found = extended([])
    return found and found[:n]


def test_the_roots_of_unity_modulo_eight():
    assert Poly([-1, 0, 1], 8).roots() == [1, 3, 5, 7]


def test_roots_modulo_every_small_number():
    rng = random.Random(1)
    for mod in [*range(2, 100), 128, 243, 625, 720, 1024, 2187, 3600, 2**14]:
        divisors = sympy.divisors(mod)
        for _ in range(3):
            chosen = [rng.choice(divisors) * rng.randrange(3) + 1 for _ in range(rng.randrange(6))]
            singular = Poly.from_roots(chosen, mod) + rng.choice(divisors)
            scattered = Poly([rng.choice(divisors) * rng.randrange(mod) for _ in range(4)], mod)
            for p in filter(None, [singular, singular * rng.choice(divisors), scattered]):
                assert p.roots() == roots_by_trial(p.coeffs, mod), p


def test_roots_of_long_polynomials():
    mod = 4 * 101**2
    for p in (
        Poly.from_roots([*range(60)] * 2, mod),
        Poly.from_roots(range(300), mod),
        (Poly([1], mod) << 5000) - 1,
    ):
        assert p.roots() == roots_by_trial(p.coeffs, mod)


@pytest.mark.parametrize("mod", [2**64, 10**18, 3**200, P**3, P * (10**9 + 7), 2**3000])
def test_roots_modulo_large_numbers(mod):
    for a in 1, 17, 12345**2, 36 * 49:
        assert Poly([-a, 0, 1], mod).roots() == sorted(sympy.sqrt_mod(a, mod, all_roots=True))


def test_roots_are_counted_before_they_are_listed():
    with pytest.raises(ValueError, match=f"has {2**32} roots"):
        Poly([0, 0, 1], 2**64).roots()
    with pytest.raises(ValueError, match=f"has {2 * P} roots"):
        Poly([0, P, P], 3 * P).roots()
    assert Poly([2**64, 0, 1], 3 * 2**64).roots() == []  # 2^32 modulo 2^64, and none modulo 3


def test_a_line_needs_no_factors():
    assert Poly([-6, 2], 2 * RSA).roots() == [3, 3 + RSA]
    assert Poly([5], RSA).roots() == []


@pytest.mark.thorough
def test_factors_that_cannot_be_found_leave_it_undecided():
    for call in Poly([-1, 0, 1], RSA).roots, lambda: series.sqrt([2, 1], 3, RSA):
        with pytest.raises(ValueError, match="cannot be decided without the factors"):
            call()


@pytest.mark.parametrize(
    "a, mod, root",
    [
        ([4, 4, 1], 15, [2, 1, 0]),
        ([0, 6, 1], 9, [3, 1, 0]),
        ([1, 2, 1], 4, [1, 1, 0]),
        ([1, -4], 2**64, [1, 2**63 - 2, 2**63 - 2]),
        ([0, 0, 9, 6, 1], RSA, [0, 3, 1]),
        ([9], 27, [3, 0, 0]),
        ([], 12, [0, 0, 0]),
    ],
)
def test_square_roots(a, mod, root):
    assert series.sqrt(a, 3, mod) == root
    assert series.sqrt(a, 0, mod) == []


@pytest.mark.parametrize("mod, terms", [(4, 4), (6, 3), (8, 3), (9, 3), (12, 2), (15, 2), (16, 2)])
def test_every_short_series(mod, terms):
    for a in map(list, itertools.product(range(mod), repeat=terms)):
        if mod > 4 and math.gcd(mod, *a) > 1:
            continue  # where the search branches too much
        expected = least_root_by_search(a, 2, mod, depth=8)
        if expected is None:
            with pytest.raises(ValueError, match="has no square root"):
                series.sqrt(a, 2, mod)
        else:
            assert series.sqrt(a, 2, mod) == expected, a


@pytest.mark.parametrize("mod", [4, 8, 9, 12, 16, 18, 27])
def test_the_least_of_all_short_roots(mod):
    """The least root of a polynomial's square is no longer than that polynomial."""
    least = {}
    for f in itertools.product(range(mod), repeat=3 if mod < 10 else 2):
        least.setdefault(tuple(square(f, mod)), list(f))
    for a, f in least.items():
        assert series.sqrt(a, len(f) + 2, mod) == [*f, 0, 0], a


def test_every_square_has_a_root():
    rng = random.Random(2)
    for mod in [*range(2, 70), 2**10, 3**7, 10**9, 2**64, 6**50, P**2, 720720]:
        primes = sympy.primefactors(mod)
        for _ in range(4):
            factor = rng.choice(primes)
            low = [factor * rng.randrange(mod) % mod for _ in range(rng.randrange(5))]
            f = [0] * rng.randrange(3) + low + [rng.randrange(mod) for _ in range(6)]
            root = series.sqrt(square(f, mod), len(f) + 3, mod)
            assert root[len(f) :] == [0, 0, 0] and root <= [*f, 0, 0, 0]
            assert square(root[: len(f)], mod) == square(f, mod)


def test_the_least_first_term_among_many_primes():
    mod = math.prod(sympy.primerange(3, 32))
    a = 123456789**2 % mod
    assert series.sqrt([a], 1, mod) == [min(sympy.sqrt_mod(a, mod, all_roots=True))]
    mod = math.prod(sympy.primerange(3, 200))
    with pytest.raises(ValueError, match="has square roots, but the limit"):
        series.sqrt([pow(211, 100, mod)], 1, mod)


def test_the_catalan_numbers_modulo_a_power_of_ten():
    root = series.sqrt(np.array([1, -4]), 300, 4 * 10**9)
    catalan = [math.comb(2 * i, i) // (i + 1) % 10**9 for i in range(299)]
    assert (-root[1:] // 2 % 10**9).tolist() == catalan


@pytest.mark.parametrize("exponent", [2, 37, pytest.param(300, marks=pytest.mark.thorough)])
def test_a_high_power_of_a_large_prime(exponent):
    mod = P**exponent
    assert Poly([-4, 0, 1], mod).roots() == [2, mod - 2]
