"""Answers that owe nothing to the library, and small helpers that the tests share."""

import itertools
import math
import os
import random
import subprocess
import sys
import textwrap

P = 998244353
GOLDILOCKS = 2**64 - 2**32 + 1
BABY_BEAR = 15 * 2**27 + 1
BLS12_381 = 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001


def schoolbook(a, b, mod=None):
    if not len(a) or not len(b):
        return []
    out = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            out[i + j] += int(x) * int(y)
    return out if mod is None else [c % mod for c in out]


def horner(coefficients, x, mod):
    value = 0
    for c in reversed(list(coefficients)):
        value = (value * x + int(c)) % mod
    return value


def constant_product(m, n, value, mod=None):
    """The product of m and of n terms, each pair of which multiplies to `value`."""
    out = [min(k + 1, m, n, m + n - 1 - k) * value for k in range(m + n - 1)]
    return out if mod is None else [c % mod for c in out]


def truncated_product(a, b, shape):
    """Of series in several variables, whose terms are flat, with the last axis fastest."""
    places = {index: i for i, index in enumerate(itertools.product(*map(range, shape)))}
    out = [0] * len(places)
    for index, k in places.items():
        for part in itertools.product(*(range(i + 1) for i in index)):
            rest = tuple(i - j for i, j in zip(index, part))
            out[k] += int(a[places[part]]) * int(b[places[rest]])
    return out


def subset_product(a, b):
    return [sum(a[i] * b[k ^ i] for i in range(k + 1) if i & k == i) for k in range(len(a))]


def subset_powers(a, count):
    one = [1] + [0] * (len(a) - 1)
    return list(itertools.accumulate([a] * count, subset_product, initial=one))[:count]


def subset_exp(a):
    powers = subset_powers(a, len(a).bit_length())
    return [sum(x // math.factorial(k) for k, x in enumerate(column)) for column in zip(*powers)]


def randoms(count, low, high, seed=0):
    generator = random.Random(f"{count} {seed}")
    return [generator.randrange(low, high) for _ in range(count)]


def run_python(code, timeout=120, **environment):
    """Run code in a new interpreter, which must succeed."""
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert done.returncode == 0, done.stderr
    return done
