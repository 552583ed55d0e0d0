"""Every entry of the table of well-known fields is proved."""

import math

import flint
import pytest
from oracles import horner

import ntt
from ntt._base.math import number_theory
from ntt._base.math.fields import KNOWN_FIELDS

# The parameters that the curves are made from.
BN, BLS_381, BLS_377 = 4965661367192848881, -0xD201000000010000, 0x8508C00000000001
PALLAS = 2**254 + 45560315531419706090280762371685220353
VESTA = 2**254 + 45560315531506369815346746415080538113
SECP256K1_ORDER = 2**256 - 432420386565659656852420866394968145599


@pytest.mark.parametrize("p", KNOWN_FIELDS, ids=lambda p: f"{p:x}"[:12])
def test_the_factors_are_all_there_and_the_root_is_the_least(p):
    rest = p - 1
    for q in KNOWN_FIELDS[p]:
        while rest % q == 0:
            rest //= q
    assert rest == 1 or flint.fmpz(rest).is_prime()  # nothing is left to search for
    factors = number_theory.prime_factors(p - 1, KNOWN_FIELDS[p])
    assert set(KNOWN_FIELDS[p]) <= set(factors)
    assert all((p - 1) % q == 0 and flint.fmpz(q).is_prime() for q in factors)  # which is a proof
    assert pow(math.prod(factors), p.bit_length(), p - 1) == 0
    # A number of order p - 1 proves that p is prime (Lucas).
    g = ntt.primes.primitive_root(p)
    generates = [all(pow(x, (p - 1) // q, p) != 1 for q in factors) for x in range(1, g + 1)]
    assert pow(g, p - 1, p) == 1 and generates == [False] * (g - 1) + [True]


@pytest.mark.parametrize(
    "p, root",
    [
        (36 * BN**4 + 36 * BN**3 + 18 * BN**2 + 6 * BN + 1, 5),
        (BLS_381**4 - BLS_381**2 + 1, 7),
        (BLS_377**4 - BLS_377**2 + 1, 22),
        (PALLAS, 5),
        (VESTA, 5),
        (SECP256K1_ORDER, 7),
        (2**251 + 17 * 2**192 + 1, 3),
    ],
)
def test_a_transform_needs_no_root(p, root):
    a = list(range(64))
    assert p in KNOWN_FIELDS
    assert ntt.ntt(a, p) == [horner(a, pow(root, (p - 1) // 64 * k, p), p) for k in range(64)]
