"""Bitwise transforms and convolutions against their definitions."""

import operator

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, randoms

import ntt

pytestmark = pytest.mark.usefixtures("engine")

OPS = {"xor": operator.xor, "and": operator.and_, "or": operator.or_, "subset": operator.or_}
MODULI = [None, 1, 2, 10, P, 2**60, 2**64 - 59, 2**64, 3**50, 6**50]


def definition(a, b, op, mod):
    out = [0] * len(a)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            if op != "subset" or i & j == 0:
                out[OPS[op](i, j)] += x * y
    return out if mod is None else [c % mod for c in out]


@pytest.mark.parametrize("op", OPS)
@given(st.integers(0, 6), st.sampled_from([3, 30, 63, 100]), st.sampled_from(MODULI))
def test_convolutions(op, levels, bits, mod):
    a, b = (randoms(2**levels, -(2**bits), 2**bits, seed) for seed in (1, 2))
    assert ntt.bitwise.convolve(a, b, mod, op=op) == definition(a, b, op, mod)


@pytest.mark.parametrize("op", OPS)
@pytest.mark.parametrize("value", [2**17, 2**20 - 1, 2**41, 2**64 - 1, -(2**63)])
def test_all_maximal(op, value):
    def pairs(k):
        ones = bin(k).count("1")
        return {"xor": 2**12, "and": 3 ** (12 - ones), "or": 3**ones, "subset": 2**ones}[op]

    a = [value] * 2**12
    assert ntt.bitwise.convolve(a, a, op=op) == [pairs(k) * value**2 for k in range(2**12)]


@given(st.integers(0, 8), st.sampled_from([3, 55, 63, 100]), st.sampled_from(MODULI))
def test_walsh_hadamard(levels, bits, mod):
    a = randoms(2**levels, -(2**bits), 2**bits)
    spectrum = ntt.bitwise.walsh_hadamard(a, mod)
    assert spectrum == [int(x) % mod if mod else x for x in sympy.fwht(a)]
    if mod is None or mod % 2:
        back = ntt.bitwise.walsh_hadamard(spectrum, mod, inverse=True)
        assert back == [x % mod if mod else x for x in a]


@pytest.mark.parametrize("levels", [13, 17, 18])
def test_long_xor_with_an_impulse_permutes(levels):
    a, impulse = np.arange(2**levels), np.zeros(2**levels, int)
    impulse[5431] = 1
    with ntt.set_workers(2):
        assert np.array_equal(ntt.bitwise.convolve(a, impulse, P, op="xor"), a ^ 5431)


def test_errors():
    with pytest.raises(ValueError, match="power of two, not 3"):
        ntt.bitwise.walsh_hadamard([1, 2, 3])
    with pytest.raises(ValueError, match="equally long"):
        ntt.bitwise.convolve([1], [1, 2], op="xor")
    with pytest.raises(ValueError, match="op must be one of"):
        ntt.bitwise.convolve([1], [1], op="nand")
    with pytest.raises(ValueError, match="entry 0 of the inverse would be 1/2"):
        ntt.bitwise.walsh_hadamard([1, 0], inverse=True)
    with pytest.raises(ZeroDivisionError, match="no inverse modulo 10"):
        ntt.bitwise.walsh_hadamard([1, 0], 10, inverse=True)
