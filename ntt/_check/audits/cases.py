"""The sizes and the inputs that an audit tries."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ntt._base.types import Array, Shape
from ntt._check import inputs, rounding
from ntt._check.audits.kinds import Kind
from ntt._check.precision import SINGLE, Precision
from ntt._float_fft import bounds
from ntt._math.number_theory import is_prime
from ntt._math.sizes import is_power_of_two, power_of_two_at_least

# The name of a kind of input, and the operands. A random one comes first for any lengths.
Cases = Iterator[tuple[str, list[Array]]]

_EVERY_SIZE_UP_TO = 64  # short lengths have the most special cases
_UNEVEN_UP_TO = 256  # the longest side that is tried along every axis, beside several others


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


class Inputs:
    """The cases for one kind of subject. They are of `dtype`, and exact in `precision`."""

    def __init__(
        self, kind: Kind, dtype: np.dtype[Any], precision: Precision, largest: int
    ) -> None:
        self._kind, self._dtype, self._precision, self._largest = kind, dtype, precision, largest

    def cases(self, n: int, thorough: bool) -> Cases:
        """Every kind of input if `thorough`, and otherwise random ones."""
        make = self._for_product if self._kind.is_product else self._for_transform
        for name, operands in make(n, thorough):
            if self._precision.is_fixed:
                operands = self._within_range(operands, n)
            yield name, [self._rounded(x) for x in operands]

    def _for_transform(self, n: int, thorough: bool) -> Cases:
        for index, shape in enumerate(self._shapes(n)):
            is_main = thorough and index == 0
            for name, parts in self._signals(math.prod(shape), is_main):
                x, y = (part.reshape(shape) for part in parts)
                if self._kind.name == "irfft":  # these values are real in any true spectrum
                    y[2 * np.arange(len(y)) % n == 0] = 0
                yield name, [x + 1j * y if self._kind.takes_complex else x]
                if name == "random" and is_main and self._kind.takes_complex:
                    yield "real", [x + 0j]  # for a shortcut that tests for it

    def _shapes(self, n: int) -> list[Shape]:
        """With several axes: equal sides if that is not too large, and then n along each."""
        if not self._kind.has_several_axes:
            return [(n // 2 + 1 if self._kind.name == "irfft" else n,)]
        least = self._kind.dimensions[0]
        shapes = [(n,) * least if n**least <= self._largest else (*[2] * (least - 1), n)]
        uneven: list[Shape] = [(n, 2)]
        if n <= _UNEVEN_UP_TO:
            uneven += [(4, n), (3, n), (n, 3), (1, n), (n, 1), (n, 2, 4), (2, n, 3), (4, 2, n)]
        shapes += [shape for shape in uneven if len(shape) in self._kind.dimensions]
        return list(dict.fromkeys(shapes))

    def _for_product(self, n: int, thorough: bool) -> Cases:
        """Two operands of n terms. Then, either way round, n terms and fewer."""
        yield from self._signals(n, thorough)
        if thorough and self._precision.digits >= SINGLE.digits and not self._precision.is_fixed:
            # The largest whole numbers that any radix-2 FFT gets right.
            bits = bounds.safe_bits(n, n, 2 * n - 1, bounds.to_nearest(self._precision.digits))
            yield f"{bits}-bit whole", [np.full(n, 2.0**bits - 1)] * 2
        random = np.random.default_rng(n)
        filling = power_of_two_at_least(n) - n + 1  # then the result is a power of two long
        for m in sorted({1, 2, 3, 16, n // 3, n // 2, n - 1, filling, filling + 1}):
            if 0 < m < n and self._kind.mode != "cyclic":
                long, short = (random.normal(size=length) for length in (n, m))
                yield "random", [long, short]
                yield "random", [short, long]

    def _signals(self, n: int, thorough: bool) -> Cases:
        random = np.random.default_rng(n)
        for name in _SIGNALS if thorough else ["random"]:
            yield name, [_SIGNALS[name](random, n) for _ in range(2)]
        # These show a fixed threshold, or a division by the size of the input.
        scales = {"tiny": self._precision.epsilon**2, "huge": 2.0**40, "zero": 0}
        if self._precision.least_exponent > SINGLE.least_exponent + 20:  # it has no such range
            scales = {"zero": 0}
        for name in scales if thorough else ():
            yield name, [scales[name] * random.normal(size=n) for _ in range(2)]

    def _within_range(self, operands: list[Array], n: int) -> list[Array]:
        """Scaled until neither they nor the truth exceed 1/2, so that nothing need overflow."""
        operands = [x / (2 * abs(x).max() or 1) for x in operands]
        truth = rounding.nearest(self._kind.problem(operands, n).reference.values)
        excess = max(1, 2 * abs(truth).max()) ** (1 / len(operands))
        return [x / excess for x in operands]

    def _rounded(self, values: Array) -> Array:
        precision, parts = self._precision, inputs.parted(values)
        last_place = np.maximum(np.frexp(parts)[1] - precision.digits, precision.least_exponent)
        rounded = inputs.joined(np.ldexp(np.rint(np.ldexp(parts, -last_place)), last_place))
        is_complex = values.dtype.kind == "c"
        return rounded.astype(
            np.promote_types(self._dtype, np.complex64) if is_complex else self._dtype
        )


def _impulse(random: np.random.Generator, n: int) -> Array:
    """At an odd index, its transform shows every twiddle factor."""
    return np.where(np.arange(n) == n // 3 | 1, random.uniform(0.6, 0.9), 0.0)


# Constant and periodic signals line rounding errors up, where random ones let them cancel.
_SIGNALS: dict[str, Callable[[np.random.Generator, int], Array]] = {
    "random": lambda random, n: random.normal(size=n),
    "constant": lambda random, n: np.full(n, random.uniform(0.6, 0.9)),
    "alternating": lambda random, n: np.resize([1, -1], n) * random.uniform(0.6, 0.9),
    "tone": lambda random, n: np.cos(2 * np.pi * (n // 3) / n * np.arange(n) + random.random()),
    "impulse": _impulse,
    "wide-ranging": lambda random, n: np.ldexp(random.normal(size=n), random.integers(-30, 1, n)),
}
