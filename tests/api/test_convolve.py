"""Convolution against independent answers, on every engine."""

import tracemalloc

import numpy as np
import pytest
import scipy.signal
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import BABY_BEAR, GOLDILOCKS, P, constant_product, horner, randoms, schoolbook

import ntt

pytestmark = pytest.mark.usefixtures("engine")

MODULI = [1, 2, 3, 10, 17, 257, 65537, P, 10**9 + 7, BABY_BEAR, 2**32, 2**32 + 1, 2**50 - 27]
MODULI += [2**50, 2**61 - 1, 2**63, GOLDILOCKS, 2**64 - 59, 2**64, 2**64 + 1, 3**200]
METHODS = ["auto", "direct", "ntt", "fft"]

moduli = st.one_of(st.none(), st.sampled_from(MODULI), st.integers(1, 2**70))
sequences = st.sampled_from([1, 8, 31, 50, 63, 64, 65, 300]).flatmap(
    lambda bits: st.lists(st.integers(-(2**bits), 2**bits), max_size=50)
)


@given(sequences, sequences, moduli, st.sampled_from(METHODS))
def test_agrees_with_schoolbook(a, b, mod, method):
    assert ntt.convolve(a, b, mod, method=method) == schoolbook(a, b, mod)
    assert ntt.convolve(a, a, mod, method=method) == schoolbook(a, a, mod)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("mod", [None, *MODULI])
def test_every_kind_of_modulus(mod, method):
    a, b = randoms(150, -(2**63), 2**63), randoms(119, 0, 2**64)
    assert ntt.convolve(a, b, mod, method=method) == schoolbook(a, b, mod)


def test_agrees_with_sympy():
    a, b = randoms(300, 0, P), randoms(200, 0, P)
    assert ntt.convolve(a, b, P) == sympy.discrete.convolutions.convolution_ntt(a, b, P)


@pytest.mark.parametrize("mod", [P, 10**9 + 7, GOLDILOCKS])
def test_every_truncation(mod):
    for total in range(17, 17000, 256):
        a, b = randoms(total // 3, 0, mod), randoms(total - total // 3 + 1, 0, mod)
        product = ntt.convolve(a, b, mod, method="ntt")
        assert len(product) == total
        assert horner(product, 12345, mod) == horner(a, 12345, mod) * horner(b, 12345, mod) % mod


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize(
    "m, n", [(2**17, 2**17), (2**17 + 1, 2**17 + 1), (150_001, 70_000), (300_000, 700), (10**5, 3)]
)
def test_long_products_at_a_random_point(m, n, workers):
    q = 2**89 - 1
    generator = np.random.default_rng(m)
    a, b = generator.integers(-(2**40), 2**40, m), generator.integers(-(2**40), 2**40, n)
    with ntt.set_workers(workers):
        exact, reduced = ntt.convolve(a, b), ntt.convolve(a, b, P)
    assert (
        horner(exact, 3**40, q) == horner(a.tolist(), 3**40, q) * horner(b.tolist(), 3**40, q) % q
    )
    assert np.array_equal(reduced, exact % P)


@pytest.mark.parametrize("mod", [P, 2**30 - 2**18 + 1, 16380 * 2**36 + 1, 2**50 - 1, 2**64 - 1])
@pytest.mark.parametrize("m, n", [(4096, 4096), (5000, 3333), (20_000, 300)])
def test_all_maximal_residues(mod, m, n):
    assert ntt.convolve([mod - 1] * m, [mod - 1] * n, mod) == constant_product(m, n, 1, mod)


@pytest.mark.parametrize("x, y", [(2**64 - 1,) * 2, (-(2**63),) * 2, (-(2**63), 2**64 - 1)])
def test_all_maximal_words(x, y):
    assert ntt.convolve([x] * 3000, [y] * 2000) == constant_product(3000, 2000, x * y)


@pytest.mark.parametrize("mod", [2**32 - 1, 2**32, 2**32 + 1, 2**64 - 1])
def test_all_maximal_schoolbook(mod):
    assert ntt.convolve([-1] * 600, [-1] * 300, mod, method="direct") == constant_product(
        600, 300, 1
    )


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
@pytest.mark.parametrize("name", ["convolve", "correlate"])
@pytest.mark.parametrize(
    "shapes",
    [
        ((9,), (4,)),
        ((4,), (9,)),
        ((700,), (600,)),
        ((3,), (900,)),
        ((40_000,), (300,)),
        ((7, 30), (4, 5)),
        ((2, 5), (6, 8)),
        ((3, 4, 5), (2, 2, 3)),
    ],
)
def test_modes_agree_with_scipy(shapes, name, mode):
    a, b = (np.random.default_rng(7).integers(-(10**6), 10**6, shape) for shape in shapes)
    expected = getattr(scipy.signal, name)(a, b, mode=mode, method="direct")
    for method in METHODS:
        assert np.array_equal(getattr(ntt, name)(a, b, mode=mode, method=method), expected)
    assert np.array_equal(getattr(ntt, name)(a, b, P, mode=mode), expected % P)


@pytest.mark.parametrize("scale", [1, 2**100])
@pytest.mark.parametrize(
    "a_shape, b_shape, axes",
    [
        ((5, 300), (5, 200), -1),
        ((5, 300), (1, 200), [1]),
        ((1, 300), (400, 20), 1),
        ((30, 4), (20, 1), 0),
        ((3, 1, 40), (1, 4, 50), 2),
        ((6, 2, 7), (3, 2, 4), (2, 0)),
    ],
)
@pytest.mark.parametrize("mode", ["full", "same"])
def test_batches_broadcast(a_shape, b_shape, axes, scale, mode):
    generator = np.random.default_rng(1)
    a, b = generator.integers(-99, 99, a_shape), generator.integers(-99, 99, b_shape)
    small = np.rint(scipy.signal.fftconvolve(a, b, mode, axes)).astype(np.int64)
    for method in METHODS:
        result = ntt.convolve(a.astype(object) * scale, b, mode=mode, axes=axes, method=method)
        assert np.array_equal(result, small.astype(object) * scale)
    assert np.array_equal(ntt.convolve(a, b, 10**9 + 7, mode=mode, axes=axes), small % (10**9 + 7))


def wrapped(product, n, sign, mod):
    out = [sum(c * sign**k for k, c in enumerate(product[i::n])) for i in range(n)]
    return out if mod is None else [c % mod for c in out]


@given(sequences.filter(len), sequences.filter(len), moduli, st.none() | st.integers(1, 70))
def test_cyclic_and_negacyclic(a, b, mod, n):
    for mode, sign in ("cyclic", 1), ("negacyclic", -1):
        expected = wrapped(schoolbook(a, b), n or max(len(a), len(b)), sign, mod)
        assert ntt.convolve(a, b, mod, mode=mode, n=n) == expected


@pytest.mark.parametrize("mod", [P, 10**9 + 7, 2**64])
def test_cyclic_at_a_power_of_two(mod):
    a, b = randoms(256, 0, mod), randoms(250, 0, mod)
    assert ntt.convolve(a, b, mod, mode="cyclic") == wrapped(schoolbook(a, b), 256, 1, mod)


def test_cyclic_in_two_dimensions():
    a, b = np.arange(12).reshape(3, 4), np.arange(12).reshape(3, 4) % 5
    expected = np.rint(np.fft.ifft2(np.fft.fft2(a) * np.fft.fft2(b)).real)
    assert np.array_equal(ntt.convolve(a, b, mode="cyclic"), expected)
    assert ntt.convolve(a, b, mode="cyclic", n=(1, 1)).tolist() == [[a.sum() * b.sum()]]


def test_large_coefficients():
    a, b = randoms(60, -(2**3000), 2**3000), randoms(45, -(2**900), 2**900)
    assert ntt.convolve(a, b) == schoolbook(a, b)


@pytest.mark.parametrize("mod", [2**5000, 2**5000 - 1, 3**9000], ids=["power", "ones", "odd"])
def test_a_huge_modulus(mod):
    a, b = [*randoms(9, -(mod**3), mod**3), mod**3, -1], randoms(8, 0, mod)
    assert ntt.convolve(a, b, mod) == schoolbook(a, b, mod)


def test_one_huge_coefficient_does_not_widen_the_others_as_they_are_reduced():
    mod = 3**3000
    a = [1 << 10**6, *range(-1000, 0)]
    tracemalloc.start()
    product = ntt.convolve(a, [1], mod)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert product == [x % mod for x in a]
    assert peak < 1000 * 10**6 // 8 // 20  # a twentieth of all terms at full width


@pytest.mark.parametrize("terms", [8, 9])
@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (-1, -1)])
def test_all_maximal_large_coefficients(terms, signs):
    for bits in range(65, 65 + 120):  # every fit of a slot to bytes and to 30-bit digits
        x, y = signs[0] * (2**bits - 1), signs[1] * (2**70 - 1)
        assert ntt.convolve([x] * 12, [y] * terms) == constant_product(12, terms, x * y)


@given(st.lists(st.sampled_from([0, 0, 1, -1, 2**30, -(2**60), 2**119 - 1, 1 - 2**119])))
def test_packing_with_borrows(engine, values):
    number = engine.conversions.pack(values, 120)
    assert number == sum(value << 120 * i for i, value in enumerate(values))
    assert engine.conversions.unpack(number, 120, len(values) + 1) == [*values, 0]


@pytest.mark.parametrize("dtype", ["i1", "u1", "i4", "u4", "i8", "u8"])
@pytest.mark.parametrize("mod", [None, 1, P, 2**63, 2**63 + 1, np.int64(7)])
def test_short_arrays_at_their_extremes(dtype, mod):
    limits = np.iinfo(dtype)
    for m, n in (1, 1), (2, 300), (256, 256), (257, 256):
        for x, y in (limits.max, limits.max), (limits.min, limits.max), (limits.min, 1):
            product = ntt.convolve(np.full(m, x, dtype), np.full(n, y, dtype), mod)
            assert product.tolist() == constant_product(m, n, x * y, mod and int(mod))
            assert product.flags.writeable


def test_one_huge_coefficient_does_not_widen_the_others():
    a, b = randoms(5000, -9, 9), [0] * 4000
    a[17], b[5], b[3000] = -(3**100_000), 7**50_000, 2
    tracemalloc.start()
    product = ntt.convolve(a, [1, *[0] * 3000, 2])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert product == [x + 2 * y for x, y in zip(a + [0] * 3001, [0] * 3001 + a)]
    assert peak < 8000 * 20_000 // 20  # a twentieth of what the outputs would take at full width
    assert ntt.convolve(a[:200], b[:100]) == schoolbook(a[:200], b[:100])


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
@pytest.mark.parametrize("long, short", [(0.51, 0.5), (1, 1), (1.01, 1), (3.3, 0.1), (6, 0.7)])
def test_products_longer_than_the_modulus_can_transform(engine, long, short, mode):
    mod = 65537 if engine.name == "numpy" else 40961
    m, n = (int(engine.machine.longest_transform(mod) * share) for share in (long, short))
    generator = np.random.default_rng(m)
    a, b = generator.integers(-mod, mod, m), generator.integers(-mod, mod, n)
    assert np.array_equal(ntt.convolve(a, b, mod, mode=mode), ntt.convolve(a, b, mode=mode) % mod)


@pytest.mark.parametrize("terms", [1, 2, 20_000])
def test_all_maximal_batches_longer_than_the_modulus_can_transform(engine, terms):
    mod = 65537 if engine.name == "numpy" else 40961
    long = engine.machine.longest_transform(mod) + 1
    for rows in (1, 2), (2, 1):
        a, b = np.full((rows[0], long), mod - 1), np.full((rows[1], terms), -1)
        product = ntt.convolve(a, b, mod, axes=1, method="ntt")
        assert product.tolist() == [constant_product(long, terms, 1, mod)] * 2
