"""How "auto" fares against the alternatives, on both sides of each cutoff."""

import math
import operator
from functools import partial

from rows import P, number, residues
from timing import best_times

import ntt


def _line(work, calls):
    auto, *others = best_times(calls, seconds=0.05)
    times = " | ".join(f"{1e6 * seconds:.4g}" for seconds in (auto, *others))
    print(f"| {work} | {times} | {auto / min(others):.2f} |")


def report():
    print("| convolve | auto, µs | direct | ntt | auto / best |\n" + "| --- " * 5 + "|")
    for mod in P, 10**9 + 7, 2**61 - 1:
        for long in None, 100_000:
            for short in 8, 16, 32, 64, 128, 256, 512:
                a, b = residues(long or short, mod), residues(short, mod)
                calls = [
                    partial(ntt.convolve, a, b, mod, method=m) for m in ("auto", "direct", "ntt")
                ]
                _line(f"{len(a)} x {short} mod {mod}", calls)
    print("\n| bits | auto, µs | built in | ntt | auto / best |\n" + "| --- " * 5 + "|")
    balanced = [(bits, bits) for bits in (64, 1000, 4000, 6000, 8000, 11_000, 16_000, 32_000)]
    for sizes in balanced + [(n, m) for n in (10**5, 10**7) for m in (200, 400, 600, 900, 1500)]:
        x, y = map(number, sizes)
        calls = ntt.multiply, operator.mul, partial(ntt.multiply, method="ntt")
        _line("{} x {}".format(*sizes), [partial(call, x, y) for call in calls])
    print("\n| bits | ours, µs | built in | ours / built in |\n" + "| --- " * 4 + "|")
    for bits in 4000, 8000, 16_000, 32_000, 64_000:
        x, y = number(2 * bits), number(bits)
        _line(
            f"divmod {2 * bits} by {bits}",
            [partial(f, x, y) for f in (ntt.integers.divmod, divmod)],
        )
        _line(f"isqrt {2 * bits}", [partial(f, x) for f in (ntt.integers.isqrt, math.isqrt)])
