"""Leaves sum their products without reducing them, so the largest sums have to fit."""

import itertools

import numpy as np
import pytest
import sympy
from oracles import randoms, schoolbook

from ntt._base.math.moduli import two_power_root
from ntt._engines.interface import Form, Layout


def largest_prime(bits, order):
    """The largest below 2^bits whose roots of unity end at that order."""
    return next(filter(sympy.isprime, itertools.count(2**bits - order + 1, -2 * order)))


def cyclic_sum(kernels, prime, layout, pairs):
    """Every second operand is a stored spectrum."""
    field = kernels.field(prime, *two_power_root(prime), layout.length)
    operands = [(np.array([x], np.uint64), Form.REDUCED) for pair in pairs for x in pair]
    operands[1::2] = [(kernels.forward(field, layout, *x), Form.SPECTRUM) for x in operands[1::2]]
    out = kernels.empty(1, layout.kept)
    kernels.dot(field, layout, operands, 0, out)
    return out[0].tolist()


def folded(pairs, length, prime):
    products = [schoolbook(a, b) for a, b in pairs]
    return [sum(sum(each[i::length]) for each in products) % prime for i in range(length)]


@pytest.mark.parametrize("bits", [30, 31, 50, 64])
@pytest.mark.parametrize("vectors", [1, 2])
def test_extreme_terms_that_reach_a_leaf(native_engine, bits, vectors):
    """A polynomial as short as a leaf is its own remainder in every leaf."""
    terms = vectors * native_engine.machine.leaf_terms(2**bits - 1)
    prime, layout = largest_prime(bits, 32), Layout(*[32 * terms] * 3)
    extremes = [[value] * terms for value in (prime - 1, prime // 2, prime // 2 + 1)]
    for pair in itertools.product(extremes, repeat=2):
        result = cyclic_sum(native_engine.kernels, prime, layout, [pair])
        assert result == folded([pair], layout.length, prime)


@pytest.mark.parametrize("bits", [30, 50, 64])
@pytest.mark.parametrize(("blocks", "kept"), [(1, 1), (4, 4), (4, 3), (8, 5), (8, 3)])
def test_leaves_of_two_vectors(native_engine, bits, blocks, kept):
    length = 512
    prime = largest_prime(bits, length // 2 // native_engine.machine.leaf_terms(2**bits - 1))
    layout = Layout(length, length // blocks, length // blocks * kept)
    terms = length if kept == blocks else layout.kept // 2
    pairs = [(randoms(terms, 0, prime, k), randoms(terms, 0, prime, 9)) for k in (1, 2)]
    pairs.append(([prime - 1] * terms, [prime - 1] * terms))
    result = cyclic_sum(native_engine.kernels, prime, layout, pairs)
    assert result == folded(pairs, length, prime)[: layout.kept]
