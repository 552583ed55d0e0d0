"""A Fourier transform to any precision for lengths with small factors, by exact matrix products.

A number of modulus at most 1 is held as L complex doubles, its words, that add up to it. Word k is
at most about U(k) = 2^(-k * bits) in each part. All words but the last are multiples of U(k + 1),
so they have few enough bits that sums of their products are exact, in any order and any rounding
mode. Only the terms of the size of the last word are rounded. A pass of Stockham's algorithm
multiplies by the matrix of a short transform, over a power of two that keeps the modulus within 1,
and then by the twiddle factors.

Let u = 2^-52 * U(L - 1). In a product with a matrix of r columns, a part of the last word sums 2r
terms for each of L words, and their sizes add up to at most 2L * U(L - 1). Each term is rounded at
most 2r + L + 4 times, with the table, the tail and the carry. So the modulus is off by less than
3L * (2r + L + 4) * u. A twiddle factor is the product of two entries of tables, and applying it is
another: r = 1 for both. A pass thus adds less than 3L * (2r + 3L + 16) * u to errors that it does
not enlarge. Reading the input and writing the output add less than one more pass.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ntt._base.math.complex_field import root_tables
from ntt._base.math.number_theory import prime_factors
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._check.fixed import Fixed
from ntt._core.float_fft.bounds import levels

# The work of a pass grows with its radix, and all work with the square of the number of words.
# Past these, Bluestein's algorithm takes over.
_LARGEST_PRIME = 61
_MOST_WORDS = 9
_RADIX = 16  # small factors are joined up to this: it is the largest that leaves 23 bits to a word
_BLOCK = 16384  # numbers that are worked on together, in cache
# OpenBLAS shares a complex matrix product of more multiplications than this among its threads.
# On a busy machine, they then wait for each other twenty times as long as they work.
_ONE_THREAD = 32768

_Words = Sequence[Array]


class RadixPlan(NamedTuple):
    """The radix of each pass, and how many words of how many bits a number has."""

    radices: list[int]
    words: int
    bits: int

    @property
    def growth(self) -> int:
        """The exponent of the power of two that all passes together divide by."""
        return sum(map(levels, self.radices))

    @property
    def error(self) -> float:
        """The base-2 logarithm of the bound on the error, for input of modulus at most 1."""
        for_each_pass = 3 * self.words * (2 * max(self.radices) + 3 * self.words + 16)
        units = (len(self.radices) + 1) * for_each_pass
        return math.log2(units) - 52 - (self.words - 1) * self.bits + self.growth


def has_small_factors(length: int) -> bool:
    primes = prime_factors(length)
    return primes is not None and max(primes, default=1) <= _LARGEST_PRIME


def plan(length: int, values: Fixed, error: int) -> RadixPlan | None:
    """The cheapest way to keep each entry within 2^error, or None if there is no cheap one."""
    if not has_small_factors(length):
        return None
    radices, top = _radices(length), _top(values)
    for words in range(2, _MOST_WORDS + 1):
        # A part of an exact word sums 2r products for each of at most L - 1 pairs of words. The
        # parts of a root are never both near 1, which leaves room for the carry.
        bits = (53 - levels(2 * max(*radices, _RADIX) * max(words - 1, 4))) // 2
        candidate = RadixPlan(radices, words, bits)
        if candidate.error + top <= error:
            return candidate
    return None


def _radices(length: int) -> list[int]:
    """Each prime factor, from the largest down, joins the first radix that has room for it."""
    radices, rest = list[int](), length
    for prime in reversed(prime_factors(length) or []):
        while rest % prime == 0:
            rest //= prime
            with_room = [i for i, radix in enumerate(radices) if radix * prime <= _RADIX]
            if with_room:
                radices[with_room[0]] *= prime
            else:
                radices.append(prime)
    return radices or [1]


def _top(values: Fixed) -> int:
    """An exponent that no modulus exceeds."""
    largest = [int(abs(values.limbs[:, k]).max(initial=0)) for k in range(values.count)]
    of_a_part = sum(limb << k * values.bits for k, limb in enumerate(largest))
    return values.exponent + of_a_part.bit_length() + 1


def transform(values: Fixed, plan: RadixPlan, kept: int) -> Fixed:
    """The first values of the forward transform along the last axis, of carried values."""
    length, top = math.prod(plan.radices), _top(values)
    *batch, terms = values.shape
    rows = values.limbs.reshape(*values.limbs.shape[:2], -1, terms)
    data = np.zeros((plan.words, length, math.prod(batch)), complex)
    _read(values.holding(rows.swapaxes(2, 3)), top, plan, data[:, :terms])

    spare, remaining = np.empty_like(data), length
    for radix in plan.radices:
        remaining //= radix
        columns = data[0].size // (radix * remaining)
        source = data.reshape(plan.words, radix, remaining, columns)
        _pass(source, spare.reshape(plan.words, remaining, radix, columns), plan)
        data, spare = spare, data
    del source, spare

    sums = _written(data[:, :kept].swapaxes(1, 2), top + plan.growth, plan, values.bits)
    return sums.holding(sums.limbs.reshape(2, sums.count, *batch, kept))


def _pass(source: Array, target: Array, plan: RadixPlan) -> None:
    """target[j, k, c] = w^(j k) * (the transform of source[:, j, c] at k), after the axis of words.

    What is left is a transform over j, for each (k, c).
    """
    _, radix, remaining, columns = source.shape
    frequencies = np.arange(radix)
    matrix = _roots(radix, plan)(np.outer(frequencies, frequencies) % radix)
    matrix = [word * math.ldexp(1, -levels(radix)) for word in matrix]
    twiddles = _roots(radix * remaining, plan)
    width = max(1, min(columns, _BLOCK // radix))
    height = max(1, _BLOCK // (radix * width))
    for j in range(0, remaining, height):
        rows = np.arange(j, min(j + height, remaining))
        factors = twiddles(np.outer(frequencies, rows)[..., None]) if remaining > 1 else None
        for c in range(0, columns, width):
            block = source[:, :, j : j + height, c : c + width]
            flat = np.ascontiguousarray(block).reshape(plan.words, radix, -1)
            sums = _product(matrix, list(flat), _matrix_product, plan.bits)
            sums = [word.reshape(block.shape[1:]) for word in sums]
            if factors is not None:
                sums = _product(factors, sums, np.multiply, plan.bits)
            for k, word in enumerate(sums):
                target[k, j : j + height, :, c : c + width] = word.swapaxes(0, 1)


def _matrix_product(matrix: Array, columns: Array) -> Array:
    out, width = np.empty_like(columns), _ONE_THREAD // matrix.size
    for start in range(0, columns.shape[1], width):
        np.matmul(matrix, columns[:, start : start + width], out=out[:, start : start + width])
    return out


def _product(a: _Words, b: _Words, times: Callable[[Array, Array], Array], bits: int) -> _Words:
    """Sum k has the products of words i and k - i. The last sum has all that are left."""
    sums = []
    for k in range(len(a) - 1):
        total = times(a[0], b[k])
        for i in range(1, k + 1):
            total += times(a[i], b[k - i])
        sums.append(total)
    tail = a[-1]
    total = times(tail, b[0])
    for j in range(1, len(a)):
        tail = tail + a[-1 - j]
        total += times(tail, b[j])
    return _carried([*sums, total], bits)


def _carried(sums: _Words, bits: int) -> _Words:
    """Words from sums that have twice their bits. This overwrites the sums.

    A word is rounded from its sum and the next one, so less than U(k + 1) is left of the two.
    """
    words = []
    for k, (this, following) in enumerate(zip(sums, sums[1:])):
        # Doubles of this size are multiples of U(k + 1).
        shifter = (1 + 1j) * math.ldexp(1.5, 52 - (k + 1) * bits)
        word = this + following
        word += shifter
        word -= shifter
        this -= word
        following += this
        words.append(word)
    return [*words, sums[-1]]


def _roots(order: int, plan: RadixPlan) -> Callable[[Array], _Words]:
    """The function that gives exp(-2 pi i e / order) for exponents 0 <= e < order."""
    fraction = (plan.words - 1) * plan.bits + 53
    step, tables = root_tables(order, fraction)
    coarse, fine = (_words_of(table, fraction, plan) for table in tables)

    def roots(exponents: Array) -> _Words:
        high, low = np.divmod(exponents, step)
        first, second = coarse.take(high, axis=1), fine.take(low, axis=1)
        return _product(list(first), list(second), np.multiply, plan.bits)

    return roots


def _words_of(table: Array, fraction: int, plan: RadixPlan) -> Array:
    """From the real and imaginary parts times 2^fraction, as Python ints."""
    words, rest = [], table
    for k in range(plan.words):
        cut = fraction - (k + 1) * plan.bits if k < plan.words - 1 else 0
        head = rest >> cut << cut
        rest = rest - head
        real, imaginary = np.ldexp(head.astype(float), -fraction)
        words.append(real + 1j * imaginary)
    return np.array(words)


def _read(values: Fixed, top: int, plan: RadixPlan, words: Array) -> None:
    """Put the values over 2^top into `words`, which are zero."""
    for k in range(values.count):
        place = values.exponent + k * values.bits - top
        # Like a sum of products, what is added to word k must be a multiple of U(k + 2).
        word = words[min(max(ceil_div(-place, plan.bits) - 2, 0), plan.words - 1)]
        for part, limb in zip((word.real, word.imag), values.limbs[:, k]):
            with np.errstate(under="ignore"):
                part += np.ldexp(limb.astype(float), place)
    height = ceil_div(_BLOCK, max(words.shape[2], 1))
    for start in range(0, words.shape[1], height):
        block = words[:, start : start + height]
        block[...] = _carried(list(block), plan.bits)


def _written(words: Array, top: int, plan: RadixPlan, bits: int) -> Fixed:
    """The words times 2^top, in limbs of so many bits."""
    fraction = (plan.words - 1) * plan.bits + 52
    places = [fraction - (k + 1) * plan.bits for k in range(plan.words - 1)] + [0]
    limbs = np.zeros((2, places[0] // bits + 1, *words.shape[1:]), np.int64)
    for word, place in zip(words, places):
        index, shift = divmod(place, bits)
        for limb, part in zip(limbs[:, index], (word.real, word.imag)):
            limb += (part * math.ldexp(1, fraction - place + shift)).astype(np.int64)
    return Fixed(limbs, top - fraction, bits)
