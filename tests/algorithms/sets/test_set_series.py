"""Sums over subsets, and set power series, against their definitions."""

import math
import operator

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, randoms, subset_exp, subset_powers

from ntt import Poly, bitwise

pytestmark = pytest.mark.usefixtures("engine")

any_modulus = st.sampled_from([None, 1, 2, 12, P, 2**64 - 59, 2**64, 6**40])
operands = st.builds(
    lambda size, bits: randoms(2**size, -(2**bits), 2**bits),
    st.integers(0, 5),
    st.sampled_from([2, 12, 40, 63, 70]),
)


def reduced(values, mod):
    return [x % mod if mod else x for x in values]


@given(operands, st.booleans(), any_modulus)
def test_zeta(a, superset, mod):
    places = range(len(a))
    sums = [sum(a[j] for j in places if j & k == (k if superset else j)) for k in places]
    assert bitwise.zeta(a, mod, superset=superset) == reduced(sums, mod)
    assert bitwise.zeta(sums, mod, superset=superset, inverse=True) == reduced(a, mod)


@given(operands, any_modulus)
def test_exp_and_log(a, mod):
    a = [0, *a[1:]]
    assert bitwise.exp(a, mod) == reduced(subset_exp(a), mod)
    assert bitwise.log(subset_exp(a), mod) == reduced(a, mod)


@given(operands, st.integers(0, 9), any_modulus)
def test_composition_and_projection(a, n, mod):
    f, weights, powers = randoms(n, -9, 9), randoms(len(a), -9, 9, 1), subset_powers(a, n)
    composed = [sum(c * power[k] for c, power in zip(f, powers)) for k in range(len(a))]
    assert bitwise.compose(f, a, mod) == bitwise.compose(Poly(f, mod), a) == reduced(composed, mod)
    projected = [sum(map(operator.mul, weights, power)) for power in powers]
    assert bitwise.power_projection(a, weights, n, mod) == reduced(projected, mod)


@pytest.mark.parametrize("size", [1, 2, 7])
def test_the_bounds_over_the_integers_at_every_width(size):
    stirling = [sympy.functions.combinatorial.numbers.stirling(size, k) for k in range(size + 1)]
    for largest in (2**bits - 1 for bits in range(1, 64, 2)):
        tail = [largest] * (2**size - 1)
        assert bitwise.exp([0, *tail])[-1] == sum(s * largest**k for k, s in enumerate(stirling))
        ordered = (s * math.factorial(k) * largest ** (k + 1) for k, s in enumerate(stirling[1:]))
        assert bitwise.log([1, *(-x for x in tail)])[-1] == -sum(ordered)
        assert bitwise.zeta([largest, *tail])[-1] == largest << size


def test_a_huge_term_that_does_not_spread_is_not_refused():
    a = [0] * 65535 + [2**10**8]
    assert bitwise.zeta(a) == a


def test_arrays_give_new_arrays():
    a = np.array([1])
    results = bitwise.zeta(a), bitwise.compose([0, 1], a, P), bitwise.power_projection([1], a, 1, P)
    for out in *results, bitwise.exp(a - 1), bitwise.log(a, P) + 1:
        assert out.dtype == np.int64 and out.tolist() == [1] and not np.shares_memory(a, out)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: bitwise.exp([1, 1]), ValueError, r"a\[0\] must be 0, not 1"),
        (lambda: bitwise.log([9, 1], 7), ValueError, r"a\[0\] must be 1, not 2"),
        (lambda: bitwise.zeta([1, 2, 3]), ValueError, "power of two, not 3"),
        (lambda: bitwise.compose([1], []), ValueError, "power of two, not 0"),
        (lambda: bitwise.power_projection([1], [1, 1], 1), ValueError, "a and weights must be"),
        (lambda: bitwise.power_projection([1], [1], -1), ValueError, "n must be at least 0"),
        (lambda: bitwise.power_projection([3], [1], 10**7), MemoryError, "needs about"),
        (lambda: bitwise.zeta([2**10**8] + [0] * 65535), MemoryError, "needs about"),
        (lambda: bitwise.zeta([0] * 65535 + [2**10**8], superset=True), MemoryError, "needs about"),
        (lambda: bitwise.exp([0] + [2**10**7] * 65535), MemoryError, "needs about"),
        (lambda: bitwise.log([1] + [2**10**7] * 65535), MemoryError, "needs about"),
        (lambda: bitwise.compose([1] * 10**5, [2**10**6] + [1] * 255), MemoryError, "needs about"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
