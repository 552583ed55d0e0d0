"""Series against FLINT, SymPy and their defining identities."""

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, randoms, schoolbook

from ntt import series
from ntt._base import cutoffs

pytestmark = pytest.mark.usefixtures("engine")

PRIMES = [P, 10**9 + 7, 2**61 - 1, 2**89 - 1]
primes = st.sampled_from(PRIMES)
any_modulus = st.sampled_from([None, 1, 2, 7, 10, 2**64, 6**40, *PRIMES])
lengths = st.integers(0, 40) | st.sampled_from([63, 64, 65, 96, 97, 100, 128, 129, 200])


def first(terms, n, mod=None):
    return [int(x) % mod if mod else int(x) for x in [*terms, *[0] * n][:n]]


def product(a, b, n, mod):
    return first((flint.fmpz_poly(a) * flint.fmpz_poly(b)).coeffs(), n, mod)


def derivative(a):
    return [i * x for i, x in enumerate(a)][1:]


def tail(count, mod, seed=0):
    return randoms(count, 0, mod, seed) if mod else randoms(count, -3, 4, seed)


@given(lengths, lengths, any_modulus)
def test_inverse(n, size, mod):
    a = [-1, *tail(size, mod)]
    assert product(a, series.inverse(a, n, mod), n, mod) == first([1], n, mod)


@given(lengths, lengths, primes)
def test_log_and_exp(n, size, mod):
    a = [0, *tail(size, mod)]
    f = series.exp(a, n, mod)
    assert f[:1] == [1][:n]
    assert derivative(f) == [] or first(derivative(f), n - 1, mod) == product(
        f, derivative(a), n - 1, mod
    )
    assert series.log(f or [1], n, mod) == first(a, n)


@pytest.mark.parametrize("n", [1000, 4096, 4097, 5000, 6145])
@pytest.mark.parametrize("mod", PRIMES[:3])
def test_longer_series(mod, n):
    a = [1, *tail(n - 1, mod)]
    expected = flint.nmod_poly(a, mod).inverse_series_trunc(n).coeffs()
    assert series.inverse(a, n, mod) == first(expected, n)
    logarithm = series.log(a, n, mod)
    assert product(derivative(logarithm), a, n - 1, mod) == first(derivative(a), n - 1, mod)
    assert series.exp(logarithm, n, mod) == a
    assert series.sqrt(product(a, a, n, mod), n, mod) == a


def test_against_sympy():
    x = sympy.Symbol("x")
    for function, truth, a in [
        (series.exp, sympy.exp(x + 3 * x**2), [0, 1, 3]),
        (series.log, sympy.log(1 + x + 3 * x**2), [1, 1, 3]),
        (series.sqrt, sympy.sqrt(4 + x), [4, 1]),
    ]:
        terms = truth.series(x, 0, 6).removeO().as_poly(x).all_coeffs()[::-1]
        assert function(a, 6, P) == [c.p * pow(c.q, -1, P) % P for c in terms]


@given(lengths, lengths, st.integers(0, 5), st.sampled_from([2, 3, 17, *PRIMES]))
def test_sqrt(n, size, zeros, mod):
    root = [0] * zeros + [1 + size % (mod // 2), *tail(size, mod)]
    assert series.sqrt(schoolbook(root, root), n, mod) == first(root, n)


@given(lengths, st.integers(0, 3), st.integers(0, 90), any_modulus, st.integers(0, 9))
def test_power(n, zeros, e, mod, seed):
    a = [0] * zeros + tail(seed * 3, mod, seed)
    expected = first([1], n, mod)
    for _ in range(e):
        expected = product(expected, a, n, mod)
    assert series.power(a, e, n, mod) == expected


@pytest.mark.parametrize("mod", [None, 2, 7, 12, P])
@pytest.mark.parametrize("e", [10**18 + 7, 3**70, -5])
def test_huge_and_negative_exponents(mod, e):
    assert series.power([1, 1], e, 20, mod) == first(
        [sympy.binomial(e, k) for k in range(20)], 20, mod
    )
    assert series.power([0, 1], abs(e) + 20, 20, mod) == [0] * 20


@given(st.integers(0, 70), lengths, lengths, any_modulus)
def test_compose(n, f_size, g_size, mod):
    f, g = tail(f_size, mod, 1), [0, *tail(g_size, mod)]
    expected = []
    for term in reversed(f[:n]):
        expected = product(expected, g, n, mod)
        expected[0] += term
    assert series.compose(f, g, n, mod) == first(expected, n, mod)


@given(lengths, lengths, st.sampled_from([None, 2, 7, 10, *PRIMES[:3]]))
def test_revert(n, size, mod):
    a = [0, -1, *tail(size, mod)]
    assert series.compose(a, series.revert(a, n, mod), n, mod) == first([0, 1], n)


def test_the_catalan_numbers_over_the_integers():
    assert series.revert([0, 1, -1], 6, None) == [0, 1, 1, 2, 5, 14]
    with pytest.raises(ZeroDivisionError, match="1 or -1"):
        series.revert([0, 2], 3, None)


@given(st.integers(0, 40), st.integers(0, 2), st.integers(0, 300), any_modulus)
def test_nth_term(order, extra, k, mod):
    weights, initial = tail(order, mod), tail(order + extra, mod, 1)
    s = list(initial)
    while len(s) <= k:
        s += first([sum(w * s[-1 - j] for j, w in enumerate(weights))], 1, mod)
    assert series.nth_term(initial, weights, k, mod) == s[k]


def test_distant_terms():
    assert series.nth_term([0, 1], [1, 1], 10**5) == sympy.fibonacci(10**5)
    assert series.nth_term([0, 1], [2, -1], 10**30) == 10**30
    assert series.nth_term([0, 0], [1, 1], 10**30) == 0
    assert series.nth_term([1], [3], 10**30, P) == pow(3, 10**30, P)


def linear_complexity(s, p):
    """Berlekamp and Massey."""
    current, before, length, gap, last = [1], [1], 0, 1, 1
    for i in range(len(s)):
        miss = sum(c * s[i - j] for j, c in enumerate(current[: i + 1])) % p
        shifted = [0] * gap + [c * miss * pow(last, -1, p) for c in before]
        size = max(len(current), len(shifted))
        updated = [(x - y) % p for x, y in zip(first(current, size), first(shifted, size))]
        if miss and 2 * length <= i:
            before, length, gap, last = current, i + 1 - length, 0, miss
        current, gap = updated, gap + 1
    return length


@given(
    st.lists(st.sampled_from([0, 0, 1, 2, 5]), max_size=60), st.sampled_from([2, 3, P, 2**89 - 1])
)
def test_find_recurrence(monkeypatch, terms, mod):
    monkeypatch.setattr(cutoffs, "EUCLID_DEGREE", 3)
    found = series.find_recurrence(terms, mod)
    assert len(found) == linear_complexity(terms, mod)
    for i in range(len(found), len(terms)):
        assert (sum(c * terms[i - 1 - j] for j, c in enumerate(found)) - terms[i]) % mod == 0


def test_a_long_recurrence_is_found_again():
    weights = tail(700, P)
    terms = series.inverse([1, *(-w for w in weights)], 1400, P)
    assert series.find_recurrence(terms, P) == weights


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("mod", [7, P])
def test_arrays_in_new_arrays_out(n, mod):
    a, x = np.array([1, 5, 3]), np.array([0, 1])
    results = [function(a, n, mod) for function in (series.inverse, series.log, series.sqrt)]
    results += [series.exp(x, n, mod), series.revert(x, n, mod), series.power(a, 1, n, mod)]
    results += [series.compose(a, x, n, mod), series.compose(a, x, n), series.power(a, 1, n)]
    for result in results:
        assert result.dtype == np.int64
        assert not np.shares_memory(result, a) and not np.shares_memory(result, x)


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: series.inverse([0, 1], 3, P), ZeroDivisionError, "constant term is 0"),
        (lambda: series.inverse([], 0, P), ZeroDivisionError, "constant term is 0"),
        (lambda: series.inverse([2], 3), ZeroDivisionError, "1 or -1"),
        (lambda: series.power([0, 1], -1, 3, P), ZeroDivisionError, "no inverse"),
        (lambda: series.log([2], 3, P), ValueError, r"a\[0\] must be 1"),
        (lambda: series.exp([1], 3, P), ValueError, r"a\[0\] must be 0"),
        (lambda: series.log([1, 1], 4, 15), ZeroDivisionError, "divides by 3"),
        (lambda: series.exp([0, 1], 3, 2**64), ZeroDivisionError, "divides by 2"),
        (lambda: series.sqrt([0, 1], 3, P), ValueError, "odd term"),
        (lambda: series.sqrt([3], 3, P), ValueError, "not a square"),
        (lambda: series.sqrt([1, 1], 3, 2), ValueError, "modulo 2"),
        (lambda: series.sqrt([2], 3, 15), ValueError, "no square root"),
        (lambda: series.compose([1], [1], 3, P), ValueError, r"g\[0\] must be 0"),
        (lambda: series.revert([0, 0, 1], 3, P), ZeroDivisionError, "coefficient of x"),
        (lambda: series.nth_term([1], [1, 1], 5), ValueError, "initial terms"),
        (lambda: series.find_recurrence([1], 10), ValueError, "not prime"),
        (lambda: series.inverse([1], -1), ValueError, "at least 0"),
        (lambda: series.exp([0], 3, None), TypeError, "mod must be an integer"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
