"""Arithmetic modulo one int, with a class for each way to reduce a product."""

from __future__ import annotations

import functools
from collections.abc import Callable

from ntt._backend import engines
from ntt._base import cutoffs, memory
from ntt._base.arguments import show
from ntt._integer import division, euclid, products
from ntt._product.prepare import require_room

# CPython's own `pow` cannot always be interrupted, so it gets no longer exponent than this.
_BUILTIN_EXPONENT_BITS = 1 << 18
_WIDEST_WINDOW = 7


def reduction_for(m: int) -> Reduction:
    """The fastest for an m >= 1."""
    bits = m.bit_length()
    if bits <= cutoffs.BUILTIN_MODULUS_BITS:
        return _Builtin(m)
    require_room(4 * bits, "this modulus")
    midsize = engines.current().conversions.midsize if 2 * bits <= cutoffs.MIDSIZE_BITS else None
    for k, sign in (bits, 1), (bits - 1, -1):
        if m + sign == 1 << k:
            wrapping = midsize and midsize.wrapping(k, sign)
            return _Wrapping(m, k, sign, wrapping) if wrapping else _Folding(m, k, sign)
    if midsize:
        return _InOneCall(m, midsize.modulo(m, lambda: _reciprocal(m)))
    return Reduction(m)


def _reciprocal(m: int) -> int:
    return division.divide((1 << (2 * m.bit_length() - 1)) - 1, m)[0]


class Reduction:
    """By a reciprocal and spectra that are kept (Barrett). *Residues* are ints in [0, m)."""

    def __init__(self, m: int) -> None:
        self.m = m

    def residue(self, x: int) -> int:
        """Of any int."""
        if x < 0:
            return self.m - 1 - self.residue(-1 - x)
        return x if x < self.m else self._of_natural(x)

    def times(self, x: int, y: int) -> int:
        """Of two residues."""
        return self._of_natural(products.multiply(x, y))

    def raised(self, x: int, e: int) -> int:
        """A residue to any power. Each window of bits, from a 1 to a 1, costs one product."""
        if e < 0:
            return self.raised(self._inverse(x), -e)
        length = e.bit_length()
        width = min(range(1, _WIDEST_WINDOW + 1), key=lambda w: 2 ** (w - 1) + length / (w + 1))
        memory.require((self.m.bit_length() // 7 << width - 1) + 2 * length, "this power")
        odd_powers, square = [x], self.times(x, x) if width > 1 else 0
        while len(odd_powers) < 2 ** (width - 1):
            odd_powers.append(self.times(odd_powers[-1], square))
        times, bits = self.times, bin(e)[2:]
        result, done = self.residue(1), 0
        while done < length:
            window = bits[done : done + width].rstrip("0") if bits[done] == "1" else "0"
            for _ in window:
                result = times(result, result)
            if window != "0":
                result = times(result, odd_powers[int(window, 2) // 2])
            done += len(window)
        return result

    def _inverse(self, x: int) -> int:
        common, inverse = euclid.gcd_and_inverse(x, self.m)
        if common != 1:
            raise ZeroDivisionError(
                f"x has no inverse modulo {show(self.m)}, as both are multiples of {show(common)}: "
                "a negative exponent needs one"
            )
        return self.residue(inverse)

    def _of_natural(self, x: int) -> int:
        bits = self.m.bit_length()
        if min(bits, x.bit_length() - bits) <= division.newton_bits():
            return division.divide(x, self.m)[1]
        require_room(x.bit_length(), "this division")
        return self._divisor.divide(x)[1]

    @functools.cached_property
    def _divisor(self) -> division.BlockDivisor:
        return division.BlockDivisor(self.m, self.m.bit_length() + 1, division.Reciprocal())


class _Builtin(Reduction):
    """By CPython, for a short m."""

    def residue(self, x: int) -> int:
        return x % self.m

    def times(self, x: int, y: int) -> int:
        return x * y % self.m

    def raised(self, x: int, e: int) -> int:
        if e >= 0 and e.bit_length() <= _BUILTIN_EXPONENT_BITS:
            return pow(x, e, self.m)
        return super().raised(x, e)


class _InOneCall(Reduction):
    """By a kernel that multiplies and reduces, where the product is below m * 2^k for k bits."""

    def __init__(self, m: int, kernel: Callable[[int, int], int]) -> None:
        super().__init__(m)
        self._kernel, self._limit = kernel, m << m.bit_length()

    def times(self, x: int, y: int) -> int:
        return self._kernel(x, y)

    def _of_natural(self, x: int) -> int:
        return self._kernel(x, 1) if x < self._limit else super()._of_natural(x)


class _Folding(Reduction):
    """For m = 2^k - sign. As 2^k is `sign`, the high bits go to the low ones with that sign."""

    def __init__(self, m: int, k: int, sign: int) -> None:
        super().__init__(m)
        self._k, self._sign = k, sign

    def _of_natural(self, x: int) -> int:
        while x.bit_length() > self._k + 1:
            pieces = max(1, x.bit_length() // (2 * self._k))
            low, high = division.lowest(x, pieces * self._k), x >> (pieces * self._k)
            x = low - high if self._sign < 0 and pieces % 2 else low + high
        while not 0 <= x < self.m:
            x = x + self.m if x < 0 else x - self.m
        return x


class _Wrapping(_Folding):
    """For the same m, by a transform that wraps around, and so has half the length."""

    def __init__(self, m: int, k: int, sign: int, kernel: Callable[[int, int], int]) -> None:
        super().__init__(m, k, sign)
        self._kernel = kernel

    def times(self, x: int, y: int) -> int:
        if x.bit_length() > self._k or y.bit_length() > self._k:  # only 2^k, which is -1
            return super().times(x, y)
        product = self._kernel(x, y)
        return product if product < self.m else product - self.m


def power_modulo(x: int, e: int, m: int) -> int:
    """pow(x, e, m), for any m but 0."""
    reduction = reduction_for(abs(m))
    result = reduction.raised(reduction.residue(x), e)
    return result + m if m < 0 and result else result
