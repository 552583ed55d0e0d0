"""Cost in proportion: no padding or growth that the result lacks, and no start of a hopeless job.

Nothing here is timed. Each job gets a small budget of memory, or a count of its large operations.
"""

import functools
import itertools
import math

import gmpy2
import numpy as np
import pytest
import scipy.signal
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, randoms, schoolbook

import ntt
from ntt import Poly, series
from ntt._base import cutoffs, memory
from ntt._base.math import long_division, number_theory
from ntt._bundle.runtime.pure import convolution
from ntt._core.product.axes import Flattened
from ntt._core.rings.arrays import ArrayRing
from ntt._engines import engines


@pytest.fixture
def budget(monkeypatch):
    def allow(size):
        monkeypatch.setattr(memory, "available", lambda: size)
        monkeypatch.setattr(memory, "_UNCHECKED_BYTES", 0)

    return allow


@pytest.fixture
def work(monkeypatch, move):
    """The bits in the output of every product of polynomials, counting a word for each term."""
    move(SHORT_PRODUCTS=0)
    sizes, product = [], ArrayRing.multiply

    def counted(ring, *arguments):
        out = product(ring, *arguments)
        sizes.append(sum(64 + int(x).bit_length() for x in ring.lift(out).flat))
        return out

    monkeypatch.setattr(ArrayRing, "multiply", counted)
    return sizes


@pytest.mark.parametrize("function", [ntt.convolve, ntt.correlate])
def test_a_window_pays_only_for_itself(engine, budget, function):
    budget(16 << 20)
    tall, wide = np.ones((30_000, 1), int), np.ones((1, 30_000), int)
    assert np.array_equal(function(tall, wide, mode="same"), tall)
    assert np.array_equal(function(wide, tall, P, mode="same"), wide)
    cube = np.ones((2,) * 15, int)
    assert function(cube, cube, mode="valid").item() == cube.size


extents = st.lists(st.tuples(st.integers(1, 7), st.integers(1, 7)), min_size=2, max_size=4)


@given(extents, st.sampled_from(["full", "same", "valid"]), st.booleans())
def test_every_window_agrees_with_scipy(engine, lengths, mode, square):
    a_shape, b_shape = zip(*(sorted(pair) if mode == "valid" else pair for pair in lengths))
    random = np.random.default_rng(a_shape)
    a = random.integers(-99, 99, a_shape)
    b = a if square else random.integers(-99, 99, b_shape)
    expected = scipy.signal.convolve(a, b, mode, "direct")
    for method in "auto", "ntt", "fft":
        assert np.array_equal(ntt.convolve(a, b, mode=mode, method=method), expected)


def test_many_short_axes_that_keep_their_lowest_terms(engine, budget):
    budget(200 << 20)
    a, b = np.random.default_rng(0).integers(-99, 99, (2, *[2] * 15))
    expected = ntt.bitwise.convolve(a.ravel(), b.ravel(), op="subset")
    assert np.array_equal(ntt.convolve(a, b, mode="same").ravel(), expected)


@pytest.mark.parametrize("axes", [(0, 1, 3, 4), (4, 0, 3, 1)])
def test_ranked_axes_beside_others(engine, move, axes):
    """Axes 0, 1 and 4 keep their lowest terms, so they can be ranked."""
    random = np.random.default_rng(1)
    a, b = random.integers(-99, 99, (3, 2, 4, 5, 2)), random.integers(-99, 99, (2, 2, 1, 3, 2))
    padded = Flattened(a, b, axes, "same")
    move(PADDING_PER_RANK=0)
    assert Flattened(a, b, axes, "same").a.shape != padded.a.shape
    expected = np.rint(scipy.signal.fftconvolve(a, b, "same", axes))
    assert np.array_equal(ntt.convolve(a, b, mode="same", axes=axes), expected)
    assert np.array_equal(ntt.check.exact_convolution(a, b, mode="same", axes=axes), expected)


@pytest.mark.parametrize("mod", [None, P, 2**64])
def test_many_short_axes_that_wrap_around(engine, budget, mod):
    a, b = np.random.default_rng(0).integers(0, 99, (2, *[2] * 14))
    expected = ntt.bitwise.convolve(a.ravel(), b.ravel(), mod, op="xor")
    budget(10 * a.nbytes)
    assert np.array_equal(ntt.convolve(a, b, mod, mode="cyclic").ravel(), expected)


@pytest.mark.parametrize("mode", ["cyclic", "negacyclic"])
@pytest.mark.parametrize("mod", [None, 10, 2**64, 3**100])
def test_axis_by_axis_agrees_with_padding(engine, move, mode, mod):
    a = np.array(randoms(180, -(2**70), 2**70), object).reshape(3, 2, 2, 5, 3)
    b = np.array(randoms(90, -(2**70), 2**70), object).reshape(3, 1, 2, 5, 3)
    options = {"mode": mode, "axes": (0, 2, 3, 4), "n": (3, 2, 4, 3)}
    expected = ntt.convolve(a, b, mod, method="direct", **options)
    move(MOST_PADDING=0)
    assert np.array_equal(ntt.convolve(a, b, mod, **options), expected)


@pytest.mark.parametrize("mode", ["cyclic", "negacyclic"])
@pytest.mark.parametrize("mod", [None, P])
def test_an_empty_batch_of_many_short_axes(mode, mod):
    a, b = np.zeros((0, *[3] * 5), int), np.ones((1, *[3] * 5), int)
    for x, y in (a, a), (a, b), (b, a):
        assert ntt.convolve(x, y, mod, mode=mode, axes=range(1, 6)).shape == a.shape


@pytest.mark.parametrize("sign", [1, -1])
def test_all_maximal_terms_on_both_sides_of_each_prime_count(engine, sign):
    for bits in *range(46, 53), *range(95, 102):
        value = math.isqrt(2**bits // 2**6 - 1)
        a = np.full((2,) * 6, value)
        assert (ntt.convolve(a, sign * a, mode="cyclic") == sign * 2**6 * value**2).all()


x = Poly([0, 1])


@pytest.mark.parametrize(
    "call",
    [
        lambda: pow(x, 10**18, Poly([-1, -1, 1])),
        lambda: pow(x + 2, 10**30, x**5 - 1),
        lambda: pow(x, -(10**18), Poly([-1, -1, 1])),
        lambda: series.inverse([1, -2], 10**6),
        lambda: series.inverse([1, *randoms(1000, -9, 9)], 10**6),
        lambda: series.inverse([1, -3], 10**6, 2**10**6),
        lambda: series.exp([0, 1], 10**6, 2**10**6 + 1),
        lambda: series.power([1, -2], -3, 10**6),
        lambda: series.power([1, 1], 10**7, 10**6),
        lambda: series.revert([0, 1, -1], 10**6),
        lambda: series.compose(np.ones(10**6, int), [0, 1, 1], 10**6),
        lambda: Poly(np.ones(10**6, int)) // Poly([-2, 1]),
        lambda: Poly.from_roots(range(10**5)),
        lambda: Poly.product([[3**1000, 1]] * 30_000),
        lambda: Poly(range(10**5))(range(10**6)),
        lambda: ntt.convolve([-1] * 10**6, [1], 2**10**6),
        lambda: ntt.bitwise.walsh_hadamard([2**10**7] + [0] * (2**16 - 1)),
        lambda: ntt.convolve(functools.reduce(lambda row, _: [row] * 4, range(20), 1), [1]),
        lambda: ntt.fft.fft(functools.reduce(lambda row, _: [row] * 4, range(20), 1)),
    ],
)
def test_a_hopeless_job_is_refused_before_it_is_long(call, work, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 16 << 30)
    with pytest.raises(MemoryError, match="needs about"):
        call()
    assert sum(work) < 10**8


@pytest.mark.thorough
def test_growth_that_levels_off_is_not_refused(budget):
    budget(300 << 20)
    e = 10**18
    assert pow(x, e + 1, x**2 + 1) == x
    assert pow(x + 1, e, x**60).coeffs == [math.comb(e, k) for k in range(60)]
    assert pow(x, e, (x - 1) ** 40).shift(1).coeffs == [math.comb(e, k) for k in range(40)]
    assert series.inverse(((1 - x) ** 50).coeffs, 20_000)[-1] == math.comb(20_048, 49)
    assert series.inverse([2**k for k in range(2000)], 2000)[:3] == [1, -2, 0]
    assert series.power([1, 1], 1000, 10**6)[500] == math.comb(1000, 500)
    assert series.compose([1, 1], [0, 1, 1], 10**5)[:4] == [1, 1, 1, 0]


def test_an_inner_series_that_grows_gets_no_wide_modulus(budget):
    budget(64 << 20)
    g = [0] + [(-2) ** k for k in range(511)]  # x / (1 + 2x)
    assert series.compose([0, 1, *[0] * 29, 1], g, 512)[:31] == g[:31]


def test_a_short_outer_series_does_not_pay_for_every_power(budget):
    budget(64 << 20)
    g = [0] + [2] * 20_000
    assert series.compose([0, 0, 1], g, 20_001) == [0] + [4 * k for k in range(20_000)]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("bits", [1, 2, 29, 30, 31, 64])
@pytest.mark.parametrize("terms", [2, 3, 9])
def test_a_short_outer_series_that_attains_its_bound(bits, sign, terms, move):
    move(NARROWER_BY=0)
    top = 2**bits - 1
    expected = [0] * 200 * terms
    expected[::200] = [sign * top ** (i + 1) for i in range(terms)]
    assert series.compose([sign * top] * terms, [0] * 200 + [top], 200 * terms) == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((20, 2, 10**6), "only about 8"), ((40, 2**10, 10**9), "only about"), ((10**6, 2), "limit")],
)
def test_a_hopeless_search_for_primes_does_not_start(arguments, cause, monkeypatch):
    tested = []
    monkeypatch.setattr(number_theory, "is_prime", lambda n: tested.append(n) or sympy.isprime(n))
    with pytest.raises(ValueError, match=cause):
        ntt.primes.find(*arguments)
    assert len(tested) < 20


@pytest.mark.parametrize("order", [1, 2, 6, 30, 256, 1009, 2310])
def test_every_prime_that_exists_can_be_found(order):
    primes = [p for p in sympy.primerange(2**17) if (p - 1) % order == 0]
    assert ntt.primes.find(17, order, len(primes)) == primes[::-1]


@given(st.integers(0, 900), st.integers(1, 400), st.sampled_from([1, -1]), st.integers(-1, 1))
def test_division_by_halves(monkeypatch, x_bits, y_bits, sign, step):
    monkeypatch.setattr(cutoffs, "BUILTIN_DIVISION_BITS", 3)
    for y in 2**y_bits - 1, 2**y_bits, 3**y_bits:
        for dividend in 2**x_bits, 5**x_bits, y * 3**x_bits:
            dividend = sign * dividend + step
            assert long_division.divide(dividend, y, int.__mul__) == divmod(dividend, y)


@pytest.mark.parametrize(
    "reduce",
    [
        lambda value, mod: ntt.convolve([value], [1], mod)[0],
        lambda value, mod: ntt.convolve([value, 1], [1], mod)[0],
        lambda value, mod: (Poly([0], mod) + value).coeffs[0],
        lambda value, mod: Poly([0, 1], mod)(value),
        lambda value, mod: convolution.convolve([value], [1], mod)[0],
    ],
)
@pytest.mark.parametrize("exponent", [100_000, 400_000])
def test_a_huge_modulus_meets_no_long_builtin_division(reduce, exponent, monkeypatch):
    steps = []

    def counted(x, y):
        steps.append(y.bit_length() * max(0, x.bit_length() - y.bit_length()))
        return divmod(x, y)

    monkeypatch.setattr(long_division, "divmod", counted, raising=False)
    value, mod = 7**exponent, 3**80_000
    with engines.using("numpy"):  # the others have a long division of their own
        assert reduce(value, mod) == gmpy2.mpz(value) % mod
    assert 0 < sum(steps) < mod.bit_length() * (value.bit_length() - mod.bit_length()) // 10


@pytest.mark.parametrize(
    "lengths",
    [
        [20_000] + [2] * 5000,
        [20_000] + [1] * 20_000,
        [2**k + step for k in range(13) for step in (0, 1)] + [1] * 20_000,
        [2**k + 1 for k in range(13)] + [1, 2] * 2000,
    ],
)
@pytest.mark.thorough
def test_long_and_short_factors_are_not_padded_alike(lengths, work):
    factors = [randoms(length, 1, P, seed) for seed, length in enumerate(lengths)]
    product = Poly.product(factors, P)
    assert sum(work) < 2 * 94 * sum(lengths) * math.log2(sum(lengths))
    assert product(3) == math.prod(Poly(factor, P)(3) for factor in factors) % P


def test_one_wide_factor_among_many_narrow_ones(budget):
    budget(100 << 20)
    for degree in 0, 1:
        factors = [[0] * degree + [3 << 10**6], *[[0] * degree + [-1]] * 4000]
        assert Poly.product(factors).coeffs == [0] * 4001 * degree + [3 << 10**6]


def test_factors_that_cancel():
    for factors in itertools.permutations([[2, 2], [0, 2], [1, 1, 1], [3]]):
        assert Poly.product(factors, 4) == Poly(functools.reduce(schoolbook, factors), 4) == 0
