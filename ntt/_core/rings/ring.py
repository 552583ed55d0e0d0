"""What every ring offers, and what follows from that in the same way for all of them."""

from __future__ import annotations

import functools
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from ntt._base import cutoffs
from ntt._base.math.sizes import ceil_div, power_of_two_at_least, power_of_two_below
from ntt._core.storage.storage import Rows, Scalar, Storage, Terms
from ntt._engines import bit_butterflies
from ntt._engines.interface import Butterfly

# Two factors of a `Cyclic`, and several whose products are summed.
Pair = tuple[Any, Any]
Pairs = Sequence[Pair]


class Tap(NamedTuple):
    """In a recurrence, term i gains (fixed + varying * ratios[i]) times term i - lag."""

    lag: int
    fixed: Scalar = 0
    varying: Scalar = 0


class Ring(ABC):
    """A commutative ring with 1, whose elements lie in `storage`.

    An int stands for its image in the ring, wherever a scalar is taken. An argument named `a` or
    `b` may be terms or rows, unless its type says which.
    """

    storage: Storage
    characteristic: int
    mod: Any  # the `mod` by which users name it

    @property
    def order(self) -> int | None:
        """The number of its elements, if that is finite."""
        return None

    @property
    @abstractmethod
    def is_field(self) -> bool: ...

    @abstractmethod
    def with_modulus(self, mod: int | None) -> Any:
        """The `IntegerRing` of that modulus that is used beside this ring, as for exponents."""

    # ---- Scalars ----

    @abstractmethod
    def scalar(self, value: Scalar) -> Scalar:
        """The normal form of an int, or of any sum or product of scalars."""

    @abstractmethod
    def is_unit(self, value: Scalar) -> bool:
        """Whether `value` has an inverse."""

    @abstractmethod
    def reciprocal(self, value: Scalar, name: str) -> Scalar:
        """1 / value, or a ZeroDivisionError about the thing called `name`."""

    # x * y by the fastest way, and perhaps not in normal form.
    scalar_product: Callable[[Scalar, Scalar], Scalar] = staticmethod(operator.mul)

    def scalar_power(self, value: Scalar, e: int) -> Scalar:
        return self.scalar(value**e)

    def square_root(self, value: Scalar) -> Scalar | None:
        """In a field: the root that users get of a scalar other than zero, if it has one."""
        raise NotImplementedError

    # ---- Scalars and terms as the numbers that users write ----

    def element(self, number: Any) -> Scalar:
        return self.scalar(number)

    def number(self, value: Scalar) -> Any:
        """Undo `element`, for a scalar in its normal form."""
        return value

    def reduce(self, exact: Any) -> Terms:
        """The elements for what the boundary read: an exact array, or a list where NumPy is not."""
        return self.from_scalars(exact)

    def lift(self, a: Terms) -> Any:
        """The terms in the form that `reduce` takes."""
        return self.storage.to_list(a)

    def convert(self, a: Terms, source: Ring) -> Terms:
        """The elements for the numbers that represent terms of another ring."""
        return self.reduce(source.lift(a))

    @property
    def is_rational(self) -> bool:
        """Whether each element is a rational number.

        Then a job may clear denominators, work modulo primes, and bound its result as over Z.
        """
        return False

    def cleared(self, a: Terms | Rows) -> tuple[Any, int]:
        """If `is_rational`: the numerators, in the integers, and their least denominator."""
        return a, 1

    def over(self, numerators: Terms | Rows, denominator: int) -> Any:
        """Undo `cleared`, for any positive denominator that leaves elements of the ring."""
        return numerators

    # ---- Making terms ----

    def from_scalars(self, values: Iterable[Scalar]) -> Terms:
        return self.storage.from_list(list(map(self.scalar, values)))

    def terms(self, *values: Scalar) -> Terms:
        return self.from_scalars(values)

    def counting(self, start: int, stop: int) -> Terms:
        """The images of start, start + 1, ..., stop - 1."""
        return self.from_scalars(range(start, stop))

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

    def scale(self, a: Terms | Rows, factor: Scalar) -> Any:
        return self.times(a, self.from_scalars((factor,)))

    def negate(self, a: Terms | Rows) -> Any:
        return self.scale(a, -1)

    def fold(self, a: Terms | Rows, count: int, sign: int = 1) -> Any:
        """a modulo x^count - sign, as exactly `count` terms."""
        storage = self.storage
        while (width := storage.width(a)) > count:
            # x^(count * 2^k) is 1 for k > 0, so the number of pieces halves in each step.
            cut = count * power_of_two_below(ceil_div(width, count))
            combine = self.subtract if sign < 0 and cut == count else self.add
            high = storage.resized(storage.columns(a, cut, None), cut)
            a = combine(storage.columns(a, 0, cut), high)
        return storage.resized(a, count)

    # ---- Shortcuts that a ring may have. The results are the same without. ----

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True, pairs: int = 2) -> Cyclic:
        """The `Cyclic` for products with shared factors, in up to that many rows and pairs."""
        return Cyclic(self, terms)

    def batch_cyclic(self, terms: int, rows: int, pairs: int = 2) -> Cyclic:
        """`cyclic`, for factors that are transforms, and are sliced at multiples of `rows`."""
        return self.cyclic(terms, rows, pairs=pairs)

    def butterflies(self, kind: Butterfly, a: Terms | Rows) -> Any:
        """Apply a butterfly across every bit of the index. The width is a power of two."""
        storage = self.storage
        a = storage.join(a)
        for _ in range(storage.width(a).bit_length() - 1):
            x, y = storage.columns(a, 0, None, 2), storage.columns(a, 1, None, 2)
            a = storage.join(*bit_butterflies.step(kind, x, y, self.add, self.subtract))
        return a

    def euclid_degree(self) -> int:
        """Up to this drop in degree, single steps of Euclid's algorithm beat the recursion."""
        return cutoffs.EUCLID_DEGREE

    def euclid_steps(self, rows: Rows, floor: int) -> Rows | None:
        """`polynomial.gcd`'s single steps in one call, or None. It may overwrite the rows."""
        return None

    def few_terms(self, a: Terms, most: int) -> dict[int, Scalar] | None:
        """For `recur`: the terms that are not zero, by index, or None if there are over `most`."""
        return None

    def recur(self, start: Terms, taps: list[Tap], n: int, ratios: Terms | None) -> Terms | None:
        """`start` as n terms, with the taps added to each in turn, or None."""
        return None

    def run_bounded(
        self, compute: Callable[..., Terms], operands: list[Any], bound: int, divides: bool = False
    ) -> Any:
        """compute(ring, *elements), with operands and result in the form that `reduce` takes.

        Over Z no entry of the result exceeds `bound` in magnitude, so a ring may compute modulo
        other numbers instead. If the computation `divides` by a power of two, those must be odd.
        """
        return self.lift(compute(self, *map(self.reduce, operands)))

    def table(self, key: Hashable, build: Callable[[], Terms], length: int) -> Terms:
        """The terms that `build` makes, or at least `length` that an earlier call made."""
        return build()

    # ---- Sizes, from which a job that cannot fit is foreseen ----

    # No element has more bits. None if there is no such bound.
    most_bits: int | None = None
    # Whether every element takes the same memory, so that no job grows unexpectedly.
    has_fixed_size = False

    def bit_lengths(self, a: Terms) -> list[int]:
        """The size of each element. A ring that does not tell has no job refused for its growth."""
        return [0] * len(a)


class Cyclic:
    """Polynomials modulo x^length - 1, for the least power of two that holds `terms`.

    A factor is terms or rows, with at most `length` terms, or what `transform` made of them. One
    made by `Ring.cyclic` with `wraps=False` has the promise that no factor or product has more
    than `terms` terms. This class works in any ring, and saves nothing. Subclasses keep spectra.
    """

    def __init__(self, ring: Ring, terms: int) -> None:
        self.ring = ring
        self.length = power_of_two_at_least(terms)

    def transform(self, a: Any) -> Any:
        """A form of `a` that may be cheaper to multiply by more than once."""
        return a

    def multiply(self, x: Any, y: Any, start: int, stop: int) -> Any:
        """Terms start..stop of x * y: rows if either factor is."""
        return self.dot([(x, y)], start, stop)

    def dot(self, pairs: Pairs, start: int, stop: int) -> Any:
        """Terms start..stop of the sum of the products of pairs, which all give one shape."""
        products = (self._product(x, y, start, stop) for x, y in pairs)
        return functools.reduce(self.ring.add, products)

    def rows(self, x: Any, start: int, stop: int) -> Any:
        """Those rows of a transform."""
        return x[start:stop]

    def folded(self, x: Any, a: Any, shorter: Cyclic) -> Any:
        """`shorter.transform(a)`, at half the length, where `x` is the transform of `a`."""
        return shorter.transform(a)

    def doubled(self, sums: Sequence[Pairs], leads: Terms, longer: Cyclic) -> Any:
        """The transform, at twice the length, of the rows of one sum of products after another.

        The highest term of row i is known to be leads[i] * x^length. One lead may serve them all.
        """
        ring = self.ring
        storage = ring.storage
        rows = self._stacked(sums, 0)
        if storage.valuation(leads) is not None:  # which have wrapped onto the constant terms
            constants = storage.flat(storage.columns(rows, 0, 1))
            leads = ring.add(storage.zeros(len(rows)), leads)
            first = storage.cut(ring.subtract(constants, leads), 1)
            rows = storage.join(first, storage.columns(rows, 1, None), storage.cut(leads, 1))
        return longer.transform(rows)

    def upper_halves(self, sums: Sequence[Pairs], shorter: Cyclic) -> Any:
        """The transform, at half the length, of the upper halves of such rows."""
        return shorter.transform(self._stacked(sums, shorter.length))

    def _stacked(self, sums: Sequence[Pairs], start: int) -> Rows:
        batches = [self.dot(pairs, start, self.length) for pairs in sums]
        return self.ring.storage.join_rows(*batches) if batches[1:] else batches[0]

    def _product(self, x: Any, y: Any, start: int, stop: int) -> Any:
        ring = self.ring
        storage = ring.storage
        total = storage.width(x) + storage.width(y) - 1
        if total <= self.length + start:  # nothing wraps into the window
            return ring.multiply(x, y, start, stop)
        return storage.columns(ring.fold(ring.multiply(x, y), self.length), start, stop)
