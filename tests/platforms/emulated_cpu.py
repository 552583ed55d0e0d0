"""Run under an emulator of an older CPU: the given engine is chosen, and every kernel runs."""

import io
import math
import sys

import ntt

assert ntt.info().engine == sys.argv[1], ntt.info()
n = 3000
for mod in 998244353, 10**9 + 7, 2**64 - 59, None:
    for method in "direct", "ntt":
        product = ntt.convolve([-(2**20)] * n, [2**20] * n, mod, method=method)
        assert product[n - 1] == (-n * 2**40 % mod if mod else -n * 2**40)
for p in 998244353, 15 * 2**27 + 1, 2**64 - 2**32 + 1:
    assert ntt.ntt([1] * 8192, p) == [8192] + [0] * 8191
    assert ntt.series.inverse([1, -1], n, p) == [1] * n
assert ntt.bitwise.convolve([1] * 64, [2] * 64, op="xor") == [128] * 64
assert ntt.integers.factorial(20_000) == math.factorial(20_000)
assert ntt.integers.from_decimal(ntt.integers.to_decimal(7**30_000)) == 7**30_000
assert ntt.io.read_ints(io.StringIO("1 22 333 " * 50)).sum() == 356 * 50
print(ntt.info())
