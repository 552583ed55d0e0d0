"""Each row of docs/migrating.md, against the library that it names."""

import itertools

import flint
import numpy as np
import pytest
import scipy.fft
import scipy.signal
import sympy
from oracles import P, run_python
from sympy.ntheory.modular import crt

import ntt
from ntt import Poly, bitwise, series

A, B = [1, 2, 3, 9], [4, 5, 0, 6]


def test_sympy():
    assert (sympy.ntt(A, 13), sympy.intt(A, 13)) == (ntt.ntt(A, 13), ntt.intt(A, 13))
    assert sympy.ntt(A[:3], 13) == ntt.ntt(A[:3], 13, n=4) != ntt.ntt(A[:3], 13)
    assert sympy.convolution(A, B, prime=17) == ntt.convolve(A, B, 17)
    for n in 3, 9:
        assert sympy.convolution(A, B, cycle=n) == ntt.convolve(A, B, mode="cyclic", n=n)
    assert sympy.convolution(A, B, cycle=0) == ntt.convolve(A, B)
    assert sympy.fwht(A[:3]) == bitwise.walsh_hadamard([*A[:3], 0])
    assert sympy.ifwht([4, 8]) == bitwise.walsh_hadamard([4, 8], inverse=True)
    assert sympy.convolution(A, B[:2], dyadic=True) == bitwise.convolve(A, [4, 5, 0, 0], op="xor")
    assert sympy.convolution(A, B, subset=True) == bitwise.convolve(A, B, op="subset")
    assert crt([3, 5], [2, 3])[0] == ntt.crt([2, 3], [3, 5])
    p = sympy.Poly("2*x + 6", modulus=7)
    assert (p.all_coeffs(), Poly(p).coeffs) == ([2, -1], [6, 2])
    assert ((0 * p).all_coeffs(), Poly(0 * p).coeffs) == ([0], [])


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (lambda: sympy.ifwht([1, 2]), lambda: bitwise.walsh_hadamard([1, 2], inverse=True)),
        (lambda: sympy.fwht(A[:3]), lambda: bitwise.walsh_hadamard(A[:3])),
        (
            lambda: sympy.convolution(A, [1], dyadic=True),
            lambda: bitwise.convolve(A, [1], op="xor"),
        ),
        (lambda: flint.fmpz_poly([3]) // flint.fmpz_poly([2]), lambda: Poly([3]) // Poly([2])),
    ],
)
def test_what_only_they_take(theirs, ours):
    assert theirs()
    with pytest.raises((ValueError, ZeroDivisionError)):
        ours()


def test_galois():
    galois = pytest.importorskip("galois")
    assert galois.ntt(A, 6, 13).tolist() == ntt.ntt(A, 13, n=6)
    for terms, size in (A, 2), ([1, 20], 2):
        assert ntt.ntt(terms, 13, n=size) == ntt.ntt([x % 13 for x in terms[:size]], 13)
        with pytest.raises(ValueError):
            galois.ntt(terms, size, 13)
    field = galois.GF(13)
    f, g = galois.Poly(A, field=field), galois.Poly(B, field=field)
    assert Poly(f) == Poly(A[::-1], 13)
    assert Poly(galois.lagrange_poly(field(A), field(B))) == Poly.interpolate(A, B, 13)
    assert tuple(map(Poly, galois.egcd(f, g))) == Poly(f).xgcd(Poly(g))
    theirs = galois.GF(2**8, irreducible_poly=0x11B)
    assert (theirs(A) * theirs(B)).tolist() == ntt.modular.multiply(A, B, ntt.GF(2, 0x11B))


def test_the_atcoder_library():
    convolution = pytest.importorskip("acl_cpp.convolution")
    assert convolution.convolution998244353([P - 1, 2], B) == ntt.convolve([P - 1, 2], B, P)
    assert convolution.convolution_ll([-7, 2], B) == ntt.convolve([-7, 2], B)
    assert convolution.convolution_ll([2**40], [2**40]) != ntt.convolve([2**40], [2**40]) == [2**80]
    their_crt = pytest.importorskip("acl_cpp.math").crt
    assert their_crt([2, 3], [3, 5]) == (ntt.crt([2, 3], [3, 5]), 15)
    assert their_crt([1, 3], [4, 6]) == (9, 12)


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
def test_scipy_and_numpy(mode):
    for m, n in itertools.product(range(1, 6), repeat=2):
        a, b = np.arange(1, m + 1) ** 2, np.arange(3, n + 3) ** 3
        assert np.array_equal(scipy.signal.convolve(a, b, mode), ntt.convolve(a, b, mode=mode))
        assert np.array_equal(scipy.signal.correlate(a, b, mode), ntt.correlate(a, b, mode=mode))
        longer_first = (a, b) if m >= n else (b, a)
        assert np.array_equal(np.convolve(a, b, mode), ntt.convolve(*longer_first, mode=mode))
        assert np.array_equal(np.correlate(a, b), ntt.correlate(a, b, mode="valid"))
    a, b = np.arange(12).reshape(3, 4), np.arange(6).reshape(3, 2)
    for convolve in scipy.signal.fftconvolve, scipy.signal.oaconvolve:
        assert np.allclose(convolve(a, b, mode, 1), ntt.convolve(a, b, mode=mode, axes=1))
    x, y = a + 0.5j, b - 0.25j
    exact = ntt.check.exact_convolution
    assert np.allclose(scipy.signal.convolve(x, y, mode), exact(x, y, mode=mode))
    assert np.allclose(scipy.signal.correlate(x, y, mode), exact(x, np.flip(y).conj(), mode=mode))


def test_workers():
    with scipy.fft.set_workers(3), ntt.set_workers(3):
        assert scipy.fft.get_workers() == ntt.info().workers
    code = """
        import ntt, scipy.fft
        default = ntt.info().workers
        with ntt.set_workers(-1):
            assert (scipy.fft.get_workers(), default) == (1, ntt.info().workers)
    """
    run_python(code, NTT_NUM_THREADS="")


def test_python_flint():
    p, q, z = flint.nmod_poly(A, 7), flint.nmod_poly(B, 7), flint.fmpz_poly(A)
    assert (Poly(p), Poly(z)) == (Poly(A, 7), Poly(A))
    assert (p.coeffs(), p.degree()) == (Poly(p).coeffs, Poly(p).degree)
    assert Poly(z * z // z) == Poly(z * z) // Poly(z)
    for each in p, z:
        assert series.power(each, 2, 9) == [*each.pow_trunc(2, 9).coeffs(), 0, 0]
    assert Poly(series.inverse(p, 6), 7) == Poly(p.inverse_series_trunc(6))
    assert pow(Poly(p), 9, Poly(q)) == Poly(p.pow_mod(9, q))
    product = ntt.multiply(flint.fmpz(6), flint.fmpz(7))
    assert type(product) is int and product == flint.fmpz(6) * flint.fmpz(7)


def test_crt_takes_moduli_that_share_a_factor():
    assert ntt.crt([1, 3], [4, 6]) == crt([4, 6], [1, 3])[0] == 9
