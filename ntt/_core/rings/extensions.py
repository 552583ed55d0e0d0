"""The field of p^k elements: its scalars in any storage, and its terms in lists."""

from __future__ import annotations

from typing import Any

from ntt._base.math import number_theory
from ntt._base.math.extension import Element
from ntt._base.named_rings import GF
from ntt._core.rings.lists import ListRing, list_ring_for
from ntt._core.rings.ring import Ring
from ntt._core.storage.lists import List


class ExtensionField(Ring):
    """`Ring` documents the methods. A scalar is an `Element`."""

    is_field = True
    has_fixed_size = True

    def __init__(self, mod: GF) -> None:
        self.mod = mod
        self.arithmetic = mod._arithmetic
        self.characteristic = mod.characteristic
        self.degree = mod.degree
        self.most_bits = mod.order.bit_length()

    @property
    def order(self) -> int:
        return self.arithmetic.order

    def scalar(self, value: Element | int) -> Element:
        if isinstance(value, Element):
            return value
        return Element(self.arithmetic, value % self.characteristic)

    def is_unit(self, value: Element | int) -> bool:
        return bool(self.scalar(value))

    def reciprocal(self, value: Element | int, name: str) -> Element:
        inverse = self.arithmetic.inverse(self.scalar(value).packed)
        if inverse is None:
            raise ZeroDivisionError(f"{name} is 0 in {self.mod}, and so has no inverse")
        return Element(self.arithmetic, inverse)

    def scalar_power(self, value: Element | int, e: int) -> Element:
        return self.scalar(value) ** e

    def square_root(self, value: Element) -> Element | None:
        return self.arithmetic.square_root(value)

    def element(self, number: int) -> Element:
        return self.arithmetic.element(number)

    def number(self, value: Element) -> int:
        return int(value)

    # ---- The arguments of a transform, as their namesakes in `number_theory` ----

    def check_length(self, n: int, factor: int) -> None:
        number_theory.check_length(n, self.order, factor, "p^k")

    def checked_root(self, root: int | None, n: int) -> Element:
        if root is None:
            exponent = (self.order - 1) // n
            return self.arithmetic.primitive_root**exponent if n > 1 else self.element(1)
        w = self.element(root)
        number_theory.require_order(lambda e: int(w**e), n, "in the field")
        return w

    def checked_shift(self, shift: int) -> Element:
        if not shift:
            raise ValueError("shift must not be 0: every point would be the same")
        return self.element(shift)


class ListExtension(ExtensionField, ListRing):
    def reduce(self, exact: Any) -> List:
        return list(map(self.element, exact))

    def lift(self, a: List) -> list[int]:
        return list(map(int, a))

    def full_product(self, a: List, b: List) -> List:
        """One product modulo p, with room between the elements for the digits of a product."""
        degree = self.degree
        stride = 2 * degree - 1
        gap = [0] * (degree - 1)
        x, y = ([digit for term in terms for digit in term.digits() + gap] for terms in (a, b))
        digits = list_ring_for(self.characteristic).full_product(x, y)
        with_digits = self.arithmetic.with_digits
        wrapped_power = with_digits(self.arithmetic.wrapped_power)
        products = (digits[i * stride : (i + 1) * stride] for i in range(len(a) + len(b) - 1))
        return [with_digits(c[:degree]) + with_digits(c[degree:]) * wrapped_power for c in products]
