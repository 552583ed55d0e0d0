"""The functions of the standard-library target, beside their namesakes."""

import inspect
import sys
from pathlib import Path

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from judging import PYPY, Judge
from oracles import BLS12_381, GOLDILOCKS, P, horner, randoms, run_python

import ntt
from ntt._bundle import bundle
from ntt._bundle.runtime.pure import convolution, transform

sequences = st.sampled_from([1, 30, 64, 90, 1000]).flatmap(
    lambda bits: st.lists(st.integers(-(2**bits), 2**bits), max_size=20)
)
moduli = st.sampled_from([None, None, 1, 2, 17, 65, P, 10**9 + 7, 2**31 - 1, 2**64, 10**200])


@given(sequences, sequences, moduli, st.sampled_from([None, 1, 3, 50]))
def test_modes_agree_with_the_library(a, b, mod, n):
    for mode in "full", "same", "valid", "cyclic", "negacyclic":
        options = {"mode": mode, "n": n if mode.endswith("cyclic") else None}
        assert convolution.convolve(a, b, mod, **options) == ntt.convolve(a, b, mod, **options)


@pytest.mark.parametrize("p", [13, P, 0x7FFFFFFFFFEF0001, GOLDILOCKS, BLS12_381])
@pytest.mark.parametrize("negacyclic", [False, True])
def test_transforms(p, negacyclic):
    for n in (n for n in (1, 2, 3, 6, 7, 32) if (p - 1) % (n << negacyclic) == 0):
        w = pow(sympy.primitive_root(p) if p < 2**64 else 7, (p - 1) // (n << negacyclic), p)
        options = {"negacyclic": negacyclic, "root": None if p < 2**64 else w}
        for a in randoms(n, 0, p), [p - 1] * n:
            points = [pow(w, 2 * k + 1 if negacyclic else k, p) for k in range(n)]
            values = transform.ntt(a, p, **options)
            assert values == [horner(a, x, p) for x in points]
            assert transform.intt(values, p, **options) == a


@pytest.mark.parametrize("name", ["ntt", "intt"])
@pytest.mark.parametrize("n", [None, 2, 16])
def test_options_agree_with_the_library(name, n):
    for a in [], [5, -6, 7, 99]:
        options = {"n": n, "order": "bit-reversed", "negacyclic": True, "shift": -3}
        assert getattr(transform, name)(a, P, **options) == getattr(ntt, name)(a, P, **options)


@pytest.mark.parametrize(
    "function",
    [
        convolution.convolve,
        convolution.correlate,
        convolution.multiply,
        transform.ntt,
        transform.intt,
    ],
)
def test_signatures_agree_with_the_library(function):
    full = inspect.signature(getattr(ntt, function.__name__)).parameters
    for name, parameter in inspect.signature(function).parameters.items():
        assert (parameter.kind, parameter.default) == (full[name].kind, full[name].default)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: convolution.convolve([1, 2.0], [1]), TypeError, r"a\[1\]"),
        (lambda: convolution.convolve([1], [[1]]), TypeError, r"b\[0\]"),
        (lambda: convolution.convolve(1, [1]), TypeError, "sequence"),
        (lambda: convolution.convolve([1], [1], 0), ValueError, "mod"),
        (lambda: convolution.convolve([1], [1], n=2), ValueError, "cyclic"),
        (lambda: convolution.multiply(1.0, 2), TypeError, "x must"),
        (lambda: transform.ntt([1, 2], 15), ValueError, "prime"),
        (lambda: transform.ntt([1, 2, 3], 17), ValueError, "divide"),
        (lambda: transform.ntt([1, 2, 3, 4], 17, root=16), ValueError, "order 4"),
        (lambda: transform.ntt([1, 2, 3], 13, order="bit-reversed"), ValueError, "power of two"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("python", [sys.executable, PYPY], ids=["cpython", "pypy"])
@pytest.mark.thorough
def test_a_bundle_gives_the_results_and_errors_of_the_library(tmp_path, python):
    if not python:
        pytest.skip("needs pypy3")
    solution = Path(__file__).with_name("every_function.py").read_text()
    expected = run_python(solution).stdout.splitlines()
    assert len(expected) > 1000
    judge = Judge(tmp_path, python, numpy=False)
    assert judge.output(bundle(solution, "a.py", "pure")).splitlines() == expected
