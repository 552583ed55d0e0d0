"""Matrices of polynomials, against sums of products of their entries."""

import functools
import math
from fractions import Fraction

import numpy as np
import pytest
from oracles import BLS12_381, P, randoms

from ntt import GF, QQ, Poly, Series
from ntt._core.product import spectra
from ntt.matrices import multiply, product

RINGS = [None, QQ, 1, 6, P, 10**9 + 7, 2**64, BLS12_381, GF(2, 0x11B), GF(P, [-3, 0, 1])]


def sample(*shape, seed=0, high=200):
    return np.array(randoms(math.prod(shape), -high, high, seed), object).reshape(shape)


def polys(matrix, mod):
    return [[Poly(entry, mod) for entry in row] for row in matrix]


def matmul(a, b):
    return [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]


@pytest.mark.parametrize("mod", RINGS, ids=str)
@pytest.mark.parametrize(
    ("r", "k", "c", "m", "n"), [(1, 1, 1, 1, 1), (2, 3, 4, 5, 2), (3, 5, 2, 70, 90)]
)
def test_two_matrices(engine, mod, r, k, c, m, n):
    a, b = sample(r, k, m), sample(k, c, n, seed=1)
    if mod is QQ:
        a = a * Fraction(1, 6)
    out = multiply(a, b, mod)
    assert out.shape == (r, c, m + n - 1) and polys(out, mod) == matmul(
        polys(a, mod), polys(b, mod)
    )
    assert multiply(a.tolist(), b.tolist(), mod, n=m) == out[..., :m].tolist()
    assert not multiply(a, b, mod, n=m + n + 3)[..., -4:].any()


@pytest.mark.parametrize("mod", [P, 10**9 + 7, 2**64, BLS12_381])
@pytest.mark.parametrize("inner", [2, 40])
def test_the_largest_terms_modulo_a_number(engine, mod, inner):
    a = np.full((1, inner, 128), mod - 1, object)
    counts = [inner * (min(k, 254 - k) + 1) for k in range(255)]
    assert multiply(a, a.swapaxes(0, 1), mod).tolist() == [[counts]]


@pytest.mark.parametrize("bits", [*range(17, 23), *range(26, 30), 1017, 1018, 1019, 1020])
def test_the_largest_terms_over_z(bits):
    c = 2**bits - 1
    a = np.full((1, 7, 73), c, object)  # 511 products in a term
    counts = [7 * (min(k, 144 - k) + 1) for k in range(145)]
    for sign in 1, -1:
        assert multiply(a, sign * a.swapaxes(0, 1)).tolist() == [
            [[sign * c * c * x for x in counts]]
        ]


@pytest.mark.parametrize("mod", [None, P])
@pytest.mark.parametrize(
    ("left", "right"),
    [((5,), ()), ((), (5,)), ((9,), (9,)), ((3, 1), (4,)), ((2, 1, 3), (2, 2, 1))],
)
def test_leading_axes_broadcast(mod, left, right):
    a, b = sample(*left, 2, 3, 40), sample(*right, 3, 1, 30, seed=1)
    out = multiply(a, b, mod)
    batch = np.broadcast_shapes(left, right)
    a, b = np.broadcast_to(a, (*batch, 2, 3, 40)), np.broadcast_to(b, (*batch, 3, 1, 30))
    assert out.shape == (*batch, 2, 1, 69)
    for i in np.ndindex(batch):
        assert polys(out[i], mod) == matmul(polys(a[i], mod), polys(b[i], mod))


@pytest.mark.parametrize("mod", [None, QQ, P, 2**64])
def test_each_entry_is_transformed_once(mod, monkeypatch):
    rows = []
    transform = spectra.transform
    monkeypatch.setattr(spectra, "transform", lambda *x: rows.append(len(x[2])) or transform(*x))
    multiply(sample(4, 1, 3, 5, 100), sample(6, 5, 2, 100), mod)
    assert sum(rows) == 4 * 3 * 5 + 6 * 5 * 2


@pytest.mark.parametrize("mod", RINGS, ids=str)
@pytest.mark.parametrize(
    ("count", "size", "terms"),
    [(1, 2, 2), (13, 2, 1), (67, 2, 2), (16, 3, 4), (7, 1, 3), (2, 4, 9)],
)
def test_many_matrices(engine, mod, count, size, terms):
    matrices = sample(count, size, size, terms, high=5)
    out = product(matrices, mod)
    assert out.shape == (size, size, count * (terms - 1) + 1)
    assert polys(out, mod) == functools.reduce(matmul, (polys(each, mod) for each in matrices))


@pytest.mark.parametrize("mod", [P, 10**9 + 7, 2**50 - 2**38 + 1])
@pytest.mark.parametrize("size", [2, 5])
def test_a_long_chain_has_the_right_values(engine, mod, size):
    matrices = sample(1100, size, size, 2, high=mod)
    matrices[:600] = -1
    at_three = functools.reduce(lambda a, b: a @ b % mod, matrices @ [1, 3])
    assert [[p(3) for p in row] for row in polys(product(matrices, mod), mod)] == at_three.tolist()


def test_entries_and_matrices_of_any_lengths():
    x = Poly([0, 1], 7)
    step = [[x, 1], [[1], []]]
    assert product([step] * 3) == [[[0, 2, 0, 1], [1, 0, 1, 0]], [[1, 0, 1, 0], [0, 1, 0, 0]]]
    assert multiply(np.fromiter([x, x], object)[None], [[[6]], [[2]]]).tolist() == [[[0, 1]]]
    chain = [[[[1], [2]]], *[step] * 40, [[x**500], [[1]]]]
    expected = functools.reduce(
        matmul, ([[Poly.product([e], 7) for e in r] for r in m] for m in chain)
    )
    assert polys(product(iter(chain)), 7) == expected and len(product(chain)[0][0]) == 541
    wide = [[x**900, 0], [0, [1]]]
    assert len(product([*[step] * 50, wide])[0][0]) == 951


def test_nothing():
    assert product(np.zeros((0, 2, 2, 5), int), 7).tolist() == [[[1], [0]], [[0], [1]]]
    assert multiply(np.zeros((2, 0, 1), int), np.zeros((0, 1, 2), int)).tolist() == [[[0, 0]]] * 2
    assert multiply([[[]]], [[[1]]]) == product([[[[]]], [[[1]]]]) == [[[]]]
    alone = np.ones((1, 1, 1, 2), np.int64)
    assert not np.shares_memory(product(alone, 7), alone)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: multiply([[1]], [[1]]), ValueError, "three axes"),
        (lambda: multiply(sample(2, 3, 1), sample(2, 3, 1)), ValueError, "3 columns, but b has 2"),
        (lambda: multiply(sample(2, 1, 1, 1), sample(3, 1, 1, 1)), ValueError, "broadcast"),
        (lambda: multiply([[[1], [1]], [[1]]], [[[1]]]), ValueError, "ragged"),
        (lambda: multiply([[[0.5]]], [[[1]]]), TypeError, "float"),
        (lambda: multiply([[Series.x(3)]], [[[1]]]), TypeError, "unknown terms"),
        (lambda: multiply([[Poly([1], 5)]], [[Poly([1], 7)]]), ValueError, "different moduli"),
        (lambda: multiply([[[1]]], [[[1]]], n=2**60), MemoryError, "needs about"),
        (lambda: product([]), ValueError, "empty"),
        (lambda: product([[[1]]]), ValueError, "four axes"),
        (lambda: product(sample(2, 2, 3, 1)), ValueError, "3 columns"),
        (lambda: product([sample(1, 2, 1), sample(3, 1, 1)]), ValueError, "2 columns"),
        (lambda: product(np.full((2**18, 2, 2, 2), 2**40)), MemoryError, "needs about"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
