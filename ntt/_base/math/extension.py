"""Single elements of the field of p^k elements: polynomials in t modulo p and a monic modulus.

The coefficients of an element are its *digits*, since users write it as the integer that has those
digits in base p. Here they lie far apart in one int, so that a product of polynomials is one
product of ints, and one more reduces all of its digits.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Iterable, Sequence
from typing import Union

from ntt._base.arguments import show
from ntt._base.math import number_theory
from ntt._base.math.sizes import ceil_div


def digits_of(number: int, base: int, count: int) -> list[int]:
    """The lowest `count` digits of a natural number, lowest first."""
    digits = []
    for _ in range(count):
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits


def from_digits(digits: Sequence[int], base: int) -> int:
    number = 0
    for digit in reversed(digits):
        number = number * base + digit
    return number


class Extension:
    """The arithmetic of packed polynomials. It is that of a field if the modulus is irreducible."""

    def __init__(self, prime: int, modulus: Sequence[int]) -> None:
        self.prime = prime
        self.degree = degree = len(modulus) - 1
        self.order: int = prime**degree
        # Until it is reduced, a digit is a sum of at most degree + 1 products, so below 2^bits.
        bits = ((degree + 1) * prime**2).bit_length()
        # For such an x, x * reciprocal / 2^shift exceeds x / p by under 2^(bits - shift) < 1 / p,
        # so both have the same whole part. That product is below 2^(2 * bits + 2), and fits a slot.
        self._shift = bits + prime.bit_length()
        self._reciprocal = ceil_div(1 << self._shift, prime)
        self._slot = 2 * bits + 2
        self._quotients = self._packed([(1 << self._slot - self._shift) - 1] * (2 * degree + 1))
        self._width = degree * self._slot
        self._modulus = self._packed(modulus)
        self._minus_modulus = self.negative(self._modulus)
        self._inverse = self._divided(1 << 2 * self._width, self._modulus)[0]
        # t^k, and the quotient of t^2k by the modulus, both without their term t^k.
        self.wrapped_power = self.digits(self._minus_modulus)
        self.barrett_factor = self.digits(self._inverse)

    # ---- Packed polynomials ----

    def _packed(self, digits: Sequence[int]) -> int:
        return from_digits(digits, 1 << self._slot)

    def digits(self, x: int) -> list[int]:
        mask = (1 << self._slot) - 1
        return [x >> place & mask for place in range(0, self._width, self._slot)]

    def reduced(self, x: int) -> int:
        """Each digit modulo the prime."""
        return x - (x * self._reciprocal >> self._shift & self._quotients) * self.prime

    def negative(self, x: int) -> int:
        return self.reduced(x * (self.prime - 1))

    def product(self, x: int, y: int) -> int:
        """By Barrett's reduction, whose quotient is exact for polynomials."""
        whole = self.reduced(x * y)
        quotient = self.reduced((whole >> self._width) * self._inverse >> self._width)
        return self.reduced(whole + quotient * self._minus_modulus)

    def _divided(self, x: int, y: int) -> tuple[int, int]:
        top = (y.bit_length() - 1) // self._slot * self._slot
        scale = pow(y >> top, -1, self.prime)
        quotient = 0
        while (place := (x.bit_length() - 1) // self._slot * self._slot) >= top:
            digit = (x >> place) * scale % self.prime
            quotient += digit << place - top
            x = self.reduced(x + ((self.prime - digit) * y << place - top))
        return quotient, x

    def inverse(self, x: int) -> int | None:
        """By Euclid's algorithm. None if x shares a factor with the modulus."""
        previous, previous_cofactor = self._modulus, 0
        cofactor = 1
        while x >> self._slot:
            quotient, rest = self._divided(previous, x)
            following = self.reduced(previous_cofactor + self.negative(quotient) * cofactor)
            previous, previous_cofactor = x, cofactor
            x, cofactor = rest, following
        return self.reduced(cofactor * pow(x, -1, self.prime)) if x else None

    # ---- Elements ----

    def with_digits(self, digits: Sequence[int]) -> Element:
        return Element(self, self._packed(digits))

    def element(self, number: int) -> Element:
        """The element that users write as that integer."""
        self.require_element(number)
        magnitude = self.with_digits(digits_of(abs(number), self.prime, self.degree))
        return -magnitude if number < 0 else magnitude

    def require_element(self, number: int) -> None:
        if abs(number) >= self.order:
            raise ValueError(
                f"{show(number)} is not an element of the field, whose integers are below "
                f"{show(self.prime)}^{self.degree}: their digits in that base are the coefficients"
            )

    def is_irreducible(self) -> bool:
        """The factors whose degree divides i are those of t^(p^i) - t (Rabin, 1980)."""
        if self.degree == 1:
            return True
        t = self.with_digits([0, 1])
        # Raising to the power p is linear, and takes t^j to row j.
        images = itertools.accumulate([t**self.prime] * (self.degree - 1), Element.__mul__)
        rows = [1, *(image.packed for image in images)]
        power = t
        for i in range(1, self.degree + 1):
            terms = (digit * row for digit, row in zip(power.digits(), rows) if digit)
            power = Element(self, self.reduced(sum(terms)))
            is_proper_divisor = self.degree % i == 0 and i < self.degree
            if is_proper_divisor and self.inverse((power - t).packed) is None:
                return False
        return power == t

    def square_root(self, x: Element) -> Element | None:
        """The lesser square root, if any, of an element that is not zero (Cipolla)."""
        half = self.order // 2
        if self.prime == 2:
            return x**half
        if x**half != 1:
            return None
        generator = random.Random(0)  # which decides only how long it takes
        trials = (self.element(generator.randrange(self.order)) for _ in itertools.count())
        c = next(c for c in trials if (c * c - x) ** half == -1)
        d = c * c - x
        # (c + sqrt(d))^((order + 1) / 2) has no part in sqrt(d).
        plain, radical = self.element(1), self.element(0)
        for bit in bin(half + 1)[2:]:
            plain, radical = plain * plain + radical * radical * d, 2 * plain * radical
            if bit == "1":
                plain, radical = plain * c + radical * d, plain + radical * c
        return min(plain, -plain)

    @functools.cached_property
    def primitive_root(self) -> Element:
        """The least generator of the multiplicative group."""
        exponents = [(self.order - 1) // q for q in self._primes_of_the_group()]
        first = self.prime if self.degree > 1 else 1  # the prime field is a proper subfield
        candidates = map(self.element, itertools.count(first))
        return next(g for g in candidates if all(g**e != 1 for e in exponents))

    def _primes_of_the_group(self) -> Iterable[int]:
        """Each subfield's p^d - 1 divides p^k - 1, which leaves smaller numbers to factor."""
        primes: list[int] = []
        for d in range(1, self.degree + 1):
            if self.degree % d == 0:
                rest = number_theory.trial_division(self.prime**d - 1, primes)[1]
                found = number_theory.prime_factors(rest)
                if found is None:
                    raise ValueError(
                        "the least generator of this field depends on the factors of p^k - 1, "
                        "which would take very long to find: give the transform a root="
                    )
                primes += found
        return primes


class Element:
    """A scalar of an `Extension`. In its operators, an int stands for its residue modulo p."""

    __slots__ = ("field", "packed")

    def __init__(self, field: Extension, packed: int) -> None:
        self.field = field
        self.packed = packed

    def _packed(self, other: _Operand) -> int:
        return other.packed if isinstance(other, Element) else other % self.field.prime

    def digits(self) -> list[int]:
        return self.field.digits(self.packed)

    def __add__(self, other: _Operand) -> Element:
        return Element(self.field, self.field.reduced(self.packed + self._packed(other)))

    def __neg__(self) -> Element:
        return Element(self.field, self.field.negative(self.packed))

    def __sub__(self, other: _Operand) -> Element:
        return self + -other

    def __rsub__(self, other: int) -> Element:
        return -self + other

    def __mul__(self, other: _Operand) -> Element:
        return Element(self.field, self.field.product(self.packed, self._packed(other)))

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, e: int) -> Element:
        """For e >= 0."""
        field = self.field
        power = 1
        for bit in bin(e and (e - 1) % (field.order - 1) + 1)[2:]:
            power = field.product(power, power)
            if bit == "1":
                power = field.product(power, self.packed)
        return Element(field, power)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Element, int)) and self.packed == self._packed(other)

    def __hash__(self) -> int:
        return hash(self.packed)

    def __lt__(self, other: Element) -> bool:
        """The order of the integers that users write."""
        return self.packed < other.packed

    def __bool__(self) -> bool:
        return self.packed != 0

    def __int__(self) -> int:
        return from_digits(self.digits(), self.field.prime)


_Operand = Union[Element, int]
