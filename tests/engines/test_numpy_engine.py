"""The numpy engine's products by doubles, at the edges of their bounds."""

import itertools
import types

import numpy as np
import pytest
from oracles import P, constant_product, randoms, schoolbook

import ntt
from ntt._base import memory
from ntt._base.math.moduli import two_power_root
from ntt._engines import engines, word_lists
from ntt._engines.numpy import kernels as numpy_kernels
from ntt._engines.numpy import matrices as numpy_matrices
from ntt._engines.numpy import short as numpy_short

LARGEST_NARROW = 2**30 - 2**18 + 1  # the largest prime below 2^30 with roots of order 2^18


@pytest.mark.parametrize("mod", [1, 2, P, 2**32, 2**61 - 1, 2**64])
@pytest.mark.parametrize("count", [1, 2])
def test_every_window(mod, count):
    a, b = [[mod - 1] * 7, randoms(7, 0, mod)][:count], [mod - 1, *randoms(4, 0, mod)]
    rows = np.array(a, np.uint64), np.array([b], np.uint64)
    for start, stop in itertools.combinations(range(12), 2):
        window = numpy_kernels.NumpyKernels().schoolbook(*rows, mod, start, stop)
        assert window.tolist() == [schoolbook(row, b, mod)[start:stop] for row in a]


@pytest.mark.parametrize("mod", [P, 2**40 + 15])
def test_a_narrow_window_costs_only_its_own_products(mod):
    """The last Newton step to 2^k + 1 terms asks for one term. All would be 10^12 products."""
    n = 2**20
    a, b = np.full(n + 1, mod - 1), np.full(n, mod - 1)
    with engines.using("numpy"):
        assert ntt.convolve(a, b, mod, mode="valid", method="direct").tolist() == [n, n]


@pytest.mark.parametrize("mod", [3, 2**30, 2**30 + 1, 2**32 - 1, 2**32])
def test_maximal_sums_by_the_definition(mod):
    for n in *(2**k + step for k in range(1, 13) for step in (-1, 0, 1)), 2**20:
        assert numpy_short.takes(mod, n)
        terms = np.full(n, mod - 1, np.uint64)
        assert numpy_short.window(terms, terms, mod, n - 1, n).tolist() == [n % mod]
    assert not numpy_short.takes(mod, 2**20 + 1) and not numpy_short.takes(2**32 + 1, 1)


@pytest.mark.parametrize("prime", [97, 257, P, LARGEST_NARROW])
def test_the_largest_sums_of_a_stage(prime):
    """Each column has the greatest halves wherever one row of the matrix has one sign."""
    field = numpy_matrices.MatrixField(prime, *two_power_root(prime))
    matrix = field.stage_matrix(2**numpy_matrices.MOST_LEVELS)
    radix, weights = len(matrix), matrix.astype(np.int64).astype(object)
    assert abs(matrix).max() < 2**29 and 2 * radix * 2**29 * 2**16 <= 2**51
    halves = 0xFFFF * np.concatenate([matrix > 0, matrix < 0]).astype(np.uint16)
    tile = np.ascontiguousarray(halves.view(np.uint32).T)[None, None]
    sums = numpy_matrices.column_sums(matrix, tile)[0, 0]
    assert sums.astype(np.int64).tolist() == (weights @ halves.T.astype(object)).tolist()


@pytest.mark.parametrize("prime", [17, P, LARGEST_NARROW])
def test_the_largest_sums_times_the_largest_factors(prime):
    sums = [sign * (2**51 - 1 - k) for sign in (1, -1) for k in randoms(2000, 0, 2**20)] + [0, 1]
    for factor in prime // 2, -(prime // 2), 1, 0:
        out = np.empty(len(sums), np.uint32)
        numpy_matrices.store_product(np.array(sums, float), np.int32([factor]), prime, out)
        assert out.max() < 4 * prime
        assert [x % prime for x in out.tolist()] == [x * factor % prime for x in sums]


@pytest.mark.parametrize("mod", [LARGEST_NARROW, 10**9 + 7, 2**32])
@pytest.mark.parametrize("n", [8, 16, 17, 512, 513, 2**14, 2**16 + 1])
def test_maximal_products_by_matrices(mod, n):
    with engines.using("numpy"):
        product = ntt.convolve([mod - 1] * n, [mod - 1] * n, mod, method="ntt")
    assert product == constant_product(n, n, 1, mod)


def test_where_numpy_makes_32_bit_arrays_by_default(monkeypatch):
    """As NumPy 1 does on Windows."""
    narrow = types.SimpleNamespace(**vars(np))
    narrow.array = lambda values, dtype=np.int32: np.array(values, dtype)
    monkeypatch.setattr(numpy_matrices, "np", narrow)
    for release in memory.releasers:  # so that the tables are built anew
        release()
    a = randoms(100, 0, P)
    with engines.using("numpy"):
        assert ntt.convolve(a, a, P, method="ntt") == schoolbook(a, a, P)


@pytest.mark.parametrize("n", [4, 2**17])
@pytest.mark.parametrize("step", [-1, 0, 1])
def test_butterflies_on_both_sides_of_a_signed_word(n, step):
    mod = 2**63 // n + step
    with engines.using("numpy"):
        assert ntt.bitwise.walsh_hadamard([mod - 1] * n, mod) == [-n % mod] + [0] * (n - 1)
        values = randoms(n, 0, mod)
        twice = ntt.bitwise.walsh_hadamard(ntt.bitwise.walsh_hadamard(values, mod), mod)
    assert twice == [x * n % mod for x in values]


@pytest.mark.parametrize("by_index", [False, True])
def test_lists_as_words(by_index):
    for items in [], [True, 5], [-(2**63), 2**63 - 1], [0, 2**64 - 1], (1, 2**63):
        assert word_lists.read_list(items, by_index).tolist() == list(items)
    for items in [-1, 2**63], [1, 2**64], [1, 2.0], [1, [2]], [np.int64(1)], [1, "2"], [-1, None]:
        assert word_lists.read_list(items, by_index) is None
    for last in -1, 5, 2**64 - 1:
        items = [1] * 2000 + [last]
        assert word_lists.write_list(word_lists.read_list(items, by_index)) == items
    assert (word_lists.read_list([1, np.int64(2)], by_index) is not None) == by_index
