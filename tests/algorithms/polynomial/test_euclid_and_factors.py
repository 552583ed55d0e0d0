"""The half-GCD and factoring against FLINT, with cutoffs low enough to reach every branch."""

import random

import flint
import pytest
from moving import moved
from oracles import P

from ntt import Poly


def coeffs(theirs):
    return [int(c) for c in theirs.coeffs()]


def of_degree(generator, degree, mod):
    return flint.nmod_poly([generator.randrange(mod) for _ in range(degree)] + [1], mod)


@pytest.mark.parametrize("mod", [2, 3, P, 2**64 - 59])
@pytest.mark.parametrize("cutoff", [1, 5, 64])
def test_gcds_with_quotients_of_every_degree(mod, cutoff):
    generator = random.Random(cutoff)
    with moved(EUCLID_DEGREE=cutoff):
        for steps in [1, 2, 3, 7, 20, 31, 32, 33, 64, 130]:
            a, b = of_degree(generator, generator.choice([0, 1, 40]), mod), flint.nmod_poly([], mod)
            for _ in range(steps):
                degree = generator.choice([1] * 12 + [2, 3, 9, 70])
                a, b = of_degree(generator, degree, mod) * a + b, a
            for other in b, a + b:
                x, y = Poly(coeffs(a), mod), Poly(coeffs(other), mod)
                g, s, t = x.xgcd(y)
                assert g.coeffs == x.gcd(y).coeffs == coeffs(a.gcd(other))
                assert g == s * x + t * y
                assert len(t.coeffs) <= max(1, len(x.coeffs) - len(g.coeffs))


@pytest.mark.parametrize(
    ("n", "mod"),
    [(1023, 2), (257, 2), (223, 2), (364, 3), (124, 5), (342, 7), (256, 3329), (95, P)],
)
def test_many_factors_of_one_degree(n, mod):
    terms = [-1] + [0] * (n - 1) + [1]
    expected = [
        (coeffs(factor), count) for factor, count in flint.nmod_poly(terms, mod).factor()[1]
    ]
    found = [(factor.coeffs, count) for factor, count in Poly(terms, mod).factor()[1]]
    assert sorted(found) == sorted(expected)
