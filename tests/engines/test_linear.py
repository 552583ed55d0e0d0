"""Sums, shifts, and products and quotients by a word, on every pattern of carries, against int."""

import itertools
import operator

import pytest
from samples import number

from ntt import _native
from ntt._engines.native import linear
from ntt.integers import Integer

WORDS = [1, 2, 3, 10, 2**30 - 1, 2**30, 2**60 - 1, 2**60, 2**63 - 1, 2**63, 2**64 - 59, 2**64 - 1]


def patterns(digits):
    """Numbers of that many 30-bit digits. Carries and borrows run through all or part of them."""
    bits = 30 * digits
    ones = 2**bits - 1
    return [ones, ones // 2 + 1, number(bits), ones - (1 << bits // 2), ones >> bits // 3]


def check(function, builtin, x, y):
    for a, b in itertools.product([x, -x], [y] if "shift" in builtin.__name__ else [y, -y]):
        expected = builtin(a, b)
        own, plain = builtin(Integer(a), b), function(Integer(a), b)
        assert own == plain == expected, (builtin, a.bit_length(), b.bit_length())
        firsts = [each[0] if type(each) is tuple else each for each in (own, plain)]
        assert [*map(type, firsts)] == [Integer, int]
        assert hash(own) == hash(expected) and bool(firsts[0]) == bool(firsts[1])


@pytest.mark.parametrize("digits", [1, 2, 3, 9, 511, 512, 513, 1600])
def test_sums_and_differences(digits):
    others = [0, 1, *patterns(digits), *patterns(digits // 2 + 1), *patterns(digits + 1)]
    for x, y in itertools.product(patterns(digits), others):
        check(linear.add, operator.add, x, y)
        check(linear.subtract, operator.sub, x, y)


@pytest.mark.parametrize("digits", [1, 2, 3, 40])
def test_shifts_and_low_bits(digits):
    counts = [*range(62), *range(30 * digits - 30, 30 * digits + 32), 5000]
    for x, bits in itertools.product([0, *patterns(digits)], counts):
        check(linear.shift_left, operator.lshift, x, bits)
        check(linear.shift_right, operator.rshift, x, bits)
        assert [linear.lowest(a, bits) for a in (x, -x)] == [x % 2**bits, -x % 2**bits]


def test_shifts_that_int_refuses():
    assert Integer(-5) >> 2**70 == -1 and Integer(0) << 2**70 == 0
    with pytest.raises(ValueError, match="negative shift count"):
        Integer(1) << -1
    with pytest.raises((MemoryError, OverflowError)):
        Integer(1) << 2**70


@pytest.mark.parametrize("digits", [1, 2, 3, 4, 95, 96, 97, 98, 191, 192, 1001])
def test_products_and_quotients_by_a_word(digits):
    for word, x in itertools.product([*WORDS, 2**64], [0, *patterns(digits)]):
        check(linear.times, operator.mul, x, word)
        check(linear.times, operator.mul, word, x)
        for dividend in x, x * word, x * word + word - 1:
            check(linear.quotient_and_rest, divmod, dividend, word)
            assert (Integer(-dividend) // word, Integer(-dividend) % word) == divmod(
                -dividend, word
            )


def test_products_by_a_word_on_each_engine(native_engine):
    compiled = _native.usable_engines()[native_engine.name]
    for digits, word in itertools.product([*range(1, 20), *range(250, 260), 1001], [0, *WORDS]):
        for x in patterns(digits):
            assert _native.multiply_on(compiled, x, -word) == x * -word


def test_sums_on_each_engine(native_engine):
    compiled = _native.usable_engines()[native_engine.name]
    for digits in *range(30, 70), 511, 512, 513, 1600:
        for x, y in itertools.product(patterns(digits), patterns(digits - 1) + patterns(digits)):
            assert [_native.add_on(compiled, x, each) for each in (y, -y)] == [x + y, x - y]


def test_the_largest_sums_of_a_remainder():
    """Every pair is 2^60 - 1, and these words have the largest powers of 2^60 among many."""
    x = 2 ** (60 * 480) - 1

    def total(word):
        return sum(pow(2, 60 * i, word) for i in range(15))

    for word in sorted((2**64 - number(58, seed) for seed in range(2000)), key=total)[-5:]:
        assert divmod(Integer(x), word) == divmod(x, word)


def test_short_products_with_their_largest_columns():
    for m, n in itertools.product([3, 4, 5, 8, 33, 509, 510, 511], repeat=2):
        for x, y in zip(patterns(m), patterns(n)):
            assert linear.times(x, -y) == x * -y and Integer(x) * y == x * y


def test_small_results_are_the_shared_ints():
    big = number(3000)
    for small in -5, 0, 1, 256:
        assert linear.subtract(big + small, big) is small
