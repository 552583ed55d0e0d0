"""Bundles, each in a process of its own as on a judge, taking turns with their rivals."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from rows import P
from scale import is_tiny, size
from table import line

import ntt
import ntt._native
from ntt._bundle import bundle

HERE = Path(__file__).parent
sys.path.append(str(HERE.parent))
from judging import PYPY, Judge  # noqa: E402

SOLUTIONS = HERE.parent / "bundle/runtime/solutions"

AT_JUDGE_SIZES = [
    ("inverse", 500_000),
    ("exp", 500_000),
    ("compose", 2**17),
    ("evaluate", 2**17),
    ("xgcd", 2**15),
    ("xor", 2**20),
    ("subset", 2**18),
]


class Judges:
    def __init__(self, folder):
        self._folder = folder

    def holding(self, solution, target, python=sys.executable, engine=None):
        """A judge with the bundle, or with the solution and the library if `target` is None."""
        judge = Judge(tempfile.mkdtemp(dir=self._folder), python, numpy=python != PYPY)
        judge.environment.update({"NTT_ENGINE": engine} if engine else {})
        if target is None:  # with its modules compiled, as an install has them
            library = Path(judge.environment["PYTHONPATH"], "ntt")
            for folder in {Path(ntt.__file__).parent, Path(ntt._native.__file__).parent}:
                shutil.copytree(folder, library, dirs_exist_ok=True)
            subprocess.run([python, "-m", "compileall", "-q", library], check=True)
        program = solution if target is None else bundle(solution, "solution.py", target)
        judge.submit(program)
        if target == "cpp":
            printed = judge.run("ONLINE_JUDGE")
            assert printed == ("", ""), printed
        return judge


def _turns(calls, seconds):
    """The least time of each. A call gives its time and its answer, and those must agree."""
    rounds, seconds = (1, 0) if is_tiny() else (3, seconds)
    best, deadline = [float("inf")] * len(calls), time.perf_counter() + seconds
    while rounds > 0 or time.perf_counter() < deadline:
        times, answers = zip(*(call() for call in calls))
        assert len(set(answers)) == 1, "the answers differ"
        best, rounds = list(map(min, best, times)), rounds - 1
    return best


def _ask(process, request):
    print(*request, file=process.stdin, flush=True)
    seconds, checksum = process.stdout.readline().split()
    return float(seconds), checksum


def _whole_process(start, source=os.devnull):
    with open(source) as stdin, tempfile.TemporaryFile() as stdout:
        begin = time.perf_counter()
        status = start(stdin=stdin, stdout=stdout).wait()
        seconds = time.perf_counter() - begin
        assert status == 0
        stdout.seek(0)
        return seconds, tuple(stdout.read().split())


def _table(title, names, rows):
    """Each row is a label and times, of which the first is the rival's."""
    print(f"\n| {title} | ms | {' | '.join(names)} |\n" + "| --- " * (len(names) + 2) + "|")
    for label, (rival, *ours) in rows:
        ratios = " | ".join(f"{rival / each:.3g}" for each in ours)
        print(f"| {label} | {1000 * rival:.3g} | {ratios} |", flush=True)


def table(_, seconds=2):
    """Against the installed library on `avx2`, which is the engine of a `binary` bundle."""
    targets = "cpp", "binary", "numpy"
    yield line("work", *(f"`{target}`" for target in targets))
    yield line("---", *["--:"] * len(targets))
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        holding = partial(Judges(folder).holding, (HERE / "contender.py").read_text())
        judges = [holding(each, engine="avx2") for each in (None, "cpp", "binary")]
        contenders = [stack.enter_context(judge.start()) for judge in (*judges, holding("numpy"))]
        for work, n in AT_JUDGE_SIZES:
            calls = [partial(_ask, each, (work, size(n), P, 1)) for each in contenders]
            installed, *bundled = _turns(calls, seconds)
            yield line(f"{work}, {n:,} terms", *(f"{installed / each:.2f}" for each in bundled))


def report(seconds=3):
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        judges, program = Judges(folder), (HERE / "contender.py").read_text()

        def contender(target, *arguments, **options):
            judge = judges.holding(program, target, **options)
            shutil.copy(HERE / "radix4.py", judge.folder)
            return stack.enter_context(judge.start(*arguments))

        def rows(contenders, works, mod=P, as_array=0):
            for work, n in works:
                calls = [partial(_ask, each, (work, size(n), mod, as_array)) for each in contenders]
                yield f"{work}, {n}", _turns(calls, seconds)

        targets = ["cpp", "binary", "numpy"]
        avx2 = [contender(target, engine="avx2") for target in (None, "cpp", "binary")]
        avx2.append(contender("numpy"))
        _table("installed `avx2`, lists", targets, rows(avx2, AT_JUDGE_SIZES))
        short = [("product", n) for n in (2, 16, 64)]
        _table("installed `avx2`, lists", targets[:2], rows(avx2[:3], short))
        if ntt.info().engine == "avx512":
            avx512 = [contender(None), contender("cpp")]
            _table("installed `avx512`, lists", ["cpp"], rows(avx512, AT_JUDGE_SIZES + short))

        sizes = [("product", 2**k) for k in (1, 4, 7, 8, 9, 10, 11, 12, 14, 16, 19)]
        in_numpy = [contender("numpy", "rival"), avx2[-1]]
        for mod in P, 10**9 + 7:
            _table(f"split FFT mod {mod}", ["numpy"], rows(in_numpy, sizes, mod))

        works = [("product", n) for n in (16, 256, 2**12, 2**19)] + AT_JUDGE_SIZES[:2]
        on_pypy = [contender("pure", "rival", python=PYPY), contender("pure", python=PYPY)]
        _table("radix 4 on PyPy", ["pure"], rows(on_pypy, works))

        def starts(expression):
            solution = f"import ntt\n{expression}"
            all_judges = [judges.holding("import numpy", "numpy")]
            all_judges += [judges.holding(solution, target) for target in targets]
            calls = [partial(_whole_process, judge.start) for judge in all_judges]
            return f"`{expression}`", _turns(calls, seconds)

        first_calls = f"ntt.convolve([1], [2], {P})", f"ntt.series.exp([0, 1], 100, {P})"
        _table("`import numpy`", targets, map(starts, first_calls))

        judge = judges.holding("import ntt\nntt.__all__", "cpp")
        for engine in sorted({"avx2", ntt.info().engines[0]}):
            start = partial(judge.start, "ONLINE_JUDGE", environment={"NTT_ENGINE": engine})
            (taken,) = _turns([partial(_whole_process, start)], 0)
            print(f"\nA compile step with every kernel of `{engine}` takes {taken:.1f} s.")


def library_checker(problems, seconds=3):
    """`problems` has a folder for each, with its inputs in in/ and its program as sol/correct."""
    print("| problem | C++ | installed | cpp | binary | numpy | pure, PyPy | pure, CPython |")
    print("| --- " * 8 + "|")
    for path in sorted(SOLUTIONS / each.name for each in SOLUTIONS.glob("pure/*.py")):
        problem = next(Path(problems).glob(f"*/{path.stem}"))
        case, pure = problem / "in/max_random_00.in", (SOLUTIONS / "pure" / path.name).read_text()
        if not case.exists():
            case = problem / "in/max_max_00.in"
        with tempfile.TemporaryDirectory() as folder:
            holding = Judges(folder).holding
            judges = [holding(path.read_text(), each) for each in (None, "cpp", "binary", "numpy")]
            judges += [holding(pure, "pure", PYPY), holding(pure, "pure")]
            starts = [partial(subprocess.Popen, problem / "sol/correct")]
            starts += [judge.start for judge in judges]
            times = _turns([partial(_whole_process, start, case) for start in starts], seconds)
        cells = " | ".join(f"{1000 * each:.0f}" for each in times)
        print(f"| {path.stem}, {case.stem} | {cells} |", flush=True)
