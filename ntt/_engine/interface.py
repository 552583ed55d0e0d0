"""What every engine provides: the loops over elements, and nothing that needs a decision.

*Words* are int64 or uint64 arrays, and *residues* uint64 arrays below their modulus, which is at
most 2^64. *Rows* are two-dimensional, one polynomial each, and a single row pairs with any number.
No method changes its arguments unless it says so.
"""

from __future__ import annotations

import enum
from typing import Any, NamedTuple, Protocol

from ntt._base.cache import Array

WORD = 1 << 64
DECIMAL_DIGITS = 19  # in a limb: 10^19 is the largest power of ten below 2^64


class Layout(NamedTuple):
    """A transform modulo x^length - 1, of which the first `kept` values are computed.

    That is enough for a product of at most `kept` terms. `kept` is a multiple of `block`.
    """

    length: int
    block: int
    kept: int


class Form(enum.IntEnum):
    """What an operand's array holds."""

    REDUCED = 0  # coefficients below the prime
    UNSIGNED = 1
    SIGNED = 2
    SPECTRUM = 3  # the result of `forward`


class Operation(enum.IntEnum):
    ADD = 0
    SUBTRACT = 1
    MULTIPLY = 2


class Butterfly(enum.IntEnum):
    """What becomes of the entries (x, y) whose indices lack and have one bit."""

    HADAMARD = 0  # (x + y, x - y)
    SUBSET_SUM = 1  # (x, y + x)
    SUBSET_DIFFERENCE = 2  # (x, y - x)
    SUPERSET_SUM = 3  # (x + y, y)
    SUPERSET_DIFFERENCE = 4  # (x - y, y)


class Engine(Protocol):
    name: str
    truncates: bool  # whether `kept` may be less than `length`
    # (r, s): multiplying ints by transform takes as long as CPython takes to multiply the longer
    # by r bits, and then s bits by s bits.
    builtin_bits: tuple[int, int]

    def empty(self, *shape: int) -> Array:
        """Uninitialised uint64 words."""

    def read_list(self, items: list[Any] | tuple[Any, ...]) -> Array | None:
        """Words, if the items are built-in ints that fit one word type."""

    def write_list(self, words: Array) -> list[int]:
        """The ints of one-dimensional words."""

    def short_product(self, a: Any, b: Any, mod: Any) -> list[int] | Array | None:
        """A shortcut for convolve(a, b, mod) on short input. It may always decline with None."""

    def extremes(self, words: Array) -> tuple[int, int]:
        """The least and greatest of one or more words."""

    def reduce(self, words: Array, mod: int) -> Array:
        """The residues of words."""

    def elementwise(self, operation: Operation, a: Array, b: Array, mod: int) -> Array:
        """Combine residues of one or two axes. `b` broadcasts to the shape of `a`."""

    def schoolbook(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array:
        """Coefficients start..stop of the products of rows of residues. `b` is the shorter."""

    def prefers_schoolbook(self, terms: int, products: int, mod: int, primes: int) -> bool:
        """Whether that many coefficient products beat transforms of `terms` terms in all."""

    def butterflies(self, kind: Butterfly, rows: Array, mod: int) -> Array:
        """Apply a butterfly across every bit of the index, in each row of residues."""

    def euclid(self, rows: Array, floor: int, prime: int) -> bool:
        """A shortcut for the loop of _algebra.gcd, in place. It may always decline with False."""

    def longest_transform(self, mod: int) -> int:
        """The greatest length at which transforms modulo `mod` itself work and pay, or 0."""

    def forward(self, prime: int, layout: Layout, rows: Array, form: Form) -> Array:
        """The spectrum of each row, in a form that only `dot` reads."""

    def dot(
        self, prime: int, layout: Layout, operands: list[tuple[Array, Form]], start: int, out: Array
    ) -> None:
        """Fill `out` with the coefficients, from `start` on, of x0 * x1 or x0 * x1 + x2 * x3."""

    def evaluate(self, values: Array, prime: int, root: int, scale: int) -> Array:
        """out[:, k, :] = scale * sum(values[:, j, :] * root^(j*k)), at a power-of-two length."""

    # The three methods below take equally shaped arrays, one per prime, and may overwrite them.

    def crt_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        """The numbers in [0, P) with these residues, modulo `mod`. P is the primes' product."""

    def crt_signed(self, residues: list[Array], primes: tuple[int, ...], small: bool) -> Array:
        """The numbers in (-P/2, P/2): int64 if they are known to be `small`, else maybe objects."""

    def crt_carry(
        self, residues: list[Array], primes: tuple[int, ...], base: int, addend: Array
    ) -> Array:
        """The digits of sum((x[i] + addend[i]) * base^i), x in [0, P). `addend` may be [].

        They take the place and shape of the x, so the sum must fit.
        """

    def rebase(self, rows: Array, source: int, target: int, count: int) -> Array:
        """Each short row of digits in base `source`, as `count` digits in base `target`."""

    def split_int(self, number: int, bits: int, count: int) -> Array:
        """The magnitude of a number as `count` digits in base 2^bits, which must hold it."""

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        """Undo `split_int`."""

    def pack(self, values: list[int], bits: int) -> int:
        """The sum of values[i] * 2^(w*i), where w is `bits` rounded up as the engine likes."""

    def unpack(self, number: int, bits: int, count: int) -> list[int]:
        """Undo `pack`, for `count` values below 2^(bits - 1) in magnitude."""

    def read_limbs(self, digits: bytes) -> Array:
        """ASCII digits as limbs in base 10^19, lowest first."""

    def write_limbs(self, limbs: Array) -> str:
        """Undo `read_limbs`, with 19 digits for every limb."""
