"""The standard-library target, with the algorithms of both CPython and PyPy."""

import decimal
import inspect
import math

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import BLS12_381, GOLDILOCKS, P, constant_product, horner, randoms, schoolbook

import ntt
from ntt._pure import convolution, fermat, loops, products, transform


@pytest.fixture(params=["loops", "decimal", "int", "fermat"])
def way(request, monkeypatch):
    """Takes one way at every size."""
    monkeypatch.setattr(products, "USE_LOOPS", request.param == "loops")
    monkeypatch.setattr(products, "DECIMAL_BITS", 0 if request.param == "decimal" else math.inf)
    monkeypatch.setattr(products, "_has_fast_decimal", lambda: request.param != "fermat")
    monkeypatch.setattr(products, "DIRECT_TERMS", 0)
    monkeypatch.setattr(products, "BUILTIN_BITS", 0)


sequences = st.sampled_from([1, 30, 64, 90, 1000]).flatmap(
    lambda bits: st.lists(st.integers(-(2**bits), 2**bits), max_size=20)
)
moduli = st.sampled_from([None, None, 1, 2, 17, 65, P, 10**9 + 7, 2**31 - 1, 2**64, 10**200])


@given(sequences, sequences, moduli)
def test_against_the_definition(way, a, b, mod):
    assert convolution.convolve(a, b, mod) == schoolbook(a, b, mod)
    assert convolution.convolve(a, a, mod) == schoolbook(a, a, mod)


@given(sequences, sequences, moduli, st.sampled_from([None, 1, 3, 50]))
def test_modes_agree_with_the_library(a, b, mod, n):
    for mode in "full", "same", "valid", "cyclic", "negacyclic":
        options = {"mode": mode, "n": n if mode.endswith("cyclic") else None}
        assert convolution.convolve(a, b, mod, **options) == ntt.convolve(a, b, mod, **options)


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


@pytest.mark.parametrize("p", [13, P, 0x7FFFFFFFFFEF0001, GOLDILOCKS, BLS12_381])
@pytest.mark.parametrize("negacyclic", [False, True])
def test_transforms(p, negacyclic):
    for n in (n for n in (1, 2, 3, 6, 7, 32) if (p - 1) % (n << negacyclic) == 0):
        w = pow(sympy.primitive_root(p) if p < 2**64 else 7, (p - 1) // (n << negacyclic), p)
        options = {"negacyclic": negacyclic, "root": None if p < 2**64 else w}
        for a in randoms(n, 0, p), [p - 1] * n:
            points = [pow(w, 2 * k + 1 if negacyclic else k, p) for k in range(n)]
            values = transform.ntt(a, p, **options)
            assert values == [horner(a, x, p) for x in points]
            assert transform.intt(values, p, **options) == a


@pytest.mark.parametrize("name", ["ntt", "intt"])
@pytest.mark.parametrize("n", [None, 2, 16])
def test_options_agree_with_the_library(name, n):
    for a in [], [5, -6, 7, 99]:
        options = {"n": n, "order": "bit-reversed", "negacyclic": True}
        assert getattr(transform, name)(a, P, **options) == getattr(ntt, name)(a, P, **options)


@pytest.mark.parametrize(
    "function", [convolution.convolve, convolution.multiply, transform.ntt, transform.intt]
)
def test_signatures_agree_with_the_library(function):
    full = inspect.signature(getattr(ntt, function.__name__)).parameters
    for name, parameter in inspect.signature(function).parameters.items():
        assert (parameter.kind, parameter.default) == (full[name].kind, full[name].default)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: convolution.convolve([1, 2.0], [1]), TypeError, r"a\[1\]"),
        (lambda: convolution.convolve([1], [[1]]), TypeError, r"b\[0\]"),
        (lambda: convolution.convolve(1, [1]), TypeError, "sequence"),
        (lambda: convolution.convolve([1], [1], 0), ValueError, "mod"),
        (lambda: convolution.convolve([1], [1], n=2), ValueError, "cyclic"),
        (lambda: convolution.multiply(1.0, 2), TypeError, "x must"),
        (lambda: transform.ntt([1, 2], 15), ValueError, "prime"),
        (lambda: transform.ntt([1, 2, 3], 17), ValueError, "divide"),
        (lambda: transform.ntt([1, 2, 3, 4], 17, root=16), ValueError, "order 4"),
        (lambda: transform.ntt([1, 2, 3], 13, order="bit-reversed"), ValueError, "power of two"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
