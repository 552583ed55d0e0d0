"""Resultants, and common divisors over Z and Q, against python-flint."""

import itertools
import math
from fractions import Fraction

import flint
import pytest
import sympy
from fields import fmpq_poly, fractions, from_fmpq
from hypothesis import given
from hypothesis import strategies as st
from oracles import BLS12_381, P, randoms

from ntt import QQ, Poly, primes

short = st.lists(st.sampled_from([0, 0, 1, -1, 2, 6, -(2**70)]), max_size=7)


def ints(poly):
    return list(map(int, poly.coeffs()))


@given(short, short, short)
def test_short_ones_over_z(a, b, c):
    x, y = (flint.fmpz_poly(z) * flint.fmpz_poly(c) for z in (a, b))
    assert Poly(x).gcd(Poly(y)).coeffs == ints(x.gcd(y))
    assert Poly(a).resultant(Poly(b)) == flint.fmpz_poly(a).resultant(flint.fmpz_poly(b))


@given(short, short, short)
def test_short_ones_over_q(a, b, c):
    p, q = Poly(a) * Poly(c) * Fraction(2, 3), Poly(b) * Poly(c)
    x, y = fmpq_poly(p.coeffs), fmpq_poly(q.coeffs)
    g, s, t = p.xgcd(q)
    assert g.coeffs == from_fmpq(x.gcd(y)) and g == p.gcd(q) == s * p + t * q
    assert [Poly(each, P) for each in (g, s, t)] == list(Poly(p, P).xgcd(Poly(q, P)))


@pytest.mark.parametrize("mod", [2, 3, P, 2**64 - 59, BLS12_381])
@pytest.mark.parametrize("steps", [2, 256])
def test_resultants_in_a_field(engine, move, mod, steps):
    move(EUCLID_DEGREE=steps, LIMB_EUCLID_DEGREE=steps)
    sizes = [(0, 3), (1, 1), (1, 6), (8, 8), (30, 61), (75, 74), (90, 9), (44, 45)]
    for seed, (m, n) in enumerate(sizes * (3 if mod < 5 else 1)):
        a, b = randoms(m, 0, mod, seed), randoms(n, 0, mod, -seed - 1)
        x, y = Poly(a, mod).lift().coeffs, Poly(b, mod).lift().coeffs
        context = flint.fmpz_mod_poly_ctx(mod)
        assert Poly(x, mod).resultant(Poly(y, mod)) == int(context(x).resultant(context(y)))


@pytest.mark.parametrize(("m", "n", "bits"), [(40, 31, 3), (9, 12, 900), (3, 3, 9000)])
def test_resultants_over_z_and_q(m, n, bits):
    a, b = randoms(m, -(2**bits), 2**bits), randoms(n, -(2**bits), 2**bits, 1)
    assert Poly(a).resultant(Poly(b)) == flint.fmpz_poly(a).resultant(flint.fmpz_poly(b))
    x, y = Poly([*fractions(m), 1]), Poly([*fractions(n), 3])
    expected = fmpq_poly(x.coeffs).resultant(fmpq_poly(y.coeffs))
    assert x.resultant(y) == Fraction(int(expected.p), int(expected.q))


@pytest.mark.parametrize("bits", range(20, 75))
def test_a_resultant_that_meets_hadamards_bound(bits):
    """The rows (c, c) and (-c, c) are orthogonal."""
    c = 2**bits - 1
    assert Poly([c, c]).resultant(Poly([-c, c])) == -2 * c * c


def test_the_primes_that_it_tries_first_mislead_it_in_nothing():
    first = primes.find(50, 2**20, 12)
    x = Poly([0, 1])
    for count in 1, 2, 12:
        m = math.prod(first[:count])
        assert (x + 1).gcd(x + 1 + m) == 1 and (x + 1).resultant(x + 1 + m) == m
        assert ((x + 2) * (x + 1)).gcd((x + 2) * (x + 1 + m)) == x + 2
        assert ((m * x + 1) * (x + 3)).gcd((m * x + 1) * x) == m * x + 1
        assert ((x + 1 + m) * (x + 3)).gcd((x + 1 + m) * x) == x + 1 + m
        assert Poly(x + 1, QQ).xgcd(x + 1 + m) == (1, Fraction(-1, m), Fraction(1, m))


def test_a_long_common_factor():
    a, b, c = (Poly(randoms(120, -(2**200), 2**200, seed)) for seed in range(3))
    expected = flint.fmpz_poly((6 * a * c).coeffs).gcd(flint.fmpz_poly((-4 * b * c).coeffs))
    assert (6 * a * c).gcd(-4 * b * c).coeffs == ints(expected)


def test_the_sign_is_that_of_sylvesters_determinant():
    for m, n in itertools.product(range(1, 5), repeat=2):
        a, b = randoms(m + 1, 1, 9), randoms(n + 1, 1, 9, 1)
        rows = [[0] * i + a[::-1] + [0] * (n - 1 - i) for i in range(n)]
        rows += [[0] * i + b[::-1] + [0] * (m - 1 - i) for i in range(m)]
        assert Poly(a).resultant(Poly(b)) == sympy.Matrix(rows).det()


def test_a_composite_modulus_is_refused():
    with pytest.raises(ValueError, match="6 is not prime"):
        Poly([1, 1], 6).resultant(2)
