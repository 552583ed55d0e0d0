"""Kinds of input that other libraries get wrong. Those about processes are in test_memory.py and
test_concurrency.py."""

import math

import numpy as np
import pytest
import scipy.signal
import sympy
from oracles import BABY_BEAR, GOLDILOCKS, P, constant_product

import ntt
from ntt._api.boundary.call import Call
from ntt._base.math.moduli import ALL_RANGES, CRT_PRIMES, CRT_RANGES, NARROW_PRIME
from ntt._core.product.measure import coefficient_bound

pytestmark = pytest.mark.usefixtures("engine")
every_method = pytest.mark.parametrize("method", ["auto", "direct", "ntt", "fft"])


@every_method
@pytest.mark.parametrize(
    "a, b, mod, expected",
    [
        (np.int16([200, 200]), np.int16([200, 200]), None, [40000, 80000, 40000]),
        (np.array([3]), np.array([2**62]), None, [3 * 2**62]),
        ([1, 2**63 + 1], [1], None, [1, 2**63 + 1]),
        (np.uint64([2**53 + 1]), np.int64([1]), None, [2**53 + 1]),
        (np.array([np.int64(2**62)], object), [4], None, [2**64]),
        ([2**62], [2**62], np.int64(2**63 - 25), [2**124 % (2**63 - 25)]),
        ([2113929213], [2110036201], 2113929217, [15572064]),
    ],
)
def test_nothing_wraps_or_rounds(a, b, mod, expected, method):
    assert [int(c) for c in ntt.convolve(a, b, mod, method=method)] == expected


@every_method
def test_the_magnitude_of_the_least_int64(method):
    a = np.array([-(2**63)] + [1] * 4095)
    product = ntt.convolve(a, np.array([1] + [0] * 4095), method=method)
    assert product.dtype == np.int64 and product.tolist() == a.tolist() + [0] * 4095


@every_method
def test_where_a_rounded_fft_is_off_by_one(method):
    product = ntt.convolve([2**20 - 1] * 4096, [2**20 - 1] * 4096, method=method)
    assert product[0] == 1099509530625
    assert product == constant_product(4096, 4096, (2**20 - 1) ** 2)


def test_the_checker_counts_wrong_whole_numbers():
    a = [2**30 + 1, 2**30 + 3]
    assert ntt.check.convolution(a, a, scipy.signal.fftconvolve(a, a)).wrong_after_rounding == 3


def test_where_a_split_fft_loses_precision():
    a, mod = np.full(2**20, 999981055), 10**9 + 7
    product, k = ntt.convolve(a, a, mod), np.arange(2**21 - 1)
    assert product[1240] == 740272149
    assert np.array_equal(product, (np.minimum(k, k[::-1]) + 1) * (999981055**2 % mod) % mod)


@pytest.mark.parametrize("kind", [list, np.array])
def test_arrays_wrap_round_only_when_asked(kind):
    for mode, expected in ("full", [3, 10, 8]), ("cyclic", [11, 10]), ("negacyclic", [12, 10]):
        assert list(ntt.convolve(kind([1, 2]), kind([3, 4]), 17, mode=mode)) == expected


@pytest.mark.parametrize("kind", [list, np.array])
def test_no_length_is_special(kind):
    for n in range(1, 301):
        ones = kind([1] * n)
        assert list(ntt.convolve(ones, ones, 10**9 + 7)) == constant_product(n, n, 1)


@every_method
@pytest.mark.parametrize("leaf", [1, 2, 4, 8, 16])
def test_the_full_two_adic_order_and_one_past_it(leaf, method):
    for n in 128 * leaf + 1, 128 * leaf + 2:
        product = ntt.convolve([1] * 128 * leaf, [1] * n, 257, method=method)
        assert product == constant_product(128 * leaf, n, 1, 257)


@pytest.mark.parametrize("product", ALL_RANGES)
@pytest.mark.parametrize("sign", [1, -1])
def test_results_at_the_edge_of_the_crt_range(product, sign):
    for value in (product - 1) // 2, (product + 1) // 2:
        assert ntt.convolve([sign * value], [1], method="ntt") == [sign * value]
        if value >> 100 == 0:  # the same sum from words, with a bound that is only just larger
            high, low = divmod(value, 2**50)
            result = ntt.convolve([sign * high, sign * low], [1, 2**50], method="ntt")
            assert result[1] == sign * value


@pytest.mark.parametrize("count", [1, 2, 3, 4])
@pytest.mark.parametrize("choice", [CRT_PRIMES, (NARROW_PRIME, *CRT_PRIMES)])
def test_the_crt_kernel_at_the_edge_of_its_range(engine, choice, count):
    product, primes = math.prod(choice[:count]), choice[:count]
    half = (product - 1) // 2
    values = [0, 1, -1, half, -half, half - 1, 1 - half]

    def residues():
        return [np.array([x % p for x in values], np.uint64) for p in primes]

    assert engine.conversions.crt_ints(residues(), primes).tolist() == values
    for mod in 1, 2, 10**9 + 7, 2**50 - 1, 2**50, 2**64 - 1, 2**64:
        assert engine.kernels.crt_modulo(residues(), primes, mod).tolist() == [
            x % product % mod for x in values
        ]


@pytest.mark.parametrize("limit", [2**63, *(x // 2 for x in ALL_RANGES if x < 2**139)])
def test_all_maximal_inputs_on_both_sides_of_each_prime_count(limit):
    n = 5000
    root = sympy.integer_nthroot(limit // n, 2)[0]
    for x in root - 1, root, root + 1, root + root // 1000:
        assert ntt.convolve([x] * n, [-x] * n) == constant_product(n, n, -x * x)


@pytest.mark.parametrize("limit", [x // 2 for x in ALL_RANGES if x < 2**139])
@pytest.mark.parametrize("where", [np.s_[::9], np.s_[-4100:]], ids=["throughout", "at the end"])
def test_norms_that_just_save_a_prime_or_just_fail_to(limit, where):
    """Only a ninth of the terms are large, and one coefficient attains the product of the norms."""
    count = 4100
    root = math.isqrt(limit // count)
    for x in root - root // 100, root, root + 1:
        a = np.zeros(9 * count, np.int64)
        a[where] = x
        bound = coefficient_bound(a[None], a[None], x, x, signed=True)
        assert count * x * x <= bound and (bound <= limit or x >= root)
        assert ntt.correlate(a, -a)[len(a) - 1] == -count * x * x


@pytest.mark.parametrize("limit", [x for x in ALL_RANGES if x < 2**139])
def test_all_maximal_residues_on_both_sides_of_each_prime_count(limit):
    n = 512
    for length in n, 2 * n:  # a product sums n terms, and a dot of two cyclic products 2n
        root = math.isqrt(limit // length)
        for mod in range(root + root % 2, root + 5, 2):
            assert ntt.convolve([-1] * n, [-1] * n, mod) == constant_product(n, n, 1, mod)
            ring = Call(mod).ring
            top = ring.from_scalars([-1] * n)
            assert ring.cyclic(n).dot([(top, top)] * 2, 0, n).tolist() == [2 * n % mod] * n


@every_method
@pytest.mark.parametrize("bits", [30, 31, 32, 50, 52, 62, 63, 64])
def test_primes_on_both_sides_of_each_kernel_bound(bits, method):
    above = next(p for p in range(2**bits + 1, 2 ** (bits + 1), 256) if sympy.isprime(p))
    friendly = [ntt.primes.find(bits, 256)[0], above]
    for p in sympy.prevprime(2**bits), sympy.nextprime(2**bits), *friendly:
        assert ntt.convolve([p - 1] * 64, [p - 1] * 64, p, method=method) == constant_product(
            64, 64, 1
        )
    for p in friendly:
        assert ntt.ntt([p - 1] * 256, p) == [p - 256] + [0] * 255


@pytest.mark.parametrize("p", [P, 2**30 - 2**18 + 1, BABY_BEAR, CRT_RANGES[0], GOLDILOCKS])
def test_lazy_values_in_the_inverse(p):
    for n in 2, 16, 4096, 2**15:
        assert ntt.intt([p - 1] * n, p) == [p - 1] + [0] * (n - 1)


@every_method
def test_signs_and_carries_around_digit_boundaries(method):
    for k in {step * i + j for step in (30, 64) for i in (1, 2, 3, 15, 32) for j in (-1, 0, 1)}:
        assert ntt.convolve([-(2**k), 1], [2**k, 1], method=method) == [-(4**k), 0, 1]
        how = method.replace("direct", "schonhage-strassen")
        assert ntt.multiply(2**k - 1, 2**k - 1, method=how) == 4**k - 2 ** (k + 1) + 1


def test_no_silent_padding():
    assert ntt.ntt([1, 2, 3], 13) == [6, 8, 2]


def test_series_without_an_answer_raise():
    with pytest.raises(ZeroDivisionError):
        ntt.series.inverse([2, 1], 4, 10)
    assert ntt.series.inverse([3, 1], 4, 10) == [7, 1, 3, 9]
    with pytest.raises(ZeroDivisionError, match="divides by 5"):
        ntt.series.exp([0, 1], 6, 5)
    assert ntt.series.exp([0, 1], 5, 5) == [1, 1, 3, 1, 4]


def test_an_exponent_past_64_bits():
    assert ntt.series.power([1, 1], 2**70, 2, P) == [1, 2**70 % P]


HUGE = 10**5000


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: ntt.convolve([1], [1], -HUGE), ValueError, "at least 1"),
        (lambda: ntt.convolve([-1], [1], HUGE, dtype=np.int8), OverflowError, "does not fit"),
        (lambda: ntt.convolve([1], [1], axes=HUGE), ValueError, "out of range"),
        (lambda: ntt.convolve([1], [1], mode="cyclic", n=HUGE), MemoryError, "needs about"),
        (lambda: ntt.ntt([1], HUGE), ValueError, "not prime"),
        (lambda: ntt.ntt([1], P, n=HUGE), ValueError, "does not divide"),
        (lambda: ntt.crt([0, 1], [HUGE, HUGE]), ValueError, "conflict"),
        (lambda: ntt.series.inverse([HUGE // 2], 2, HUGE), ZeroDivisionError, "no inverse"),
        (lambda: ntt.series.exp([0, 1], 9, HUGE), ZeroDivisionError, "divides by 2"),
        (lambda: ntt.series.log([-1], 9, HUGE), ValueError, "must be 1"),
        (lambda: ntt.series.inverse([1], HUGE), MemoryError, "needs about"),
        (lambda: ntt.Poly([1], HUGE) + ntt.Poly([1]), ValueError, "different moduli"),
        (lambda: ntt.primes.find(8, HUGE), ValueError, "only 0 primes"),
        (lambda: ntt.set_workers(-HUGE), ValueError, "must be positive"),
    ],
)
def test_messages_do_not_spell_out_huge_numbers(call, error, message):
    with pytest.raises(error, match=message) as caught:
        call()
    assert len(str(caught.value)) < 300
