"""Threads, processes, signals and the floating-point environment."""

import concurrent.futures
import ctypes
import ctypes.util
import multiprocessing
import operator
import platform
import sys

import numpy as np
import pytest
from oracles import P, constant_product, randoms, run_python, schoolbook

import ntt

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork")

# On Windows, Ctrl-C arrives in another thread.
CTRL_C_SOON = """if True:
        import signal, sys, threading
        def ctrl_c_after(seconds):
            if sys.platform == "win32":
                signal.signal(signal.SIGINT, signal.default_int_handler)
                threading.Timer(seconds, signal.raise_signal, [signal.SIGINT]).start()
            else:
                signal.signal(signal.SIGALRM, signal.default_int_handler)
                signal.setitimer(signal.ITIMER_REAL, seconds)
"""


@pytest.mark.thorough
def test_many_threads(engine):
    def work(i):
        mod, n = (P, 10**9 + 7, 65537, None)[i % 4], 1000 + 1500 * i
        with ntt.set_workers(1 + i % 3):
            return ntt.convolve([i] * n, [-3] * n, mod) == constant_product(n, n, -3 * i, mod)

    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert all(pool.map(work, range(48)))


@posix
def test_fork_after_threaded_work():
    code = """
        import os, numpy, ntt
        a = numpy.arange(300_000)
        expected = ntt.convolve(a, a, 10**9 + 7).tobytes()
        if os.fork() == 0:
            os._exit(ntt.convolve(a, a, 10**9 + 7).tobytes() != expected)
        print(os.wait()[1])
    """
    assert run_python(code, NTT_NUM_THREADS="3").stdout == "0\n"


@posix
@pytest.mark.unsanitized
def test_fork_during_threaded_work():
    """Under GCC 12's AddressSanitizer, a child can inherit that allocator's lock held, and hang."""
    code = """
        import os, threading, numpy, ntt
        a = numpy.arange(300_000)
        def product():
            return ntt.convolve(a, a, 10**9 + 7).tobytes()
        expected, done = product(), False
        def busy():
            while not done:
                assert product() == expected
        thread = threading.Thread(target=busy, daemon=True)
        thread.start()
        for _ in range(11):
            if os.fork() == 0:
                os._exit(product() != expected)
            assert os.wait()[1] == 0
        done = True
        thread.join()
    """
    assert "Error" not in run_python(code, NTT_NUM_THREADS="3").stderr


def test_values_cross_processes():
    p = ntt.Poly(randoms(500, 0, P), P)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(operator.mul, (p, p)).coeffs == schoolbook(p.coeffs, p.coeffs, P)
        report = pool.apply(ntt.check.convolution, ([1, 2], [3], [3.0, 7.0]))
    assert (report.ok, report.wrong_after_rounding) == (False, 1)


@pytest.mark.parametrize("workers", ["1", "2"])
def test_a_signal_stops_a_product_that_would_take_hours(workers):
    code = f"""{CTRL_C_SOON}
        import numpy, ntt
        a = numpy.arange(4_000_000)
        ntt.convolve(a[:9], a[:9])
        ctrl_c_after(0.3)
        try:
            ntt.convolve(a, a, 2**61 - 1, method="direct")
        except KeyboardInterrupt:
            print(ntt.convolve([1, 2], [3, 4], method="ntt"))
    """
    assert run_python(code, NTT_NUM_THREADS=workers).stdout == "[3, 10, 8]\n"


@pytest.mark.parametrize(
    "job", ["powmod(3, x, y >> 20_000_000)", "powmod(3, x, y)", "gcd(x, y)", "xgcd(x, y)"]
)
def test_ctrl_c_stops_a_job_on_large_integers(job):
    code = f"""{CTRL_C_SOON}
        import random, ntt.integers
        x, y = random.getrandbits(20_100_000), random.getrandbits(20_100_000)
        ctrl_c_after(0.2)
        try:
            ntt.integers.{job}
        except KeyboardInterrupt:
            print(ntt.integers.gcd(6**9999, 15**9999) == 3**9999)
    """
    assert run_python(code).stdout == "True\n"


def test_exit_while_a_daemon_thread_multiplies():
    run_python("""
        import threading, time, numpy, ntt
        def busy(a):
            while True:
                ntt.convolve(a, a, 2**61 - 1, method="direct")
        ntt.convolve([1], [1])
        for size in 300, 10**6:
            threading.Thread(target=busy, args=[numpy.arange(size)], daemon=True).start()
        time.sleep(0.3)
    """)


ROUNDING_MODES = {
    "x86_64": [0x400, 0x800, 0xC00],
    "AMD64": [0x100, 0x200, 0x300],
    "aarch64": [1 << 22, 2 << 22, 3 << 22],
    "arm64": [1 << 22, 2 << 22, 3 << 22],
}


@pytest.mark.parametrize("mode", ROUNDING_MODES.get(platform.machine(), []))
def test_exact_in_any_rounding_mode(engine, mode):
    libm = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else ctypes.util.find_library("m"))
    a, b = randoms(300, 0, 2**50), randoms(200, 0, 2**50)
    long = np.full(100_000, 2**40 - 1)
    assert libm.fesetround(mode) == 0
    try:
        results = {
            (mod, method): ntt.convolve(a, b, mod, method=method)
            for mod in (None, 2**32 - 5, 2**50 - 27)
            for method in ("direct", "ntt")
        }
        with ntt.set_workers(2):
            threaded = ntt.convolve(long, long, 2**50 - 27)
        assert libm.fegetround() == mode
    finally:
        libm.fesetround(0)
    exact = schoolbook(a, b)
    for (mod, _), result in results.items():
        assert result == [c % mod if mod else c for c in exact]
    assert threaded.tolist() == constant_product(100_000, 100_000, (2**40 - 1) ** 2, 2**50 - 27)
