"""Integers modulo 2^N + 1 as a ring for the Cooley-Tukey transform."""

from __future__ import annotations

from ntt._base.math.cooley_tukey import bit_reversal
from ntt._base.types import Array


class FermatRing:
    """Here 2^N = -1, so 2 is a root of unity of order 2N, and every twiddle is a shift.

    Elements are Python ints. A root is held as its exponent of 2.
    """

    def __init__(self, bits: int) -> None:
        self.bits, self.modulus, self._mask = bits, (1 << bits) + 1, (1 << bits) - 1

    def roots(self, count: int, inverse: bool) -> Array:
        exponents: Array = bit_reversal(count).astype(object) * (self.bits // count)
        return -exponents % (2 * self.bits) if inverse else exponents

    def times(self, values: Array, roots: Array | int) -> Array:
        return self.reduce(self.reduce(values << roots))

    def reduce(self, values: Array) -> Array:
        """Shorten by N bits: low + high * 2^N is low - high."""
        folded: Array = (values & self._mask) - (values >> self.bits)
        return folded
