"""Indices, shifts, composition, roots and factors of a Poly, and products of very many."""

import collections.abc
import itertools
import math

import flint
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, randoms

from ntt import Poly

pytestmark = pytest.mark.usefixtures("engine")

primes = st.sampled_from([2, 3, 5, 17, P, 10**9 + 7, 2**64 - 59, 2**89 - 1])
any_modulus = st.sampled_from([None, 1, 12, 2**64]) | primes
coefficients = st.lists(st.integers(-9, 9) | st.integers(), max_size=12)


def listed(poly):
    return list(map(int, poly.coeffs()))


@given(coefficients, st.slices(14), st.integers(0, 14), any_modulus)
def test_indices_and_shifts(a, part, k, mod):
    p = Poly(a, mod)
    assert p[k] == p[np.int8(k)] == [*p.coeffs, *[0] * 15][k] and type(p[k]) is int
    assert p[part] == Poly(p.coeffs[part], mod) and p[part] * p == Poly(p.coeffs[part], mod) * p
    assert p << k == Poly([0] * k + a, mod) and p >> k == Poly(a[k:], mod)
    assert p[10**30] == p >> 10**30 == (0 * p) << 10**30 == 0


def test_a_poly_is_still_not_a_sequence():
    p = Poly([1, 2])
    assert not isinstance(p, (collections.abc.Iterable, collections.abc.Sized))
    assert not np.iterable(p) and np.asarray(p).tolist() == [1, 2]
    for function in len, iter, list, reversed, lambda p: 5 in p:
        with pytest.raises(TypeError):
            function(p)


@given(coefficients, coefficients, any_modulus)
def test_composition(a, b, mod):
    expected = listed(flint.fmpz_poly(a)(flint.fmpz_poly(b)))
    assert Poly(a, mod).compose(Poly(b, mod)) == Poly(expected, mod)
    assert Poly(a, mod).compose(3) == Poly([int(flint.fmpz_poly(a)(3))], mod)


@given(coefficients, st.sampled_from([None, 13, 17 * 19, P, 2**89 - 1]))
def test_integrals(a, mod):
    p = Poly([0, *a], mod)
    assert p.derivative().integral() == p


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(1, 10)), max_size=5), primes)
def test_roots_and_factors(shape, mod):
    ring, leading = flint.fmpz_mod_poly_ctx(mod), mod - 1
    f = ring([leading])
    for seed, (degree, count) in enumerate(shape):
        f *= ring([*randoms(degree, 0, mod, seed), 1]) ** (count if degree < 4 else 1)
    expected = sorted((g.degree(), listed(g), count) for g, count in f.factor()[1])
    p = Poly(listed(f), mod)
    assert p.factor() == (leading, [(Poly(g, mod), count) for _, g, count in expected])
    assert p.roots() == sorted(int(x) for x, _ in f.roots())


@pytest.mark.parametrize(("mod", "degree"), [(2, 8), (3, 4), (7, 2), (257, 1)])
def test_every_irreducible_polynomial_of_a_degree(mod, degree):
    x = Poly([0, 1], mod)
    expected = flint.nmod_poly((x**mod**degree - x).coeffs, mod).factor()[1]
    found = (x**mod**degree - x).factor()[1]
    assert sorted((g.coeffs, k) for g, k in found) == sorted((listed(g), k) for g, k in expected)


def test_many_roots_and_high_multiplicities():
    roots = randoms(300, 0, P)
    assert (Poly.from_roots(roots + roots[:9], P) * Poly([-3, 0, 1], P)).roots() == sorted(roots)
    lines = [Poly([i, 1], 3) for i in range(3)]
    for counts in itertools.permutations([81, 244, 15]):
        assert math.prod(map(pow, lines, counts)).factor() == (1, list(zip(lines, counts)))


@pytest.mark.parametrize("mod", [None, 12, P, 2**64, 2**89 - 1])
def test_products_of_many_factors_in_any_holders(mod):
    holders = [list, tuple, np.array, iter, lambda a: Poly(a, mod), lambda a: np.array(a, object)]
    factors = [[*randoms(i % 3, -9, 9, i), 1] for i in range(70)] + [randoms(40, -9, 9)]
    expected = Poly(listed(-math.prod(map(flint.fmpz_poly, factors))), mod)
    for holder in holders:
        assert Poly.product([-1, *map(holder, factors)], mod) == expected
        assert Poly.product([*map(holder, [*factors, []])], mod) == 0
    mixed = [holders[i // 3 % 6](factor) for i, factor in enumerate(factors)]
    assert Poly.product([np.int8(-1), *mixed], mod) == expected
    lines = np.array([[-root, 1] for root in range(50)])
    assert Poly.product(lines, mod) == Poly.from_roots(range(50), mod)
    words = [np.array([2**64 - 1], np.uint64), np.array([-1])]
    assert Poly.product(words, mod) == Poly([1 - 2**64], mod)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Poly([1, 2])[-1], IndexError, "at least 0, not -1"),
        (lambda: Poly([1, 2])[0.0], TypeError, "index must be an integer"),
        (lambda: Poly([1, 2])[0.5:], TypeError, "must be integers"),
        (lambda: Poly([1]) << -1, ValueError, "shift must be at least 0"),
        (lambda: Poly([1]) >> Poly([1]), TypeError, "shift must be an integer"),
        (lambda: Poly([1]) << 10**30, MemoryError, "needs about"),
        (lambda: Poly([1, 1]).integral(), ZeroDivisionError, "divides 1 by 2"),
        (lambda: Poly([1] * 7, 7).integral(), ZeroDivisionError, "divides by 7"),
        (lambda: Poly([1], 7).compose(Poly([1])), ValueError, "different moduli"),
        (lambda: Poly([1]).compose([0, 1]), TypeError, "wrap it in Poly"),
        (lambda: Poly([1] * 10**6, 7).compose(Poly([1] * 10**6, 7)), MemoryError, "needs about"),
        (lambda: Poly([1, 1]).roots(), ValueError, "prime for roots, not None"),
        (lambda: Poly([1, 1], 9).factor(), ValueError, "9 is not prime"),
        (lambda: Poly([], 7).roots(), ValueError, "polynomial is 0"),
        (lambda: Poly([], 7).factor(), ValueError, "polynomial is 0"),
        (lambda: Poly.product([[1, 1]] * 9 + [[1, 0.5]]), TypeError, r"polys\[9\]\[1\] must be"),
        (lambda: Poly.product([[[1, 1]]] * 9), ValueError, r"polys\[0\] must be a flat"),
        (lambda: Poly.product(np.ones((9, 2))), TypeError, r"polys\[0\] must hold integers"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
