"""Jobs that each run once, in a new process, with their time and peak memory. Linux only."""

import hashlib
import json
import os
import subprocess
import sys
import time
from functools import partial

import numpy as np
from scale import is_tiny, size
from table import line

import ntt
from ntt import integers

P = 998244353
PRIME_EXPONENT = 127 if is_tiny() else 756_839
RECORD_EXPONENT = 4423 if is_tiny() else 136_279_841
SAMPLED_STEPS = 5000  # of the complete test, from which gmpy2's time is scaled


def _pi(is_ours):
    from large_integers import gmpy2, pi_on

    pi = pi_on(integers.Integer, integers.isqrt) if is_ours else pi_on(gmpy2.mpz, gmpy2.isqrt)
    return partial(pi, size(10**8)), 1


def _steps(is_ours, p, s, count):
    """The residue after that many steps of the Lucas-Lehmer test, in hexadecimal."""
    if is_ours:
        mersenne = integers.Modulus((1 << p) - 1)
        for _ in range(count):
            s = mersenne.multiply(s, s) - 2
        return hex(mersenne.reduce(s))
    from gmpy2 import mpz

    mersenne, s = (mpz(1) << p) - 1, mpz(s)
    for _ in range(count):
        s = s * s
        s = (s & mersenne) + (s >> p)
        s = (s - mersenne if s >= mersenne else s) - 2
    return hex(s % mersenne)


def _full_size(p):
    """A residue as those of a test are after its first few dozen steps."""
    return int.from_bytes(np.random.default_rng(0).bytes(p // 8), "little")


def _complete_test(is_ours):
    p = PRIME_EXPONENT
    if is_ours:
        return partial(_steps, True, p, 4, p - 2), 1
    count = min(SAMPLED_STEPS, p - 2)
    return partial(_steps, False, p, _full_size(p), count), (p - 2) / count


def _record_steps(is_ours):
    return partial(_steps, is_ours, RECORD_EXPONENT, _full_size(RECORD_EXPONENT), 100), 1


def _first_product(is_long):
    """One of 2^26 terms, as the first call of the process, or 16 of 2^22 terms after a first."""
    a, b = np.random.default_rng(0).integers(0, P, (2, size(2**26)))
    if not is_long:
        ntt.convolve(a[: len(a) // 16], b[: len(b) // 16], P)

    def run():
        for x, y in zip(*(each.reshape(1 if is_long else 16, -1) for each in (a, b))):
            ntt.convolve(x, y, P)
        return ""

    return run, 1


def _digest(text):
    return hashlib.sha256(text.encode()).hexdigest()


# Each job takes whether it is our side, and gives a call that returns text, and a factor for its
# time. The last column is our answer, where the rival's is not to be compared.
JOBS = [
    ("10^8 digits of pi", _pi, None),
    ("the Lucas-Lehmer test of 2^756839 - 1", _complete_test, "0x0"),
    ("100 steps for 2^136279841 - 1", _record_steps, None),
]
_SIDES = {job.__name__: job for job in (_pi, _complete_test, _record_steps, _first_product)}


def _measured(job, is_ours, engine):
    """The seconds, the peak in MB, and the digest of the answer."""
    environment = {**os.environ, "NTT_ENGINE": engine, "NTT_NUM_THREADS": "1"}
    command = [sys.executable, __file__, job.__name__, json.dumps(is_ours)]
    return json.loads(subprocess.check_output(command, env=environment))


def table(engines):
    yield line("work", "on", "seconds", "peak MB", "times as fast as gmpy2")
    yield line("---", "---", "--:", "--:", "--:")
    for work, job, known in JOBS:
        their_seconds, peak, theirs = _measured(job, False, engines[0])
        yield line(work, "gmpy2", f"{their_seconds:,.1f}", f"{peak:,}", "")
        for engine in engines:
            seconds, peak, ours = _measured(job, True, engine)
            if ours != (_digest(known) if known else theirs):
                raise SystemExit(f"{work}: the answer on {engine} is wrong")
            ratio = f"{their_seconds / seconds:.3g}"
            yield line("", f"`{engine}`", f"{seconds:,.1f}", f"{peak:,}", ratio)


def first_call(engines, target=0.55):
    yield line("work", "against", *(f"`{engine}`" for engine in engines))
    yield line("---", "---", *["--:"] * len(engines))
    cells = []
    for engine in engines:
        short, long = (_measured(_first_product, is_long, engine)[0] for is_long in (False, True))
        ratio = f"{short / long:.3g}"
        cells.append(f"{ratio} ({target})" if short / long >= target else f"**{ratio}** ({target})")
    yield line(f"2^26 x 2^26 mod {P}, as a first call", "16 of ours with 2^22", *cells)


def _run(name, side):
    call, factor = _SIDES[name](json.loads(side))
    start = time.perf_counter()
    answer = call()
    seconds = factor * (time.perf_counter() - start)
    with open("/proc/self/status") as status:
        kibibytes = next(int(text.split()[1]) for text in status if "VmHWM" in text)
    print(json.dumps([seconds, kibibytes * 1024 // 10**6, _digest(answer)]))


if __name__ == "__main__":
    _run(*sys.argv[1:])
