"""What every domain offers, and what follows from the rest in the same way for all of them."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from ntt._backend import bit_butterflies
from ntt._backend.interface import Butterfly
from ntt._base import cutoffs, memory
from ntt._base.arguments import show
from ntt._domains.cyclic import Cyclic
from ntt._math import long_division
from ntt._math.moduli import WORD
from ntt._math.sizes import ceil_div, power_of_two_below

# The elements of a polynomial or series, lowest first, and a batch of one or more equally long
# ones. Outside its domain, either has `len` and slices, a batch has `rows[i]`, and that is all.
# Nothing changes them, so a result may share its memory with an argument.
Terms = Any
Rows = Any


class Domain(ABC):
    """The integers modulo `mod`, or the integers themselves if that is None, in some storage.

    An argument named `a` or `b` may be terms or rows, unless its type says which. A single number
    is a built-in int.
    """

    def __init__(self, mod: int | None) -> None:
        self.mod = mod

    # ---- Single numbers ----

    multiply_ints: Callable[[int, int], int] = staticmethod(operator.mul)  # fastest, not reduced

    def scalar(self, value: int) -> int:
        """The element for an int. A huge one meets no quadratic division."""
        if self.mod is None:
            return value
        return long_division.divide(value, self.mod, self.multiply_ints)[1]

    def is_unit(self, value: int) -> bool:
        """Whether `value` has an inverse."""
        return math.gcd(value, self.mod or 0) == 1

    def reciprocal(self, value: int, name: str) -> int:
        """1 / value, or a ZeroDivisionError about the thing called `name`.

        That error's `common_factor` is the one that `value` has with the modulus.
        """
        if self.is_unit(value):
            return value if self.mod is None else pow(value, -1, self.mod)
        if self.mod is None:
            fault = "in the integers: it must be 1 or -1, or pass a modulus"
        else:
            fault = f"modulo {show(self.mod)}: it must be coprime to the modulus"
        error: Any = ZeroDivisionError(f"{name} is {show(value)}, which has no inverse {fault}")
        error.common_factor = math.gcd(value, self.mod or 0)
        raise error

    # ---- In and out ----

    @abstractmethod
    def from_ints(self, values: Sequence[int]) -> Terms:
        """The elements for any ints."""

    @abstractmethod
    def to_ints(self, a: Terms) -> list[int]:
        """A new list: of ints in [0, mod), if there is a modulus."""

    @abstractmethod
    def with_modulus(self, mod: int | None) -> Domain:
        """The domain that is used beside this one for another modulus."""

    def reduce(self, exact: Any) -> Terms:
        """The elements for what the boundary read: an exact array, or a list where NumPy is not."""
        return self.from_ints(exact)

    def lift(self, a: Terms) -> Any:
        """The terms in the form that `reduce` takes."""
        return a

    def terms(self, *values: int) -> Terms:
        return self.from_ints(values)

    def counting(self, start: int, stop: int) -> Terms:
        """start, start + 1, ..., stop - 1."""
        return self.from_ints(range(start, stop))

    def term(self, a: Terms, index: int) -> int:
        return self.to_ints(a[index : index + 1 or None])[0]

    def convert(self, a: Terms, source: Domain) -> Terms:
        """The elements for the `to_ints` of another domain."""
        return self.from_ints(source.to_ints(a))

    def frozen(self, a: Terms) -> Hashable:
        """Equal for equal terms, and only for those."""
        return tuple(self.to_ints(a))

    # ---- Shapes ----

    @abstractmethod
    def zeros(self, terms: int) -> Terms: ...

    @abstractmethod
    def width(self, a: Terms | Rows) -> int:
        """The number of terms, in each row if there are rows."""

    @abstractmethod
    def columns(self, a: Terms | Rows, start: int, stop: int | None, step: int = 1) -> Any:
        """That slice of the terms, in each row if there are rows."""

    @abstractmethod
    def resized(self, a: Terms | Rows, terms: int, shift: int = 0) -> Any:
        """The first `terms` terms of x^shift * a, padded with zeros. `shift` is at most `terms`."""

    @abstractmethod
    def join(self, *parts: Terms | Rows) -> Any:
        """The terms of one part after those of the last, row by row, always in new memory."""

    @abstractmethod
    def interleave(self, even: Terms | Rows, odd: Terms | Rows) -> Any:
        """The terms in turn, row by row. `even` has as many as `odd`, or one more."""

    @abstractmethod
    def cut(self, a: Terms, width: int) -> Rows:
        """Rows of that many terms, which divides the length."""

    @abstractmethod
    def flat(self, a: Terms | Rows) -> Terms:
        """Undo `cut`. Terms stay as they are."""

    def collect(self, parts: Iterable[Terms], length: int) -> Terms:
        """`join`, for parts that are made one at a time, and have that many terms together."""
        return self.join(self.zeros(0), *parts)

    def stack(self, members: Sequence[Terms]) -> Rows:
        """One row for each, padded to the longest, which has a term."""
        width = max(map(len, members))
        return self.cut(self.join(*(self.resized(each, width) for each in members)), width)

    def pile(self, *batches: Rows) -> Rows:
        """The rows of one batch after those of the last, padded to the widest."""
        width = max(map(self.width, batches))
        return self.cut(self.join(*(self.flat(self.resized(x, width)) for x in batches)), width)

    def pick(self, rows: Rows, indices: list[int]) -> Rows:
        return self.stack([rows[i] for i in indices])

    def transposed(self, rows: Rows) -> Rows:
        """Row j holds term j of every row. There is at least one term."""
        return self.stack(
            [self.flat(self.columns(rows, j, j + 1)) for j in range(self.width(rows))]
        )

    def take(self, a: Terms, places: Terms, counts: Domain) -> Terms:
        """a[i] for each i in `places`, which are terms of the domain `counts`."""
        return self.from_ints([self.term(a, i) for i in counts.to_ints(places)])

    def put(self, a: Terms, places: Terms, counts: Domain, length: int) -> Terms:
        """Undo `take`, for distinct places: `length` terms, of which all the others are zero."""
        values = [0] * length
        for i, value in zip(counts.to_ints(places), self.to_ints(a)):
            values[i] = value
        return self.from_ints(values)

    def greatest(self, a: Terms) -> int:
        """The greatest of the `to_ints`, or 0 if there is none."""
        return max(self.to_ints(a), default=0)

    def valuation(self, a: Terms) -> int | None:
        """The index of the first term that is not zero, if there is one."""
        return next((i for i in range(len(a)) if self.term(a, i)), None)

    def trimmed(self, a: Terms | Rows) -> Any:
        """Without the highest terms that are zero, in every row if there are rows."""
        width = self.width(a)
        while width and not any(self.to_ints(self.flat(self.columns(a, width - 1, width)))):
            width -= 1
        return self.columns(a, 0, width)

    # ---- Arithmetic ----

    @abstractmethod
    def add(self, a: Terms | Rows, b: Terms | Rows) -> Any:
        """a + b, where `b` has the shape of `a`, of one of its rows or columns, or of one term.

        So too in `subtract` and `times`.
        """

    @abstractmethod
    def subtract(self, a: Terms | Rows, b: Terms | Rows) -> Any: ...

    @abstractmethod
    def times(self, a: Terms | Rows, b: Terms | Rows) -> Any:
        """The product term by term."""

    @abstractmethod
    def multiply(self, a: Any, b: Any, start: int = 0, stop: int | None = None) -> Any:
        """Terms start..stop of the polynomial product, by default all that it has.

        Rows pair with as many rows, or with one row or plain terms, and give rows.
        """

    def scale(self, a: Terms | Rows, factor: int) -> Any:
        return self.times(a, self.from_ints((factor,)))

    def negate(self, a: Terms | Rows) -> Any:
        return self.scale(a, -1)

    def floor_divide(self, a: Terms, divisor: int) -> Terms:
        """The elements for the `to_ints` of `a`, each divided and rounded down."""
        return self.from_ints([value // divisor for value in self.to_ints(a)])

    def fold(self, a: Terms | Rows, terms: int, sign: int = 1) -> Any:
        """a modulo x^terms - sign, as exactly `terms` terms."""
        while (width := self.width(a)) > terms:
            # x^(terms * 2^k) is 1 for k > 0, so the number of pieces halves in each step.
            cut = terms * power_of_two_below(ceil_div(width, terms))
            combine = self.subtract if sign < 0 and cut == terms else self.add
            a = combine(self.columns(a, 0, cut), self.resized(self.columns(a, cut, None), cut))
        return self.resized(a, terms)

    def butterflies(self, kind: Butterfly, a: Terms | Rows) -> Any:
        """Apply a butterfly across every bit of the index. The width is a power of two."""
        a = self.join(a)
        for _ in range(self.width(a).bit_length() - 1):
            x, y = self.columns(a, 0, None, 2), self.columns(a, 1, None, 2)
            a = self.join(*bit_butterflies.step(kind, x, y, self.add, self.subtract))
        return a

    # ---- Shortcuts that a domain may have. The results are the same without. ----

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True) -> Cyclic:
        """For products with shared factors, in batches of up to that many rows."""
        return Cyclic(self, terms)

    def euclid_degree(self) -> int:
        """Up to this drop in degree, single steps of Euclid's algorithm beat the recursion."""
        return cutoffs.EUCLID_DEGREE

    def euclid_steps(self, pair: Rows, floor: int) -> Rows | None:
        """The loop of `_polynomial.gcd` modulo a prime, or None. It may overwrite the pair."""
        return None

    def table(self, key: Hashable, build: Callable[[], Terms], length: int) -> Terms:
        """The terms that `build` makes, or at least `length` that an earlier call made."""
        return build()

    def term_bytes(self) -> int | None:
        """The least memory that any term takes, or None if small values take far less."""
        return 8 if self.mod is not None and self.mod <= WORD else None

    def require_room(self, bits: int, job: str) -> None:
        """Refuse a job at once if its last product, with that many bits in all, cannot fit."""
        memory.require(bits // 8 * 6, job)
