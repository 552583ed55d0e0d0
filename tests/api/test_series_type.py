"""`Series`: its formulas, and that no term depends on one that is not known."""

import itertools
import math
import operator
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import P

import ntt
from ntt import GF, QQ, Poly, Series, series

HALF = Fraction(1, 2)


def test_known_sequences():
    x = Series.x(61, QQ)
    bernoulli = (x / (x.exp() - 1)).laplace().coeffs
    assert bernoulli == [1, -HALF, *map(sympy.bernoulli, range(2, 60))]
    assert (x.exp() - 1).exp().laplace().coeffs == list(map(sympy.bell, range(61)))
    assert ((1 - (1 - 4 * x).sqrt()) / (2 * x)).coeffs == list(map(sympy.catalan, range(60)))
    assert (x * (-x).exp()).revert().laplace().coeffs[1:] == [n ** (n - 1) for n in range(1, 61)]
    assert ((1 - 4 * x) ** -HALF).coeffs == [math.comb(2 * n, n) for n in range(61)]
    assert (1 / (1 - x)).borel() == x.exp() and (1 + x).log()(x.exp() - 1) == x


def test_as_a_value():
    s = Series([1, -1, HALF, 0, -3], 6)
    assert str(s) == repr(s) == "1 - x + 1/2*x^2 - 3*x^4 + O(x^6)"
    assert [str(Series.x(n)) for n in range(3)] == ["O(1)", "O(x)", "x + O(x^2)"]
    assert str(Series([-1] * 99, 99)).endswith(" - x^19 + ... + O(x^99)")
    assert (s.n, s.mod, s[5], np.asarray(s).tolist()) == (6, QQ, 0, s.coeffs)
    assert {s, pickle.loads(pickle.dumps(s)), +s, Series(s, 6)} == {s}
    assert s.truncate(2) == Series([1, -1], 2, QQ) != Series([1, -1], 2) and s != s.truncate(5)
    assert Series(itertools.count(), 3).coeffs == [0, 1, 2] and Series(s, 3, 7).coeffs == [1, 6, 4]
    assert Poly(s) == Poly(s.coeffs) and ntt.convolve(s, [1]) == s.coeffs
    assert Series.x(10**18) ** 3 == (Series.x(10**18) << 2).truncate(10**18)


@pytest.mark.parametrize(
    ("formula", "n"),
    [
        ("a + b", 5), ("b * c", 9), ("a * c", 7), ("a * b", 8), ("0 * a", 5), ("a * t", 5),
        ("c / t", 7), ("b / c", 7), ("c / a", 7), ("t * t / c", 6), ("0 / c", 8), ("c / c", 6),
        ("a << 4", 9), ("b >> 3", 6), ("a.integral()", 6), ("a.derivative()", 4),
        ("c.sqrt()", 7), ("c ** Fraction(3, 2)", 8), ("b ** Fraction(1, 3)", 7), ("c ** 2", 8),
        ("a(c)", 8), ("a(t)", 5), ("a(0)", 5), ("a(b)", 9), ("c(a - 1)", 6), ("a ** -2", 5),
        ("(0 * c) ** Fraction(1, 3)", 3), ("(0 * a).sqrt()", 3), ("a ** 0", 5),
    ],
)  # fmt: skip
def test_the_precision_of_a_result(formula, n):
    names = {
        "a": Series([1, 2, 3], 5, QQ),
        "b": Series([0, 0, 0, 8, 1], 9, QQ),
        "c": Series([0, 0, 4, 1], 8, QQ),
        "t": Poly([0, 1]),
        "Fraction": Fraction,
    }
    assert eval(formula, names).n == n


OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "compose": lambda a, b: a(b << 1),
    "compose as it is": lambda a, b: a(b),
    "with a Poly": lambda a, b: (Poly([0, 0, 1, 1], a.mod) * a) / Poly([0, 1, 1], a.mod),
    "shift": lambda a, b: a >> 2,
    "powers": lambda a, b: a**3 + b**0,
    "inverse": lambda a, b: a**-2,
    "exp": lambda a, b: (a << 1).exp(),
    "log": lambda a, b: (1 + (a << 1)).log(),
    "sqrt": lambda a, b: (a * a).sqrt(),
    "cube root": lambda a, b: (a**3) ** Fraction(2, 3),
    "root": lambda a, b: (a * a) ** Fraction(3, 2),
    "revert": lambda a, b: (a << 1).revert(),
    "calculus": lambda a, b: a.derivative() + b.integral(),
    "factorials": lambda a, b: a.borel() + b.laplace(),
}
terms = st.lists(st.sampled_from([0, 0, 0, 1, 1, 2, 3]), min_size=12, max_size=12)
lengths = st.integers(0, 8)


@pytest.mark.parametrize("mod", [None, QQ, P, 2, 5, 12, GF(2, 7), GF(17, [3, 0, 1])], ids=str)
@pytest.mark.parametrize("name", OPERATIONS)
@given(a=terms, b=terms, m=lengths, n=lengths)
@pytest.mark.thorough
def test_no_term_is_invented(name, mod, a, b, m, n):
    errors = (ZeroDivisionError, ValueError, *([TypeError] if mod is None else []))
    try:
        longer = OPERATIONS[name](Series(a, 12, mod), Series(b, 12, mod))
        shorter = OPERATIONS[name](Series(a, m, mod), Series(b, n, mod))
    except errors:
        return
    assert shorter == longer.truncate(shorter.n)


@pytest.mark.parametrize("mod", [QQ, P, 5, 77, GF(2, 0x11B)], ids=str)
def test_roots_of_any_degree(mod):
    s = Series([0, 2, 1, 3, 1], 30, mod)
    root = (s**3) ** Fraction(1, 3)
    assert root.n == 28 and root**3 == (s**3).truncate(28)
    assert root[1] == 2 or (root[1] < 2 and mod is not QQ)
    assert ((s**3) ** Fraction(5, 3)).truncate(28) == root**5


def test_roots_of_fractions():
    for x in Fraction(-2, 3), Fraction(10**40 + 1, 7), Fraction(3):
        assert (Series([x**7], 1) ** Fraction(1, 7))[0] == x
    assert (Series([1, 1], 3) ** Fraction(1, 10**30))[1] == Fraction(1, 10**30)


def test_the_functions_take_only_what_it_determines():
    s = Series([0, 1, 1], 4, P)
    assert series.exp(s, 4) == s.exp().coeffs and series.multiply(s, s, 5)[4] == 1
    for call in lambda: series.exp(s, 5), lambda: series.multiply(s, s, 6), lambda: s.truncate(5):
        with pytest.raises(ValueError, match="precision 4"):
            call()


X = Series.x(4, QQ)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: X[4], IndexError, "not among the 4"),
        (lambda: X[-1], IndexError, "not among"),
        (lambda: 1 / X, ZeroDivisionError, "term 0 is not known to be 0"),
        (lambda: X >> 2, ZeroDivisionError, "term 1"),
        (lambda: X / (X - X), ZeroDivisionError, "divisor"),
        (lambda: X**-1, ZeroDivisionError, "term 0"),
        (lambda: X**-HALF, ZeroDivisionError, "negative power"),
        (lambda: X**HALF, ValueError, "starts at x\\^1"),
        (lambda: (X + 2) ** Fraction(1, 3), ValueError, "no root of degree 3"),
        (lambda: Series([2], 1, P) ** Fraction(1, 10**9), ValueError, "limit"),
        (lambda: X**0.5, TypeError, "float"),
        (lambda: X * 0.5, TypeError, "float"),
        (lambda: X * [1], TypeError, "wrap it in Poly"),
        (lambda: X("t"), TypeError, "a Series or a Poly"),
        (lambda: X(X + 1), ValueError, r"t\[0\] must be 0"),
        (lambda: (X + 1).exp(), ValueError, r"s\[0\] must be 0"),
        (lambda: X + Series.x(4, P), ValueError, "different moduli"),
        (lambda: Series.x(4).exp(), TypeError, "ntt.QQ"),
        (lambda: Series.x(4) / 2, ZeroDivisionError, "ntt.QQ"),
        (lambda: Series.x(4, 3).borel(), ZeroDivisionError, "divides by 3"),
        (lambda: 2 * Series.x(4, GF(2, 7)), ValueError, "element"),
        (lambda: Series([1], -1), ValueError, "at least 0"),
        (lambda: Series.x(2**60, P).exp(), MemoryError, "needs about"),
        (lambda: np.polyval(X, 2), TypeError, "order"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
