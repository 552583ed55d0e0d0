"""The plans of products of ints: their methods, threads and memory."""

import itertools
import math
import sys

import gmpy2
import pytest
from oracles import run_python
from samples import extremes

import ntt
from ntt._base.math.moduli import WEIGHTED_PRIMES
from ntt._core.product import int_methods
from ntt._core.product.plan import plan_integers
from ntt._core.product.requests import Method
from ntt._engines.interface import LONG_FACTOR_BITS


def test_only_a_very_lopsided_product_is_cut_into_pieces(native_engine):
    def method(x_bits, y_bits):
        return plan_integers(x_bits, y_bits, False, native_engine.machine, 1).method

    assert method(10**8, 10**8) is method(10**8, 10**7) is Method.ONE_CALL
    assert method(10**8, 10**5) is Method.OVERLAP_SAVE
    assert method(LONG_FACTOR_BITS + 1, LONG_FACTOR_BITS + 1) is Method.WHOLE


def test_threads_grow_with_the_cost(native_engine):
    sizes = [10**k for k in range(5, 11)]
    counts = [plan_integers(n, n, False, native_engine.machine, 16).threads for n in sizes]
    assert counts == sorted(counts) and (counts[0], counts[-1]) == (1, 16)


@pytest.mark.parametrize("threads", [1, 3])
def test_every_shape_on_any_threads(engine, move, threads):
    move(
        LONG_BITS=1000, MIDSIZE_BITS=2000, COST_PER_THREAD=1, builtin_bits=200, builtin_per_bit=100
    )
    with ntt.set_workers(threads):
        for x_bits, y_bits in (9000, 9000), (200_000, 30_000), (400_000, 9000):
            for x, y in zip(extremes(x_bits), extremes(y_bits)):
                assert ntt.multiply(y, -x) == gmpy2.mpz(y) * -x


def test_every_size_that_people_test_wraps_within_the_bound(native_engine):
    machine = native_engine.machine
    sizes = [int(1000 * 1.07**i) for i in range(200)]
    for bits, sign in itertools.product([k for k in sizes if k < 3 * 10**8], [1, -1]):
        plan = int_methods.weighted(bits, sign, machine)
        length = plan.layout.length
        assert 2 * 4 * length * 4 ** math.ceil(bits / length) < math.prod(plan.primes)
        assert plan.primes == WEIGHTED_PRIMES[: len(plan.primes)]
        if 3000 < bits < 10**8:  # a plain square has 3 * bits / 30
            assert len(plan.primes) * length < 0.68 * bits / 10
    assert int_methods.weighted(10**10, 1, machine) is None


@pytest.mark.thorough
@pytest.mark.unsanitized
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    ("x_bits", "y_bits"),
    [(1_500_000, 1_500_000), (10**7, 10**7), (4 * 10**6, 3000), (10**7, 10**5), (10**7, 10**6)],
)
def test_the_limit_on_memory(x_bits, y_bits):
    if ntt.info().engine == "numpy":
        pytest.skip("that engine has no such limit")
    run_python(f"""
        import ntt
        def figure(name):
            return next(int(x.split()[1]) * 1024 for x in open("/proc/self/status") if name in x)
        x, y = (1 << {x_bits}) // 3, (1 << {y_bits}) // 7
        ntt.convolve(range(999), range(999), 998244353), ntt.multiply(1, 1)
        open("/proc/self/clear_refs", "w").write("5")
        before = figure("VmRSS")
        with ntt.set_workers(1):
            size = ntt.multiply(x, y).__sizeof__()
        assert figure("VmHWM") - before - size <= 5 * size, (figure("VmHWM") - before) / size
    """)
