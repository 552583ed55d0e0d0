"""Every call over Q, against python-flint and SymPy."""

import math
import operator
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
import sympy
from fields import fmpq_poly, fractions, from_fmpq
from oracles import P, randoms

import ntt
from ntt import QQ, Poly, bitwise, modular, series
from ntt._base import memory

HALF = Fraction(1, 2)


def are_fractions(values):
    return all(type(x) is Fraction and math.gcd(x.numerator, x.denominator) == 1 for x in values)


@pytest.mark.parametrize("half", [HALF, sympy.Rational(1, 2), gmpy2.mpq(1, 2), flint.fmpq(1, 2)])
def test_a_fraction_carries_q_unless_a_modulus_is_given(half):
    out = ntt.convolve([half, 1], [2, 3])
    assert out == [1, 7 * HALF, 3] and are_fractions(out)
    assert ntt.convolve([half, 1], [2, 3], 7) == [1, 0, 3]
    assert Poly([1, 1]) * half == Poly([HALF, HALF]) and (half - Poly([1])).mod is QQ
    assert Poly([1, 1], 7) * half == Poly([4, 4], 7) and Poly([1, 1], 7)(half) == 5
    assert Poly([1, 1])(half) == 3 * HALF and modular.add(half, half) == 1


def test_arrays_and_the_types_of_other_libraries():
    out = ntt.convolve(np.array([1, 2]), [3], QQ)
    assert out.dtype == object and out.tolist() == [3, 6] and are_fractions(out)
    assert ntt.convolve([[1], [HALF]], [[2, 1]]) == [[2, 1], [1, HALF]]
    assert Poly(flint.fmpq_poly([1, 2])).mod is QQ
    assert Poly(sympy.Poly("x/2 + 1")).coeffs == [1, HALF]
    assert Poly([1, HALF]).to_sympy() == sympy.Poly("x/2 + 1")
    assert modular.add(flint.fmpq_mat([[1, 2], [3, 4]]), HALF)[1][0] == 7 * HALF
    theirs = flint.fmpq_series([0, 1], prec=3)
    assert series.exp(theirs, 3) == [1, 1, HALF]
    with pytest.raises(ValueError, match="precision 3"):
        series.exp(theirs, 4)


def test_a_polynomial_is_the_same_value_over_z_and_q():
    whole, rational = Poly([1, 2]), Poly([HALF, 1]) * 2
    assert whole == rational == whole and hash(whole) == hash(rational)
    assert rational.lift().mod is None and hash(Poly([HALF])) == hash(HALF) and Poly([HALF]) == HALF
    assert are_fractions([rational[0], rational[5], rational(1), *rational.coeffs])
    assert repr(Poly([HALF, -3])) == "Poly([Fraction(1, 2), -3], mod=QQ)"
    assert Poly.product([whole, rational, [HALF], 4]) == 2 * whole**2
    assert Poly([1], 2) != HALF


@pytest.mark.parametrize(("m", "n"), [(1, 1), (9, 4), (90, 40)])
def test_polynomials(engine, m, n):
    a, b = [*fractions(m), HALF], [*fractions(n, 1), Fraction(-3, 7)]
    p, q, x, y = Poly(a), Poly(b), fmpq_poly(a), fmpq_poly(b)
    for operation in operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod:
        assert operation(p, q).coeffs == from_fmpq(operation(x, y))
    assert p * q // q == p and (q**15).coeffs == from_fmpq(y**15)
    assert p.integral().coeffs == from_fmpq(x.integral()) and p.integral().derivative() == p
    assert p.shift(HALF).coeffs == from_fmpq(x(fmpq_poly([HALF, 1])))
    assert q.compose(p[:3]).coeffs == from_fmpq(y(fmpq_poly(a[:3])))
    assert pow(p, 5, q).coeffs == from_fmpq(x**5 % y)
    points = sorted(set(fractions(3 * n + 9, 2)))[: n + 1]
    assert q(points) == [sum(c * point**i for i, c in enumerate(b)) for point in points]
    assert Poly.interpolate(points, q(points)) == q
    assert not any(Poly.from_roots(points, scale=HALF)(points))


@pytest.mark.parametrize("n", [1, 2, 17, 70])
def test_series(engine, n, monkeypatch):
    monkeypatch.setattr(flint.ctx, "cap", 100)
    a, b = [1, *fractions(n, size=6)], [0, HALF, *fractions(n, 1, size=6)]
    x, y = (flint.fmpq_series(fmpq_poly(z), prec=n + 2) for z in (a, b))
    for ours, theirs in [
        (series.inverse(a, n), 1 / x),
        (series.divide(b, a, n), y / x),
        (series.log(a, n), x.log()),
        (series.exp(b, n), y.exp()),
        (series.sqrt([c * Fraction(9, 4) for c in a], n), x.sqrt() * 3 / 2),
        (series.power(a, -3000, n), (x.log() * -3000).exp()),
        (series.compose(a, b, n), x(y)),
        (series.revert(b, n), y.reversion()),
    ]:
        assert ours == from_fmpq(theirs, n) and are_fractions(ours)


@pytest.mark.parametrize("lag", [1, 3, 39])
@pytest.mark.parametrize("c", [1, Fraction(-2, 3)])
def test_series_of_two_terms(lag, c, monkeypatch):
    monkeypatch.setattr(flint.ctx, "cap", 40)
    a = [0] * lag + [c]
    x = flint.fmpq_series(fmpq_poly(a), prec=40)
    assert series.exp(a, 40, QQ) == from_fmpq(x.exp(), 40)
    assert series.divide([HALF], [5, *a[1:]], 40) == from_fmpq(1 / (10 + 2 * x), 40)
    assert series.log([1, *a[1:]], 40, QQ) == from_fmpq((1 + x).log(), 40)
    assert series.power([1, *a[1:]], 3001, 40, QQ) == from_fmpq((1 + x) ** 3001, 40)
    assert series.divide([0], [1, *a[1:]], 40, QQ) == [0] * 40


def test_recurrences_and_several_variables():
    terms = [HALF**i + 3**i for i in range(12)]
    coefficients = series.find_recurrence(terms)
    assert coefficients == [7 * HALF, -3 * HALF]
    assert series.nth_term(terms[:2], coefficients, 50) == HALF**50 + 3**50
    assert series.recurrence_terms(terms[:2], coefficients, 5, 7) == terms[5:]
    assert series.extrapolate([0, HALF, 2], -3, 2) == [9 * HALF, 2]
    assert series.inverse([[2, -1], [-1, 0]], (2, 2), QQ) == [[HALF, HALF**2], [HALF**2, HALF**2]]
    a, online = fractions(80), series.Online()
    assert list(map(online.push, a, a)) == series.multiply(a, a, 80)


def test_term_by_term_and_sets():
    a = [Fraction(1, k) for k in range(1, 400)]
    assert modular.add(a, a[::-1]) == list(map(operator.add, a, a[::-1]))
    assert modular.multiply(a, a[::-1]) == list(map(operator.mul, a, a[::-1]))
    assert modular.dot(a, 1) == sum(a) and modular.inverse(a) == list(range(1, 400))
    assert modular.power(a[:3], [5, -2, 3]) == [1, 4, Fraction(1, 27)]
    assert modular.cumprod(a[:30]) == modular.factorials(31, QQ)[1][1:]
    assert bitwise.convolve([HALF, 1], [1, 3], op="xor") == [7 * HALF, 5 * HALF]
    assert bitwise.walsh_hadamard([1, 0], QQ, inverse=True) == [HALF, HALF]
    assert bitwise.log(bitwise.exp([0, *a[:7]])) == [0, *a[:7]]
    assert ntt.convolve([HALF, 1], [1, 3], mode="negacyclic", method="fft") == [-5 * HALF, 5 * HALF]


@pytest.mark.parametrize("mod", [None, QQ])
def test_a_quotient_needs_no_room_for_the_inverse(mod, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 70 << 20)
    e, q = [1, *randoms(999, 0, 2**2000)], randoms(1000, -9, 9)
    with pytest.raises(MemoryError):
        series.inverse(e, 1000, mod)
    assert series.divide(e, e, 1000, mod) == [1] + [0] * 999
    assert series.divide(series.multiply(e, q, 1000), e, 1000, mod) == q


@pytest.mark.parametrize(
    "call",
    [
        lambda: series.exp([0, 1], 10**7, QQ),
        lambda: series.log([1, HALF], 10**7),
        lambda: series.sqrt([1, HALF], 10**7),
        lambda: series.divide([1, 1], [3, 1], 10**7, QQ),
        lambda: series.power([1, HALF], -(10**9), 10**6),
        lambda: series.revert([0, 1, HALF], 10**6),
        lambda: series.nth_term([1], [HALF], 10**18),
        lambda: Poly([1, HALF]) ** 10**7,
        lambda: pow(Poly([0, 1]), 10**18, Poly([1, HALF, 3])),
        lambda: modular.power(HALF, 10**18),
        lambda: modular.power([HALF, 1], [10**18, 1]),
        lambda: modular.powers(HALF, 10**7),
        lambda: modular.factorials(10**7, QQ),
        lambda: ntt.convolve([Fraction(1, k) for k in range(1, 200_000)], [1, 1]),
    ],
)
@pytest.mark.thorough
def test_a_hopeless_job_is_refused(call, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 2 << 30)
    with pytest.raises(MemoryError, match="needs about"):
        call()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: series.exp([0, 1], 3), TypeError, "ntt.QQ"),
        (lambda: series.inverse([2], 3), ZeroDivisionError, "modulus or ntt.QQ"),
        (lambda: Poly.interpolate([0], [1]), ValueError, "ntt.QQ"),
        (lambda: ntt.convolve([0.5], [1], QQ), TypeError, "not float"),
        (lambda: ntt.convolve([1, HALF], [1], 6), ZeroDivisionError, r"denominator of a\[1\]"),
        (lambda: ntt.convolve([HALF], Poly([1], P)), ValueError, "different moduli"),
        (lambda: ntt.convolve(Poly([1], P), [HALF]), ValueError, "different moduli"),
        (lambda: Poly([HALF]) + Poly([1], P), ValueError, "different moduli"),
        (lambda: ntt.convolve([HALF], [2], dtype=np.int64), TypeError, "object"),
        (lambda: series.inverse([0, HALF], 3), ZeroDivisionError, "is 0"),
        (lambda: series.sqrt([2], 3, QQ), ValueError, "2 is not a square"),
        (lambda: series.sqrt([-4], 3, QQ), ValueError, "-4 is not a square"),
        (lambda: series.log([HALF], 3), ValueError, "not 1/2"),
        (lambda: Poly([HALF]).lift(), ValueError, "multiply by 2"),
        (lambda: Poly([HALF, 1]).factor(), ValueError, "a prime or a GF"),
        (lambda: Poly([HALF, 1]).roots(), ValueError, "a prime or a GF"),
        (lambda: Poly.interpolate([HALF, HALF], [1, 2]), ValueError, "same point"),
        (lambda: ntt.ntt([1, HALF]), ValueError, "a prime or a GF"),
        (lambda: ntt.integers.product([HALF]), TypeError, "only integers"),
        (lambda: ntt.crt([HALF], [7]), TypeError, "must be an integer"),
        (lambda: ntt.multiply(HALF, 2), TypeError, "must be an integer"),
        (lambda: modular.binomial(4, 2, QQ), TypeError, "must be an integer"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
