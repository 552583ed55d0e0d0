"""Modulus and powmod, against int and GMP."""

import copy
import itertools
import math
import pickle
from unittest import mock

import gmpy2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import extremes, number, numbers

import ntt
from ntt import integers
from ntt._algorithms.integer import reduction
from ntt._base import cutoffs
from ntt._base.math.moduli import WEIGHTED_PRIMES
from ntt._core.product import ints
from ntt._engines import engines
from ntt.integers import Modulus

pytestmark = pytest.mark.usefixtures("engine")


def moduli(bits):
    return [
        *extremes(bits),
        2**bits + 1,
        3 * 2**bits - 1,
        2**bits - 3,
        number(bits) | 1,
        number(bits) & ~255 or 2,
    ]


def check(m):
    modulus, bits = Modulus(m), m.bit_length()
    residues = [0, 1, m - 1, m - 2, m // 3, number(bits, 1) % m]
    for x in *residues, m, -m, -1, m * m, (m << bits) - 1, m << bits, -number(5 * bits + 3):
        assert modulus.reduce(x) == gmpy2.mpz(x) % m
        for y in x, m - 1, residues[-1]:
            assert modulus.multiply(x, y) == gmpy2.mpz(x) * y % m
    assert modulus.power(m - 3, 11) == gmpy2.powmod(m - 3, 11, m)


@pytest.mark.parametrize("bits", [3, 5, 6, 63, 64, 65, 127, 128, 129, 1024, 2999, 3000, 3001, 7000])
def test_every_kind_of_modulus(low_cutoffs, bits):
    for m in moduli(bits):
        check(m)


def test_either_side_of_each_cutoff(engine):
    lanes = engine.machine.leaf_terms(WEIGHTED_PRIMES[0])
    limbs = cutoffs.TRANSFORM_LIMBS // lanes if engine.machine.midsize else 64
    edges = [int(64 * limbs * share) for share in (cutoffs.BARRETT_SHARE, cutoffs.WRAPPING_SHARE)]
    for edge in cutoffs.BUILTIN_MODULUS_BITS, cutoffs.FOLDING_BITS, *edges:
        for bits in edge - 64, edge - 1, edge, edge + 1:
            for m in moduli(bits):
                check(m)


@pytest.mark.parametrize("bits", [cutoffs.MIDSIZE_BITS // 2 - 1, cutoffs.MIDSIZE_BITS // 2 + 1])
def test_long_moduli_on_two_threads(bits):
    with ntt.set_workers(2):
        for m in 2**bits - 1, 2**bits + 1, number(bits):
            assert Modulus(m).power(m // 7, 3) == gmpy2.mpz(m // 7) ** 3 % m


def recording(engine):
    """A copy of an engine that notes every call of its kernels."""
    twin = copy.copy(engine)
    twin.kernels = mock.Mock(wraps=engine.kernels)
    twin.midsize = mock.Mock(wraps=engine.conversions.midsize)
    return twin


@pytest.mark.parametrize(
    "m",
    [2**9999 - 1, 2**9999 + 1, 3 * 2**9999 - 1, (2**64 - 1) * 2**9999 + 2**64 - 1, 3**9999],
    ids=["-1", "+1", "Riesel", "words", "other"],
)
def test_a_modulus_of_a_short_form_costs_no_further_product(low_cutoffs, m):
    engine = recording(engines.current())
    x, y = m // 3, m // 7

    def products():
        return engine.kernels.dot.call_count + engine.midsize.multiply_long.call_count

    assert ints.multiply(engine, x, y) == x * y
    one_product = products()
    assert reduction.reduction_for(engine, m).times(x, y) == x * y % m
    assert (products() > 2 * one_product) == (m == 3**9999)


@pytest.mark.parametrize("n", [150, 2500])
def test_short_forms_up_to_the_largest_words(low_cutoffs, n):
    words = [1, 3, 2**64 - 1, 2**64 + 1]  # the last is too long, and so takes the general way
    for h, c, sign in itertools.product([*words, 12], [0, *words], [1, -1]):
        m = h * 2**n + sign * c
        check(m)
        assert Modulus(m).reduce(2 ** (40 * n) - 1) == (2 ** (40 * n) - 1) % m


def test_proth_and_riesel_primes():
    for n, is_prime in (3912, True), (3911, False):
        m = 3 * 2**n + 1
        assert (integers.powmod(11, m // 2, m) == m - 1) == is_prime == gmpy2.is_prime(m)
    m = 3 * 2**4204 - 1
    assert integers.powmod(5, m - 1, m) == 1


@pytest.mark.parametrize(
    ("m", "kernel"), [(2**99_999 + 1, "weighted"), (3**9999, "modulo")], ids=["+1", "other"]
)
def test_a_midsized_product_and_its_reduction_are_one_kernel(engine, m, kernel):
    if not (engine.machine.multiword if kernel == "weighted" else engine.machine.midsize):
        pytest.skip("this engine has no such kernel")
    engine = recording(engine)
    modulo_m = reduction.reduction_for(engine, m)
    assert engine.midsize.method_calls[0][0] == kernel
    engine.midsize.reset_mock()
    assert modulo_m.times(m // 3, m // 7) == gmpy2.mpz(m // 3) * (m // 7) % m
    assert not engine.midsize.method_calls and not engine.kernels.method_calls


def test_small_powers_have_the_signs_of_pow(low_cutoffs):
    for x, e, m in itertools.product(range(-7, 8), range(-3, 6), [*range(-18, 0), *range(1, 35)]):
        if e < 0 and math.gcd(x, m) > 1:
            with pytest.raises(ZeroDivisionError, match=f"multiples of {math.gcd(x, m)}"):
                integers.powmod(x, e, m)
        else:
            assert integers.powmod(x, e, m) == pow(x, e, m)


@given(numbers(3000), numbers(300), numbers(3500).filter(bool), st.sampled_from([0, 2]))
def test_any_power(low_cutoffs, x, e, m, offset):
    m = m + offset or 1
    e = abs(e) if math.gcd(x, m) > 1 else e
    assert integers.powmod(x, e, m) == pow(x, e, m)


@pytest.mark.parametrize("bits", [1, 5, 20, 70, 200, 600, 2000, 2**18 + 1])
def test_every_width_of_window(bits):
    m = number(500) if bits < 10**4 else 10**9 + 7
    for e in number(bits), *extremes(bits):
        assert integers.powmod(3, e, m) == gmpy2.powmod(3, e, m)


def test_known_primes_and_composites():
    assert [integers.powmod(3, 2**p - 2, 2**p - 1) == 1 for p in (4421, 4423)] == [False, True]
    fermat = 2**4096 + 1
    assert integers.powmod(2, 8192, fermat) == 1 and integers.powmod(2, 4096, fermat) == fermat - 1
    assert integers.powmod(3, fermat // 2, fermat) == gmpy2.powmod(3, fermat // 2, fermat)


def test_a_modulus_pickles_and_takes_any_integer():
    modulus = pickle.loads(pickle.dumps(Modulus(number(50_000))))
    assert repr(modulus) == "Modulus(<a 50000-bit integer>)"
    product = modulus.multiply(np.uint64(2**63), integers.Integer(-4))
    assert product == number(50_000) - 2**65 and type(product) is int


def test_errors():
    with pytest.raises(ValueError, match="m must be at least 1"):
        Modulus(0)
    with pytest.raises(ValueError, match="m must not be 0"):
        integers.powmod(1, 1, 0)
    with pytest.raises(TypeError, match="y must be an integer"):
        Modulus(7).multiply(1, 0.5)
