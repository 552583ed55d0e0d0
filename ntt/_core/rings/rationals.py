"""Q, by the arithmetic of Z on numerators that share one denominator.

An entry of the storage is an int, a `Fraction` or a `Ratio`. Those that one operation made all
refer to the same denominator, and none is brought to its own lowest terms until it is read.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ntt._base.math import product_tree
from ntt._base.math.ratio import Ratio, coprime_fraction
from ntt._core import python_ints
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring, Tap
from ntt._core.storage.storage import Rows, Storage, Terms

Entry = Any  # anything with a `numerator` and a `denominator`. Zero is never a `Ratio`.


class InLowestTerms(Storage):
    """A storage of entries, which it gives out as Fractions. It comes before its other base."""

    integers: IntegerRing

    def to_list(self, a: Terms) -> list[Fraction]:
        return list(map(self._fraction, self.integers.storage.to_list(a)))

    def term(self, a: Terms, index: int) -> Fraction:
        return self._fraction(self.integers.storage.term(a, index))

    def _fraction(self, entry: Entry) -> Fraction:
        if type(entry) is not Ratio:
            return Fraction(entry)
        common = self.integers.int_gcd(entry.numerator, entry.denominator)
        numerator = self.integers.int_divmod(entry.numerator, common)[0]
        return coprime_fraction(numerator, self.integers.int_divmod(entry.denominator, common)[0])


class Rationals(Ring):
    """`Ring` documents the methods. A scalar is a `Fraction`."""

    characteristic = 0
    is_field = True
    is_rational = True

    def __init__(self, mod: Any, integers: IntegerRing, storage: InLowestTerms) -> None:
        """The storage differs from that of the integers only in what it gives out."""
        self.mod = mod
        self.integers = storage.integers = integers
        self.storage = storage

    def with_modulus(self, mod: int | None) -> Any:
        return self.integers.with_modulus(mod)

    # ---- Scalars ----

    def scalar(self, value: int | Fraction) -> Fraction:
        return Fraction(value)

    def is_unit(self, value: int | Fraction) -> bool:
        return value != 0

    def reciprocal(self, value: int | Fraction, name: str) -> Fraction:
        if not value:
            raise ZeroDivisionError(f"{name} is 0, which has no inverse")
        sign = 1 if value.numerator > 0 else -1
        return coprime_fraction(sign * value.denominator, sign * value.numerator)

    def square_root(self, value: Fraction) -> Fraction | None:
        root = coprime_fraction(math.isqrt(abs(value.numerator)), math.isqrt(value.denominator))
        return root if root**2 == value else None

    # ---- Terms ----

    def reduce(self, exact: Any) -> Terms:
        return self.integers.reduce(exact)

    def lift(self, a: Terms | Rows) -> Any:
        return self._like(self.storage.to_list(self.storage.flat(a)), a)

    def counting(self, start: int, stop: int) -> Terms:
        return self.integers.counting(start, stop)

    def bit_lengths(self, a: Terms) -> list[int]:
        return _sizes(self._entries(a))

    def cleared(self, a: Terms | Rows) -> tuple[Any, int]:
        entries = self._entries(a)
        denominator = self._common_denominator(entries, math.inf)
        numerators, denominator = self._cancelled(self._scaled(entries, denominator), denominator)
        return self._like(numerators, a), denominator

    def over(self, numerators: Terms | Rows, denominator: int) -> Any:
        values, denominator = self._cancelled(self._entries(numerators), denominator)
        entries = [x and Ratio(x, denominator) for x in values] if denominator > 1 else values
        return self._like(entries, numerators)

    # ---- Arithmetic ----

    def add(self, a: Terms | Rows, b: Terms | Rows) -> Any:
        return self._sum(self.integers.add, a, b)

    def subtract(self, a: Terms | Rows, b: Terms | Rows) -> Any:
        return self._sum(self.integers.subtract, a, b)

    def negate(self, a: Terms | Rows) -> Any:
        entries = [x and Ratio(-x.numerator, x.denominator) for x in self._entries(a)]
        return self._like(entries, a)

    def _sum(self, combine: Callable[[Any, Any], Any], a: Terms | Rows, b: Terms | Rows) -> Any:
        x, y = self._entries(a), self._entries(b)
        common = self._common_denominator(x + y, _worth_sharing(x + y))
        if common:
            first, second = self._scaled(x, common), self._scaled(y, common)
            return self.over(combine(self._like(first, a), self._like(second, b)), common)
        times = self.integers.times
        a_above, a_below = self._parts(a)
        b_above, b_below = self._parts(b)
        above = combine(times(a_above, b_below), times(a_below, b_above))
        return self._one_by_one(above, times(a_below, b_below))

    def times(self, a: Terms | Rows, b: Terms | Rows) -> Any:
        times = self.integers.times
        x, y = self._entries(a), self._entries(b)
        python_ints.admit(len(x), sum(_sizes(x)) // (len(x) or 1) + sum(_sizes(y)) // (len(y) or 1))
        limit = _worth_sharing(x + y)
        d, e = self._common_denominator(x, limit), self._common_denominator(y, limit)
        if d and e:
            products = times(self._like(self._scaled(x, d), a), self._like(self._scaled(y, e), b))
            return self.over(products, self.integers.scalar_product(d, e))
        a_above, a_below = self._parts(a)
        b_above, b_below = self._parts(b)
        return self._one_by_one(times(a_above, b_above), times(a_below, b_below))

    def multiply(self, a: Any, b: Any, start: int = 0, stop: int | None = None) -> Any:
        return self._bilinear(lambda x, y: self.integers.multiply(x, y, start, stop), a, b, stop)

    def _bilinear(self, product: Callable[[Any, Any], Any], a: Any, b: Any, stop: Any) -> Any:
        """A product of the numerators. Terms from `stop` on would only add to the denominators."""
        x, d = self.cleared(self.storage.columns(a, 0, stop))
        y, e = (x, d) if a is b else self.cleared(self.storage.columns(b, 0, stop))
        return self.over(product(x, y), self.integers.scalar_product(d, e))

    # ---- One term after the constant, as in exp(c * x) and (1 + c * x)^e ----

    def few_terms(self, a: Terms, most: int) -> dict[int, Fraction] | None:
        index = self.storage.valuation(a)
        if index is None or self.storage.valuation(a[index + 1 :]) is not None:
            return None
        return {index: self.storage.term(a, index)}

    def recur(self, start: Terms, taps: list[Tap], n: int, ratios: Terms | None) -> Terms | None:
        """Each numerator is the last one times a short fraction, over all their denominators."""
        if len(start) != 1:
            return None
        ((lag, fixed, varying),) = taps
        integers = self.integers
        steps = self.storage.zeros((n - 1) // lag)
        if ratios is not None:
            steps = self.scale(ratios[lag::lag], varying)
        factors = self.storage.to_list(self.storage.join(start, self.add(steps, self.terms(fixed))))
        factors = list(itertools.takewhile(bool, factors))
        python_ints.admit(len(factors), (sum(_sizes(factors)) - len(factors)) // 2)
        levels = product_tree.levels(
            [1, *(x.denominator for x in factors)], integers.scalar_product
        )
        (denominator,) = list(levels)[-1]
        numerators = [0] * n
        numerator = denominator
        for i, factor in enumerate(factors):
            quotient = integers.int_divmod(numerator, factor.denominator)[0]
            numerators[i * lag] = numerator = integers.scalar_product(quotient, factor.numerator)
        return self.over(self.storage.from_list(numerators), denominator)

    # ---- Lists of entries and of numerators ----

    def _entries(self, a: Terms | Rows) -> list[Entry]:
        return self.integers.storage.to_list(self.storage.flat(a))

    def _like(self, entries: list[Entry], a: Terms | Rows) -> Any:
        return self.storage.shaped_like(self.storage.from_list(entries), a)

    def _parts(self, a: Terms | Rows) -> tuple[Any, Any]:
        entries = self._entries(a)
        numerators = self._like([x.numerator for x in entries], a)
        return numerators, self._like([x.denominator for x in entries], a)

    def _one_by_one(self, numerators: Terms | Rows, denominators: Terms | Rows) -> Any:
        entries = map(Ratio, self._entries(numerators), self._entries(denominators))
        return self.lift(self._like(list(entries), numerators))

    def _common_denominator(self, entries: list[Entry], most_bits: float) -> int:
        """The least common multiple of the denominators, or 0 if that has over `most_bits`."""
        integers = self.integers
        present = sum(map(bool, entries))
        common = 1
        for denominator in sorted(_denominators(entries).values(), reverse=True):
            rest = integers.int_divmod(common, denominator)[1]
            if rest:
                lacking = integers.int_divmod(denominator, integers.int_gcd(denominator, rest))[0]
                python_ints.admit(present, common.bit_length())
                common = integers.scalar_product(common, lacking)
                if common.bit_length() > most_bits:
                    return 0
        return common

    def _scaled(self, entries: list[Entry], common: int) -> list[int]:
        """The numerators over a common denominator."""
        denominators = _denominators(entries)
        if all(denominator == common for denominator in denominators.values()):
            return [x.numerator for x in entries]
        integers = self.integers
        python_ints.admit(len(denominators), common.bit_length())
        factors = {key: integers.int_divmod(common, d)[0] for key, d in denominators.items()}
        times = integers.scalar_product
        return [times(x.numerator, factors[id(x.denominator)]) if x else 0 for x in entries]

    def _cancelled(self, numerators: list[int], denominator: int) -> tuple[list[int], int]:
        """Both without the greatest factor that they all share.

        That factor divides any combination of the numerators. One with unrelated weights seldom
        shares much more with the denominator, so each numerator is divided only once.
        """
        if denominator == 1:
            return numerators, 1
        integers = self.integers
        last = next(filter(None, reversed(numerators)), 0)
        guess = integers.int_gcd(denominator, last)
        if guess > 1:
            guess = integers.int_gcd(guess, sum(itertools.accumulate(numerators)))
        if guess == 1:
            return numerators, denominator
        pairs = [integers.int_divmod(x, guess) for x in numerators]
        factor = guess
        for _, rest in pairs:
            if rest and integers.int_divmod(rest, factor)[1]:
                factor = integers.int_gcd(factor, rest)
        excess = integers.int_divmod(guess, factor)[0]
        if excess == 1:
            quotients = [quotient for quotient, _ in pairs]
        else:
            quotients = [q * excess + integers.int_divmod(rest, factor)[0] for q, rest in pairs]
        return quotients, integers.int_divmod(denominator, factor)[0]


def _denominators(entries: list[Entry]) -> dict[int, int]:
    """Each that a term other than zero has, by its identity, as hashing a long one takes long."""
    return {id(x.denominator): x.denominator for x in entries if x}


def _sizes(entries: list[Entry]) -> list[int]:
    return [max(x.numerator.bit_length(), x.denominator.bit_length()) if x else 0 for x in entries]


def _worth_sharing(entries: list[Entry]) -> int:
    """The most bits of a denominator for work term by term.

    That of 1, 1/2, ..., 1/n has 1.44n bits. Such terms keep their own until they meet in a product.
    """
    return 4 * max(_sizes(entries), default=0) + 64
