"""The sizes and the inputs that an audit tries."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._check import precision
from ntt._float_fft import bounds
from ntt._math.number_theory import is_prime
from ntt._math.sizes import is_power_of_two, power_of_two_at_least

# The name of a kind of input, and the operands. A random one comes first for any lengths.
Cases = Iterator[tuple[str, list[Array]]]

_EVERY_SIZE_UP_TO = 64  # short lengths have the most special cases


def sizes(largest: int) -> list[int]:
    """Powers of two, the prime after each, and a product of 2, 3 and 5 between them."""
    chosen = set()
    for k in range(2, largest.bit_length()):
        prime = next(n for n in range(1 << k, 2 << k) if is_prime(n))
        chosen |= {1 << k, prime, 3 << k - 1 if k < 5 else 45 << k - 5}
    return sorted(size for size in chosen if size <= largest)


def other_sizes(largest: int) -> list[int]:
    """All short lengths, the neighbours of each power of two, and the powers of ten."""
    chosen = {*range(1, _EVERY_SIZE_UP_TO + 1), *(10**k for k in range(8))}
    for k in range(6, largest.bit_length() + 1):
        chosen |= {(1 << k) - 1, (1 << k) + 1, (1 << k) + 2}
    return sorted(size for size in chosen - {*sizes(largest)} if size <= largest)


def family(size: int) -> str:
    """The kind of length, which usually decides a library's algorithm."""
    return "power of 2" if is_power_of_two(size) else "prime" if is_prime(size) else "smooth"


def for_transform(n: int, dtype: np.dtype[Any], thorough: bool) -> Cases:
    """Every kind of input if `thorough`, and otherwise a random one."""
    for name, (x, y) in _signals(n, np.finfo(dtype).dtype, thorough):
        yield name, [x + 1j * y if dtype.kind == "c" else x]
        if name == "random" and thorough and dtype.kind == "c":  # for a shortcut that tests for it
            yield "real", [x.astype(dtype)]


def for_convolution(n: int, dtype: np.dtype[Any], thorough: bool) -> Cases:
    """Likewise for two operands of n terms. Then, either way round, for n terms and fewer."""
    yield from _signals(n, dtype, thorough)
    if thorough:  # the largest whole numbers that any radix-2 FFT gets right
        bits = bounds.safe_bits(n, n, 2 * n - 1, bounds.to_nearest(precision.of(dtype).digits))
        yield f"{bits}-bit whole", [np.full(n, 2**bits - 1, dtype)] * 2
    filling = power_of_two_at_least(n) - n + 1  # with so many, the result is a power of two long
    random = np.random.default_rng(n)
    for m in sorted({1, 2, 3, 16, n // 3, n // 2, n - 1, filling, filling + 1}):
        if 0 < m < n:
            long, short = (random.normal(size=length).astype(dtype) for length in (n, m))
            yield "random", [long, short]
            yield "random", [short, long]


def _signals(n: int, dtype: np.dtype[Any], thorough: bool) -> Cases:
    random = np.random.default_rng(n)
    for name in _SIGNALS if thorough else ["random"]:
        yield name, [_SIGNALS[name](random, n).astype(dtype) for _ in range(2)]
    if thorough:  # these show a fixed threshold, or a division by the size of the input
        for name, scale in (
            ("tiny", float(np.finfo(dtype).eps) ** 2),
            ("huge", 2.0**40),
            ("zero", 0),
        ):
            yield name, [(scale * random.normal(size=n)).astype(dtype) for _ in range(2)]


def _impulse(random: np.random.Generator, n: int) -> Array:
    """At an odd index, its transform shows every twiddle factor."""
    return np.where(np.arange(n) == n // 3 | 1, random.uniform(0.6, 0.9), 0)


# Constant and periodic signals line rounding errors up, where random ones let them cancel.
_SIGNALS: dict[str, Callable[[np.random.Generator, int], Array]] = {
    "random": lambda random, n: random.normal(size=n),
    "constant": lambda random, n: np.full(n, random.uniform(0.6, 0.9)),
    "alternating": lambda random, n: np.resize([1, -1], n) * random.uniform(0.6, 0.9),
    "tone": lambda random, n: np.cos(2 * np.pi * (n // 3) / n * np.arange(n) + random.random()),
    "impulse": _impulse,
    "wide-ranging": lambda random, n: np.ldexp(random.normal(size=n), random.integers(-30, 1, n)),
}
