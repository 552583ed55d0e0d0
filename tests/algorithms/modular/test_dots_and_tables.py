"""`dot` on operands that broadcast, and loops of binomial coefficients past the full table."""

import math
import random
import tracemalloc

import numpy as np
import pytest
from moving import moved
from oracles import P

from ntt import modular
from ntt._base import cache

MODULI = [1, 2, 2**22, P, 2**44, 2**44 + 1, 2**64 - 59, 2**64, 2**127 - 1]


@pytest.mark.parametrize("mod", MODULI, ids=int.bit_length)
@pytest.mark.parametrize(
    "shapes",
    [
        [(30, 1, 41), (1, 32, 41)],
        [(29, 50), (31, 1, 50)],
        [(25, 2, 1, 2, 33), (2, 27, 1, 33)],
        [(40, 1, 1), (40, 30)],
        [(9, 7), (4, 1, 7)],
        [(4, 2, 1, 3, 5), (2, 5, 1, 5)],
        [(5, 1, 1), (4, 9)],
        [(5, 1, 1), (4, 1)],
        [(6, 50), (50,)],
        [(6, 5), (6, 5)],
        [(6, 5), (6, 1)],
        [(), (900,)],
    ],
)
def test_dots_of_any_shapes(shapes, mod):
    generator = random.Random(1)
    a, b = (
        np.array([generator.randrange(-mod, mod) for _ in range(math.prod(x))], object).reshape(x)
        for x in shapes
    )
    expected = np.array((a * b).sum(axis=-1) % mod, object).tolist()
    assert modular.dot(a.tolist(), b.tolist(), mod) == expected
    with moved(TERMWISE_TILE=256):
        assert modular.dot(a.tolist(), b.tolist(), mod) == expected


@pytest.mark.parametrize("mod", [2**22, P, 2**44, 2**64 - 59, 2**64])
@pytest.mark.parametrize("width", [511, 512, 513, 1025, 4099])
def test_products_of_matrices_of_maximal_residues(engine, width, mod):
    a = np.full((32, 1, width), mod - 1, np.uint64)
    assert modular.dot(a, a.swapaxes(0, 1), mod).tolist() == [[width % mod] * 32] * 32


@pytest.mark.parametrize("mod", [P, 2**64 - 59])
def test_a_product_of_matrices_needs_little_more_memory_than_they(mod):
    a = np.ones((400, 1, 400), np.uint64)
    with moved(TERMWISE_TILE=1 << 16):
        tracemalloc.start()
        try:
            sums = modular.dot(a, a.swapaxes(0, 1), mod)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
    assert (sums == 400).all()
    assert peak <= 3 * (2 * a.nbytes + sums.nbytes)


@pytest.mark.parametrize(
    ("prime", "table"), [(257, 256), (2053, 256), (20011, 2048), (P, 2048), (2**89 - 1, 4096)]
)
def test_loops_of_binomials_past_the_full_table(monkeypatch, prime, table):
    monkeypatch.setattr(cache, "_tables", {})
    generator = random.Random(prime)
    with moved(TABLE_FACTORIALS=table):
        for n in [table, 8 * table - 1, 8 * table, min(prime, 64 * table) - 1]:
            for k in [0, n, *(generator.randrange(min(n, 2000)) for _ in range(12))]:
                assert modular.binomial(n, k, prime) == math.comb(n, k) % prime
        for k in range(table - 2, table + 20):
            assert modular.factorial(k, prime) == math.factorial(k) % prime


@pytest.mark.parametrize("n", [10**7, P - 1])
def test_a_loop_of_large_binomials_keeps_little(n):
    for k in range(40):
        assert modular.binomial(n, k, P) == math.comb(n, k) % P
    middle = [n // 2, n // 3]
    assert [modular.binomial(n, k, P) for k in middle] == modular.binomial(n, middle, P)
    assert cache.kept_bytes() <= cache.CAPACITY
