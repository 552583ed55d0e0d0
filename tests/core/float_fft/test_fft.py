"""The complex backend: its accuracy, its proven bound, and the exact products that rest on it."""

import contextlib
import ctypes
import math
import platform
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import constant_product, randoms, schoolbook

import ntt
from ntt._base.math import complex_field
from ntt._base.math.cooley_tukey import bit_reversal
from ntt._core.float_fft import bounds, products
from ntt._engines import engines

U = 2.0**-53
DIRECTED = {"x86_64": [0x400, 0x800, 0xC00], "aarch64": [1 << 22, 2 << 22, 3 << 22]}


def noise(*shape):
    return np.random.default_rng(shape).normal(size=(*shape, 2)) @ [1, 1j]


@contextlib.contextmanager
def directed_rounding(which):
    if platform.system() != "Linux" or platform.machine() not in DIRECTED:
        pytest.skip("the constants of fesetround are not known here")
    libm = ctypes.CDLL("libm.so.6")
    assert libm.fesetround(DIRECTED[platform.machine()][which]) == 0
    try:
        yield
    finally:
        libm.fesetround(0)


@pytest.mark.parametrize("norm", ["backward", "ortho", "forward", None])
@pytest.mark.parametrize("n", [None, 1, 4, 7, 16])
@pytest.mark.parametrize("axis", [0, 1, -1])
def test_has_the_conventions_of_numpy(norm, n, axis):
    x = noise(6, 8, 5)
    for name in "fft", "ifft":
        ours, theirs = (getattr(module, name)(x, n, axis, norm) for module in (ntt.fft, np.fft))
        np.testing.assert_allclose(ours, theirs, atol=1e-13, rtol=0)
    assert np.array_equal(x, noise(6, 8, 5))


@pytest.mark.parametrize("n", [3, 5, 6, 8, 12, 64, 97, 1000, 4096, 4099])
def test_error_is_within_twice_that_of_numpy(n):
    x = noise(max(1, 600 // n), n)
    ours, theirs = (ntt.check.fft(x, f(x)).relative_error for f in (ntt.fft.fft, np.fft.fft))
    assert 0 < ours <= 2 * theirs
    assert n & (n - 1) or ours <= bounds.transform_error(n, bounds.to_nearest())


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_extreme_magnitudes(scale):
    x = noise(2, 37) * [[scale], [1]]
    ntt.check.fft(x, ntt.fft.fft(x)).assert_ok()


def root_error(roots, exponents, order):
    with mpmath.workprec(120):
        true = (mpmath.expjpi(mpmath.mpf(-2 * int(e)) / order) for e in exponents)
        return max(abs(mpmath.mpc(root) - t) for root, t in zip(roots.tolist(), true))


def test_twiddles_are_within_beta():
    table = complex_field.ComplexField().roots(2**15, False)[: 2**15]
    assert table[:2].tolist() == [1, -1j]
    assert root_error(table[::7], bit_reversal(2**15)[::7], 2**16) <= 0.7072 * U
    for order in 1, 2, 3, 1994, 2**26:
        exponents = np.array(randoms(300, 0, order))
        roots = complex_field.unit_roots(exponents, order)
        assert root_error(roots, exponents, order) <= complex_field.TWIDDLE_ERROR * U


def test_complex_products_are_within_root_five_u():
    x, y = noise(2, 2000)
    for p, q, z in zip(x, y, complex_field.ComplexField().times(x, y)):
        a, b, c, d, re, im = map(Fraction, (p.real, p.imag, q.real, q.imag, z.real, z.imag))
        error = (a * c - b * d - re) ** 2 + (a * d + b * c - im) ** 2
        assert error <= 5 * Fraction(U) ** 2 * (a * a + b * b) * (c * c + d * d)


def test_error_bound_is_percivals():
    a, b, k = noise(300), noise(400), 10
    with mpmath.workprec(120):
        u = mpmath.mpf(U)
        growth = ((1 + u) * (1 + 0.7072 * u)) ** (3 * k) * (1 + 5**0.5 * u) ** (3 * k + 1) - 1
    expected = float(growth) * np.linalg.norm(a) * np.linalg.norm(b)
    assert expected <= ntt.fft.error_bound(a, b) <= expected * (1 + 1e-9)


@pytest.mark.parametrize("scale", [1, 2.0**-530, 2.0**-545, 2.0**480])
@pytest.mark.parametrize("n", [1, 2, 33, 2048])
def test_error_bound_holds(n, scale):
    for a in noise(n), np.full(n, 2**20 - 1.0), np.resize([0.7, -0.7], n):
        a = a * scale
        result = ntt.fft.convolve(a, a)
        assert result.dtype == a.dtype
        assert ntt.check.convolution(a, a, result).max_error <= ntt.fft.error_bound(a, a) < math.inf


def test_error_bound_covers_the_conversion_of_inputs():
    a = [2**53 + 1]
    assert abs(int(ntt.fft.convolve(a, a)[0]) - a[0] ** 2) <= ntt.fft.error_bound(a, a)
    assert ntt.fft.error_bound([2**70 + 1], [1]) > ntt.fft.error_bound([2**70], [1])
    assert ntt.fft.error_bound([1e200], [1e200]) == math.inf
    assert ntt.fft.error_bound([], [1]) == ntt.fft.error_bound([0], [1]) == 0


def test_empty_input():
    assert ntt.fft.convolve([], [1.5]).shape == (0,)
    assert ntt.fft.fft([], 3).tolist() == [0, 0, 0]
    assert ntt.fft.ifft(np.zeros((0, 6))).shape == (0, 6)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: ntt.fft.fft([]), ValueError, "x is empty"),
        (lambda: ntt.fft.fft([1, math.nan]), ValueError, r"x\[1\] is NaN"),
        (lambda: ntt.fft.fft([1], 0), ValueError, "n must be at least 1"),
        (lambda: ntt.fft.fft([1], 10**5000), MemoryError, "this transform"),
        (lambda: ntt.fft.fft([1], axis=1), ValueError, "axis 1"),
        (lambda: ntt.fft.fft([1], norm="unit"), ValueError, "norm must be"),
        (lambda: ntt.fft.fft([10**400]), OverflowError, "x is too large"),
        (lambda: ntt.fft.convolve([1], [[1]]), ValueError, "b must be a flat"),
        (lambda: ntt.fft.convolve(["1"], [1]), TypeError, "a must hold numbers"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


integers = st.sampled_from([1, 20, 63, 64, 200]).flatmap(
    lambda bits: st.lists(st.integers(-(2**bits), 2**bits), min_size=1, max_size=30)
)


@given(integers, integers)
def test_exact_products(a, b):
    assert ntt.convolve(a, b, method="fft") == schoolbook(a, b)
    assert products.multiply_by_fft(engines.current(), a[0], b[0]) == a[0] * b[0]


def test_exact_products_of_extreme_words_in_a_batch():
    a, b = np.array([[-(2**63), 2**63 - 1], [0, -1]]), np.array([[2**64 - 1, 1, 0]], np.uint64)
    product = ntt.convolve(a, b, axes=1, method="fft")
    assert product.tolist() == [schoolbook(row, b[0]) for row in a]


def maximal_products():
    """At each length, one and three limbs of the widest size that is allowed, all bits set."""
    for n in 1, 2, 64, 4096:
        bits = bounds.safe_bits(n, n, 2 * n - 1, bounds.current())
        assert products.limb_sizes(n, bits, n, bits)[1:] == (1, 1)
        for value in 2**bits - 1, 2 ** (bits + 1) - 1, 2 ** (3 * bits - 6) - 1:
            square = ntt.convolve([value] * n, [-value] * n, method="fft")
            assert square == constant_product(n, n, -(value**2))
    for k in 1, 25, 26, 1000, 200_000:
        assert (
            products.multiply_by_fft(engines.current(), 2**k - 1, 1 - 2**k)
            == 2 ** (k + 1) - 4**k - 1
        )


def test_maximal_products(engine):
    maximal_products()


@pytest.mark.parametrize("which", range(3))
def test_directed_rounding(which):
    a, exponents = noise(50).real, np.arange(0, 4096, 5)
    usual, exact = ntt.fft.error_bound(a, a), ntt.check.exact_convolution(a, a)
    with directed_rounding(which):
        maximal_products()
        assert ntt.fft.error_bound(a, a) > 2 * usual
        assert np.array_equal(ntt.check.exact_convolution(a, a), exact)
        roots = complex_field.unit_roots(exponents, 4096)
    assert root_error(roots, exponents, 4096) <= complex_field.TWIDDLE_ERROR * 2 * U


def test_one_iterator_as_both_operands():
    terms = iter([1.5, 2])
    assert np.allclose(ntt.fft.convolve(terms, terms), [2.25, 6, 4])


def test_a_product_too_large_for_memory_is_refused_at_once():
    a = np.zeros((1, 2**20), object)
    a[0, 0] = 1 << 2**20
    with pytest.raises(MemoryError):
        products.multiply_rows(a, a, 0, 1)
