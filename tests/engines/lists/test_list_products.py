"""Products of lists and ints, with the algorithms of both CPython and PyPy."""

import decimal
import math
import sys

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, constant_product, randoms, schoolbook

from ntt._base import cutoffs
from ntt._bundle.runtime.pure import convolution
from ntt._engines.lists import fermat, loops, products


@pytest.fixture(params=["loops", "decimal", "int", "fermat"])
def way(request, monkeypatch):
    """Takes one way at every size."""
    monkeypatch.setattr(products, "USE_LOOPS", request.param == "loops")
    monkeypatch.setattr(cutoffs, "DECIMAL_BITS", 0 if request.param == "decimal" else math.inf)
    if request.param == "fermat":
        monkeypatch.setitem(sys.modules, "_decimal", None)  # as where Python was built without it
    monkeypatch.setattr(cutoffs, "DIRECT_LIST_TERMS", 0)
    monkeypatch.setattr(cutoffs, "CPYTHON_PRODUCT_BITS", 0)
    monkeypatch.setattr(cutoffs, "PYPY_PRODUCT_BITS", 0)


sequences = st.sampled_from([1, 30, 64, 90, 1000]).flatmap(
    lambda bits: st.lists(st.integers(-(2**bits), 2**bits), max_size=20)
)
moduli = st.sampled_from([None, None, 1, 2, 17, 65, P, 10**9 + 7, 2**31 - 1, 2**64, 10**200])


@given(sequences, sequences, moduli)
def test_against_the_definition(way, a, b, mod):
    assert convolution.convolve(a, b, mod) == schoolbook(a, b, mod)
    assert convolution.convolve(a, a, mod) == schoolbook(a, a, mod)


def test_the_primes():
    for p in loops.PRIMES:
        assert sympy.isprime(p) and p * p + p < 2**63 and loops.is_own_prime(p, loops.LONGEST)


def test_results_at_the_edge_of_each_range(way):
    ranges = [math.prod(loops.PRIMES[:k]) for k in range(1, 7)] + [10**9, 10**30, 2**1900]
    for edge in (x // d + step for x in ranges for d in (1, 2) for step in (-1, 0, 1)):
        assert convolution.convolve([edge, -edge], [1]) == [edge, -edge]
        assert convolution.convolve([edge, edge], [1]) == [edge, edge]
        assert convolution.convolve([edge, edge], [1], edge + 1) == [edge, edge]


@pytest.mark.parametrize("mod", [257, P, loops.PRIMES[0], 10**9 + 7, 2**64])
@pytest.mark.parametrize("n", [129, 130])
def test_maximal_input(way, mod, n):
    result = convolution.convolve([mod - 1] * 128, [mod - 1] * n, mod)
    assert result == constant_product(128, n, 1, mod)


def test_longer_than_any_transform(way, monkeypatch):
    monkeypatch.setattr(loops, "LONGEST", 8)
    a, b = randoms(30, -99, 99), randoms(19, -99, 99)
    assert convolution.convolve(a, b) == schoolbook(a, b)
    assert convolution.convolve(a, b, 11) == schoolbook(a, b, 11)


def test_the_callers_decimal_context_does_not_matter(way):
    with decimal.localcontext(decimal.Context(prec=1, Emax=1)):
        assert convolution.convolve([-123, 456], [789, 1]) == schoolbook([-123, 456], [789, 1])


@pytest.mark.parametrize("bits", [0, 1, 32, 33, 512, 513, 5000])
def test_multiply(way, bits):
    x = 2**bits - 1
    for y in x, -x, 3**2000:
        assert convolution.multiply(x, y) == x * y


def test_all_ones_in_a_fermat_ring():
    for bits in *range(1, 300), *(2**k + step for k in range(9, 17) for step in (-1, 0, 1)):
        for x, y in (2**bits - 1, 2**bits - 1), (2 ** (2 * bits) - 1, 1), (2**bits, 2**bits + 1):
            assert fermat.multiply(x, y) == x * y
