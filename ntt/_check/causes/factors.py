"""The constant factor between two arrays, and what to call it."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ntt._base.types import Array


def fitted(result: Array, values: Array) -> complex:
    """The factor that takes `values` nearest to `result`, or NaN if there is none."""
    square = np.vdot(values, values)
    factor = np.vdot(values, result) / square
    factor += np.vdot(values, result - factor * values) / square  # for the rounding of long sums
    return complex(factor)


def known(factor: complex, lengths: dict[str, int]) -> Iterator[tuple[complex, str]]:
    """Those that may be meant by this factor, each with its clause: 1 first, and then by name."""
    yield 1, ""
    named = {}
    for symbol, length in lengths.items() if lengths["n"] > 1 else ():
        reciprocal = "1/n" if symbol == "n" else f"1/({symbol})"
        powers = {symbol: 1, reciprocal: -1, f"sqrt({symbol})": 0.5, f"1/sqrt({symbol})": -0.5}
        named.update({name: length**power for name, power in powers.items()})
    for name in sorted(named, key=lambda name: abs(named[name] - factor)):
        yield named[name], _clause(name, named[name], f", for n = {lengths['n']}")

    exponent = round(math.log2(abs(factor)))
    if 0 < abs(exponent) < 1000:
        power = 2.0**exponent
        yield power, _clause(f"{power:.17g}" if exponent > 0 else f"1/{1 / power:.17g}", power)


def rounded(factor: complex) -> Iterator[tuple[complex, str]]:
    """Likewise the factor itself, with more and more digits."""
    for digits in range(17):
        places = digits - math.floor(math.log10(abs(factor)))
        real, imag = round(factor.real, places), round(factor.imag, places)
        if imag:
            yield complex(real, imag), _clause(f"{complex(real, imag)}".strip("()"), math.nan)
        elif real != 1:
            yield real, _clause(f"{real}".removesuffix(".0"), math.nan)


def shown(factor: complex) -> str:
    """A factor with six digits, or with as many as tell it from 1."""
    distance = np.abs(factor - 1)
    digits = max(6, 2 - math.floor(math.log10(distance))) if 0 < distance < 1 else 6
    is_real = abs(factor.imag) < min(np.abs(factor), distance) / 1000
    return f"{factor.real if is_real else factor:.{digits}g}"


def _clause(name: str, factor: float, condition: str = "") -> str:
    fraction, exponent = math.frexp(factor)
    power = f", so the scale is off by a power of two, 2^{exponent - 1}" if fraction == 0.5 else ""
    return (
        f"the normalisation is wrong: the values are {name} times the right ones{condition}{power}"
    )
