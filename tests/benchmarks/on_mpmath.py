"""mpmath on `Integer`, on `int` and on gmpy2. Each run is a new process, as mpmath keeps tables."""

import os
import subprocess
import sys
from pathlib import Path

from scale import size, times
from table import line
from timing import typical_ratio

DIGITS = 50_000
WORK = "exp(x)", "log(x)", "sin(x)", "sqrt(x)", "1 / x", "+pi"
SETUPS = {
    "Integer": "from mpmath_on_integer import use_integer; use_integer()",
    "int": "os.environ['MPMATH_NOGMPY'] = '1'",
    "gmpy2": "",
}
PROGRAM = """
import os, time
{setup}
from mpmath import *
mp.dps = {digits}
x = mpf(11) / 7
start = time.perf_counter()
value = {work}
print(time.perf_counter() - start, nstr(value, 30))
"""


def _run(setup, work, engine):
    program = PROGRAM.format(setup=setup, work=work, digits=size(DIGITS))
    seconds, value = subprocess.check_output(
        [sys.executable, "-c", program],
        cwd=Path(__file__).parents[2] / "docs/examples",
        env={**os.environ, "NTT_ENGINE": engine, "NTT_NUM_THREADS": "1"},
    ).split()
    return float(seconds), value


def table(engines):
    """On the last of the engines."""
    yield line(f"{DIGITS:,} digits, on `{engines[-1]}`", "against `int`", "against gmpy2")
    yield line("---", "--:", "--:")
    for work in WORK:
        turns = [[_run(x, work, engines[-1]) for x in SETUPS.values()] for _ in range(times(3))]
        if len({value for turn in turns for _, value in turn}) > 1:
            raise SystemExit(f"{work}: the answers differ")
        ours, *rivals = zip(*([seconds for seconds, _ in turn] for turn in turns))
        yield line(f"`{work}`", *(f"{typical_ratio(theirs, ours):.3g}" for theirs in rivals))
