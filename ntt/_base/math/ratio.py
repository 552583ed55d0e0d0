"""Rational numbers as they come, without the gcd that a `Fraction` takes, in quadratic time."""

from __future__ import annotations

import numbers
from fractions import Fraction
from typing import Any


class Ratio:
    """The denominator is positive, and the two may have a common factor. It has no arithmetic."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator = numerator
        self.denominator = denominator


numbers.Rational.register(Ratio)


def coprime_fraction(numerator: int, denominator: int) -> Fraction:
    """For lowest terms. `Fraction` takes the parts of a Rational as they are."""
    ratio: Any = Ratio(numerator, denominator)
    return Fraction(ratio)
