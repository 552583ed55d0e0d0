"""Products of up to some thousands of terms are one native call, also where they are transforms."""

import itertools

import numpy as np
import pytest
from oracles import P, randoms

import ntt

# 257 and 7681 run out of roots on the way. The others lie on both sides of each kind of lane.
MODULI = [1, 2, 257, 7681, P, 10**9 + 7, 3 * 2**30 + 1, 2**32, 2**32 + 1, 63 * 2**44 + 1, 2**63]
WIDEST = [2**64 - 2**32 + 1, 2**64 - 1]


def by_packing(a, b, mod=None):
    """The product of polynomials from one of Python's ints, with 20 bytes for each term."""

    def packed(terms):
        digits = b"".join((int(x) + 2**159).to_bytes(20, "little") for x in terms)
        return int.from_bytes(digits, "little") - bias(len(terms))

    def bias(count):
        return int.from_bytes((2**159).to_bytes(20, "little") * count, "little")

    count = len(a) + len(b) - 1
    digits = (packed(a) * packed(b) + bias(count)).to_bytes(20 * count, "little")
    terms = [int.from_bytes(digits[20 * k : 20 * k + 20], "little") - 2**159 for k in range(count)]
    return [x % mod for x in terms] if mod else terms


def overlaps(m, n):
    k = np.arange(m + n - 1)
    return np.minimum(np.minimum(k + 1, m + n - 1 - k), min(m, n)).tolist()


@pytest.mark.parametrize("mod", MODULI + WIDEST)
def test_maximal_terms_at_each_boundary_of_size(native_engine, mod):
    squares = [(n, n) for n in (45, 46, 64, 65, 128, 129, 256, 257, 1025, 4096, 8192, 8193)]
    for m, n in [*squares, (256, 257), (8192, 1), (8, 8192), (8192, 9), (300, 8192)]:
        expected = [count % mod for count in overlaps(m, n)]
        assert ntt.convolve([mod - 1] * m, [mod - 1] * n, mod) == expected


@pytest.mark.parametrize("n", [256, 257])
def test_maximal_terms_of_every_width(native_engine, n):
    """The count of primes follows the widths, and over the integers a word has to hold the sum."""
    counts = overlaps(n, n)
    for bits in range(2, 127):
        x, y = 2 ** (bits // 2) - 1, 2 ** (bits - bits // 2) - 1
        expected = [x * y * count % (2**64 - 1) for count in counts]
        assert ntt.convolve([x] * n, [y] * n, 2**64 - 1) == expected
        for z in y, -y, -y - 1:
            assert ntt.convolve([x] * n, [z] * n) == [x * z * count for count in counts]


@pytest.mark.parametrize("mod", [None, 7681, P, 10**9 + 7, 2**63])
def test_every_window_needs_no_plan_of_the_long_products(native_engine, mod):
    ntt.convolve(np.arange(20_000), np.arange(20_000), mod)  # which leaves longer tables
    native_engine.kernels.dot = native_engine.kernels.schoolbook = None
    for m, n in (512, 257), (513, 257), (300, 700):
        a, b = randoms(m, -(2**25), 2**25), randoms(n, -(2**25), 2**25, 1)
        x, y, full = np.array(a), np.array(b), by_packing(a, b, mod)
        assert ntt.convolve(x, y, mod).tolist() == full
        assert ntt.convolve(x, x, mod).tolist() == by_packing(a, a, mod)
        assert ntt.convolve(a, b, mod, mode="same") == full[(n - 1) // 2 :][:m]
        assert ntt.convolve(a, b, mod, mode="valid") == full[min(m, n) - 1 : max(m, n)]
        assert ntt.correlate(x, y, mod).tolist() == by_packing(a, b[::-1], mod)
        assert (x.tolist(), y.tolist()) == (a, b)
        if mod:
            assert ntt.Poly(a, mod) * ntt.Poly(b, mod) == ntt.Poly(full, mod)
            for count in 1, 100, 256, 257, m + n + 100:
                assert ntt.series.multiply(a, b, count, mod) == (full + [0] * 101)[:count]


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i8"])
def test_any_type_and_stride(native_engine, dtype):
    limits = np.iinfo(dtype)
    a = np.array([limits.min, limits.max, *randoms(198, limits.min, limits.max)], dtype)
    views = a, a[::-1], a[::2], unaligned(a), np.broadcast_to(a[1], 150)
    for view, mod in itertools.product(views, [None, P, 10**9 + 7]):
        assert ntt.convolve(view, a, mod).tolist() == by_packing(view, a, mod)
