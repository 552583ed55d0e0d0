"""Z and Z/m, in any storage: what only an algorithm about those rings may ask."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import TYPE_CHECKING, Any

from ntt._base.arguments import show
from ntt._base.math.number_theory import is_prime, square_root
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms

if TYPE_CHECKING:
    from typing import TypeGuard


class IntegerRing(Ring):
    """The integers modulo `mod`, or the integers themselves if that is None.

    A scalar is a built-in int, and in its normal form it lies in [0, mod).
    """

    mod: int | None

    def __init__(self, mod: int | None) -> None:
        self.mod = mod
        self.characteristic = mod or 0
        self.most_bits = mod and mod.bit_length()

    @property
    def is_field(self) -> bool:
        return is_prime(self.characteristic)

    @property
    def order(self) -> int | None:
        return self.mod

    @property
    def is_rational(self) -> bool:
        return self.mod is None

    @abstractmethod
    def with_modulus(self, mod: int | None) -> IntegerRing: ...

    # ---- Ints of any size, each by the fastest way. These do not depend on `mod`. ----

    @abstractmethod
    def int_divmod(self, x: int, y: int) -> tuple[int, int]:
        """divmod(x, y), for y > 0."""

    @abstractmethod
    def gcd_and_inverse(self, x: int, m: int) -> tuple[int, int]:
        """gcd(x, m), and if that is 1, an inverse of x modulo m, for x >= 0 and m > 0."""

    def int_gcd(self, x: int, y: int) -> int:
        return math.gcd(x, y)

    # ---- Scalars ----

    def scalar(self, value: int) -> int:
        return value if self.mod is None else self.int_divmod(value, self.mod)[1]

    def scalar_power(self, value: int, e: int) -> int:
        return pow(value, e, self.mod)

    def is_unit(self, value: int) -> bool:
        return math.gcd(value, self.characteristic) == 1

    def reciprocal(self, value: int, name: str) -> int:
        """1 / value. The error's `common_factor` is the one that `value` has with the modulus."""
        if self.mod is None:
            common = abs(value)
            inverse = value
        else:
            common, inverse = self.gcd_and_inverse(self.scalar(value), self.mod)
        if common == 1:
            return self.scalar(inverse)
        if self.mod is None:
            fault = "in the integers: it must be 1 or -1, or pass a modulus or ntt.QQ"
        else:
            fault = f"modulo {show(self.mod)}: it must be coprime to the modulus"
        error: Any = ZeroDivisionError(f"{name} is {show(value)}, which has no inverse {fault}")
        error.common_factor = common
        raise error

    def square_root(self, value: int) -> int | None:
        return square_root(value, self.characteristic)

    # ---- Terms as the integers that represent them ----

    def centred(self, a: Terms) -> Any:
        """As `lift`, but the integers of least magnitude: those in (-mod/2, mod/2]."""
        mod = self.characteristic
        half = mod // 2
        return [x if x <= half else x - mod for x in self.storage.to_list(a)]

    def floor_divide(self, a: Terms, divisor: int) -> Terms:
        return self.from_scalars([value // divisor for value in self.storage.to_list(a)])

    def greatest(self, a: Terms) -> int:
        """The greatest term, or 0 if there is none."""
        return max(self.storage.to_list(a), default=0)

    def bit_lengths(self, a: Terms) -> list[int]:
        return list(map(int.bit_length, self.storage.to_list(a)))


def is_integers(ring: Ring) -> TypeGuard[IntegerRing]:
    """Whether the ring is Z, where a job may work modulo some number, and lift the result."""
    return isinstance(ring, IntegerRing) and ring.mod is None
