"""ntt.primes, ntt.crt and what they rest on, against SymPy."""

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import BABY_BEAR, BLS12_381, GOLDILOCKS, P, run_python
from sympy.ntheory.modular import crt as sympy_crt

import ntt
from ntt._base.math import moduli, number_theory


def test_primality():
    # The large ones fool Miller-Rabin on the first 4, 8, 11 and 12 primes.
    liars = [561, 3215031751, 341550071728321, 3825123056546413051, 318665857834031151167461]
    for n in [*range(-2, 3000), *range(2**64 - 200, 2**64 + 200), *liars]:
        assert number_theory.is_prime(n) == sympy.isprime(n), n


@given(st.integers(1, 2**64) | st.sampled_from([1009**2, 4294967291 * 4294967279, 1009**6]))
def test_prime_factors(n):
    assert number_theory.prime_factors(n) == sympy.primefactors(n)


def test_primitive_roots():
    for p in [*sympy.primerange(1000), P, BABY_BEAR, GOLDILOCKS, 2**61 - 1, 2**127 - 1]:
        assert ntt.primes.primitive_root(p) == sympy.primitive_root(p)


@pytest.mark.thorough
def test_a_hard_factorisation_asks_for_a_root():
    hard = sympy.nextprime(3**130) * sympy.nextprime(5**90)
    p = next(p for p in range(4 * hard + 1, 10**4 * hard, 4 * hard) if sympy.isprime(p))
    with pytest.raises(ValueError, match="root="):
        ntt.ntt([1, 2, 3, 4], p)
    i = sympy.sqrt_mod(-1, p)
    assert ntt.ntt([0, 1, 0, 0], p, root=i) == [1, i, p - 1, p - i]


def test_common_primes_do_not_import_sympy():
    run_python(f"""
        import sys, ntt
        for p in {P}, {BABY_BEAR}, {GOLDILOCKS}, {BLS12_381}, 3329, 8380417:
            ntt.ntt([1, 2, 3, 4], p)
        ntt.convolve(range(999), range(999), 10**9 + 7)
        assert "sympy" not in sys.modules
    """)


@pytest.mark.parametrize("p", [3, 5, 17, 257, 10**9 + 7, P, GOLDILOCKS])
def test_square_roots(p):
    for a in range(1, min(p, 60)):
        roots = sympy.sqrt_mod(a, p, all_roots=True)
        assert number_theory.square_root(a, p) == min(roots, default=None)


def test_find():
    expected = [p for p in sympy.primerange(2**12) if p % 24 == 1][::-1]
    assert ntt.primes.find(12, 24, len(expected)) == expected
    assert ntt.primes.find(2, 1, 2) == [3, 2]
    assert ntt.primes.find(64, 2**32) == [GOLDILOCKS]
    with pytest.raises(ValueError, match=f"only {len(expected)} primes"):
        ntt.primes.find(12, 24, len(expected) + 1)


def test_the_primes_of_exact_products():
    assert list(moduli.CRT_PRIMES) == ntt.primes.find(50, 2**36, 4)
    assert moduli.CRT_RANGES[-1] > 2 * 2**36 * 2**128
    for p in *moduli.CRT_PRIMES, moduli.NARROW_PRIME:
        root, order = moduli.two_power_root(p)
        assert sympy.isprime(p) and sympy.n_order(root, p) == order >= 2**23


@pytest.mark.usefixtures("engine")
@given(
    st.lists(st.sampled_from([1, 4, 9, 35, P, 2**61 - 1, 2**64 - 59, 11**40]), unique=True),
    st.data(),
)
def test_crt_agrees_with_sympy(moduli, data):
    column = st.lists(st.integers(-(2**70), 2**70), min_size=len(moduli), max_size=len(moduli))
    columns = data.draw(st.lists(column, min_size=1, max_size=3))
    for signed in False, True:
        expected = [sympy_crt(moduli, c, symmetric=signed)[0] if moduli else 0 for c in columns]
        assert ntt.crt(columns[0], moduli, signed=signed) == expected[0]
        if moduli:
            assert ntt.crt(list(zip(*columns)), moduli, signed=signed) == expected


def test_crt_of_arrays():
    x = np.arange(-6, 6).reshape(3, 4)
    signed = ntt.crt([x % 4, x % 5], [4, 5], signed=True)
    assert signed.dtype == np.int64 and np.array_equal(signed, x)
    assert ntt.crt([x, x], [2**32, 2**32 - 1]).dtype == np.uint64
    assert ntt.crt([[1, 2], 0], [3, 5]) == [10, 5]


@pytest.mark.parametrize(
    "residues, moduli, message",
    [
        (
            [1, 2, 3],
            [6, 5, 9],
            r"residues\[0\] = 1 modulo 6 and residues\[2\] = 3 modulo 9 conflict",
        ),
        ([1, 2], [3], "2 residues for 1 moduli"),
        ([1], [0], "at least 1"),
        ([[1], [1, 2]], [3, 5], "one shape"),
    ],
)
def test_crt_errors(residues, moduli, message):
    with pytest.raises(ValueError, match=message):
        ntt.crt(residues, moduli)
