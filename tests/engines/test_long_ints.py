"""The kernels for long products and weighted transforms, at their bounds."""

import itertools
import math

import gmpy2
import pytest
from samples import extremes, number

from ntt._base.math.moduli import CRT_PRIMES, WEIGHTED_PRIMES
from ntt._core.product.int_methods import widest_weighted_digit
from ntt._engines.interface import LONG_FACTOR_BITS, PAIR_BITS


def lengths(least, most):
    """Those of weighted transforms, from 2^least to below 2^most."""
    every = (parts << j for j in range(4, most) for parts in (1, 3))
    return sorted(n for n in every if 2**least <= n < 2**most)


def check_long(engine, x_bits, y_bits, threads=1):
    multiply = engine.midsize.multiply_long
    for x, y in [*zip(extremes(x_bits), extremes(y_bits)), (number(x_bits), number(y_bits, 1))]:
        assert multiply(x, -y, threads) == gmpy2.mpz(x) * -y, (x_bits, y_bits)
        assert multiply(x, x, threads) == gmpy2.mpz(x) ** 2, x_bits


def test_long_products_of_every_short_shape(native_engine):
    for x_digits, y_digits in itertools.product([*range(1, 20), 255, 256, 257], [1, 2, 7, 256]):
        check_long(native_engine, 30 * x_digits, 30 * y_digits)


def test_long_products_with_every_count_of_rows(native_engine):
    for rows, extra in itertools.product(range(16, 33), [0, 1]):
        terms = 256 * rows + extra
        check_long(native_engine, 60 * (terms - 41 * rows), 60 * 41 * rows, threads=1 + rows % 3)


@pytest.mark.thorough
def test_long_products_with_more_rows(native_engine):
    for bits in 20_000_000, 40_000_000, 70_000_000:
        ones = 2**bits - 1
        square = (1 << 2 * bits) - (2 << bits) + 1
        assert native_engine.midsize.multiply_long(ones, ones, 2) == square
        x, y, prime = number(bits), number(bits // 3), 2**61 - 1
        assert (
            native_engine.midsize.multiply_long(x, y, 1) % prime == x % prime * (y % prime) % prime
        )


def test_the_primes_tell_the_longest_product():
    terms = LONG_FACTOR_BITS // PAIR_BITS
    assert terms * (2**PAIR_BITS - 1) ** 2 < min(math.prod(CRT_PRIMES[:3]), 2**147)


def check_weighted(engine, bits, sign, primes, digits, threads=1):
    transform = engine.midsize.weighted(bits, sign, primes, digits)
    m = gmpy2.mpz(2) ** bits - sign
    ones = 2**bits - 1
    for x in ones, ones - 1, ones // 3, int(m - 1), 0, 1, 2 ** (bits - 1), number(bits):
        a = transform.split(x)
        assert transform.join(a) == x
        for y, b in (x, a), (ones, transform.split(ones)):
            product = transform.multiply(threads, a, b)
            expected = gmpy2.mpz(x) * y % m
            assert transform.join(product) - expected in (0, m), (bits, sign, primes, digits)
        assert transform.join(transform.multiply(threads, product, product)) % m == expected**2 % m


def longest_sizes(digits, primes):
    """With digits all as wide as may be, and with one or half of them a bit narrower."""
    most = digits * widest_weighted_digit(digits, primes)
    return most, most - 1, most - digits // 2


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("primes", [2, 3])
def test_each_short_length_with_its_widest_digits(native_engine, primes, sign):
    for digits in lengths(4, 11):
        for bits in longest_sizes(digits, primes):
            check_weighted(native_engine, bits, sign, primes, digits)


def check_maximal(engine, digits, primes, sign):
    """2^k - 1 and 2^k - 2 are 0 and -1 modulo 2^k - 1, and -2 and -3 modulo 2^k + 1."""
    for bits in longest_sizes(digits, primes):
        transform = engine.midsize.weighted(bits, sign, primes, digits)
        ones = (1 << bits) - 1
        for less in 0, 1:
            a = transform.split(ones - less)
            square = (sign - 1 - less) ** 2
            assert transform.join(transform.multiply(2, a, a)) in (square, square + ones + 1 - sign)


@pytest.mark.parametrize(
    "digits",
    [
        *lengths(11, 16),
        *(pytest.param(n, marks=pytest.mark.thorough) for n in lengths(16, 20)),
        *(pytest.param(n, marks=pytest.mark.slow) for n in lengths(20, 26)),
    ],
)
def test_each_long_length_with_its_widest_digits(native_engine, digits):
    longest = native_engine.machine.longest_transform(WEIGHTED_PRIMES[0])
    part = digits & -digits
    if part > longest:
        pytest.skip("this engine has no such length")
    for primes, sign in itertools.product([2, 3], [1, -1] if 2 * part <= longest else [1]):
        check_maximal(native_engine, digits, primes, sign)


def test_the_widest_digits_keep_the_bound_and_no_wider_ones_are_taken(native_engine):
    for digits, primes in itertools.product(lengths(4, 27), [2, 3]):
        width = widest_weighted_digit(digits, primes)
        bias = 1 << (4 * digits * 4**width - 1).bit_length()
        assert 2 * bias < math.prod(WEIGHTED_PRIMES[:primes])
        if digits < 2**12:
            with pytest.raises(ValueError, match=r"too wide|8 to 62 bits"):
                native_engine.midsize.weighted(digits * width + 1, 1, primes, digits)


def test_a_weighted_transform_with_digits_of_every_size(native_engine):
    for bits, sign in itertools.product(range(8 * 48, 62 * 48, 29), [1, -1]):
        check_weighted(native_engine, bits, sign, 3, 48)
    for bits, sign in itertools.product(range(8 * 16, 42 * 16, 7), [1, -1]):
        check_weighted(native_engine, bits, sign, 2, 16)


@pytest.mark.parametrize("digits", [2**13, 3 * 2**12])
def test_a_weighted_transform_in_bands(native_engine, digits):
    for sign in 1, -1:
        check_weighted(native_engine, 47 * digits + 1234, sign, 3, digits, threads=3)


@pytest.mark.thorough
def test_a_weighted_transform_with_leaves_of_two_vectors(native_engine):
    digits = native_engine.machine.longest_transform(WEIGHTED_PRIMES[0]) // 2
    bits = 9 * digits + 12345
    transform = native_engine.midsize.weighted(bits, -1, 2, digits)
    x, shift = number(bits), bits // 3
    product = transform.multiply(2, transform.split(x), transform.split(1 << shift))
    expected = (x << shift & (1 << bits) - 1) - (x >> bits - shift)
    assert transform.join(product) - expected in (0, (1 << bits) + 1)


def test_what_a_weighted_transform_refuses(native_engine):
    weighted = native_engine.midsize.weighted
    transform = weighted(1000, 1, 3, 32)
    with pytest.raises(ValueError, match="too long"):
        transform.split(2**1001)
    with pytest.raises(ValueError, match="another length"):
        transform.join(weighted(1000, 1, 3, 48).split(1))
    with pytest.raises(ValueError, match="length must be"):
        weighted(1000, 1, 3, 24)
