"""One contender of `judge.py`: a program that times the work that each line of its input names.

With the argument "rival", products and series come from what a contestant would write instead.
"""

import random
import sys
import time
import zlib

import ntt

P = 998244353


def split_fft(a, b, mod):
    """Four `rfft` and three `irfft` on 15-bit halves. It is not exact for every input."""
    import numpy as np

    x, y, terms = np.array(a, np.int64), np.array(b, np.int64), len(a) + len(b) - 1
    n = 1 << (terms - 1).bit_length()
    x1, x0, y1, y0 = (np.fft.rfft(half, n) for half in (x >> 15, x & 32767, y >> 15, y & 32767))
    high, middle, low = (
        np.rint(np.fft.irfft(spectrum, n)[:terms]).astype(np.int64) % mod
        for spectrum in (x1 * y1, x1 * y0 + x0 * y1, x0 * y0)
    )
    return (((high << 30) + (middle << 15) + low) % mod).tolist()


def prepared(work, n, mod, as_array):
    generator = random.Random(n)
    a, b = ([generator.randrange(1, mod) for _ in range(n)] for _ in range(2))
    z = [0, *b[1:]]
    if sys.argv[1:] == ["rival"] and sys.implementation.name == "cpython":
        return lambda: split_fft(a, b, mod)
    if sys.argv[1:] == ["rival"]:
        import radix4

        return {
            "product": lambda: radix4.convolve(a, b),
            "inverse": lambda: radix4.inverse(a, n),
            "exp": lambda: radix4.exp(z, n),
        }[work]
    if as_array:
        import numpy as np

        a, b, z = map(np.array, (a, b, z))
    return {
        "product": lambda: ntt.convolve(a, b, mod),
        "inverse": lambda: ntt.series.inverse(a, n, mod),
        "exp": lambda: ntt.series.exp(z, n, mod),
        "compose": lambda: ntt.series.compose(a, z, n, mod),
        "evaluate": lambda: ntt.Poly(a, mod)(b),
        "xgcd": lambda: ntt.Poly(a, mod).xgcd(ntt.Poly(b, mod))[1].coeffs,
        "xor": lambda: ntt.bitwise.convolve(a, b, mod, op="xor"),
        "subset": lambda: ntt.bitwise.convolve(a, b, mod, op="subset"),
    }[work]


def timed(call, repeats):
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


last = None
for line in sys.stdin:
    if line != last:
        work, *numbers = line.split()
        call, last = prepared(work, *map(int, numbers)), line
        checksum = zlib.crc32(" ".join(map(str, call())).encode())
        repeats = max(1, int(0.01 / timed(call, 1)))
    print(timed(call, repeats), checksum, flush=True)
