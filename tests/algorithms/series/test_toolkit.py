"""The steps that solutions are made of, and series in several variables."""

import copy
import math
import operator
import pickle
from unittest import mock

import flint
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, constant_product, randoms, schoolbook, truncated_product

from ntt import series
from ntt._api.boundary.call import Call

pytestmark = pytest.mark.usefixtures("engine")

MODULI = [1, 2, 7, 12, 11 * 13, P, 10**9 + 7, 2**64 - 59, 2**64, 6**40, 2**89 - 1]
any_modulus = st.sampled_from([None, *MODULI])
lengths = st.integers(0, 20) | st.sampled_from([31, 32, 33, 64, 65, 100])


def terms(count, mod, seed=0):
    return randoms(count, -mod, mod, seed) if mod else randoms(count, -3, 4, seed)


def first(values, n, mod):
    return [x % mod if mod else x for x in [*values, *[0] * n][:n]]


@given(lengths, lengths, lengths, any_modulus)
def test_products_and_quotients(size, other, n, mod):
    a, b = terms(size, mod), [-1, *terms(other, mod, 1)]
    assert series.multiply(a, b, n, mod) == first(schoolbook(a, b), n, mod)
    assert series.multiply(a, a, (n,), mod) == first(schoolbook(a, a), n, mod)
    assert series.divide(schoolbook(a, b), b, n, mod) == first(a, n, mod)


@given(lengths, st.sampled_from([1, 101, 101 * 103, P, 2**89 - 1]))
def test_derivatives_and_integrals(n, mod):
    a = terms(n, mod)
    slope = [i * x for i, x in enumerate(a)][1:]
    assert series.derivative(a) == slope
    assert series.derivative(a, mod) == first(slope, len(slope), mod)
    assert series.integral(a, mod) == [0, *(x * pow(i, -1, mod) % mod for i, x in enumerate(a, 1))]


@given(lengths, lengths, lengths, any_modulus)
def test_power_projection(size, m, n, mod):
    a, weights, expected = terms(size, mod), terms(m, mod, 1), []
    power = flint.fmpz_poly([1])
    for _ in range(n):
        expected.append(sum(map(operator.mul, weights, map(int, power.coeffs()))))
        power = flint.fmpz_poly(first((power * flint.fmpz_poly(a)).coeffs(), m, mod))
    assert series.power_projection(a, weights, n, mod) == first(expected, n, mod)


@given(lengths, st.integers(0, 3), st.integers(0, 300), lengths, any_modulus)
def test_recurrence_terms(degree, extra, start, count, mod):
    initial, weights = terms(degree + extra, mod), terms(degree, mod, 1)
    sequence = first(initial, len(initial), mod)
    while len(sequence) < start + count:
        sequence += first([sum(map(operator.mul, weights, reversed(sequence)))], 1, mod)
    assert series.recurrence_terms(initial, weights, start, count, mod) == sequence[start:][:count]


def test_recurrence_terms_far_out():
    k = 10**400
    assert series.recurrence_terms([0, 1], [2, -1], k, 3) == [k, k + 1, k + 2]
    assert series.recurrence_terms([1], [3], k, 2, P) == [pow(3, k, P), pow(3, k + 1, P)]


@given(lengths, st.integers(-150, 150) | st.integers(), lengths, st.sampled_from(MODULI))
def test_extrapolation(n, start, count, mod):
    differences = terms(n, mod)

    def p(x):
        """It has whole values, but not whole coefficients."""
        total, binomial = 0, 1
        for k, difference in enumerate(differences):
            total, binomial = total + difference * binomial, binomial * (x - k) // (k + 1)
        return total % mod

    for place in start, start + mod:
        found = series.extrapolate(map(p, range(n)), place, count, mod)
        assert found == [p(place + i) for i in range(count)]


@pytest.mark.parametrize("mod", [None, *MODULI])
def test_online_products(mod):
    a, b, online = terms(700, mod), terms(700, mod, 1), series.Online(mod)
    expected = first((flint.fmpz_poly(a) * flint.fmpz_poly(b)).coeffs(), 700, mod)
    assert list(map(online.push, a, b)) == expected
    if mod:
        push = series.Online(mod).push
        assert [push(-1, -1) for _ in range(700)] == constant_product(700, 700, 1, mod)[:700]


def test_a_push_that_fails_changes_nothing():
    online, results = series.Online(P), []
    storage = Call(P).ring.storage
    for i in range(200):
        with pytest.raises(TypeError, match="b_i must be an integer"):
            online.push(1, 0.5)
        try:
            with mock.patch.object(storage, "to_list", side_effect=MemoryError):
                results.append(online.push(np.int64(i), True))
        except MemoryError:
            results.append(online.push(i, 1))
    assert results == [math.comb(i + 1, 2) for i in range(200)]


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=2, max_size=4), any_modulus)
def test_several_variables_are_cropped_and_padded(axes, mod):
    def boxed(values):
        out, part = np.zeros(shape, object), tuple(map(slice, np.minimum(shape, values.shape)))
        out[part] = values[part]
        return out.ravel().tolist()

    shape, *own = zip(*axes)
    a, b = (np.array(terms(math.prod(x), mod), object).reshape(x) for x in own)
    product, size = series.multiply(a, b, shape, mod), math.prod(shape)
    assert product.shape == shape
    assert product.ravel().tolist() == first(
        truncated_product(boxed(a), boxed(b), shape), size, mod
    )
    if a.size:
        a.flat[0] = -1
        inverse = series.inverse(a.tolist(), shape, mod)
        one = truncated_product(np.array(inverse, object).ravel(), boxed(a), shape)
        assert first(one, size, mod) == first([1], size, mod)


@pytest.mark.parametrize("shape", [(2,) * 11, (3, 2, 1, 4, 2, 2, 3, 2), (40, 50), (1, 1)])
@pytest.mark.parametrize("mod", [P, 2**64])
def test_all_maximal_terms_in_several_variables(shape, mod):
    a = np.full(shape, mod - 1, np.uint64)
    assert np.array_equal(series.multiply(a, a, shape, mod), math.prod(np.indices(shape) + 1))
    expected = -math.prod(np.where(i > 1, 0, (-1) ** i) for i in np.indices(shape))
    assert series.inverse(a, shape, mod).tolist() == (expected.astype(object) % mod).tolist()


@pytest.mark.parametrize(
    "call",
    [
        lambda a: series.multiply(a, [1], 1, P),
        lambda a: series.multiply(a[None], [[1]], (1, 1), P),
        lambda a: series.divide(a, [1], 1, P),
        lambda a: series.recurrence_terms(a, [1], 0, 1, P),
        lambda a: series.extrapolate(a, 0, 1, P),
        lambda a: series.power_projection([1], a, 1, P),
    ],
)
def test_an_array_gives_a_new_array(call):
    a = np.array([5])
    out = call(a)
    assert out.dtype == np.int64 and out.item() == 5 and not np.shares_memory(a, out)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: series.divide([1], [6, 1], 3, 9), ZeroDivisionError, r"b\[0\] is 6"),
        (lambda: series.divide([1], [], 3), ZeroDivisionError, r"b\[0\] is 0"),
        (lambda: series.integral([1] * 3, 15), ZeroDivisionError, "divides by 3"),
        (lambda: series.integral([1], None), TypeError, "mod must be an integer"),
        (lambda: series.extrapolate([1], 0, 1, None), TypeError, "mod must be an integer"),
        (lambda: series.extrapolate([1], 0, -1, 7), ValueError, "count must be at least 0"),
        (lambda: series.recurrence_terms([1], [1], -1, 1), ValueError, "start must be at least"),
        (lambda: series.recurrence_terms([1], [1, 1], 0, 1), ValueError, "as many initial terms"),
        (lambda: series.recurrence_terms([1], [3], 10**15, 2), MemoryError, "needs about"),
        (lambda: series.recurrence_terms([1], [3], 5, 10**7), MemoryError, "needs about"),
        (lambda: series.power_projection([3], [1], 10**7), MemoryError, "needs about"),
        (lambda: series.inverse([[2, 1]], (2, 2), 4), ZeroDivisionError, "constant term is 2"),
        (lambda: series.inverse([[0]], (0, 1)), ZeroDivisionError, "constant term is 0"),
        (lambda: series.multiply([[1]], [[1]], (10**30, 0)), MemoryError, "needs about"),
        (lambda: series.inverse([[1, 1]], 2), ValueError, "flat sequence"),
        (lambda: series.inverse([1, 1], (2, 2)), ValueError, "one per axis"),
        (lambda: series.inverse([1], ()), ValueError, "n must have a length"),
        (lambda: series.inverse([[1]], (2, -1)), ValueError, "n must be at least 0"),
        (lambda: series.multiply([[1]], [[1]], (10**8, 10**8)), MemoryError, "needs about"),
        (lambda: series.Online(0), ValueError, "mod must be at least 1"),
        (lambda: copy.copy(series.Online()), TypeError, "cannot be copied"),
        (lambda: pickle.dumps(series.Online()), TypeError, "cannot be copied or pickled"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
