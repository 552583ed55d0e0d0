"""Large integers against int and GMP."""

import math
import sys

import gmpy2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import number, numbers

import ntt
from ntt import integers
from ntt._base.math.moduli import CRT_RANGES
from ntt._core.ints import division
from ntt._core.product import plan, schonhage_strassen
from ntt._core.product.requests import Method

pytestmark = pytest.mark.usefixtures("engine")

METHODS = ["auto", "ntt", "schonhage-strassen", "fft"]


@pytest.mark.parametrize("method", METHODS)
@given(numbers(40_000), numbers(40_000))
def test_multiply(method, x, y):
    assert ntt.multiply(x, y, method=method) == x * y
    assert ntt.multiply(x, x, method=method) == x * x


def test_either_side_of_the_cutoffs(engine):
    machine = engine.machine._replace(midsize=False)
    per_bit, fixed = machine.costs.builtin_per_bit, machine.costs.builtin_bits
    for y_bits in per_bit + fixed, 20 * fixed:
        edge = per_bit + fixed**2 // y_bits
        assert plan.method_without_plan(edge - 1, y_bits, machine) is Method.BUILTIN
        assert plan.method_without_plan(edge + 1, y_bits, machine) is None
        for x_bits in edge - 1, edge, edge + 1:
            x, y = number(x_bits), number(y_bits, 1)
            assert ntt.multiply(x, y) == gmpy2.mpz(x) * y


@pytest.mark.parametrize("x_bits, y_bits", [(3 * 10**6, 2 * 10**6), (5 * 10**6, 70_000)])
def test_long_products_on_two_threads(x_bits, y_bits):
    with ntt.set_workers(2):
        for x, y in (number(x_bits), number(y_bits)), (2**x_bits - 1, 2**y_bits - 1):
            assert ntt.multiply(x, -y) == gmpy2.mpz(x) * -y


def test_the_widest_chunk_is_exact_and_no_wider_one_is():
    for primes in 2, 3, 4:
        for bits in [*range(1, 300), *(int(1.07**k) for k in range(80, 400))]:
            chunk = plan.widest_digit(bits, primes)
            for width in range(chunk, 65):
                worst = -(-bits // width) * (2**width - 1) ** 2
                assert (worst < CRT_RANGES[primes - 1]) == (width == chunk)


@pytest.mark.parametrize("chunk", range(43, 50))
def test_two_prime_chunks_at_their_largest_size(chunk, monkeypatch, move):
    monkeypatch.setattr(plan, "digit_bits", lambda *_: chunk)
    move()  # forgets the plans that were made before
    terms = (CRT_RANGES[1] - 1) // (2**chunk - 1) ** 2
    for bits in terms * chunk, (terms + 1) * chunk:
        assert ntt.multiply(2**bits - 1, 2**bits - 1, method="ntt") == 4**bits - 2 ** (bits + 1) + 1


@pytest.mark.parametrize("chunk", [7, 29, 30, 31, 50, 60, 63, 64])
def test_every_way_to_cut_digits(chunk, monkeypatch, move):
    monkeypatch.setattr(plan, "digit_bits", lambda *_: chunk)
    move()  # forgets the plans that were made before
    for bits in 1, 63, 64, 959, 960, 961, 20_000:
        x, y = number(bits), 2**1921 - 1
        assert ntt.multiply(x, y, method="ntt") == x * y


def test_schonhage_strassen_recurses(move):
    move(RECURSION_BITS=100)
    for x, y in (number(9000), number(7000)), (2**8192 - 1, 2**8192 - 1), (2**4000, 2**4191):
        assert ntt.multiply(x, y, method="schonhage-strassen") == x * y
    for x, y in (2**1024, 2**1024), (2**1024, 5), (2**1024 - 1, 2**1024 - 1):
        assert schonhage_strassen.multiply_modulo(x, y, 1024) == x * y % (2**1024 + 1)


@pytest.mark.usefixtures("low_cutoffs")
@pytest.mark.parametrize("guard", [division.GUARD_BITS, 0])
@given(numbers(4000), numbers(4000).filter(bool), st.sampled_from([-1, 0, 1, 12345]))
def test_divmod_near_exact_quotients(monkeypatch, guard, quotient, y, offset):
    monkeypatch.setattr(division, "GUARD_BITS", guard)
    assert integers.divmod(quotient * y + offset, y) == divmod(quotient * y + offset, y)
    assert integers.divmod(quotient, y) == divmod(quotient, y)


@pytest.mark.usefixtures("low_cutoffs")
@given(numbers(5000), st.sampled_from([-1, 0, 1]))
def test_isqrt_near_squares(root, offset):
    for x in abs(root * root + offset), abs(root):
        assert integers.isqrt(x) == math.isqrt(x)


def test_large_division_and_root():
    x, y = number(2_000_000), number(900_000)
    assert integers.divmod(x, y) == gmpy2.f_divmod(x, y)
    assert integers.isqrt(x) == gmpy2.isqrt(x)


@given(numbers(300), st.integers(0, 400))
def test_power(x, e):
    assert integers.power(x, e) == x**e


def test_products_and_factorials():
    assert [integers.power(x, 10**30 + 1) for x in (-1, 0, 1)] == [-1, 0, 1]
    assert integers.product([]) == 1
    assert integers.product(iter([5, 0, 2**99])) == 0
    assert integers.product(np.arange(-3001, 0)) == -math.factorial(3001)
    for n in 0, 1, 2999, 3000, 3001, 59**2, 50_000:
        assert integers.factorial(n) == gmpy2.fac(n)


@pytest.fixture(params=["halves", "arrays"])
def decimal_way(request, engine, move):
    if request.param == "arrays":
        move(READ_BY_HALVES_DIGITS=640, WRITE_BY_HALVES_BITS=0)


@pytest.mark.usefixtures("decimal_way")
@given(numbers(60_000), numbers(9000))
def test_decimal(x, y):
    s, t = str(gmpy2.mpz(x)), str(gmpy2.mpz(y))
    assert integers.to_decimal(x) == s
    assert integers.from_decimal(s) == x
    assert integers.multiply_decimal(s, t) == str(gmpy2.mpz(x) * y)


@pytest.mark.usefixtures("decimal_way")
@pytest.mark.parametrize(
    "digits", [577, 578, 640, 641, 19 * 62, 19 * 62 + 1, 1280, 1281, 19 * 31 * 8, 150_000, 400_000]
)
def test_nines_and_powers_of_ten(digits):
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        for x, text in (10**digits - 1, "9" * digits), (10**digits, "1" + "0" * digits):
            assert integers.to_decimal(x) == text
            assert integers.from_decimal(text) == x
        square = "9" * (digits - 1) + "8" + "0" * (digits - 1) + "1"
        assert integers.multiply_decimal("9" * digits, "9" * digits) == square
        assert integers.multiply_decimal("-" + "9" * digits, "0") == "0"
        assert sys.get_int_max_str_digits() == 640
    finally:
        sys.set_int_max_str_digits(limit)


@given(st.text("0019_+- \n.", max_size=7))
def test_text_is_accepted_as_int_accepts_it(text):
    try:
        expected = int(text)
    except ValueError:
        with pytest.raises(ValueError, match="position"):
            integers.from_decimal(text)
    else:
        assert integers.from_decimal(text) == expected


@pytest.mark.parametrize(
    "text, position", [("", 0), (" -", 2), ("12x", 2), (" 1__2", 2), ("1 2", 1), ("1\u0663", 1)]
)
def test_bad_text_gives_the_position(text, position):
    with pytest.raises(ValueError, match=f"position {position},"):
        integers.from_decimal(text)


def test_errors():
    with pytest.raises(ZeroDivisionError):
        integers.divmod(1, 0)
    for call in integers.isqrt, integers.factorial, lambda e: integers.power(2, e):
        with pytest.raises(ValueError, match="at least 0"):
            call(-1)
    with pytest.raises(TypeError, match="y must be an integer"):
        ntt.multiply(2, 2.0)
    with pytest.raises(ValueError, match="method must be one of"):
        ntt.multiply(2, 2, method="karatsuba")
    assert type(ntt.multiply(np.int64(2**62), gmpy2.mpz(4))) is int


@pytest.mark.slow
def test_a_billion_bits(engine):
    if engine.name != ntt.info().engines[0]:
        pytest.skip("once is enough")
    x, y = number(10**9), number(10**9, 1)
    assert ntt.multiply(x, y) == gmpy2.mpz(x) * gmpy2.mpz(y)
    bits = (CRT_RANGES[2] - 1) // (2**64 - 1) ** 2 * 64  # the largest size for 64-bit chunks
    assert plan.digit_bits(bits, bits, engine.machine, 1) == 64
    assert ntt.multiply(2**bits - 1, 2**bits - 1) == (1 << 2 * bits) - (2 << bits) + 1


@pytest.mark.usefixtures("low_cutoffs")
@given(numbers(20_000), numbers(9000).filter(bool))
def test_estimates_need_only_small_corrections(monkeypatch, x, y):
    """A poor estimate would still be corrected, but by CPython's divmod, in quadratic time."""
    corrections = [0]

    def builtin_divmod(x, y):
        corrections.append(abs(x // y))
        return divmod(x, y)

    monkeypatch.setattr(division, "divmod", builtin_divmod, raising=False)
    assert integers.divmod(x, y) == divmod(x, y)
    assert integers.isqrt(abs(x)) == math.isqrt(abs(x))
    assert max(corrections) <= 1
