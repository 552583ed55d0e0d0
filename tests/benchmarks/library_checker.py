"""Every solution as a `binary` bundle, on every case of its problem, judged by its checker.

The folder has one for each problem, as Library Checker's generate.py leaves it.
"""

import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

from judge import SOLUTIONS, Judges


def _judged(judge, problem, case):
    """The seconds that a case takes, or None if it fails."""
    with open(case) as stdin, tempfile.NamedTemporaryFile() as stdout:
        begin = time.perf_counter()
        status = judge.start(stdin=stdin, stdout=stdout).wait()
        seconds = time.perf_counter() - begin
        answer = problem / "out" / f"{case.stem}.out"
        verdict = subprocess.run(
            [problem / "checker", case, stdout.name, answer], capture_output=True
        )
    return None if status or verdict.returncode else seconds


def _best(judge, problem, case, enough):
    """A case that takes longer than is `enough` gets three tries. The first also reads the disk."""
    times = [_judged(judge, problem, case)]
    while None not in times and min(times) > enough and len(times) < 3:
        times.append(_judged(judge, problem, case))
    return None if None in times else min(times)


def report(problems):
    """PROBLEMS="a b" picks those whose names hold one of these words."""
    print("| problem | lines | cases | slowest, s | share of the limit |\n" + "| --- " * 5 + "|")
    for path in sorted(SOLUTIONS.glob("*.py")):
        if not any(word in path.stem for word in os.environ.get("PROBLEMS", "").split() or [""]):
            continue
        problem, solution = next(Path(problems).glob(f"*/{path.stem}")), path.read_text()
        limit = float(re.search(r"timelimit *= *([\d.]+)", (problem / "info.toml").read_text())[1])
        with tempfile.TemporaryDirectory() as folder:
            judge = Judges(folder).holding(solution, "binary")
            cases = sorted(problem.glob("in/*.in"))
            times = {case.stem: _best(judge, problem, case, limit / 3) for case in cases}
        failed = [case for case, seconds in times.items() if seconds is None]
        if failed or not times:
            outcome = f"**failed** | {' '.join(failed) or 'no cases'}"
        else:
            slowest = max(times.values())
            outcome = (
                f"{slowest:.2f} | {slowest / limit:.2f}{' **missed**' * (3 * slowest > limit)}"
            )
        lines = sum(map(bool, solution.splitlines()))
        print(f"| {path.stem} | {lines} | {len(times)} | {outcome} |", flush=True)
