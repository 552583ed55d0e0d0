"""The package as a whole: its names, its settings and its fallback."""

import os

import pytest
from oracles import run_python

import ntt


def test_the_native_engine_was_built():
    assert "portable" in ntt.info().engines


def test_importing_leaves_the_floating_point_state_alone():
    run_python("""
        import numpy, ntt
        assert ntt.convolve([10**8] * 2, [7] * 2, 10**9 + 7)[1] == 399999993
        smallest, one = float("5e-324"), numpy.longdouble(1)
        assert (smallest * 3).hex() == "0x0.0000000000003p-1022"
        assert one + numpy.finfo(one).eps > one
    """)


def test_a_star_import_binds_the_function_ntt_and_leaves_io_alone():
    run_python("""
        import io
        from ntt import *
        assert io.__name__ == "io" and ntt([1, 2, 3], 13) == [6, 8, 2]
        assert not hasattr(ntt, "convolve")
        import ntt
        assert ntt.io.read_ints(io.BytesIO(b"1 2")).tolist() == [1, 2]
        assert not hasattr(ntt.io, "BytesIO")
    """)


def test_star_imports_of_newer_names_hide_no_older_ones():
    run_python("""
        import ntt as package
        from ntt import *
        from ntt.integers import *
        from ntt.series import *
        from ntt.bitwise import *
        from ntt.modular import *
        assert multiply is package.multiply and factorial is integers.factorial
        for name in "exp", "log", "compose", "power", "power_projection", "inverse":
            assert globals()[name] is getattr(series, name), name
        assert zeta is bitwise.zeta and binomial is modular.binomial
    """)


def test_every_name_loads_on_first_use():
    run_python("""
        import sys, ntt
        assert "numpy" not in sys.modules
        assert all(getattr(ntt, name) for name in ntt.__all__)
        assert not hasattr(ntt, "missing")
    """)


@pytest.mark.parametrize("variable", ["NTT_ENGINE", "NTT_NUM_THREADS"])
def test_a_bad_setting_is_an_error(variable):
    code = """
        import ntt
        try:
            ntt.info()
        except ValueError as error:
            print(error)
    """
    assert run_python(code, **{variable: "many"}).stdout.startswith(f"{variable} must be")


def test_without_the_extension_it_warns_once_and_works():
    code = """
        import sys
        sys.modules["ntt._native"] = None
        import ntt
        try:
            print(ntt.convolve([1, 2], [3, 4]), ntt.convolve([5], [6]), ntt.info().engines)
        except ValueError as error:
            print(error)
    """
    done = run_python(code, NTT_ENGINE="", PYTHONWARNINGS="always")
    assert done.stdout == "[3, 10, 8] [30] ('numpy',)\n"
    assert done.stderr.count("much slower numpy engine") == 1
    assert run_python(code, NTT_ENGINE="numpy").stderr == ""
    assert "extension did not load" in run_python(code, NTT_ENGINE="portable").stdout


def test_set_workers_nests_and_restores():
    before = ntt.info().workers
    with ntt.set_workers(5):
        with pytest.raises(KeyError), ntt.set_workers(-1):
            assert 1 <= ntt.info().workers <= os.cpu_count()
            raise KeyError
        assert ntt.info().workers == 5
    assert ntt.info().workers == before
    with pytest.raises(ValueError, match="must be positive"):
        ntt.set_workers(0)
