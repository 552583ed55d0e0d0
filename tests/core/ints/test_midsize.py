"""The kernels for mid-sized ints, at their bounds and on both sides of each cutoff."""

import itertools
import math

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import extremes, number

import ntt
from ntt import integers
from ntt._base import cutoffs
from ntt._base.math.moduli import WEIGHTED_PRIMES
from ntt._core.product.plan import method_without_plan
from ntt._core.product.requests import Method
from ntt._engines import engines

pytestmark = pytest.mark.usefixtures("native_engine")


def tier():
    return engines.current().conversions.midsize


def near(*sizes):
    return sorted({max(1, int(size) + step) for size in sizes for step in (-1, 0, 1)})


def check_products(multiply, x_bits, y_bits):
    pairs = [*zip(extremes(x_bits), extremes(y_bits)), (number(x_bits), number(y_bits, 1))]
    for x, y in pairs:
        assert multiply(x, -y) == gmpy2.mpz(x) * -y, (x_bits, y_bits)
        assert multiply(x, x) == gmpy2.mpz(x) * x, x_bits


def test_the_primes():
    for prime in WEIGHTED_PRIMES:
        assert gmpy2.is_prime(prime) and prime.bit_length() == 50
        assert (prime - 1) % (3 << 20) == 0
        cofactor = (prime - 1) // (3 << 20)
        assert math.gcd(cofactor, 6) == 1 and pow(2, cofactor, prime) == 1
    assert math.prod(WEIGHTED_PRIMES) > 2**19 * (2**64 - 1) ** 2


@pytest.mark.parametrize("karatsuba, transform", [(99, 999), (2, 999), (5, 999), (2, 0)])
def test_each_method_on_every_short_shape(move, karatsuba, transform):
    move(KARATSUBA_LIMBS=karatsuba, TRANSFORM_LIMBS=transform)
    for x_limbs, y_limbs in itertools.combinations_with_replacement(range(1, 36), 2):
        check_products(tier().multiply, 64 * x_limbs, 64 * y_limbs)
    assert tier().multiply(0, 5) == tier().multiply(-(2**999), 0) == tier().multiply(0, 0) == 0


def test_either_side_of_each_cutoff():
    for limbs in near(
        cutoffs.KARATSUBA_LIMBS,
        2 * cutoffs.KARATSUBA_LIMBS,
        cutoffs.TRANSFORM_LIMBS // engines.current().machine.leaf_terms(WEIGHTED_PRIMES[0]),
    ):
        for longer in limbs, 2 * limbs - 1, 2 * limbs + 1, 9 * limbs:
            check_products(ntt.multiply, 64 * longer, 64 * limbs)
    for bits in near(math.isqrt(cutoffs.BUILTIN_AREA), cutoffs.LONG_BITS):
        check_products(ntt.multiply, bits, bits)
    for bits in near(cutoffs.NARROW_FACTOR_BITS):
        check_products(ntt.multiply, 50_000, bits)


def test_every_truncation_of_a_transform(move):
    move(TRANSFORM_LIMBS=0)
    for limbs in *range(1, 300, 3), *range(2000, 4200, 61):
        check_products(tier().multiply, 64 * limbs, 64 * (limbs // 3 + 1))


def test_the_longest_product_that_the_kernel_takes(move):
    bits = 64 * 2**19
    move(LONG_BITS=bits)
    ones = 2**bits - 1
    assert tier().multiply(ones, ones) == (1 << 2 * bits) - (2 << bits) + 1
    with pytest.raises(ValueError, match="too long"):
        tier().multiply(ones, ones + 1)


# Limbs that make the estimate of a quotient's limb too high, in each of its ways.
awkward = st.lists(st.sampled_from([0, 1, 2**63 - 1, 2**63, 2**64 - 2, 2**64 - 1]), max_size=6).map(
    lambda limbs: sum(limb << 64 * i for i, limb in enumerate(limbs))
)


@given(st.lists(awkward.filter(bool), min_size=10, max_size=10))
def test_long_division(numbers):
    for y, quotient in itertools.product(numbers, numbers):
        for rest in 0, y - 1:
            assert tier().divide(quotient * y + rest, y) == (quotient, rest)
        assert quotient < y or tier().divide(quotient, y) == divmod(quotient, y)


def test_division_on_either_side_of_its_cutoffs(native_engine):
    newton = native_engine.machine.costs.newton_bits
    for bits in near(math.isqrt(cutoffs.BUILTIN_AREA), newton // 4, newton * 3**0.5, 4 * newton):
        for y, quotient_bits in itertools.product(extremes(bits), [bits, 20 * bits]):
            for x in extremes(bits + quotient_bits):
                assert integers.divmod(x, y) == gmpy2.f_divmod(x, y)
    for bits in near(cutoffs.MIDSIZE_BITS):
        assert integers.divmod(2**bits - 1, 2**500 - 1) == gmpy2.f_divmod(2**bits - 1, 2**500 - 1)


@given(st.integers(1, 700), st.integers(1, 700), st.integers(0, 700))
def test_lehmer_keeps_its_floor(a_bits, b_bits, floor):
    for a, b in itertools.product(
        [number(a_bits), *extremes(a_bits)], [number(a_bits, 1), number(b_bits), *extremes(a_bits)]
    ):
        x, y, p, q, r, s = tier().lehmer(a, b, floor, 6)
        assert (p * x + q * y, r * x + s * y, p * s - q * r) == (a, b, 1)
        assert (x, y) == (a, b) or min(x, y) >> floor
        assert tier().lehmer(a, b, floor, 2) == [x, y]


@pytest.mark.parametrize("share", [0, 10**6])
def test_the_largest_products_modulo_a_number(move, share):
    move(BARRETT_SHARE=share)
    for bits in near(3, 64, 128, 192, 256, 64 * 16, 64 * 17, 64 * 32, 64 * 100, 64 * 256):
        for m in *extremes(bits), 2 ** (bits - 1) + 1, number(bits):
            times = tier().modulo(m, lambda m=m, k=bits: (2 ** (2 * k - 1) - 1) // m)
            for x in 0, 1, m - 1, m, number(bits, 1) % m:
                for y in x, 1, 2**bits - 1, number(bits, 2):
                    assert times(x, y) == gmpy2.mpz(x) * y % m
            assert times((m << bits) - 1, 1) == m - 1


def test_a_mid_sized_product_takes_one_call_and_no_plan():
    machine = engines.current().machine
    assert method_without_plan(300_000, 140_000, machine) is Method.ONE_CALL
    assert method_without_plan(300_000, 63, machine) is Method.BUILTIN
    assert method_without_plan(2**22, 2**21, machine) is None
    assert method_without_plan(2**21, 1000, machine) is Method.ONE_CALL
