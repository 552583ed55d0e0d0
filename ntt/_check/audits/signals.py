"""The values that an audit feeds its subject."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ntt._base.types import Array

Signal = Callable[[np.random.Generator, int], Array]


def noise(random: np.random.Generator, n: int) -> Array:
    return random.normal(size=n)


def _level(random: np.random.Generator) -> float:
    """A value of three bits, so that a running sum of it, or of its square, is exact.

    With more bits, equal terms all round the same way, and the very definition of a convolution
    would fail from a thousand terms on.
    """
    return float(random.choice([0.625, 0.75, 0.875]))


def _tone(random: np.random.Generator, n: int) -> Array:
    return np.cos(2 * np.pi * (n // 3) / n * np.arange(n) + random.random())


def _impulse(random: np.random.Generator, n: int) -> Array:
    """At an odd index, its transform shows every twiddle factor."""
    return np.where(np.arange(n) == n // 3 | 1, random.uniform(0.6, 0.9), 0.0)


def _padded(random: np.random.Generator, n: int) -> Array:
    values = noise(random, n)
    values[: n // 4] = values[n // 2 + 1 :] = 0
    return values


def _symmetric(random: np.random.Generator, n: int) -> Array:
    values = noise(random, n)
    return np.asarray(values + values[::-1])


# Periodic signals line rounding errors up, where random ones let them cancel. The others lead into
# the shortcuts that code takes for special values.
SIGNALS: dict[str, Signal] = {
    "random": noise,
    "constant": lambda random, n: np.full(n, _level(random)),
    "alternating": lambda random, n: np.resize([1, -1], n) * _level(random),
    "tone": _tone,
    "impulse": _impulse,
    "wide-ranging": lambda random, n: np.ldexp(noise(random, n), random.integers(-30, 1, n)),
    "ramp": lambda random, n: np.arange(n) / n * -_level(random),
    "offset": lambda random, n: _level(random) + np.ldexp(noise(random, n), -20),
    "zero-padded": _padded,
    "symmetric": _symmetric,
    "whole": lambda random, n: random.integers(-1, 2, n).astype(float),
    "zero": lambda random, n: np.zeros(n),
}


def without_ignored_parts(half: Array, lengths: tuple[int, ...]) -> Array:
    """Half a spectrum that a real signal of these lengths could have.

    Its DC bin, and for an even length its Nyquist bin, is its own conjugate. Over several axes
    these bins are planes, which are their own conjugates once the other frequencies are negated.
    """
    others = tuple(range(-len(lengths), -1))
    mirrored = np.roll(np.flip(half, others), 1, others) if others else half
    is_end = 2 * np.arange(half.shape[-1]) % lengths[-1] == 0
    return np.where(is_end, (half + mirrored.conj()) / 2, half)
