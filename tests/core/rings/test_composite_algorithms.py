"""The algorithms for composite moduli, on every kind of ring."""

import math

import pytest

from ntt._algorithms.integer import crt
from ntt._algorithms.modular import composites
from ntt._algorithms.polynomial.roots import roots
from ntt._algorithms.series import square_roots
from ntt._core.rings.counts import counts_beside


def test_roots(family):
    ring, f = family(432), [0, 12, -4, -3, 1]
    expected = [x for x in range(432) if sum(c * x**i for i, c in enumerate(f)) % 432 == 0]
    assert roots(ring, ring.from_scalars(f)) == expected


def test_square_roots(family):
    ring = family(2**7 * 3**4 * 5)
    f = ring.terms(6, 12, 1, 5)
    root = square_roots.sqrt(ring, ring.multiply(f, f), 6)
    assert ring.storage.to_list(root) == [6, 12, 1, 5, 0, 0]


@pytest.mark.parametrize("mod", [360, 2**20 * 11**3 * 10007**2])
def test_factorials_and_binomials(family, mod, move):
    move(TABLE_FACTORIALS=4, TABLE_PER_FACTORIAL=1, TERMWISE_TILE=5)
    ring, n, k = family(mod), [0, 21, 1000, 12000], [0, 4, 488, 1100]
    counts = counts_beside(ring, max(n))
    tops, bottoms = counts.from_scalars(n), counts.from_scalars(k)
    factorials = composites.factorial_each(ring, counts, tops)
    assert ring.storage.to_list(factorials) == [math.factorial(x) % mod for x in n]
    binomials = composites.binomial_each(ring, counts, tops, bottoms)
    assert ring.storage.to_list(binomials) == [math.comb(x, y) % mod for x, y in zip(n, k)]


def test_congruences_with_shared_factors(family):
    parts = [(each, each.terms(11, 59)) for each in map(family, [4, 6, 10, 15])]
    ring, solution = crt.combine(parts)
    assert (ring.mod, ring.storage.to_list(solution)) == (60, [11, 59])
