"""Factorials, binomial coefficients, `crt` and `iroot` where no prime is at hand."""

import itertools
import math
import random

import flint
import numpy as np
import pytest
import sympy
from sympy.ntheory.modular import solve_congruence

import ntt
from ntt import integers, modular
from ntt._base import cutoffs

P, Q = 998244353, 10**9 + 7
RSA = sympy.nextprime(3**200) * sympy.nextprime(5**140)
LARGE = [2**64, 10**18, 3**50, 1009**4, 11**11, 13**14, P**2, P * Q, RSA, 12 * 1031**2 * RSA]


def comb(n, k):
    return int(flint.fmpz.bin_uiui(n, k)) if 0 <= k <= n else 0


@pytest.fixture(params=["tables", "polynomials"])
def way(request, monkeypatch):
    """Without tables, small arguments go the way of huge ones."""
    if request.param == "polynomials":
        monkeypatch.setattr(cutoffs, "TABLE_FACTORIALS", 4)
        monkeypatch.setattr(cutoffs, "TABLE_PER_FACTORIAL", 0)


def test_the_plainest_cases():
    assert modular.binomial(10, 3, 100) == 20
    assert modular.factorial(5, 1000) == 120
    assert modular.binomial([], [], 9) == modular.factorial([], 9) == []
    assert ntt.crt([3, 5], [4, 6]) == 11
    assert integers.iroot(-125, 3) == -5


def test_every_small_modulus():
    pairs = [(n, k) for n in range(-1, 70) for k in range(-1, n + 2)]
    exact = np.array([comb(n, k) for n, k in pairs], object)
    tops, bottoms = np.array(pairs).T
    for mod in range(1, 130):
        assert np.array_equal(modular.binomial(tops, bottoms, mod), exact % mod), mod
        expected = [math.factorial(k) % mod for k in range(140)]
        assert modular.factorial(range(140), mod) == expected, mod


@pytest.mark.usefixtures("way")
@pytest.mark.parametrize("mod", [1, 4, 8, 27, 49, 360, 2**11, 5**5, 720720, *LARGE])
def test_against_whole_numbers(mod):
    rng = random.Random(mod)
    tops = [rng.randrange(2000, 9000) for _ in range(12)]
    bottoms = [rng.randrange(n) for n in tops]
    expected = [comb(n, k) % mod for n, k in zip(tops, bottoms)]
    assert modular.binomial(tops, bottoms, mod) == expected
    assert [modular.binomial(n, k, mod) for n, k in zip(tops[:2], bottoms)] == expected[:2]
    arguments = [0, 1, 7, 33, 100, 1008, 1009, 2500, 4035, 4036]
    assert modular.factorial(arguments, mod) == [math.factorial(k) % mod for k in arguments]


@pytest.mark.parametrize("mod", [2**19, 3**12, 997**2, 720720, 10**6, 2 * 499979])
def test_huge_arguments_against_sympy(mod):
    pytest.importorskip("sympy", minversion="1.13")
    binomial_mod = sympy.ntheory.residue_ntheory.binomial_mod
    rng = random.Random(mod)
    tops, bottoms = [], []
    for prime in sympy.primefactors(mod):  # few carries, or nearly every result would be 0
        for _ in range(2):
            digits = [rng.randrange(prime) for _ in range(int(math.log(10**18, prime)))]
            tops.append(sum(d * prime**i for i, d in enumerate(digits)) + prime**2)
            bottoms.append(sum(rng.randint(0, d) * prime**i for i, d in enumerate(digits)) + 1)
    expected = [binomial_mod(n, k, mod) for n, k in zip(tops, bottoms)]
    assert any(expected)
    assert modular.binomial(tops, bottoms, mod) == expected
    assert [modular.binomial(n, k, mod) for n, k in zip(tops, bottoms)] == expected


@pytest.mark.parametrize("mod", LARGE)
def test_a_huge_n_and_a_short_k(mod):
    n, bottoms = 10**18 + 9, [0, 2, 300, 1100]
    assert modular.binomial(n, bottoms, mod) == [math.comb(n, k) % mod for k in bottoms]
    assert modular.binomial(n**3, n**3 - 200, mod) == math.comb(n**3, 200) % mod


@pytest.mark.parametrize("mod", [2**64, 10**18, 7**30, 1009**5, 1000003**3])
def test_pascals_rule_for_huge_arguments(mod):
    n, k = 2**59 + 5**25, 5**25 - 2**20
    left, right, below = modular.binomial([n, n, n + 1], [k, k + 1, k + 1], mod)
    assert below and (left + right) % mod == below
    assert (left * (n - k) - right * (k + 1)) % mod == 0


@pytest.mark.usefixtures("way")
@pytest.mark.parametrize("mod", [5, 7, 37, 5**4, 37**2, 67**3, 1031 * RSA])
def test_a_k_just_below_the_prime(mod):
    n = 10**700 + 3
    for k in 2, 4, 31, 32, 36, 64, 66:
        assert modular.binomial(k + 2, [k], mod) == [math.comb(k + 2, k) % mod]
    for k in 4, 36:
        assert modular.binomial(n, k, mod) == math.comb(n, k) % mod


def test_wolstenholmes_theorem():
    p = 10**7 + 19
    assert modular.binomial(1000 * p, 300 * p, p**3) == math.comb(1000, 300) % p**3


def test_huge_factorials():
    assert modular.factorial([10**18, 3], 10**30) == [0, 6]
    assert modular.factorial(RSA, RSA) == 0
    assert modular.factorial(P - 1, 4 * P) == ntt.crt([0, -1], [4, P])
    assert modular.factorial([P, 2 * P], P**2) == [P * (P - 1), 0]
    k, mod = 2_200_000, 2_000_003 * RSA
    assert modular.factorial(k, mod) == flint.fmpz.fac_ui(k) % mod


@pytest.mark.thorough
def test_factors_that_cannot_be_found():
    with pytest.raises(ValueError, match="without the factors"):
        modular.binomial(10**18, 10**17, RSA)


def test_crt_of_every_small_pair():
    for m, n in itertools.product(range(1, 13), repeat=2):
        period = math.lcm(m, n)
        x = np.arange(period)
        assert np.array_equal(ntt.crt([x % m, x % n], [m, n]), x)
        signed = np.where(2 * x > period, x - period, x)
        assert np.array_equal(ntt.crt([x, x], [m, n], signed=True), signed)
        for a in range(1, math.gcd(m, n)):
            with pytest.raises(ValueError, match="conflict"):
                ntt.crt([a, 0], [m, n])


@pytest.mark.parametrize("count", [3, 10, 40])
def test_crt_with_shared_factors(count):
    rng = random.Random(count)
    factors = [1, 2, 8, 9, 35, P, 2**32, 2**64, 2**61 - 1, 11**40, 3**1500]
    for _ in range(10):
        moduli = [rng.choice(factors) * rng.choice(factors) for _ in range(count)]
        x = rng.getrandbits(6000)
        residues = [x % m for m in moduli]
        assert ntt.crt(residues, moduli) == solve_congruence(*zip(residues, moduli))[0]


def test_crt_names_the_conflict():
    moduli = list(sympy.primerange(3, 400))
    moduli[5] *= 4
    moduli[60] *= 6
    residues = [[0, 0, 0] for _ in moduli]
    residues[60][2] = 3
    named = r"residues\[5\] = 0 modulo 68 and residues\[60\] = 3 modulo \d+ conflict at place 2"
    with pytest.raises(ValueError, match=named + ".*differ modulo 2"):
        ntt.crt(residues, moduli)


def test_odd_roots_of_negative_numbers_are_floors():
    for k in 1, 3, 5, 101:
        for x in [*range(-260, 0), -(7 ** (50 * k)) - 1, -(7 ** (50 * k)), 1 - 7 ** (50 * k)]:
            root = integers.iroot(x, k)
            assert root**k <= x < (root + 1) ** k
    with pytest.raises(ValueError, match="even k"):
        integers.iroot(-1, 2)
