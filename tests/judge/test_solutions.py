"""Solutions of five problems of Library Checker, on every kind of judge, against FLINT."""

import sys
from pathlib import Path

import flint
import pytest
from judging import OTHER_PYTHONS, PYPY, Judge
from oracles import P, horner, randoms

import ntt
from ntt._bundle import bundle

SOLUTIONS = Path(__file__).parent / "solutions"
N = 700
A, B = randoms(N, 1, P), [0, *randoms(N - 1, 1, P)]


def text(*rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def terms(polynomial, count):
    return [int(polynomial[i]) for i in range(count)]


def convolution_mod():
    product = flint.nmod_poly(A, P) * flint.nmod_poly(B, P)
    return text([N, N], A, B), text(terms(product, 2 * N - 1))


def exp_of_formal_power_series():
    f = [1]
    for n in range(1, N):  # f' = B' * f
        f.append(sum(k * B[k] * f[n - k] for k in range(1, n + 1)) * pow(n, -1, P) % P)
    return text([N], B), text(f)


def composition_of_formal_power_series_large():
    f, g, x_to_n = (flint.nmod_poly(each, P) for each in (A, B, [0] * N + [1]))
    return text([N], A, B), text(terms(f.compose_mod(g, x_to_n), N))


def multipoint_evaluation():
    return text([N, N], A, B), text([horner(A, x, P) for x in B])


def multiplication_of_big_integers():
    huge = flint.fmpz(10) ** 9000 - 1
    pairs = [(huge, -huge), (flint.fmpz(7) ** 5000, huge), (0, -5), (-12, -12)]
    return text([len(pairs)], *pairs), text(*([x * y] for x, y in pairs))


JUDGES = [pytest.param(x, sys.executable, marks=pytest.mark.slow) for x in ("numpy", "pure")]
JUDGES += [("binary", sys.executable)]
JUDGES += [("pure", PYPY)] * bool(PYPY)
JUDGES += [(target, python) for target in ("numpy", "binary", "pure") for python in OTHER_PYTHONS]
JUDGES += [("cpp", python) for python in OTHER_PYTHONS[1:2]]


@pytest.mark.parametrize(("target", "python"), JUDGES)
@pytest.mark.parametrize("problem", sorted(path.stem for path in SOLUTIONS.glob("*.py")))
@pytest.mark.thorough
def test_a_submission(tmp_path, problem, target, python):
    if target in ("cpp", "binary") and "avx2" not in ntt.info().engines:
        pytest.skip("needs AVX2")
    solution = (SOLUTIONS / ("pure" if target == "pure" else "") / f"{problem}.py").read_text()
    judge = Judge(tmp_path, python, numpy=target != "pure")
    judge.submit(bundle(solution, "a.py", target))
    if target == "cpp":
        assert judge.run("ONLINE_JUDGE") == ("", "")
    given, expected = globals()[problem]()
    assert judge.run(stdin=given) == (expected, "")


def test_a_judge_is_as_strict_as_it_says(tmp_path):
    judge = Judge(tmp_path / "a")
    assert "No module named 'ntt'" in judge.output("import numpy, ntt")
    assert "No module named 'sympy'" in judge.output("import sympy")
    assert "No module named 'numpy'" in Judge(tmp_path / "b", numpy=False).output("import numpy")
    assert "PermissionError" in judge.output("open('file', 'w')")
    assert "MemoryError" in judge.output("bytearray(2**30)")
    assert judge.output("import os; print(len(os.sched_getaffinity(0)))") == "1\n"


@pytest.mark.parametrize("target", ["numpy", "binary"])
@pytest.mark.parametrize("python", OTHER_PYTHONS)
def test_a_fraction_among_ints_is_never_cut(tmp_path, target, python):
    solution = """import decimal, numpy, ntt
for fraction in decimal.Decimal("2.5"), numpy.float32(2.5), 2.5:
    for count in 1, 9000:
        try:
            ntt.convolve([1] * count + [fraction], [1, 1], 7)
        except TypeError:
            print("refused")
"""
    assert Judge(tmp_path, python).output(bundle(solution, "a.py", target)) == "refused\n" * 6
