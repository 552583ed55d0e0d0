"""Threads that change an operand during a call, or share an object. With the GIL or without."""

import concurrent.futures
import contextlib
import io
import itertools
import sys
import sysconfig
import threading

import numpy as np
import pytest
from oracles import BLS12_381, P, randoms, run_python

import ntt


@contextlib.contextmanager
def meanwhile(change):
    """Calls `change` over and over in another thread, which gets its turn as often as can be."""
    stop, interval = threading.Event(), sys.getswitchinterval()

    def repeat():
        while not stop.is_set():
            change()

    sys.setswitchinterval(1e-5)
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        done = pool.submit(repeat)
        try:
            yield
        finally:
            stop.set()
            sys.setswitchinterval(interval)
        done.result()


def written(values):
    ntt.io.write_ints(values, file := io.StringIO())
    return file.getvalue()


CALLS = {
    "convolve": lambda x: ntt.convolve(x, [1, 2]),
    "modulo": lambda x: ntt.convolve([1, 2], x, P),
    "correlate": lambda x: ntt.correlate([1, 2], x, P),
    "wide": lambda x: ntt.convolve(x, [1, 2], BLS12_381),
    "nested": lambda x: ntt.convolve([x], [[1, 2]], P),
    "transform": lambda x: ntt.ntt(x, P, n=512),
    "series": lambda x: ntt.series.multiply(x, [1, 2], 9, P),
    "poly": lambda x: ntt.Poly(x, P).coeffs,
    "termwise": lambda x: ntt.modular.add(x, 1, P),
    "text": written,
}


@pytest.mark.parametrize("name", CALLS)
def test_a_call_sees_one_state_of_a_list(engine, name):
    call = CALLS[name]
    states = [[], *(randoms(n, 1000, 2**bits) for n in (3, 20, 400) for bits in (29, 200))]
    expected = [call(state) for state in states]
    items, turns = [], itertools.cycle(states)

    def change():
        items[:] = [x + 1 - 1 for x in next(turns)]  # new objects, which the next change frees

    with meanwhile(change):
        for _ in range(300):
            assert call(items) in expected


def test_a_long_list_that_shrinks_and_grows(engine):
    items = [1] * 5000

    def change():
        del items[100:]
        items.extend([1] * 4900)

    with meanwhile(change):
        for _ in range(40):
            assert ntt.convolve(items, [1]) in ([1] * 100, [1] * 5000)


@pytest.mark.unsanitized
def test_an_array_that_changes_spoils_no_other_call(engine):
    """A term can leave its range after it was measured, which the build with sanitizers asserts."""
    a, fills = np.zeros(3000, np.int64), itertools.cycle([0, 1, P, 2**63 - 1, -(2**63)])
    with meanwhile(lambda: a.fill(next(fills))):
        for mod in [P, 10**9 + 7, 2**63] * 10:
            assert ntt.convolve(a, a, mod).shape == (5999,)
            assert ntt.convolve([1] * 500, [1] * 500, mod) == [*range(1, 500), *range(500, 0, -1)]


def test_threads_share_a_modulus_and_a_polynomial(engine):
    m = 3**20_000 + 2
    modulus, poly = ntt.integers.Modulus(m), ntt.Poly(randoms(200, 0, P), P)

    def work(i):
        x = ntt.integers.Integer(7 ** (11_000 + i))
        return modulus.reduce(x * x) == int(x) ** 2 % m and (poly * poly)(i) == poly(i) ** 2 % P

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, range(40)))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="has a GIL")
def test_the_gil_stays_off():
    code = "import sys, ntt; print(ntt.info().engine != 'numpy', sys._is_gil_enabled())"
    assert run_python(code, PYTHON_GIL="", NTT_ENGINE="").stdout == "True False\n"
