"""The plain loops of each engine, on both sides of every bound that picks their arithmetic."""

import ctypes
import itertools

import numpy as np
import pytest
import sympy
from oracles import constant_product, randoms, schoolbook

import ntt
from ntt._engines.interface import Operation

EDGES = [2**bits + step for bits in (31, 32, 50, 52, 63) for step in (-1, 0, 1)]


@pytest.mark.parametrize("mod", [1, 2, 3, *EDGES, 2**64 - 1, 2**64])
def test_products_term_by_term(engine, mod):
    """Remainders near 0 and mod / 2 are where an estimated quotient can go either way."""
    near = [(centre + step) % mod for centre in (0, mod // 2) for step in range(-4, 5)]
    pairs = list(itertools.product(near + randoms(30, mod // 2, mod), repeat=2))
    a, b = np.array(pairs, np.uint64).T.copy()
    product = engine.kernels.elementwise(Operation.MULTIPLY, a, b, mod)
    assert product.tolist() == [x * y % mod for x, y in pairs]


@pytest.mark.parametrize("mod", [2**32 - 5, 2**32, 2**32 + 1])
@pytest.mark.parametrize("terms", [2**16, 2**16 + 1])
def test_the_longest_direct_sums_of_half_words(engine, mod, terms):
    a, b = (np.full(length, mod - 1) for length in (terms + 8, terms))
    assert ntt.convolve(a, b, mod, mode="valid", method="direct").tolist() == [terms] * 9


@pytest.mark.parametrize("dtype", [np.int64, np.uint64])
@pytest.mark.parametrize("length", [2, 3, 36, 37, 2**15 + 1])
def test_extremes_anywhere(engine, dtype, length):
    limits = np.iinfo(dtype)
    for place in {*range(min(length, 40)), length // 2 - 1, length // 2, length - 1}:
        words = np.full(length, 5, dtype)
        words[place], words[place - 1] = limits.min, limits.max
        assert engine.kernels.extremes(words) == (limits.min, limits.max)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("word", [2**63 - 1, -1, -(2**63) + 2**32 - 1])
def test_full_halves_on_both_sides_of_2_to_the_33(engine, direction, word):
    """Past that prime, the lower half of a word enters a transform as it is."""
    p = next(filter(sympy.isprime, itertools.count(2**33 + 1 + direction * 512, direction * 512)))
    a = np.full(256, word)
    assert ntt.convolve(a, a, p, method="ntt").tolist() == constant_product(256, 256, word**2, p)


def test_a_long_list_leaves_the_allocator_of_python_as_it_was(native_engine):
    def allocator():
        fields = (ctypes.c_void_p * 3)()
        ctypes.pythonapi.PyObject_GetArenaAllocator(fields)
        return list(fields)

    before, a = allocator(), randoms(100_000, 0, 2**40)
    assert ntt.convolve(a, [1, 2]) == schoolbook(a, [1, 2])
    assert allocator() == before and all(before[1:])
