"""Q and the extension fields in python-flint, with the numbers that users of this library write."""

from fractions import Fraction

import flint
from oracles import BABY_BEAR, BLS12_381, GOLDILOCKS, randoms


def digits(number, base):
    return [number % base, *digits(number // base, base)] if number else []


class FlintField:
    def __init__(self, p, modulus):
        self.p = p
        self.modulus = digits(modulus, p) if isinstance(modulus, int) else modulus
        self.order = p ** (len(self.modulus) - 1)
        self.context = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(self.modulus))

    def __repr__(self):
        return f"{self.p.bit_length()}-bit^{len(self.modulus) - 1}"

    def element(self, number):
        return self.context(digits(int(number), self.p))

    def number(self, element):
        return sum(int(digit) * self.p**i for i, digit in enumerate(element.to_list()))

    def poly(self, numbers):
        return flint.fq_default_poly_ctx(self.context)(list(map(self.element, numbers)))

    def numbers(self, poly, count=None):
        found = list(map(self.number, poly.coeffs()))
        return found if count is None else (found + [0] * count)[:count]

    def sample(self, count, seed=0):
        return randoms(count, 0, self.order, seed)


FIELDS = [
    FlintField(2, 0b111),
    FlintField(2, 0x11B),
    FlintField(2, 2**64 + 0b11011),
    FlintField(2, 2**128 + 0x87),
    FlintField(3, [1, 2, 0, 0, 0, 1]),
    FlintField(7, [3, 1]),
    FlintField(257, [3, 251, 1]),
    FlintField(BABY_BEAR, [-11 % BABY_BEAR, 0, 0, 0, 1]),
    FlintField(GOLDILOCKS, [-7 % GOLDILOCKS, 0, 1]),
    FlintField(BLS12_381, [-7 % BLS12_381, 0, 1]),
]


def fractions(count, seed=0, size=50):
    return list(map(Fraction, randoms(count, -size, size, seed), randoms(count, 1, size, seed)))


def fmpq_poly(values):
    return flint.fmpq_poly([flint.fmpq(x.numerator, x.denominator) for x in values])


def from_fmpq(values, count=None):
    found = [Fraction(int(x.p), int(x.q)) for x in values.coeffs()]
    return found if count is None else (found + [0] * count)[:count]
