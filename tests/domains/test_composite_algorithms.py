"""The algorithms for composite moduli, on every kind of domain."""

import math

import pytest

from ntt._domains.counts import counts_beside
from ntt._integer import crt
from ntt._modular import composites
from ntt._polynomial.roots import roots
from ntt._series import square_roots


def test_roots(family):
    domain, f = family(432), [0, 12, -4, -3, 1]
    expected = [x for x in range(432) if sum(c * x**i for i, c in enumerate(f)) % 432 == 0]
    assert roots(domain, domain.from_ints(f)) == expected


def test_square_roots(family):
    domain = family(2**7 * 3**4 * 5)
    f = domain.terms(6, 12, 1, 5)
    root = square_roots.sqrt(domain, domain.multiply(f, f), 6)
    assert domain.to_ints(root) == [6, 12, 1, 5, 0, 0]


@pytest.mark.parametrize("mod", [360, 2**20 * 11**3 * 10007**2])
def test_factorials_and_binomials(family, mod, move):
    move(TABLE_FACTORIALS=4, TABLE_PER_FACTORIAL=1, TERMWISE_TILE=5)
    domain, n, k = family(mod), [0, 21, 1000, 12000], [0, 4, 488, 1100]
    counts = counts_beside(domain, max(n))
    tops, bottoms = counts.from_ints(n), counts.from_ints(k)
    factorials = composites.factorial_each(domain, counts, tops)
    assert domain.to_ints(factorials) == [math.factorial(x) % mod for x in n]
    binomials = composites.binomial_each(domain, counts, tops, bottoms)
    assert domain.to_ints(binomials) == [math.comb(x, y) % mod for x, y in zip(n, k)]


def test_congruences_with_shared_factors(family):
    parts = [(each, each.terms(11, 59)) for each in map(family, [4, 6, 10, 15])]
    domain, solution = crt.combine(parts)
    assert (domain.mod, domain.to_ints(solution)) == (60, [11, 59])
