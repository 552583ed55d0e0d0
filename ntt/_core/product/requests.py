"""What the planner is asked, and what it answers. Both are plain values."""

from __future__ import annotations

import enum
from typing import NamedTuple

from ntt._base.arguments import show
from ntt._base.math.moduli import WORD
from ntt._engines.interface import Layout

SHORTEST = 16  # no transform is shorter than the widest vector
_NO_LAYOUT = Layout(length=0, block=0, kept=0)


class Widths(NamedTuple):
    """What is known of coefficients past a word: Python ints, or with a modulus, limbs."""

    a_bits: int
    b_bits: int
    outliers: bool = False  # whether a few are so wide that packing the rest like them is a waste
    result_bits: int = 0  # at least this many in the whole result, where that was worked out


class Request(NamedTuple):
    """Coefficients start..stop of the products of the rows of a and b.

    One row pairs with any number. `b` is not the longer, and neither has a term that the window
    does not need: see `modes.needed_terms`.
    """

    a_shape: tuple[int, int]  # rows, terms
    b_shape: tuple[int, int]
    start: int
    stop: int
    bound: int  # on the magnitude of every coefficient, before it is reduced or carried
    mod: int | None = None  # reduce the result by this
    base: int | None = None  # or carry it in this base. With neither, it is exact and signed.
    limit: int = WORD  # operands that are unsigned words are below this
    square: bool = False
    way: str = "auto"  # or "direct", or "ntt", or "stored": see `stored_request`
    widths: Widths | None = None  # if the coefficients are not words

    @property
    def rows(self) -> int:
        return self.b_shape[0] if self.a_shape[0] == 1 else self.a_shape[0]

    @property
    def outputs(self) -> int:
        """The number of coefficients in the result."""
        return self.rows * (self.stop - self.start)


class Method(str, enum.Enum):
    EMPTY = "nothing to compute"
    DIRECT = "by the definition"
    WHOLE = "whole operands"
    OVERLAP_SAVE = "overlapping pieces of the longer operand"
    OVERLAP_ADD = "parts of both operands, whose products overlap"
    DIRECT_INTS = "by the definition, in Python ints"
    DIRECT_LIMBS = "by the definition, in limbs"
    PACKED_LIMBS = "limbs packed into one product of integers"
    PACKED = "packed into one product of integers"
    OUTLIERS_APART = "the widest coefficients apart from the rest"
    ROW_BY_ROW = "each row by a plan of its own"
    BUILTIN = "two ints by CPython's own product"
    ONE_CALL = "two ints in one call"
    WEIGHTED = "two residues beside a power of two, with weights"


class Plan(NamedTuple):
    request: Request
    method: Method
    cost: float  # a rough time in ns, on one thread
    memory: int  # bytes, beyond the operands
    primes: tuple[int, ...] = ()
    layout: Layout = _NO_LAYOUT
    part: int = 0  # the terms in each part, for OVERLAP_ADD
    threads: int = 1  # as many as pay, for a product of ints

    def __str__(self) -> str:
        how = self.method.value
        if self.primes:
            length, _, kept = self.layout
            primes = ", ".join(map(str, self.primes))
            how += f", with {kept} values of transforms of length {length} modulo {primes}"
        return f"{how}: about {self.cost / 1e6:.2g} ms and {show(self.memory)} bytes"


def stored_request(
    rows: tuple[int, int], terms: int, bound: int, mod: int | None = None, base: int | None = None
) -> Request:
    """The request for products whose operands are transformed once and used again.

    An operand has at most `terms` terms. So has a product, unless `terms` is a power of two from
    SHORTEST up: then it may have more, and is taken modulo x^terms - 1.
    """
    is_wide = mod is not None and mod > WORD
    bits = (mod or 0).bit_length()
    return Request(
        a_shape=(rows[0], terms),
        b_shape=(rows[1], terms),
        start=0,
        stop=terms,
        bound=bound,
        mod=mod,
        base=base,
        limit=mod or base or WORD,
        way="stored",
        widths=Widths(a_bits=bits, b_bits=bits) if is_wide else None,
    )
