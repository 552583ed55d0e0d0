"""Arrays of coefficients modulo any number, or over the integers, and their arithmetic."""

from __future__ import annotations

import math
import operator
from typing import Any

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.arguments import show
from ntt._base.cache import Array
from ntt._base.operands import SharedModulus
from ntt._core import arrays
from ntt._core.large import large_product, remainder, remainders, termwise_product
from ntt._core.shapes import needed_terms
from ntt._core.words import modular_product, residues
from ntt._engine.interface import WORD, Operation

_OPERATORS = operator.add, operator.sub, termwise_product


class Ring:
    """The integers modulo `mod`, or the integers themselves if that is None.

    Elements are reduced: uint64 up to a modulus of 2^64, otherwise Python ints. The last axis of an
    array runs over the terms of a polynomial, and an axis before it over a batch.
    """

    def __init__(self, mod: int | None) -> None:
        self.mod = mod
        self.word_modulus = mod if mod is not None and mod <= WORD else 0
        self.dtype = np.dtype(np.uint64 if self.word_modulus else object)

    def convert(self, values: Array) -> Array:
        """The elements for an exact array, which may be that array itself."""
        if values.dtype == object or not self.word_modulus:
            values = values.astype(object, copy=False)
            if self.mod is None:
                return values
            return remainders(values, self.mod).astype(self.dtype, copy=False)
        return residues(values, self.word_modulus)

    def scalar(self, value: Any) -> int:
        """One element, as a built-in int."""
        if self.word_modulus:
            return int(value) % self.word_modulus
        return int(value) if self.mod is None else remainder(int(value), self.mod)

    def array(self, *values: int) -> Array:
        """The elements for a few ints."""
        return np.array([self.scalar(value) for value in values], self.dtype)

    def zeros(self, *shape: int) -> Array:
        memory.require(8 * math.prod(shape), "the result")
        if not self.word_modulus:
            return np.zeros(shape, object)
        out = _engine.current().empty(*shape)
        out.fill(0)
        return out

    def resized(self, a: Array, terms: int) -> Array:
        """The first `terms` terms, padded with zeros. It may be a view of `a`."""
        if a.shape[-1] >= terms:
            return a[..., :terms]
        out = self.zeros(*a.shape[:-1], terms)
        out[..., : a.shape[-1]] = a
        return out

    def is_unit(self, value: int) -> bool:
        """Whether `value` has an inverse."""
        return math.gcd(value, self.mod or 0) == 1

    def reciprocal(self, value: Any, name: str) -> int:
        """1 / value, or a ZeroDivisionError about the thing called `name`."""
        value = int(value)
        if self.is_unit(value):
            return int(value if self.mod is None else pow(value, -1, self.mod))
        if self.mod is None:
            raise ZeroDivisionError(
                f"{name} is {show(value)}, which has no inverse in the integers: "
                "it must be 1 or -1, or pass a modulus"
            )
        raise ZeroDivisionError(
            f"{name} is {show(value)}, which has no inverse modulo {show(self.mod)}: "
            "it must be coprime to the modulus"
        )

    def add(self, a: Array, b: Array) -> Array:
        """a + b, where `b` broadcasts to the shape of `a`. So too in `subtract` and `times`."""
        return self._elementwise(Operation.ADD, a, b)

    def subtract(self, a: Array, b: Array) -> Array:
        return self._elementwise(Operation.SUBTRACT, a, b)

    def times(self, a: Array, b: Array | int) -> Array:
        """The product term by term, or by one number."""
        return self._elementwise(Operation.MULTIPLY, a, self.array(b) if isinstance(b, int) else b)

    def negate(self, a: Array) -> Array:
        return self.times(a, -1) if self.word_modulus else self.convert(-a)

    def _elementwise(self, operation: Operation, a: Array, b: Array) -> Array:
        if self.word_modulus:
            return _engine.current().elementwise(operation, a, b, self.word_modulus)
        return self.convert(_OPERATORS[operation](a, b))

    def powers(self, base: int, count: int) -> Array:
        """1, base, base^2, ..., `count` of them."""
        out, done = self.resized(self.array(1), count), 1
        while done < count:
            step = min(done, count - done)
            out[done : done + step] = self.times(out[:step], pow(base, done, self.mod))
            done += step
        return out

    def fold(self, a: Array, terms: int, sign: int = 1) -> Array:
        """a modulo x^terms - sign, as exactly `terms` terms."""
        while a.shape[-1] > terms:
            # x^(terms * 2^k) is 1 for k > 0, so the number of pieces halves in each step.
            cut = terms << ((a.shape[-1] - 1) // terms).bit_length() - 1
            combine = self.subtract if sign < 0 and cut == terms else self.add
            a = combine(a[..., :cut], self.resized(a[..., cut:], cut))
        return self.resized(a, terms)

    def multiply(
        self, a: Array, b: Array, start: int = 0, stop: int | None = None, method: str = "auto"
    ) -> Array:
        """Terms start..stop of the polynomial product, by default all that it has."""
        if stop is None:
            stop = a.shape[-1] + b.shape[-1] - 1 if a.shape[-1] and b.shape[-1] else 0
        product = window_product(a, b, self.word_modulus, start, stop, method)
        return product if self.word_modulus else self.convert(product)


def read_elements(mod: Any, **operands: Any) -> tuple[Ring, list[Array]]:
    """The ring of a call, and its elements for each flat sequence from a user, by name."""
    shared = SharedModulus(mod)
    vectors = [arrays.read_vector(values, name, shared) for name, values in operands.items()]
    ring = Ring(shared.value)
    return ring, [ring.convert(vector) for vector in vectors]


def window_product(a: Array, b: Array, mod: int, start: int, stop: int, method: str) -> Array:
    """Terms start..stop of a * b, of one or two axes: modulo a word `mod`, or exact for 0."""
    if a.ndim == b.ndim == 1:
        rows = a[None]
        row: Array = window_product(rows, rows if a is b else b[None], mod, start, stop, method)[0]
        return row
    square, wanted = a is b, stop - start
    a_terms, b_terms, start = needed_terms(a.shape[-1], b.shape[-1], start, stop)
    a, b = np.atleast_2d(a)[:, a_terms], np.atleast_2d(b)[:, b_terms]
    if a.shape[1] <= b.shape[1]:
        a, b = b, (b if square else a)
    rows_out = len(b) if len(a) == 1 else len(a)
    if not (b.size and a.size and wanted):
        return np.zeros((rows_out, wanted), np.uint64 if mod else np.int64)
    stop = min(start + wanted, a.shape[1] + b.shape[1] - 1)
    memory.require(8 * rows_out * wanted, "this product")
    if mod:
        product = modular_product(a, b, mod, start, stop, method)
    else:
        product = large_product(a, b, start, stop, method)
    if stop - start == wanted:
        return product
    padding = np.zeros((rows_out, wanted - stop + start), product.dtype)
    return np.concatenate([product, padding], axis=1)
