"""iroot, binomial, remainders and crt, against int and GMP."""

import itertools
import math

import gmpy2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import number, numbers

import ntt
from ntt import integers
from ntt._base import cutoffs

pytestmark = pytest.mark.usefixtures("engine")


@given(numbers(400), st.integers(1, 40), st.sampled_from([-1, 0, 1]))
def test_roots_near_powers(low_cutoffs, root, k, offset):
    for x in abs(root**k + offset), abs(root):
        assert integers.iroot(x, k) == gmpy2.iroot(x, k)[0]


@pytest.mark.parametrize("k", [3, 64, 1000, 4099])
def test_roots_on_either_side_of_what_a_float_tells(k):
    for root in 1, 2, 3, 2**32 - 2, 2**32 - 1, 2**32, 2**32 + 1, 2**33 - 1, number(32):
        x = int(gmpy2.mpz(root) ** k)
        assert [integers.iroot(x + step, k) for step in (-1, 0, 1)] == [root - 1, root, root]
    assert [integers.iroot(x, 10**30) for x in (0, 1, 2**k)] == [0, 1, 1]


def test_binomials(move):
    edge = cutoffs.SIEVED_PER_FACTOR * 700
    for n, k in (edge, 700), (edge + 1, 700), (10**30, 300), (2**16, 2**15), (50_001, 49_000):
        assert integers.binomial(n, k) == math.comb(n, k)
    assert integers.binomial(10**99, 10**99 - 1) == 10**99
    for sieved in 1, 100:
        move(SHORT_BITS=0, SIEVED_PER_FACTOR=sieved)
        for n, k in itertools.product(range(30), range(32)):
            assert integers.binomial(n, k) == math.comb(n, k)


@given(numbers(9000), st.lists(numbers(700).filter(bool), max_size=20))
def test_remainders(low_cutoffs, x, moduli):
    for dividend in x, x * math.prod(moduli), x * math.prod(moduli[::2]) - 1:
        assert integers.remainders(dividend, moduli) == [dividend % m for m in moduli]


@pytest.mark.parametrize("count", [1, 2, 3, 255, 256, 257])
def test_remainders_where_errors_grow_most(count):
    """The error doubles where a sibling of all ones adds less than its size to the parent's."""
    for moduli in (
        [1] * count,
        [2**64 - 1] * count,
        [3, 2] * count,
        [2**9, 2**9 - 1, 2**9 + 1] * count,
    ):
        for x in -1, 0, 1, math.prod(moduli) - 1, number(40 * count):
            assert integers.remainders(x, moduli) == [x % m for m in moduli]


def test_an_array_of_moduli_gives_an_array():
    for moduli in np.array([7, -11], np.int8), np.array([2**64 - 1], np.uint64), np.array([3**99]):
        found = integers.remainders(-(10**50), moduli)
        assert found.tolist() == [-(10**50) % m for m in moduli.tolist()]
    assert integers.remainders(10, range(1, 5)) == [0, 0, 1, 2]


@pytest.mark.parametrize("count", [1, 2, 3, 5, 15, 16, 17, 1000])
def test_crt_of_many_moduli(count):
    primes = list(
        map(
            int, itertools.accumulate(range(count), lambda p, _: gmpy2.next_prime(p), initial=2**60)
        )
    )[1:]
    product = integers.product(primes)
    for x in product - 1, number(60 * count):
        assert ntt.crt(integers.remainders(x, primes), primes) == x
    with pytest.raises(ValueError, match=f"modulo {primes[-1]} and .* {3 * primes[-1]} conflict"):
        ntt.crt([0] * count + [1], [*primes, 3 * primes[-1]])


@pytest.mark.parametrize("few", [1, 3], ids=["trees", "halves"])
def test_crt_of_long_moduli_avoids_the_quadratic_inverse(few, move, monkeypatch):
    move(FEW_MODULI=few)
    monkeypatch.delattr("ntt._base.math.moduli.gcd_and_inverse")
    moduli, x = [3**20_000, 5**20_000, 2**30_000], number(100_000)
    assert ntt.crt(integers.remainders(x, moduli), moduli) == x


def test_errors():
    with pytest.raises(ZeroDivisionError, match=r"moduli\[1\] is 0"):
        integers.remainders(5, [1, 0])
    for function, arguments, message in [
        (integers.iroot, (-8, 4), "x must be at least 0"),
        (integers.iroot, (8, 0), "k must be at least 1"),
        (integers.binomial, (-1, 1), "n must be at least 0"),
        (integers.binomial, (1, -1), "k must be at least 0"),
    ]:
        with pytest.raises(ValueError, match=message):
            function(*arguments)
    for n, k in (2**60, 2**59), (2**600, 2**50):
        with pytest.raises(MemoryError, match="binomial"):
            integers.binomial(n, k)
