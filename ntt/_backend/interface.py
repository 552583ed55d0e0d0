"""What an engine is, and the values that pass to it. The enumerations are those of _cpp/ntt.h."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING, NamedTuple

from ntt._base.cutoffs import Costs
from ntt._math.moduli import NARROW_LIMIT, two_power_root

if TYPE_CHECKING:
    from ntt._backend.protocols import Conversions, Kernels

DECIMAL_DIGITS = 19  # in a word: 10^19 is the largest power of ten below 2^64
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

    def leaf_terms(self, prime: int) -> int:
        """A product's transform stops at remainders of this many terms, and multiplies those."""
        return self.leaves[0 if prime < NARROW_LIMIT else 1 if prime < 1 << 50 else 2]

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
