"""Peak memory beyond the inputs and the output, as a multiple of the output. Linux only."""

import os
import subprocess
import sys

from scale import size
from table import line

_MEASURE = """
import random, numpy, ntt
def figure(name):
    return next(int(line.split()[1]) * 1024 for line in open("/proc/self/status") if name in line)
{setup}
ntt.convolve(range(999), range(999), 998244353), ntt.multiply(1, 1)
open("/proc/self/clear_refs", "w").write("5")  # resets the peak
before = figure("VmRSS")
out = {call}
size = getattr(out, "nbytes", out.__sizeof__())
print((figure("VmHWM") - before - size) / size)
"""

_CASES = [
    (
        "2^22 x 2^22 mod 998244353",
        2**22,
        "a, b = numpy.random.default_rng(0).integers(0, 998244353, (2, {n}))",
        "ntt.convolve(a, b, 998244353)",
        1,
    ),
    *(
        (
            f"product of {x_bits:,} by {x_bits // share:,} bits",
            x_bits,
            f"x, y = random.getrandbits({{n}}), random.getrandbits({{n}} // {share} + 1)",
            "ntt.multiply(x, y)",
            5,
        )
        for x_bits, share in [
            (1_500_000, 1),
            (10**7, 1),
            (10**8, 1),
            (4 * 10**6, 2000),
            (10**7, 100),
            (10**8, 10),
            (10**8, 1000),
        ]
    ),
]


def table(engines):
    yield line("work", "limit", *(f"`{engine}`" for engine in engines))
    yield line("---", *["--:"] * (len(engines) + 1))
    for work, n, template, call, limit in _CASES:
        setup = template.format(n=size(n))
        command, cells = [sys.executable, "-c", _MEASURE.format(setup=setup, call=call)], []
        for engine in engines:
            ratio = float(
                subprocess.check_output(command, env={**os.environ, "NTT_ENGINE": engine})
            )
            cells.append(f"{ratio:.2f}" if ratio <= limit else f"**{ratio:.2f}**")
        yield line(work, limit, *cells)
