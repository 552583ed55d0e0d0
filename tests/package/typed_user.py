"""A user's file, for mypy and pyright. Each line states the type that they have to infer."""

import io
from fractions import Fraction
from typing import Any, assert_type

import numpy as np
from numpy.typing import NDArray

import ntt
from ntt import QQ, Poly, Series, modular, series

Array = NDArray[Any]
P = 998244353


def ordinary_calls() -> None:
    terms = [1, 2, 3]
    array = np.array(terms)
    field = ntt.GF(2, 0x11B)
    p = Poly(terms, P)
    x = Series.x(4, QQ)

    assert_type(ntt.convolve(terms, [4, 5]), list[int])
    assert_type(ntt.convolve(range(3), (4, 5), P, mode="cyclic"), list[int])
    assert_type(ntt.convolve(map(int, "12"), terms, field), list[int])
    assert_type(ntt.convolve(array, terms, P), Array)
    assert_type(ntt.convolve(terms, np.arange(3)), Array)
    assert_type(ntt.convolve(terms, terms, dtype=np.int64), Array)
    assert_type(ntt.convolve(terms, [Fraction(1, 2)], QQ), list[Fraction])
    assert_type(ntt.convolve([terms], [terms]), list[Any])
    assert_type(ntt.convolve(p, p), list[int])
    assert_type(ntt.convolve(np.polynomial.Polynomial(np.array([1, 2], object)), terms), list[Any])
    assert_type(ntt.correlate(terms, terms), list[int])
    assert_type(ntt.ntt(terms, 13), list[int])
    assert_type(ntt.intt(array, 13), Array)
    assert_type(ntt.crt([2, 3], [3, 5]), int)
    assert_type(ntt.crt([terms, terms], [3, 5]), list[int])
    assert_type(ntt.multiply(3, 5), int)
    assert_type(series.inverse(terms, 4), list[int])
    assert_type(series.inverse(array, 4, P), Array)
    assert_type(series.exp([0, 1], 4, P), list[int])
    assert_type(series.exp([0, 1], 4, QQ), list[Fraction])
    assert_type(series.multiply(terms, array, 4), Array)
    assert_type(series.compose(terms, [0, 1], 4), list[int])
    assert_type(series.nth_term([0, 1], [1, 1], 10, P), int)
    assert_type(series.nth_term(array, terms, 10), int)
    assert_type(series.find_recurrence(terms, P), list[int])
    assert_type(series.Online(P).push(1, 2), int)
    assert_type(series.Online(QQ).push(1, 2), Fraction)
    assert_type(modular.add(1, 2, P), int)
    assert_type(modular.add(terms, 2, P), list[int])
    assert_type(modular.multiply(2, array, P), Array)
    assert_type(modular.power(2, range(3), P), list[int])
    assert_type(modular.dot(terms, terms, P), int)
    assert_type(modular.powers(2, 4, P), list[int])
    assert_type(modular.factorials(4, P)[1], list[int])
    assert_type(modular.factorials(4, P, dtype=int)[1], Array)
    assert_type(modular.binomial(10, 3, P), int)
    assert_type(modular.binomial(10, range(4), P), list[int])
    assert_type(modular.factorial(array, P), Array)
    assert_type(ntt.bitwise.zeta([1, 2]), list[int])
    assert_type(ntt.bitwise.convolve(array[:2], [1, 2], op="xor"), Array)
    assert_type(ntt.matrices.multiply(array[None, None], [[terms]]), Array)
    assert_type(ntt.integers.remainders(10, terms), list[int])
    assert_type(ntt.integers.remainders(10, array), Array)
    assert_type(ntt.integers.Integer(7), ntt.integers.Integer)
    assert_type(ntt.integers.Integer(7) ** 100 // 3 + 1, ntt.integers.Integer)
    assert_type((Poly(terms) * Fraction(1, 2)).coeffs, list[Any])
    assert_type((Poly(terms, QQ) - Fraction(1, 2)).coeffs, list[Fraction])
    assert_type(ntt.io.read_ints(io.StringIO("1 2")), Array)
    assert_type(ntt.check.fft(array, np.fft.fft(array)).ok, bool)
    assert_type((2 * p * p - 1).coeffs, list[int])
    assert_type(divmod(p, p)[0], Poly[int])
    assert_type(p(2), int)
    assert_type(p(terms), list[int])
    assert_type(p(array), Array)
    assert_type(p[0], int)
    assert_type(Poly(array).shift(1), Poly[int])
    assert_type(Poly(terms, QQ).integral().coeffs, list[Fraction])
    assert_type(Poly.interpolate(terms, array, P), Poly[int])
    assert_type(Poly.product([p, terms], P), Poly[int])
    assert_type((x / (x.exp() - 1)).laplace().coeffs, list[Fraction])
    assert_type((1 - x) ** Fraction(1, 2), Series[Fraction])
    assert_type((1 / Series(terms, 4, P))[2], int)


def mistakes() -> None:
    """Both checkers complain of a needless `ignore`, so each of these has to be caught."""
    ntt.convolve([1], [2], modulus=7)  # type: ignore[call-overload]
    ntt.convolve([1], [2], 7.0)  # type: ignore[call-overload]
    ntt.series.exp([0, 1])  # type: ignore[call-overload]
    ntt.convolution([1], [2])  # type: ignore[attr-defined]
