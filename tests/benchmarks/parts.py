"""Where the time of a call goes, beside what the hardware needs at least.

It needs Linux's `perf`, a vector engine, and a build with its symbols:
pip install -Cinstall.strip=false .
"""

import collections
import math
import os
import re
import signal
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path
from subprocess import PIPE

import numpy as np
from rows import NAMES, P, number, residues
from scale import is_tiny
from table import line, milliseconds
from timing import take_turns, timed, typical_ratio

import ntt
from ntt._base.math.moduli import CRT_PRIMES, NARROW_LIMIT
from ntt._bundle.runtime.compiling import INSTRUCTIONS
from ntt._engines import engines

_HERE = Path(__file__).resolve().parent

# The first that matches a line of the profile takes it. Inlining blurs the borders a little.
_PARTS = {
    "leaves": "multiply_leaves",
    "levels": r"Transform<\w+>::|_truncated",
    "CRT, carries": r"Combination|crt_|carry_in|rebase|multiply_naturals|DigitProduct<\w+>::mul",
    "in, out": r"libntt|_native",
    "pages": r"\[kernel",
    "Python": "",
}


def _cases():
    """Each with the terms of its one product and their primes, if it is one."""
    for k, mod, primes in [
        (19, P, [P]),
        (19, 10**9 + 7, [P, CRT_PRIMES[0]]),
        (19, 2**64 - 59, CRT_PRIMES[:3]),
        (22, P, [P]),
    ]:
        call = partial(ntt.convolve, residues(2**k, mod), residues(2**k, mod), mod)
        yield f"2^{k} mod {NAMES[mod]}", call, 2 ** (k + 1), primes
    for k in 6, 7, 8:
        call = partial(ntt.multiply, number(10**k), number(10**k))
        yield f"10^{k} bits", call, 10**k // 32, CRT_PRIMES[:3]
    x, y = number(2 * 10**7), number(10**7)
    yield "divmod", partial(ntt.integers.divmod, x, y), 0, []
    yield "isqrt", partial(ntt.integers.isqrt, x), 0, []
    yield "from decimal", partial(ntt.integers.from_decimal, ntt.integers.to_decimal(y)), 0, []


def _shares(call, folder):
    data = f"{folder}/profile"
    record = ["perf", "record", "-q", "-o", data, "-t", str(os.getpid())]
    on_request = ["--delay=-1", "--control=fd:0,1"]
    with subprocess.Popen([*record, *on_request], stdin=PIPE, stdout=PIPE, bufsize=0) as perf:
        perf.stdin.write(b"enable\n")
        perf.stdout.readline()  # it answers once it records
        deadline = time.perf_counter() + (0.3 if is_tiny() else 3)
        while time.perf_counter() < deadline:
            call()
        perf.send_signal(signal.SIGINT)
        perf.wait()
    report = ["perf", "report", "-q", "-i", data, "--stdio", "--sort", "dso,symbol"]
    text = subprocess.check_output(report, text=True).replace("ntt::(anonymous namespace)::", "")
    shares = collections.Counter()
    for percent, place in re.findall(r"(?m)^ *([\d.]+)% (.*)", text):
        part = next(part for part, pattern in _PARTS.items() if re.search(pattern, place))
        shares[part] += float(percent)
    if not shares.total():
        raise SystemExit("perf has recorded nothing")
    if not shares["levels"] and not is_tiny():  # a tiny product may need no transform
        raise SystemExit("the profile names no transform: this build has no symbols")
    return {part: shares[part] / shares.total() for part in _PARTS}


def _rate_program(engine, folder):
    header = f'-DNTT_LANES_HEADER="{_HERE.parents[1]}/ntt/_cpp/lanes/{engine}.hpp"'
    flags = ["-std=c++17", "-O3", header, *(f"-m{name}" for name in INSTRUCTIONS[engine])]
    subprocess.run(
        ["c++", *flags, _HERE / "butterfly_rate.cpp", "-o", f"{folder}/rate"], check=True
    )
    return f"{folder}/rate"


def _floor_timers(program, terms, primes):
    """For the levels, all butterflies in registers. For the way in and out, a plain copy."""
    machine, source = engines.current().machine, np.ones(terms, np.uint64)
    copy = partial(np.copyto, np.empty_like(source), source)

    def levels(_):
        narrow, wide = map(float, subprocess.check_output(program).split())
        total = 0
        for prime in primes:  # the first level of each operand only copies it
            count = 3 * math.log2(terms / machine.leaf_terms(prime)) - 2
            total += count * terms / 2 * (narrow if prime < NARROW_LIMIT else wide)
        return total / 1e9

    # For each prime, operands and result cross once as words, and three transforms in lanes.
    copies = sum(1.75 if prime < NARROW_LIMIT else 2.5 for prime in primes)
    return {"levels": levels, "in, out": lambda repeats: copies * timed(copy, repeats)}


def table(names):
    yield line("work", "engine", "ms", *_PARTS)
    yield line("---", "---", *["--:"] * (len(_PARTS) + 1))
    for engine in names:
        with engines.using(engine), ntt.set_workers(1), tempfile.TemporaryDirectory() as folder:
            program = _rate_program(engine, folder)
            for work, call, terms, primes in _cases():
                timers = _floor_timers(program, terms, primes) if primes else {}
                whole, *floors = take_turns([partial(timed, call), *timers.values()], 3)
                cells = {part: f"{x:.0%}" for part, x in _shares(call, folder).items()}
                for part, floor in zip(timers, floors):
                    cells[part] += f" ({typical_ratio(floor, whole):.0%})"
                yield line(work, f"`{engine}`", milliseconds(min(whole)), *cells.values())
