"""The convolutions over bits need no modulus: here they run on the rationals."""

import operator
from fractions import Fraction

import pytest

from ntt._algorithms.sets import convolution
from ntt._core.rings.lists import ListRing


class Rationals(ListRing):
    characteristic = 0
    is_field = True
    scalar = Fraction

    def is_unit(self, value):
        return value != 0

    def reciprocal(self, value, name):
        return 1 / Fraction(value)


@pytest.mark.parametrize(
    ("op", "combine"), [("xor", operator.xor), ("and", operator.and_), ("or", operator.or_)]
)
def test_convolutions_of_fractions(op, combine):
    a = [Fraction(i - 3, i + 2) for i in range(8)]
    b = [Fraction(5, 2 * i + 1) for i in range(8)]
    expected = [0] * 8
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            expected[combine(i, j)] += x * y
    assert convolution.convolve(Rationals(), a, b, op) == expected
