"""Proven bounds on the rounding errors of the complex backend.

They are Percival's. Up to a factor, a level of radix-2 butterflies is unitary, and for each value
it rounds one sum and one product by an inexact root. So each level multiplies 1 + error by at most
(1 + u)(1 + sqrt(5) u)(1 + beta). A convolution has three transforms and one more product.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from ntt._base.math.complex_field import TWIDDLE_ERROR, rounds_to_nearest

# Covers the rounding in these formulas themselves, and any underflow inside a transform of values
# that were scaled to about 1, which adds less than 2^-900 of the bound.
_MARGIN = 1 + 2.0**-40


class Arithmetic(NamedTuple):
    """The relative errors of a real operation and of a complex product, in a binary format."""

    unit: float
    product: float


def to_nearest(digits: int = 53) -> Arithmetic:
    """A complex product errs by at most sqrt(5) u, and by at most 2u with fused multiply-add."""
    return Arithmetic(unit=2.0**-digits, product=math.sqrt(5) * 2.0**-digits)


def current() -> Arithmetic:
    """Doubles in this thread's rounding mode.

    Directed rounding doubles u, and leaves only the plain bound sqrt(2) (2u + u^2) < 3u.
    """
    return to_nearest() if rounds_to_nearest() else Arithmetic(unit=2.0**-52, product=3 * 2.0**-52)


def levels(terms: int) -> int:
    """The k of the least length 2^k that holds so many terms."""
    return max(terms - 1, 0).bit_length()


def transform_error(length: int, arithmetic: Arithmetic) -> float:
    """A bound on the relative error, in the 2-norm, of a transform of a power-of-two length."""
    return math.expm1(levels(length) * _level(arithmetic)) * _MARGIN


def convolution_error(terms: int, arithmetic: Arithmetic) -> float:
    """A bound on every error in a convolution with so many outputs, relative to ||a|| ||b||."""
    growth = 3 * levels(terms) * _level(arithmetic) + math.log1p(arithmetic.product)
    return math.expm1(growth) * _MARGIN


def rounds_exactly(bits: int, m: int, n: int, terms: int, arithmetic: Arithmetic) -> bool:
    """Whether m and n numbers below 2^bits, convolved into `terms`, err by less than 1/2."""
    norms = math.sqrt(m * n) * ((1 << bits) - 1) ** 2
    return norms * convolution_error(terms, arithmetic) * _MARGIN < 0.5


def safe_bits(m: int, n: int, terms: int, arithmetic: Arithmetic) -> int:
    """The most bits for which `rounds_exactly` holds."""
    return next(bits for bits in range(64, -1, -1) if rounds_exactly(bits, m, n, terms, arithmetic))


def _level(arithmetic: Arithmetic) -> float:
    unit, product = arithmetic
    return sum(map(math.log1p, (unit, product, TWIDDLE_ERROR * unit)))
