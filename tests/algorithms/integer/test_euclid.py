"""gcd, xgcd and rational, against GMP and the definitions."""

import itertools
import math
import sys
from fractions import Fraction

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import extremes, number, numbers

from ntt import integers
from ntt._core.ints import half_gcd
from ntt._engines import engines

pytestmark = pytest.mark.usefixtures("engine")


def check(x, y):
    expected = gmpy2.gcdext(x, y)
    assert integers.xgcd(x, y) == expected
    assert integers.gcd(x, y) == expected[0]


def with_quotients(quotients):
    a, b = 1, 0
    for quotient in reversed(quotients):
        a, b = a * quotient + b, a
    return a, b


def breaking_pairs(bits):
    x, y, common = number(bits), number(bits, 1), number(bits, 2)
    count = int(bits * 1.44)
    yield map(int, gmpy2.fib2(count))
    for place in 0, 40, 80:
        yield with_quotients([3] * place + [x] + [1, 2] * (40 - place // 2))
    a, b = with_quotients([y >> bits // 2, 1, 1, 2**64, 2**63, 2**64 - 1, 2**32] * 2)
    yield a * common + b * x, b * common
    yield from [(x, number(bits // 10)), (x, 3), (x, x), (x, x + 1), (x, 2 * x), (x * y, x), (x, 0)]
    yield from [(x * common, y * common), (6 * common, 35 * common), (x << bits, y << bits // 2)]
    yield from itertools.combinations([*extremes(bits), 2 ** (bits * 2 // 3) - 1], 2)


def test_all_small_pairs(low_cutoffs):
    for x, y in itertools.product(range(-25, 26), repeat=2):
        check(x, y)


@given(numbers(5000), numbers(5000), numbers(2000))
def test_any_pair(low_cutoffs, x, y, common):
    check(x, y)
    check(x * common, y * common)


@pytest.mark.parametrize("bits", [63, 64, 129, 700, 3000])
def test_breaking_pairs_in_deep_recursion(low_cutoffs, bits):
    for x, y in breaking_pairs(bits):
        check(x, -y)
        check(-y, -x)


def test_breaking_pairs_at_the_real_cutoffs(engine):
    for x, y in breaking_pairs(5 * engine.machine.costs.lehmer_bits):
        check(x, y)


def test_a_long_pair():
    common = number(100_000)
    check(number(200_000) * common, number(200_000, 1) * common)


@given(st.integers(2, 3000), st.integers(0, 3000))
def test_no_step_goes_below_the_floor(low_cutoffs, bits, floor):
    for a, b in (number(bits), number(bits, 1)), map(int, gmpy2.fib2(bits + 1)):
        x, y, [(p, q), (r, s)] = half_gcd.reduced(
            engines.current(), a, b, floor % bits, half_gcd.IDENTITY
        )
        assert (p * x + q * y, r * x + s * y, p * s - q * r) == (a, b, 1)
        if min(a, b) >> floor % bits:
            assert abs(x - y) < 2 ** (floor % bits) <= min(x, y)


def long_numbers_on_the_way(function, *arguments):
    """How many different ints of over 3000 bits any Python function gets during the call."""
    seen = set()

    def note(frame, event, _):
        if event == "call":
            seen.update(x for x in frame.f_locals.values() if type(x) is int and abs(x) >> 3000)

    previous = sys.getprofile()
    sys.setprofile(note)
    try:
        function(*arguments)
    finally:
        sys.setprofile(previous)
    return len(seen)


def test_the_work_is_not_quadratic(low_cutoffs):
    """Whole divisions are exact too, but each makes long numbers, and thousands would be needed."""
    for x, y in breaking_pairs(6000):
        assert long_numbers_on_the_way(integers.gcd, x, y) < 100
        assert long_numbers_on_the_way(integers.xgcd, x, y) < 400  # whose matrices are long too
        check(x, y)


def test_rational_finds_a_fraction_just_if_there_is_one():
    for m in range(1, 130):
        bound = math.isqrt(m // 2)
        fractions = {
            Fraction(p, q)
            for p, q in itertools.product(range(-bound, bound + 1), range(1, bound + 1))
            if math.gcd(q, m) == 1
        }
        for x in range(-1, m + 1):
            fitting = {f for f in fractions if (f.numerator - x * f.denominator) % m == 0}
            if fitting:
                assert integers.rational(x, m) in fitting
            else:
                with pytest.raises(ValueError, match="no fraction"):
                    integers.rational(x, m)


@given(numbers(3000), numbers(3000).filter(bool))
def test_rational_at_its_bound(low_cutoffs, p, q):
    fraction = Fraction(p, q)
    p, q = fraction.as_integer_ratio()
    m = 2 * max(abs(p), q) ** 2 + 1
    while math.gcd(m, q) > 1:
        m += 1
    found = integers.rational(p * pow(q, -1, m), m)
    assert found == fraction and type(found) is Fraction and hash(found) == hash(fraction)


def test_errors():
    with pytest.raises(ValueError, match="m must be at least 1"):
        integers.rational(1, 0)
    for function in integers.gcd, integers.xgcd:
        with pytest.raises(TypeError, match="y must be an integer"):
            function(1, 2.0)
