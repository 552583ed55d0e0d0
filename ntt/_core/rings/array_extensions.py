"""The field of p^k elements in NumPy arrays, by the arithmetic of Z/p on the digits.

Elements are polynomials in t, so a product of polynomials has two variables. With 2k - 1 places
for each element, it is one product modulo p. Each element of that is then reduced by the modulus.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.sizes import ceil_div, power_of_two_at_least, product_terms
from ntt._base.named_rings import GF
from ntt._base.types import Array
from ntt._core import allocation
from ntt._core.exact import extremes, from_raw, to_raw
from ntt._core.rings.arrays import ArrayIntegers, ArrayRing
from ntt._core.rings.extensions import ExtensionField
from ntt._core.rings.ring import Cyclic, Pairs
from ntt._core.storage.digits import DigitStorage

# A product modulo p takes 40 bytes for each place, and a stored digit may take one. Past this many
# places, Karatsuba's method on the digits halves that memory at each step, for 1.5 times the time.
MOST_PLACES = 1 << 24
_FEWEST_DIGITS = 8


class ArrayExtension(ExtensionField, ArrayRing):
    """`Ring` and `ArrayRing` document the methods.

    *Digits* are as the storage has them, and *residues* the same as terms of the prime field.
    """

    storage: DigitStorage

    def __init__(self, mod: GF, prime_field: ArrayIntegers) -> None:
        super().__init__(mod)
        self.prime_field = prime_field
        self.engine = prime_field.engine
        self.storage = DigitStorage(self.engine, self.arithmetic)
        self.most_bits = 8 * self.storage.dtype.itemsize
        trimmed = prime_field.storage.trimmed
        self._wrapped_power = trimmed(prime_field.from_scalars(self.arithmetic.wrapped_power))
        self._barrett_factor = trimmed(prime_field.from_scalars(self.arithmetic.barrett_factor))

    def with_modulus(self, mod: int | None) -> ArrayIntegers:
        return self.prime_field.with_modulus(mod)

    # ---- Integers, digits and residues ----

    def reduce(self, exact: Array) -> Array:
        least, greatest = extremes(exact)
        self.arithmetic.require_element(max(least, greatest, key=abs))
        out = self.storage.zeros(exact.size)
        numbers = exact.ravel()
        if least < 0:
            numbers = np.abs(numbers.astype(object))
        for tile in _tiles(len(out), 1):
            digits = np.stack(self._split(numbers[tile], self.degree))
            self.storage.digits(out)[tile] = digits.T
        if least < 0:
            negative = exact.ravel() < 0
            out[negative] = self.negate(out[negative])
        return out.reshape(exact.shape)

    def _split(self, numbers: Array, count: int) -> list[Array]:
        """Each digit of numbers that have `count`. Halves take ever narrower types."""
        prime = self.characteristic
        numbers = numbers.astype(np.min_scalar_type(prime**count - 1), copy=False)
        if count == 1:
            return [
                to_raw(numbers, self.storage.digit_type) if numbers.dtype == object else numbers
            ]
        lower = count // 2
        power = np.array(prime**lower, numbers.dtype)
        high = numbers // power
        return self._split(numbers - high * power, lower) + self._split(high, count - lower)

    def lift(self, a: Array) -> Array:
        digits = self.storage.digits(a.ravel())
        if digits.dtype.kind == "V":
            digits = from_raw(self.engine, np.ascontiguousarray(digits))
        out = allocation.zeros((a.size,), np.dtype(object if self.mod.order > 2**64 else np.uint64))
        for tile in _tiles(len(out), 1):
            out[tile] = self._joined(np.ascontiguousarray(digits[tile].T))
        return out.reshape(a.shape)

    def _joined(self, digits: Array) -> Array:
        """Undo `_split`."""
        if len(digits) == 1:
            return np.asarray(digits[0])
        lower = len(digits) // 2
        dtype = np.min_scalar_type(self.characteristic ** len(digits) - 1)
        high = self._joined(digits[lower:]).astype(dtype)
        low = self._joined(digits[:lower]).astype(dtype)
        return np.asarray(high * np.array(self.characteristic**lower, dtype) + low)

    def counting(self, start: int, stop: int) -> Array:
        out = self.storage.zeros(max(0, stop - start))
        self.storage.digits(out)[:, 0] = self._digits(self.prime_field.counting(start, stop))
        return out

    def residues(self, digits: Array) -> Array:
        if digits.dtype.kind == "V":
            return self.prime_field.reduce(np.ascontiguousarray(digits))
        out = allocation.empty_words(self.engine, digits.shape)
        out[...] = digits
        return out

    def _digits(self, residues: Array) -> Array:
        """What may be assigned to digits."""
        digit_type = self.storage.digit_type
        return to_raw(residues, digit_type) if digit_type.kind == "V" else residues

    def spread(self, digits: Array, stride: int) -> Array:
        """Terms or rows of residues, with `stride` places for each element."""
        places = self.prime_field.storage.zeros(*digits.shape[:-1], stride)
        is_raw = digits.dtype.kind == "V"
        places[..., : digits.shape[-1]] = self.residues(digits) if is_raw else digits
        return places.reshape(*digits.shape[:-2], digits.shape[-2] * stride)

    def elements(self, products: Array, are_digits: bool = False) -> Array:
        """The elements for the 2k - 1 residues of each product of two, along the last axis."""
        rows = products.reshape(-1, products.shape[-1])
        out = self.storage.zeros(len(rows))
        for tile in _tiles(*rows.shape):
            if self.characteristic == 2:
                remainders = self._binary_remainders(rows[tile].astype(np.uint8))
            else:
                remainders = self._remainders(
                    self.residues(rows[tile]) if are_digits else rows[tile]
                )
            self.storage.digits(out)[tile] = self._digits(remainders)
        return out.reshape(products.shape[:-1])

    def _remainders(self, rows: Array) -> Array:
        """Barrett's reduction. Its factors are short where the modulus has only low terms."""
        field = self.prime_field
        degree = self.degree
        low, quotients = rows[:, :degree], rows[:, degree : 2 * degree - 1]
        if degree == 1:
            return low
        factor = self._barrett_factor
        if len(factor) > 2:  # or no term of this product reaches t^k
            carried = field.multiply(quotients, factor, degree, degree + len(factor) - 2)
            changed = field.add(quotients[:, : carried.shape[1]], carried)
            quotients = field.storage.join(changed, quotients[:, carried.shape[1] :])
        wrapped = field.multiply(quotients, self._wrapped_power, 0, degree)
        return np.asarray(field.add(low, wrapped))

    def _binary_remainders(self, bits: Array) -> Array:
        """The same modulo 2, where a product is the XOR of shifts of all the rows as one."""
        degree = self.degree
        is_high = np.tile(np.arange(bits.shape[1]) >= degree, len(bits)).view(np.uint8)

        def with_multiple(high: Array, factor: list[int]) -> Array:
            """bits + high * factor / t^k. No digit leaves its row, as `high` starts at t^k."""
            total = bits.flatten()
            for shift in degree - np.flatnonzero(factor):
                total[:-shift] ^= high[shift:]
            return total

        quotients = with_multiple(bits.ravel() & is_high, self.arithmetic.barrett_factor) & is_high
        return with_multiple(quotients, self.arithmetic.wrapped_power).reshape(bits.shape)[
            :, :degree
        ]

    # ---- Term by term ----

    def add(self, a: Array, b: Array) -> Array:
        return self._linear(self.prime_field.add, a, b)

    def subtract(self, a: Array, b: Array) -> Array:
        return self._linear(self.prime_field.subtract, a, b)

    def negate(self, a: Array) -> Array:
        return self.subtract(self.storage.zeros(*a.shape), a)

    def _linear(self, combine: Callable[[Array, Array], Array], a: Array, b: Array) -> Array:
        out = self.storage.zeros(*a.shape)
        digits = self.storage.digits
        self._combine(combine, digits(a), digits(np.broadcast_to(b, a.shape)), digits(out))
        return out

    def _combine(self, combine: Callable[..., Array], x: Array, y: Array, out: Array) -> None:
        """The sum or difference of equally shaped digits. `out` may be one of them."""
        if self.characteristic == 2:
            np.bitwise_xor(x, y, out=out)
        elif x.size > cutoffs.TERMWISE_TILE:
            axis = x.shape.index(max(x.shape))
            for halves in zip(*(np.array_split(z, 2, axis) for z in (x, y, out))):
                self._combine(combine, *halves)
        else:
            flat = combine(self.residues(x).ravel(), self.residues(y).ravel())
            out[...] = self._digits(flat).reshape(x.shape)

    def times(self, a: Array, b: Array) -> Array:
        x = self.storage.digits(a.ravel())
        y = self.storage.digits((b if b.size == 1 else np.broadcast_to(b, a.shape)).ravel())
        out = self.storage.zeros(a.size)
        for tile in _tiles(*x.shape):
            others = self.residues(y if len(y) == 1 else y[tile])
            out[tile] = self.elements(self.prime_field.multiply(self.residues(x[tile]), others))
        return out.reshape(a.shape)

    # ---- Products of polynomials ----

    def product(self, a: Array, b: Array, start: int, stop: int, way: str = "auto") -> Array:
        x = self.storage.digits(np.atleast_2d(a)[:, :stop])
        y = x if a is b else self.storage.digits(np.atleast_2d(b)[:, :stop])
        stop = min(stop, product_terms(x.shape[1], y.shape[1]))
        rows = len(y) if len(x) == 1 else len(x)
        if stop <= start or not rows:
            return self.storage.zeros(rows, 0)
        if _is_too_long(x, y):
            return self.elements(self._in_digits(x, y, start, stop, way), are_digits=True)
        return self.elements(self._in_residues(x, y, start, stop, way))

    def _in_residues(self, x: Array, y: Array, start: int, stop: int, way: str) -> Array:
        """Those terms of the product of rows of equally many digits, as polynomials in t."""
        stride = 2 * x.shape[2] - 1
        first = self.spread(x, stride)
        second = first if x is y else self.spread(y, stride)
        places = self.prime_field.product_by(way)(first, second, start * stride, stop * stride)
        return places.reshape(len(places), stop - start, stride)

    def _in_digits(self, x: Array, y: Array, start: int, stop: int, way: str) -> Array:
        """The same by Karatsuba's method, in the narrow type of the digits."""
        if not _is_too_long(x, y):
            residues = self._in_residues(x, y, start, stop, way)
            return self._digits(residues).astype(self.storage.digit_type)
        add, subtract = self.prime_field.add, self.prime_field.subtract
        count = x.shape[2]
        half = ceil_div(count, 2)
        shape = max(len(x), len(y)), stop - start, 2 * count - 1
        out = allocation.zeros(shape, self.storage.digit_type)
        lows = out[..., : 2 * half - 1]
        highs = out[..., 2 * half :]
        lows[...] = self._in_digits(x[..., :half], y[..., :half], start, stop, way)
        highs[...] = self._in_digits(x[..., half:], y[..., half:], start, stop, way)
        mixed = self._in_digits(self._halves_added(x), self._halves_added(y), start, stop, way)
        for outer in lows, highs:
            shared = mixed[..., : outer.shape[2]]
            self._combine(subtract, shared, outer, shared)
        middle = out[..., half : 3 * half - 1]
        self._combine(add, middle, mixed, middle)
        return out

    def _halves_added(self, digits: Array) -> Array:
        half = ceil_div(digits.shape[2], 2)
        sums = digits[..., :half].copy()
        shared = sums[..., : digits.shape[2] - half]
        self._combine(self.prime_field.add, shared, digits[..., half:], shared)
        return sums

    def cyclic(self, terms: int, rows: int = 1, wraps: bool = True, pairs: int = 2) -> Cyclic:
        stride = power_of_two_at_least(2 * self.degree - 1) if wraps else 2 * self.degree - 1
        places = stride * (power_of_two_at_least(terms) if wraps else terms)
        if rows * places > MOST_PLACES:
            return Cyclic(self, terms)
        return _Spread(self, terms, stride, self.prime_field.cyclic(places, rows, wraps, pairs))

    def evaluate(
        self, values: Array, root: Any, scale: Any, ratios: Array | None = None
    ) -> Array | None:
        """With a root in the prime field, each digit has a transform of its own."""
        root, scale = int(self.scalar(root)), int(self.scalar(scale))
        if max(root, scale) >= self.characteristic:
            return None
        if ratios is not None:
            digits = self.residues(self.storage.digits(ratios))
            if self.prime_field.storage.valuation(digits[:, 1:].ravel()) is not None:
                return None
            ratios = np.repeat(digits[:, 0], self.degree)
        box = self.residues(self.storage.digits(values)).reshape(*values.shape[:2], -1)
        transformed = self.prime_field.evaluate(box, root, scale, ratios)
        if transformed is None:
            return None
        out = self.storage.zeros(*values.shape)
        self.storage.digits(out)[...] = self._digits(transformed).reshape(*values.shape, -1)
        return out


class _Stored:
    """What the prime field's `Cyclic` made of some spread elements."""

    def __init__(self, transform: Any) -> None:
        self.transform = transform


class _Spread(Cyclic):
    """Keeps the spectra of the prime field. If products wrap, the stride is a power of two."""

    ring: ArrayExtension

    def __init__(self, ring: ArrayExtension, terms: int, stride: int, inner: Cyclic) -> None:
        super().__init__(ring, terms)
        self._stride = stride
        self._inner = inner

    def transform(self, a: Any) -> _Stored:
        return _Stored(self._inner.transform(self._factor(a)))

    def _factor(self, a: Any) -> Any:
        if isinstance(a, _Stored):
            return a.transform
        return self.ring.spread(self.ring.storage.digits(a), self._stride)

    def rows(self, x: _Stored, start: int, stop: int) -> _Stored:
        return _Stored(self._inner.rows(x.transform, start, stop))

    def dot(self, pairs: Pairs, start: int, stop: int) -> Array:
        stride = self._stride
        factors = [(self._factor(x), self._factor(y)) for x, y in pairs]
        places = self._inner.dot(factors, start * stride, stop * stride)
        return self.ring.elements(places.reshape(*places.shape[:-1], stop - start, stride))


def _tiles(count: int, width: int) -> Iterator[slice]:
    """Runs of rows of that width that stay in cache."""
    step = ceil_div(cutoffs.TERMWISE_TILE, width)
    return (slice(first, first + step) for first in range(0, count, step))


def _is_too_long(x: Array, y: Array) -> bool:
    count = x.shape[2]
    places = max(len(x), len(y)) * (x.shape[1] + y.shape[1]) * (2 * count - 1)
    return bool(places > MOST_PLACES and count > _FEWEST_DIGITS)
