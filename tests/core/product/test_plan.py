"""Plans are values. Nothing here runs a transform, or needs the memory that it plans for."""

import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import GOLDILOCKS, P

from ntt._base import cutoffs
from ntt._base.math.modes import needed_terms
from ntt._base.math.moduli import CRT_PRIMES
from ntt._core.product.plan import plan_integers, plan_product
from ntt._core.product.requests import Method, Request, Widths, stored_request
from ntt._engines.interface import Machine

AVX512 = Machine(cutoffs.VECTOR_COSTS, True, 2**50, (16, 8, 1), 6, stretch=2)
AVX2 = AVX512._replace(leaves=(8, 4, 1))
PORTABLE = Machine(cutoffs.PORTABLE_COSTS, True, 2**64, (1, 1, 1), 6)
NUMPY = Machine(cutoffs.NUMPY_COSTS, False, 2**50, (1, 1, 1), 36)
machines = st.sampled_from([AVX512, AVX2, PORTABLE, NUMPY])


def request(m, n, mod=None, bits=30, window=None, rows=(1, 1), **options):
    start, stop = window or (0, m + n - 1)
    a, b, first = needed_terms(m, n, start, stop)
    n, m = sorted([a.stop - a.start, b.stop - b.start])
    bound = n * ((mod or 2**bits) - 1) ** 2
    return Request((rows[0], m), (rows[1], n), first, first + stop - start, bound, mod, **options)


def plan(*arguments, machine=AVX2, **options):
    return plan_product(request(*arguments, **options), machine, 1)


@pytest.mark.parametrize(
    ("chosen", "method", "primes"),
    [
        (plan(16, 16, P), Method.DIRECT, ()),
        (plan(16, 16, P, way="ntt"), Method.WHOLE, (P,)),
        (plan(2**19, 2**19, P, way="direct"), Method.DIRECT, ()),
        (plan(2**19, 2**19, P), Method.WHOLE, (P,)),
        (plan(2**19, 2**19, 10**9 + 7), Method.WHOLE, (P, CRT_PRIMES[0])),
        (plan(2**19, 2**19, GOLDILOCKS), Method.WHOLE, CRT_PRIMES[:3]),
        (plan(2**19, 2**19, GOLDILOCKS, machine=PORTABLE), Method.WHOLE, (GOLDILOCKS,)),
        (plan(2**19, 2**19, bits=4), Method.WHOLE, (P,)),
        (plan(2**19, 2**19, P, window=(2**19, 2**19 + 1)), Method.DIRECT, ()),
        (plan(2**30, 1000, P), Method.OVERLAP_SAVE, (P,)),
        (plan(2**26, 2**26, P), Method.WHOLE, (P,)),
        (plan(2**27, 2**27, P), Method.OVERLAP_ADD, (P,)),
        (plan(2**27, 2**27, P, machine=AVX512), Method.WHOLE, (P,)),
        (plan(2**30, 2**30, P), Method.WHOLE, CRT_PRIMES[:2]),
        (plan(16, 16, bits=64, way="direct"), Method.DIRECT_INTS, ()),
        (plan(1000, 2, widths=Widths(100, 100)), Method.DIRECT_INTS, ()),
        (plan(1000, 1000, widths=Widths(100, 100)), Method.PACKED, ()),
        (plan(1000, 1000, widths=Widths(9000, 9, True)), Method.OUTLIERS_APART, ()),
        (plan(1000, 1000, widths=Widths(9000, 9), rows=(2, 2)), Method.ROW_BY_ROW, ()),
        (plan(1000, 1000, P, rows=(0, 1)), Method.EMPTY, ()),
    ],
)
def test_the_method_and_primes_for_typical_products(chosen, method, primes):
    assert (chosen.method, chosen.primes) == (method, primes)


def test_a_plan_is_an_immutable_value_that_prints():
    first = plan(2**19, 2**19, P)
    assert first == plan_product.__wrapped__(first.request, AVX2, 1)
    assert hash(first) == hash(pickle.loads(pickle.dumps(first)))
    with pytest.raises(AttributeError):
        first.memory = 0
    assert str(first).startswith(
        "whole operands, with 1048576 values of transforms of length 1048576 modulo 998244353: "
    )
    assert str(first).endswith(f" ms and {first.memory} bytes")


def test_a_window_and_a_square_cost_less():
    whole = plan(3 * 2**18, 2**18, P)
    assert plan(3 * 2**18, 2**18, P, window=(0, 2**16)).cost < whole.cost / 4
    assert plan(2**20, 2**19, P, window=(2**19, 2**20)).layout.length == 2**20
    assert plan(2**19, 2**19, P, square=True).cost < 0.7 * whole.cost


sizes = st.integers(0, 34).flatmap(lambda bits: st.integers(2**bits // 2 + 1, 2**bits))
moduli = st.sampled_from([None, 1, 2, 257, 65537, P, 10**9 + 7, CRT_PRIMES[0], GOLDILOCKS, 2**64])


@pytest.mark.parametrize("threads", [1, 2, 64])
@pytest.mark.parametrize("rows", [(1, 1), (1, 5), (5, 1), (5, 5)])
@given(sizes, sizes, moduli, st.integers(1, 64), machines, st.data())
def test_every_plan_is_exact(threads, rows, m, n, mod, bits, machine, data):
    start = data.draw(st.just(0) | st.integers(0, m + n - 2))
    stop = data.draw(st.just(m + n - 1) | st.integers(start + 1, m + n - 1))
    asked = request(m, n, mod, bits, (start, stop), rows, way="ntt")
    chosen = plan_product(asked, machine, threads)
    (length, block, kept), long, short = chosen.layout, asked.a_shape[1], asked.b_shape[1]
    assert 16 <= block <= kept <= length and kept % block == 0 and length.bit_count() == 1
    assert machine.truncates or kept == length
    for prime in chosen.primes:
        assert (prime - 1) % max(1, length // machine.leaf_terms(prime) // machine.stretch) == 0
    if chosen.primes != (mod,):
        assert math.prod(chosen.primes) > (asked.bound if mod else 2 * asked.bound)
    if chosen.method is Method.WHOLE:
        total = long + short - 1
        assert long <= kept and asked.stop <= kept
        assert total <= kept or (kept == length and total - length <= asked.start)
    elif chosen.method is Method.OVERLAP_SAVE:
        assert rows == (1, 1) and short < kept == length
    else:
        assert short <= 2 * chosen.part and chosen.part + min(chosen.part, short) - 1 <= kept
    assert chosen.cost > 0 and chosen.memory >= 8 * asked.outputs


@pytest.mark.parametrize("terms", [2**31 - 1, 2**31 + 1, 2**32, 2**32 + 1, 2**36])
def test_lengths_past_32_bits_waste_little(terms):
    layout = plan_product(stored_request((1, 1), terms, 1), AVX2, 2).layout
    assert terms <= layout.kept <= min(layout.length, 1.01 * terms)


@given(sizes, sizes, machines)
def test_integers_of_any_size(x_words, y_words, machine):
    y_bits, x_bits = sorted([64 * x_words - 5, 64 * y_words - 5])
    chosen = plan_integers(x_bits, y_bits, False, machine, 1)
    base, long, short = chosen.request.base, chosen.request.a_shape[1], chosen.request.b_shape[1]
    bits = base.bit_length() - 1
    assert long * bits >= x_bits and short * bits >= y_bits and bits <= 64
    assert math.prod(chosen.primes) > short * (base - 1) ** 2
    assert chosen.memory >= (x_bits + y_bits) // 8
