"""Short products are one native call, in every mode and through every entry."""

import itertools

import numpy as np
import pytest
from oracles import P, randoms, schoolbook

import ntt


@pytest.fixture
def no_plans(native_engine):
    """An engine that lacks the kernels of planned products. Each test has a new one."""
    native_engine.kernels.dot = native_engine.kernels.schoolbook = None


def by_definition(a, b, mod, mode, n=None):
    full, (short, long) = schoolbook(a, b), sorted([len(a), len(b)])
    if mode == "same":
        full = full[(len(b) - 1) // 2 :][: len(a)]
    elif mode == "valid":
        full = full[short - 1 : long]
    elif mode != "full":
        n, sign = n or long, 1 if mode == "cyclic" else -1
        full = [sum(x * sign**k for k, x in enumerate(full[i::n])) for i in range(n)]
    return [x % mod for x in full] if mod else full


@pytest.mark.usefixtures("no_plans")
@pytest.mark.parametrize("kind", [list, np.array, lambda x: np.array(x[::-1])[::-1]])
@pytest.mark.parametrize("mod", [None, 1, P, 2**63])
def test_every_mode(kind, mod):
    for m, n in itertools.product([1, 2, 5, 16], repeat=2):
        a, b = randoms(m, -(2**27), 2**27), randoms(n, -(2**27), 2**27, 1)
        for mode in "full", "same", "valid":
            product = ntt.convolve(kind(a), kind(b), mod, mode=mode)
            assert list(product) == by_definition(a, b, mod, mode)
            product = ntt.correlate(kind(a), kind(b), mod, mode=mode)
            assert list(product) == by_definition(a, b[::-1], mod, mode)
        for mode, period in itertools.product(["cyclic", "negacyclic"], [None, 1, 3, 16, 40]):
            product = ntt.convolve(kind(a), kind(b), mod, mode=mode, n=period)
            assert list(product) == by_definition(a, b, mod, mode, period)


@pytest.mark.usefixtures("no_plans")
@pytest.mark.parametrize("mod", [None, P, 2**64 - 1])
def test_polynomials(mod):
    a, b = randoms(16, -(2**27), 2**27), randoms(9, 1, 2**27)
    assert (ntt.Poly(a, mod) * ntt.Poly(b, mod)).coeffs == schoolbook(a, b, mod)


@pytest.mark.parametrize("period", [1, 2, 3, 7, 8])
@pytest.mark.parametrize("sign", [1, -1])
def test_wrapped_sums_on_both_sides_of_a_signed_word(native_engine, period, sign):
    most_products = 4 * -(-8 // period)
    for value in (2**63 - 1) // most_products, 2**63 // most_products + 1, 2**63 // 4 - 1:
        a, b = [sign * value] * 8, [1] * 4
        assert ntt.convolve(a, b, mode="cyclic", n=period) == by_definition(
            a, b, None, "cyclic", period
        )


@pytest.mark.parametrize(
    ("function", "options", "error"),
    [
        (ntt.correlate, {"mode": "cyclic"}, ValueError),
        (ntt.convolve, {"mode": "full\0"}, ValueError),
        (ntt.convolve, {"mode": None}, TypeError),
        (ntt.convolve, {"mode": ["full"]}, TypeError),
        (ntt.convolve, {"mode": "same", "n": 2}, ValueError),
        (ntt.convolve, {"mode": "cyclic", "n": 0}, ValueError),
        (ntt.convolve, {"mode": "cyclic", "n": -2}, ValueError),
        (ntt.convolve, {"mode": "cyclic", "n": 2.0}, TypeError),
        (ntt.convolve, {"mod": 0}, ValueError),
    ],
)
@pytest.mark.parametrize("kind", [list, np.array])
def test_bad_arguments_still_get_their_errors(native_engine, function, options, error, kind):
    with pytest.raises(error):
        function(kind([1, 2]), kind([3, 4]), **options)
