"""Poly against FLINT, SymPy and the definitions."""

import copy
import math
import pickle

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, horner, randoms, schoolbook

from ntt import Poly
from ntt._base import cutoffs

pytestmark = pytest.mark.usefixtures("engine")

PRIMES = [2, 7, P, 10**9 + 7, 2**61 - 1]
primes = st.sampled_from(PRIMES)
any_modulus = st.sampled_from([None, 1, 12, 2**64, 2**89 - 1, *PRIMES])
sizes = st.integers(0, 20) | st.sampled_from([31, 32, 33, 64, 65, 129, 150])


def terms(count, mod, seed=0):
    return randoms(count, 0, mod, seed) if mod else randoms(count, -9, 10, seed)


def coefficients(flint_poly):
    return [int(c) for c in flint_poly.coeffs()]


def exact(operation, mod, *lists):
    return Poly(coefficients(operation(*map(flint.fmpz_poly, lists))), mod)


@given(sizes, sizes, any_modulus, st.integers(0, 40))
def test_arithmetic(m, n, mod, e):
    a, b = terms(m, mod), terms(n, mod, 1)
    p, q = Poly(a, mod), Poly(b, mod)
    assert p * q == Poly(schoolbook(a, b), mod)
    assert 3 - p + -q * np.int64(2) == exact(lambda x, y: 3 - x - 2 * y, mod, a, b)
    assert Poly(a[:4], mod) ** e == exact(lambda x: x**e, mod, a[:4])
    assert p.derivative() == exact(lambda x: x.derivative(), mod, a)
    assert p.shift(e - 5) == exact(lambda x: x(flint.fmpz_poly([e - 5, 1])), mod, a)


@given(sizes, sizes, any_modulus.filter(lambda mod: mod != 1))
def test_division(m, n, mod):
    p, q = Poly(terms(m, mod), mod), Poly([*terms(n, mod, 1), -1], mod)
    quotient, remainder = divmod(p, q)
    assert Poly(schoolbook(quotient.coeffs, q.coeffs), mod) + remainder == p
    assert remainder.degree < q.degree
    assert (p // q, p % q) == (quotient, remainder)


@given(sizes, sizes, st.sampled_from([2, -6, 30, 3**50]), st.sampled_from([1, 2**200]))
def test_a_whole_quotient_needs_no_unit(m, n, leading, scale):
    quotient, divisor = Poly(terms(m, None)) * scale, Poly([*terms(n, None, 1), leading])
    remainder = Poly(terms(n, None, 2))
    dividend = quotient * divisor + remainder
    assert divmod(dividend, divisor) == (quotient, remainder)
    for place in 0, m // 2, m:
        with pytest.raises(ZeroDivisionError, match=r"leading coefficient .* not whole"):
            (dividend + Poly([0, 1]) ** (n + place)) // divisor


def test_other_whole_quotients():
    assert Poly([2, 6, 4]) // Poly([2, 2]) == Poly([1, 2]) == Poly([3, 6]) // 3
    assert Poly([1]) % Poly([1, 2]) == 1
    assert pow(Poly([2, 2]), 2, Poly([0, 4])) == 4  # although 4x does not go into 2x + 2


def test_a_high_power_modulo_a_divisor_that_is_not_monic():
    assert pow(Poly([2, 2]), 10**18, Poly([1, 2])) == 1
    with pytest.raises(ZeroDivisionError, match="not whole"):
        pow(Poly([1, 1]), 10**18, Poly([1, 2]))


def test_an_ntru_key():
    f, ring = Poly([-1, 1, 1, 0, -1, 0, 1, 0, 0, 1, -1], 32), Poly([-1, *[0] * 10, 1], 32)
    assert pow(f, -1, ring).coeffs == [5, 9, 6, 16, 4, 15, 16, 22, 20, 18, 30]


@pytest.mark.parametrize("mod", [4, 12, 2048, 3**5 * 35, 2**64, 6**40, (2**89 - 1) ** 2 * 5])
@given(st.integers(0, 9), st.integers(1, 9), st.integers(0, 99))
def test_an_inverse_for_any_modulus(mod, m, n, seed):
    a, b = [3 * c for c in terms(m, mod, seed)] + [1], [*terms(n, mod, seed + 1), 1]
    p, q = Poly(a[::-1], mod), Poly(b, mod)
    resultant = flint.fmpz_poly(b).resultant(flint.fmpz_poly(a[::-1]))
    if math.gcd(int(resultant), mod) == 1:
        inverse = pow(p, -1, q)
        assert inverse * p % q == 1 and inverse.degree < q.degree
    else:
        with pytest.raises(ZeroDivisionError, match="no inverse"):
            pow(p, -1, q)


def test_an_inverse_over_the_integers():
    x = Poly([0, 1])
    q = x**2 - x - 1
    assert pow(x, -1, q) == x - 1 and pow(pow(x, 500, q), -1, q) == pow(x - 1, 500, q)
    for p in 2 * x, x + 3, q:  # their resultants with q are -4, 11 and 0
        with pytest.raises(ZeroDivisionError, match="no inverse"):
            pow(p, -1, q)


def test_an_exact_quotient_over_the_integers_stays_small():
    p, q = Poly(terms(20_000, None)), Poly([10**6, 1])
    assert divmod(p * q, q) == (p, 0)


@given(sizes, sizes, primes, st.integers(0, 9) | st.integers(0, 2**70))
def test_power_modulo(m, n, mod, e):
    a, b = terms(m, mod), [*terms(n, mod, 1), 1]
    modulus = flint.nmod_poly(b, mod)
    expected = flint.nmod_poly(a, mod).pow_mod(e, modulus) % modulus
    assert pow(Poly(a, mod), e, Poly(b, mod)).coeffs == coefficients(expected)


def test_other_powers_modulo():
    x = Poly([0, 1])
    assert pow(x, 100, x**2 - x - 1).coeffs == [sympy.fibonacci(99), sympy.fibonacci(100)]
    p, q = Poly([1, 2, 3], P), Poly([5, 0, 0, 1], P)
    assert pow(p, -3, q) * p**3 % q == 1
    with pytest.raises(ZeroDivisionError, match="common factor"):
        pow(p, -1, p * q)


@pytest.mark.parametrize("cutoff", [2, cutoffs.EUCLID_DEGREE])
@given(sizes, sizes, sizes, primes)
def test_gcd(monkeypatch, cutoff, m, n, common, mod):
    monkeypatch.setattr(cutoffs, "EUCLID_DEGREE", cutoff)
    factor = [*terms(common, mod, 2), 1]
    a, b = (schoolbook(terms(size, mod, seed), factor, mod) for size, seed in ((m, 0), (n, 1)))
    p, q = Poly(a, mod), Poly(b, mod)
    g, s, t = p.xgcd(q)
    assert g.coeffs == coefficients(flint.nmod_poly(a, mod).gcd(flint.nmod_poly(b, mod)))
    assert p.gcd(q) == g == s * p + t * q
    assert s.degree < max(1, q.degree - g.degree) and t.degree < max(1, p.degree - g.degree)


@given(sizes | st.just(700), sizes, any_modulus)
def test_evaluation(m, n, mod):
    a, points = terms(m, mod), terms(n, mod, 1)
    expected = [horner(a, x, mod) if mod else int(flint.fmpz_poly(a)(x)) for x in points]
    assert Poly(a, mod)(points) == expected
    assert [Poly(a, mod)(x) for x in points[:2]] == expected[:2]


@pytest.mark.parametrize("mod", [P, 10**9 + 7, 2**64])
@pytest.mark.parametrize("start, ratio", [(1, 3), (5, 7), (3, 1), (2, 2), (3, 0)])
def test_points_in_geometric_progression(mod, start, ratio):
    a, points = terms(300, mod), [start * ratio**i for i in range(70)]
    assert Poly(a, mod)(points) == [horner(a, x, mod) for x in points]


@given(sizes, st.sampled_from([257, P, 10**9 + 7, 2**89 - 1]))
def test_interpolation(n, mod):
    a, points = terms(n, mod), [(7 * i) % mod for i in range(n)]
    assert Poly.interpolate(points, [horner(a, x, mod) for x in points], mod) == Poly(a, mod)


def test_interpolation_through_every_point_of_a_field():
    assert Poly.interpolate(range(7), [1, 0, 0, 0, 0, 0, 0], 7) == 1 - Poly([0, 1], 7) ** 6


@given(st.lists(st.integers(1, 9) | sizes, max_size=12), sizes, any_modulus)
def test_products_of_many(lengths, count, mod):
    factors = [terms(n, mod, seed) for seed, n in enumerate(lengths)]
    expected = exact(lambda *all: math.prod(all, start=flint.fmpz_poly(1)), mod, *factors)
    assert Poly.product(factors, mod) == expected
    assert Poly.product([Poly([2], mod), *factors, 3]) == 6 * expected
    roots = terms(count, mod)
    linear = [[-root, 1] for root in roots]
    assert Poly.from_roots(roots, mod, 5) == exact(lambda *all: math.prod(all), mod, [5], *linear)


def test_a_value():
    source = np.array([1, 2, 0])
    p = Poly(source, 7)
    source[0] = np.asarray(p)[0] = p.coeffs[0] = 5
    assert (p.coeffs, p.degree, p.mod) == ([1, 2], 1, 7)
    assert (Poly([0]).coeffs, Poly([]).degree, bool(Poly([7], 7))) == ([], -1, False)
    assert {p: 1}[Poly([8, 9], 7)] == {3: 1}[Poly([3])] == 1
    assert p != Poly([1, 2]) and p != "p" and Poly([6], 7) == -1
    assert pickle.loads(pickle.dumps(p)) == copy.deepcopy(p) == p
    assert np.asarray(p).dtype == np.int64 and np.asarray(Poly([2**64])).dtype == object
    assert p(np.array([[1, 2]])).tolist() == [[3, 5]]
    with pytest.raises(AttributeError):
        p.mod = 5


def test_operands_that_are_not_quite_ints():
    assert Poly([1]) + np.True_ == 2 and Poly([1]) == np.True_
    assert Poly([1]) not in (1.5, np.array(1.5), None, [1])


def test_a_high_power_of_one_term_is_not_taken_for_a_dense_one():
    p = Poly([0, 2]) ** 10**6
    assert p.coeffs == [0] * 10**6 + [1 << 10**6]


def test_repr():
    assert repr(Poly([1, -2], 7)) == "Poly([1, 5], mod=7)"
    assert repr(Poly(range(10**5))) == "<Poly of degree 99999: [0, 1, 2, ..., 99997, 99998, 99999]>"
    assert len(repr(Poly([10**5000], 10**6000))) < 80


@pytest.mark.parametrize("mod", [None, 7, P])
def test_sympy_round_trip(mod):
    x = sympy.Symbol("x")
    p = Poly([-1, 0, 3], mod)
    assert (p * p).to_sympy() == p.to_sympy() ** 2
    assert Poly.from_sympy(p.to_sympy()) == p
    assert Poly.from_sympy(Poly([], mod).to_sympy()) == Poly([], mod)
    assert Poly.from_sympy((x + 1) ** 2) == Poly([1, 2, 1])


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: Poly([1], 7) + Poly([1]), ValueError, "different moduli, 7 and None"),
        (lambda: Poly.product([Poly([1], 7)], 5), ValueError, "different moduli"),
        (lambda: Poly([1]) * 1.5, TypeError, "not float: round it"),
        (lambda: np.float32(2) - Poly([1]), TypeError, "not float32: round it"),
        (lambda: Poly([1]) + None, TypeError, "unsupported operand"),
        (lambda: Poly([1, 1]) // Poly([]), ZeroDivisionError, "zero polynomial"),
        (lambda: Poly([1, 1]) % Poly([1, 2]), ZeroDivisionError, "leading coefficient"),
        (lambda: Poly([1, 1], 10) // Poly([1, 5], 10), ZeroDivisionError, "modulo 10"),
        (lambda: Poly([1, 1]) ** -1, ValueError, "negative"),
        (lambda: Poly([1]).xgcd(1), ValueError, "a prime or ntt.QQ"),
        (lambda: Poly.interpolate([1, 2, 8], [1, 2, 3], 7), ValueError, r"xs\[0\] and xs\[2\]"),
        (lambda: Poly.interpolate([1], [], 7), ValueError, "equally long"),
        (lambda: Poly([1])(Poly([1])), TypeError, "compose"),
        (lambda: Poly([[1]]), ValueError, "flat sequence"),
        (lambda: Poly.from_sympy(sympy.sympify("x*y")), ValueError, "one variable"),
        (lambda: Poly.from_sympy(sympy.sympify("x/2.0")), TypeError, "must be an integer"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
