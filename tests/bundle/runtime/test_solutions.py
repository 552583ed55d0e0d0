"""Solutions of Library Checker's problems: all with the library, and five on every judge."""

import io
import itertools
import runpy
import sys
from pathlib import Path

import problems
import pytest
from judging import IS_STRICT, OTHER_PYTHONS, PYPY, RUNS_MACHINE_CODE, Judge

from ntt._bundle import bundle

SOLUTIONS = Path(__file__).parent / "solutions"
ALL = sorted(path.stem for path in SOLUTIONS.glob("*.py"))
ALSO_PURE = sorted(path.stem for path in SOLUTIONS.glob("pure/*.py"))


def case(problem):
    """The text of an input, and of its answer."""
    sides = getattr(problems, problem)()
    return ["".join(" ".join(map(str, line)) + "\n" for line in lines) for lines in sides]


@pytest.mark.parametrize("problem", ALL)
def test_a_short_solution(problem, monkeypatch, capsys):
    path, (given, expected) = SOLUTIONS / f"{problem}.py", case(problem)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given.encode())))
    runpy.run_path(str(path))
    assert capsys.readouterr() == (expected, "")
    assert sum(map(bool, path.read_text().splitlines())) <= 25


JUDGES = [("binary", sys.executable)]
JUDGES += [("pure", PYPY)] * bool(PYPY)
JUDGES += [(target, python) for target in ("numpy", "binary", "pure") for python in OTHER_PYTHONS]
JUDGES += [("cpp", python) for python in OTHER_PYTHONS[1:2]]
SUBMISSIONS = [(problem, *judge) for problem in ALSO_PURE for judge in JUDGES]
# Library Checker has CPython 3.10.
LIKE_THEIRS = (OTHER_PYTHONS[1:2] or [sys.executable])[0]
SUBMISSIONS += [
    pytest.param(*submission, marks=pytest.mark.slow)
    for submission in [
        *itertools.product(ALSO_PURE, ["numpy", "pure"], [sys.executable]),
        *itertools.product(sorted({*ALL} - {*ALSO_PURE}), ["binary"], [LIKE_THEIRS]),
    ]
]


@pytest.mark.parametrize(("problem", "target", "python"), SUBMISSIONS)
@pytest.mark.thorough
def test_a_submission(tmp_path, problem, target, python):
    if target in ("cpp", "binary") and not RUNS_MACHINE_CODE:
        pytest.skip("needs Linux and AVX2")
    solution = (SOLUTIONS / ("pure" if target == "pure" else "") / f"{problem}.py").read_text()
    judge = Judge(tmp_path, python, numpy=target != "pure")
    judge.submit(bundle(solution, "a.py", target))
    if target == "cpp":
        assert judge.run("ONLINE_JUDGE") == ("", "")
    given, expected = case(problem)
    assert judge.run(stdin=given) == (expected, "")


@pytest.mark.skipif(not IS_STRICT, reason="needs Linux")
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
