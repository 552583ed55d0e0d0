"""What an engine is, and the values that pass to it. The enumerations are those of _cpp/ntt.h.

*Words* are int64 or uint64 arrays, and *residues* uint64 arrays below their modulus, which is at
most 2^64. *Rows* are two-dimensional, one polynomial each, and a single row pairs with any number.
No method changes its arguments unless it says so.
"""

from __future__ import annotations

import enum
import functools
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ntt._base.cutoffs import Costs
from ntt._base.math.moduli import NARROW_LIMIT, two_power_root
from ntt._base.types import Array

DECIMAL_DIGITS = 19  # in a word: 10^19 is the largest power of ten below 2^64
PAIR_BITS = 60  # in a term of a long product of ints: two of CPython's digits
LONG_FACTOR_BITS = PAIR_BITS << 26  # the most in its shorter factor, as _cpp/multiword.h has it
LIMB_MODULUS_BITS = 2048  # the widest modulus of _cpp/multiword.h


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


class Machine(NamedTuple):
    """All that a plan depends on, of an engine."""

    costs: Costs
    truncates: bool  # whether a layout's `kept` may be less than its `length`
    prime_limit: int  # from here on, transforms modulo a number itself do not work, or do not pay
    leaves: tuple[int, int, int]  # `leaf_terms` below 2^30, below 2^50 and from there on
    integer_footprint: int  # the memory of a product of ints, as a multiple of the result's
    multiword: bool = False  # whether it has kernels for numbers of several limbs
    stretch: int = 1  # a leaf can have this many times as many terms, where the roots run out
    midsize: bool = False  # whether it has kernels that take mid-sized ints in one call
    resizes: bool = False  # whether a spectrum can be doubled and halved, by `dot_spectra`

    def leaf_terms(self, prime: int) -> int:
        """A product's transform stops at remainders of this many terms, and multiplies those."""
        narrow, wide, full = self.leaves
        if prime < NARROW_LIMIT:
            return narrow
        return wide if prime < 1 << 50 else full

    def longest_transform(self, mod: int) -> int:
        """The greatest length at which a product is transformed modulo `mod` itself, or 0."""
        leaves = two_power_root(mod)[1] if mod < self.prime_limit else 0
        return leaves * self.leaf_terms(mod) * self.stretch


class Engine:
    """One way to run every loop. It is equal only to itself, so it can be a cache's key."""

    def __init__(
        self, name: str, kernels: Kernels, conversions: Conversions, machine: Machine
    ) -> None:
        self.name = name
        self.kernels = kernels
        self.conversions = conversions
        self.machine = machine

    @functools.cached_property
    def multiword(self) -> Multiword:
        """For code that runs only if `machine.multiword`."""
        kernels = self.conversions.multiword
        assert kernels
        return kernels

    @functools.cached_property
    def midsize(self) -> MidSize:
        """For code that runs only if `machine.midsize`."""
        kernels = self.conversions.midsize
        assert kernels
        return kernels


class Kernels(Protocol):
    """Arrays of words in, and arrays of words out."""

    def empty(self, *shape: int) -> Array:
        """Uninitialised uint64 words."""

    def extremes(self, words: Array) -> tuple[int, int]:
        """The least and greatest of one or more words."""

    def reduce(self, words: Array, mod: int) -> Array:
        """The residues of words."""

    def elementwise(self, operation: Operation, a: Array, b: Array, mod: int) -> Array:
        """Combine residues of one or two axes. `b` broadcasts to the shape of `a`."""

    def schoolbook(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array:
        """Coefficients start..stop of the products of rows of residues. `b` is the shorter."""

    def butterflies(self, kind: Butterfly, rows: Array, mod: int) -> Array:
        """Apply a butterfly across every bit of the index, in each row of residues."""

    def euclid(self, rows: Array, floor: int, prime: int) -> Array | None:
        """`Ring.euclid_steps`, which may overwrite the rows. It may always decline with None."""

    def recur(self, terms: Array, taps: Array, ratios: Array | None, mod: int) -> Array | None:
        """`Ring.recur` in place, or None. The rows of `taps` are the fields of each `Tap`."""

    def field(self, prime: int, root: int, order: int, leaves: int) -> Any:
        """What the next four need for transforms with that many leaves, from a root of unity."""

    def forward(self, field: Any, layout: Layout, rows: Array, form: Form) -> Array:
        """The spectrum of each row, in a form that only the next two read."""

    def dot(
        self, field: Any, layout: Layout, operands: list[tuple[Array, Form]], start: int, out: Array
    ) -> None:
        """Fill `out` with the coefficients, from `start` on, of x0 * x1 + x2 * x3 + ..."""

    def dot_spectra(
        self, field: Any, sums: list[list[Array]], length: int, leads: Array, by_lane: bool
    ) -> Array | None:
        """The rows of several such sums of spectra, as spectra of that length: see ntt.h.

        It gives None unless `machine.resizes`.
        """

    def evaluate(
        self, field: Any, values: Array, scale: int, ratios: Array | None = None
    ) -> Array | None:
        """out[:, k, :] = scale * sum(values[:, j, :] * root^(j*k)), at a power-of-two length.

        With `ratios`, out[:, k, i] is also multiplied by ratios[i]^k, or it declines with None.
        """

    # The next three take equally shaped arrays, one for each of up to four primes below 2^50,
    # and may overwrite them. P is the product of the primes.

    def crt_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        """The numbers in [0, P) with these residues, modulo `mod`."""

    def crt_signed(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        """The numbers in (-P/2, P/2), which are known to fit int64."""

    def crt_carry(
        self, residues: list[Array], primes: tuple[int, ...], base: int, addend: Array | None
    ) -> Array:
        """The digits of sum((x[i] + addend[i]) * base^i), for x in [0, P) and a base from 3 up.

        They take the place and shape of the x, so the sum must fit.
        """

    def rebase(self, rows: Array, source: int, target: int, count: int) -> Array:
        """Each short row of digits in base `source`, as `count` digits in base `target`."""


class MidSize(Protocol):
    """Ints in and ints out. The first four take products of up to `cutoffs.MIDSIZE_BITS`."""

    def multiply(self, x: int, y: int, /) -> int:
        """x * y, for sizes that `method_without_plan` gives to it."""

    def divide(self, x: int, y: int, /) -> tuple[int, int]:
        """divmod(x, y) in quadratic time, for x >= y > 0."""

    def lehmer(self, a: int, b: int, floor: int, count: int, /) -> list[int]:
        """Steps as in `half_gcd`: the new a and b, and if `count` is 6 and not 2, the matrix."""

    def modulo(self, m: int, reciprocal: Callable[[], int]) -> Callable[[int, int], int]:
        """(x, y) -> x * y % m, for an m of k bits, and natural numbers with x * y < m * 2^k.

        It may ask for the reciprocal, which is (2^(2k - 1) - 1) // m.
        """

    # The next two need `machine.multiword`, and a plan.

    def multiply_long(self, x: int, y: int, threads: int) -> int:
        """x * y, where neither is 0, and the shorter has at most LONG_FACTOR_BITS."""

    def weighted(self, bits: int, sign: int, primes: int, digits: int) -> WeightedTransform:
        """For m = 2^bits - sign, in that many digits, by so many of the WEIGHTED_PRIMES."""


class WeightedTransform(Protocol):
    """Products modulo m = 2^k - 1 or 2^k + 1, on digits in a form that only it reads."""

    def split(self, x: int, /) -> Any:
        """The digits of a residue."""

    def multiply(self, threads: int, a: Any, b: Any, /) -> Any:
        """The digits of a product. It is faster if `a` and `b` are one object."""

    def join(self, digits: Any, /) -> int:
        """The residue, or m more."""


class Multiword(Protocol):
    """Numbers of several limbs, as the arrays of `raw`. A signed one is in two's complement.

    A modulus has at most `LIMB_MODULUS_BITS`, and its residues have as many limbs as it has.
    """

    def read_ints(self, items: list[Any] | tuple[Any, ...]) -> Array | None:
        """An array of Python ints, if the items are all built-in ones."""

    def widest(self, numbers: Array) -> int:
        """The greatest bit length among Python ints, or in rows of natural numbers."""

    def from_ints(self, ints: Array, bits: int) -> Array:
        """Signed numbers, for an array of Python ints of at most that bit length."""

    def to_ints(self, numbers: Array, signed: bool) -> Array:
        """An array of Python ints."""

    def reduce(self, numbers: Array, mod: int, signed: bool) -> Array:
        """The residues of words, or of numbers with any count of limbs."""

    # The next four are as in `Kernels`. Only `euclid` may decline.

    def elementwise(self, operation: Operation, a: Array, b: Array, mod: int) -> Array: ...

    def schoolbook(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array: ...

    def euclid(self, rows: Array, floor: int, prime: int) -> Array | None:
        """It declines if `prime` turns out not to be one."""

    def evaluate(
        self, values: Array, prime: int, root: int, scale: int, ratios: Array | None
    ) -> Array: ...

    # The next three take primes from `many_primes`. P is their product.

    def split(self, rows: Array, bits: int, signed: bool, primes: tuple[int, ...]) -> Array:
        """For each prime, the residues of rows of numbers of at most that bit length."""

    def join_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        """The numbers in [-P/4, P/4] with these residues, modulo `mod`."""

    def join_signed(self, residues: list[Array], primes: tuple[int, ...], bits: int) -> Array:
        """The same numbers with their signs, which are known to have at most that bit length."""


class Conversions(Protocol):
    """Python's lists, ints and text to words, and back."""

    @property
    def midsize(self) -> MidSize | None:
        """The tier for mid-sized ints, if there is one. Its tables are made on first use."""

    @property
    def multiword(self) -> Multiword | None:
        """The kernels for numbers of several limbs, if there are any."""

    def short_product(self, a: Any, b: Any, mod: Any, mode: Any, n: Any, flip: bool) -> Any:
        """All of `convolve`, or of `correlate` if `flip`, on short input that is not yet checked.

        It may always decline with None, and so may the next.
        """

    def short_window(self, a: Array, b: Array, mod: int, start: int, stop: int) -> Array | None:
        """Coefficients start..stop of the product of short residues of one axis."""

    def read_list(self, items: list[Any] | tuple[Any, ...], by_index: bool = False) -> Array | None:
        """Words, if the items are built-in ints that fit one word type.

        With `by_index`, it may also take the `__index__` of any item but the first.
        """

    def write_list(self, words: Array) -> list[int]:
        """The ints of one-dimensional words."""

    def crt_ints(self, residues: list[Array], primes: tuple[int, ...]) -> Array:
        """As `Kernels.crt_signed`, for numbers of any size: Python ints, or perhaps int64."""

    def split_int(self, number: int, bits: int, out: Array) -> Array:
        """Fill `out` with the magnitude of a number in base 2^bits, which it must hold."""

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        """Undo `split_int`."""

    def pack(self, values: list[int], bits: int) -> int:
        """The sum of values[i] * 2^(w*i), where w is `bits` rounded up as the engine likes."""

    def unpack(self, number: int, bits: int, count: int) -> list[int]:
        """Undo `pack`, for `count` values below 2^(bits - 1) in magnitude."""

    def read_decimal(self, text: bytes) -> Array:
        """ASCII digits as digits in base 10^19, lowest first."""

    def write_decimal(self, digits: Array) -> str:
        """Undo `read_decimal`, with 19 characters for every digit."""

    def count_cells(self, data: memoryview) -> int:
        """How many runs of anything but spaces and line ends there are."""

    def parse_words(self, data: bytes) -> Array | None:
        """The words between spaces and line ends, or None if there is anything else, even a tab.

        The caller checks the memory: a word for each cell, or on the numpy engine 12 bytes a byte.
        """

    def spell_words(self, words: Array) -> bytes:
        """One-dimensional words in decimal, with a space between neighbours."""
