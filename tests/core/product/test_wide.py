"""Products of coefficients past a word: every method, with the greatest and least coefficients."""

import math

import numpy as np
import pytest
from oracles import BLS12_381, constant_product, horner, randoms, schoolbook

import ntt
from ntt._api.boundary.call import Call
from ntt._base.math.number_theory import MANY_PRIMES_BITS, many_primes
from ntt._core.product.prepare import prepare_exact, prepare_limbs
from ntt._core.product.requests import Method
from ntt._core.product.run import execute
from ntt._core.rings.spectral import Spectral
from ntt._engines import engines
from ntt._engines.interface import LIMB_MODULUS_BITS

ALL_PRIMES = many_primes(2**MANY_PRIMES_BITS - 1)
# Costs under which each method wins wherever it can serve.
BY_PRIMES = {"PACKED_DIGIT": 1e9, "LIMB_PRODUCT": 1e9, "DIGIT_STEP": 0, "NUMBER_STEP": 0}
BY_PACKING = {"DIGIT_STEP": 1e9}


def most_bits(count):
    """Of a coefficient that so many primes can tell."""
    return math.prod(ALL_PRIMES[:count]).bit_length() - 3


@pytest.mark.parametrize("count", range(2, 64))
def test_exact_products_on_both_sides_of_each_prime_count(native_engine, move, count):
    move(**BY_PRIMES)
    for extra in 0, 1:
        bits = most_bits(count) + extra - 4  # 16 terms take four more
        a_bits = max(65, bits // 2)
        x, y = 2**a_bits - 1, 2 ** (bits - a_bits) - 1
        for sign in 1, -1:
            a, b = np.full(19, x, object), np.full(16, sign * y, object)
            prepared = prepare_exact(engines.current(), a, b, 0, 34, "auto")
            assert len(prepared[0].primes) == (count + extra) % 64  # 0 if it is packed
            assert execute(engines.current(), *prepared).tolist() == [
                constant_product(19, 16, sign * x * y)
            ]


@pytest.mark.parametrize("count", range(3, 64))
def test_modular_products_on_both_sides_of_each_prime_count(native_engine, move, count):
    move(**BY_PRIMES)
    bits, odd = divmod(most_bits(count) - 4, 2)
    ring = Call(2**bits - 1).ring
    for extra in 0, 1:
        terms = (16 << odd) + extra
        a = ring.from_scalars([-1] * terms)
        prepared = prepare_limbs(engines.current(), a, a, ring.mod, 0, 2 * terms - 1, "ntt")
        assert len(prepared[0].primes) == (count + extra) % 64
        assert ring.storage.to_list(execute(engines.current(), *prepared)[0]) == constant_product(
            terms, terms, 1
        )


@pytest.mark.parametrize(
    "costs, method", [(BY_PRIMES, "ntt"), (BY_PACKING, "ntt"), ({}, "direct"), ({}, "auto")]
)
def test_each_method_on_both_sides_of_each_limb(engine, move, costs, method):
    move(**costs)
    for bits in range(64, LIMB_MODULUS_BITS + 1, 64):
        for mod in 2**bits - 1, 2**bits, 2**bits + 1, 2 ** (bits - 2) + 1:
            assert ntt.convolve([-1] * 20, [-1] * 16, mod, method=method) == constant_product(
                20, 16, 1
            )
        for value in 2**bits - 1, -(2**bits), -(2 ** (bits - 1)):
            product = ntt.convolve([value] * 5, [value] * 4, method=method)
            assert product == constant_product(5, 4, value**2)


@pytest.mark.parametrize("costs", [BY_PRIMES, BY_PACKING])
@pytest.mark.parametrize("mod", [None, BLS12_381, 2**128])
def test_windows_batches_and_lopsided_products(native_engine, move, costs, mod):
    move(**costs)
    for bits in 0, 3, 70, 300:  # small values need fewer primes, or narrower slots
        low = -(2**bits) if bits > 64 else 0
        a, b = randoms(3000, low, 2**bits), randoms(20, 0, 2**70)
        full = schoolbook(a, b, mod)
        assert ntt.convolve(a, b, mod, method="ntt") == full
        assert ntt.correlate(a, b[::-1], mod, mode="valid", method="ntt") == full[19:3000]
        rows = [a[:30], a[30:60], a[60:90]]
        for others in [b], [row[::-1] for row in rows]:
            expected = [schoolbook(x, others[i % len(others)], mod) for i, x in enumerate(rows)]
            assert ntt.convolve(rows, others, mod, axes=1, method="ntt") == expected


@pytest.mark.parametrize(
    "bits, m, n, method",
    [
        (255, 8, 8, Method.DIRECT_LIMBS),
        (255, 2**16, 1, Method.DIRECT_LIMBS),
        (255, 2**16, 2**16, Method.WHOLE),
        (255, 2**16, 100, Method.OVERLAP_SAVE),
        (2048, 2**10, 2**10, Method.PACKED_LIMBS),
    ],
)
def test_the_choice_for_typical_residues(native_engine, bits, m, n, method):
    ring = Call(2**bits - 1).ring
    a = ring.from_scalars([-1]).repeat(m)
    assert (
        prepare_limbs(engines.current(), a, a[:n], ring.mod, 0, m + n - 1, "auto")[0].method
        is method
    )


@pytest.mark.parametrize(
    "bits, n, method",
    [(128, 2**16, Method.WHOLE), (1024, 8, Method.PACKED), (4096, 99, Method.PACKED)],
)
def test_the_choice_for_typical_ints(native_engine, bits, n, method):
    a = np.full(n, 2**bits - 1, object)
    assert prepare_exact(engines.current(), a, a, 0, 2 * n - 1, "auto")[0].method is method


@pytest.mark.parametrize("bits", [65, 71, 72, 255, 1024, 1568, 1569, 1570, 2048])
def test_sums_of_stored_products_of_the_greatest_residues(native_engine, move, bits):
    move(**BY_PRIMES)
    ring = Call(2**bits - 1).ring
    cyclic, a = ring.cyclic(32), ring.from_scalars([-1] * 32)
    assert isinstance(cyclic, Spectral) == (bits <= 1568)
    stored = cyclic.transform(a)
    total = cyclic.dot([(stored, stored), (a, stored), (a, a)], 0, 32)
    assert ring.storage.to_list(total) == [3 * 32] * 32


@pytest.mark.parametrize("mod", [None, BLS12_381, 2**1024 - 105, 2**2048 - 1])
def test_long_products_on_two_threads(native_engine, mod):
    n, check = 2**13 + 1, mod or 2**127 - 1
    a, b = (randoms(n, -(mod or 2**128), mod or 2**128, seed) for seed in (0, 1))
    with ntt.set_workers(2):
        product = ntt.convolve(a, b, mod)
    assert (
        horner(product, 3**70, check) == horner(a, 3**70, check) * horner(b, 3**70, check) % check
    )


def test_steps_in_between_make_no_ints(native_engine, monkeypatch):
    made, kernels = [], engines.current().multiword
    to_ints = kernels.to_ints

    def counted(numbers, signed):
        made.append(numbers.size)
        return to_ints(numbers, signed)

    monkeypatch.setattr(kernels, "to_ints", counted)
    p, q = (ntt.Poly(randoms(n, 0, BLS12_381), BLS12_381) for n in (900, 700))
    g, s, t = p.xgcd(q)
    assert s * p + t * q == g == 1 and (p * q + 1) % q == 1
    assert max(made, default=0) <= 16  # the long division that starts a Newton iteration
    assert len(ntt.series.exp([0, *randoms(999, 0, BLS12_381)], 1000, BLS12_381)) == 1000
    assert [size for size in made if size > 16] == [1000]
