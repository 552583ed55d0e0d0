"""Arithmetic modulo one int, with a class for each way to reduce a product."""

from __future__ import annotations

from collections.abc import Callable

from ntt._base import cutoffs, memory
from ntt._base.arguments import show
from ntt._core.ints import division, half_gcd
from ntt._core.product.ints import multiply
from ntt._engines.interface import Engine

# CPython's own `pow` cannot always be interrupted, so it gets no longer exponent than this.
_BUILTIN_EXPONENT_BITS = 1 << 18
_WIDEST_WINDOW = 7


def reduction_for(engine: Engine, m: int) -> Reduction:
    """The fastest way to reduce modulo an m >= 1."""
    bits = m.bit_length()
    if bits <= cutoffs.BUILTIN_MODULUS_BITS:
        return _Builtin(engine, m)
    is_midsize = engine.machine.midsize and 2 * bits <= cutoffs.MIDSIZE_BITS
    for k, sign in (bits, 1), (bits - 1, -1):
        if m + sign == 1 << k:
            kernel = engine.midsize.wrapping(k, sign) if is_midsize else None
            if kernel:
                return _Wrapping(engine, m, k, sign, kernel)
            return _Folding(engine, m, k, sign)
    if is_midsize:
        kernel = engine.midsize.modulo(m, lambda: _reciprocal(engine, m))
        return _InOneCall(engine, m, kernel)
    return Reduction(engine, m)


def _reciprocal(engine: Engine, m: int) -> int:
    return division.divide(engine, (1 << (2 * m.bit_length() - 1)) - 1, m)[0]


class Reduction(division.Divisor):
    """Arithmetic on *residues*, ints in [0, m), by a reciprocal and spectra that are kept."""

    def times(self, x: int, y: int) -> int:
        """The product of two residues."""
        return self._of_natural(multiply(self.engine, x, y))

    def raised(self, x: int, e: int) -> int:
        """A residue to any power. Each window of bits, from a 1 to a 1, costs one product."""
        if e < 0:
            return self.raised(self._inverse(x), -e)
        length = e.bit_length()
        width = min(range(1, _WIDEST_WINDOW + 1), key=lambda w: 2 ** (w - 1) + length / (w + 1))
        memory.require((self.m.bit_length() // 7 << width - 1) + 2 * length, "this power")
        odd_powers = [x]
        square = self.times(x, x) if width > 1 else 0
        while len(odd_powers) < 2 ** (width - 1):
            odd_powers.append(self.times(odd_powers[-1], square))
        times = self.times
        bits = bin(e)[2:]
        result = self.residue(1)
        done = 0
        while done < length:
            window = bits[done : done + width].rstrip("0") if bits[done] == "1" else "0"
            for _ in window:
                result = times(result, result)
            if window != "0":
                result = times(result, odd_powers[int(window, 2) // 2])
            done += len(window)
        return result

    def _inverse(self, x: int) -> int:
        common, inverse = half_gcd.gcd_and_inverse(self.engine, x, self.m)
        if common != 1:
            raise ZeroDivisionError(
                f"x has no inverse modulo {show(self.m)}, as both are multiples of {show(common)}: "
                "a negative exponent needs one"
            )
        return self.residue(inverse)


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

    def __init__(self, engine: Engine, m: int, kernel: Callable[[int, int], int]) -> None:
        super().__init__(engine, m)
        self._kernel = kernel
        self._limit = m << m.bit_length()

    def times(self, x: int, y: int) -> int:
        return self._kernel(x, y)

    def _of_natural(self, x: int) -> int:
        return self._kernel(x, 1) if x < self._limit else super()._of_natural(x)


class _Folding(Reduction):
    """For m = 2^k - sign. As 2^k is `sign`, the high bits go to the low ones with that sign."""

    def __init__(self, engine: Engine, m: int, k: int, sign: int) -> None:
        super().__init__(engine, m)
        self._k = k
        self._sign = sign

    def _of_natural(self, x: int) -> int:
        while x.bit_length() > self._k + 1:
            pieces = max(1, x.bit_length() // (2 * self._k))
            low = division.lowest(x, pieces * self._k)
            high = x >> (pieces * self._k)
            x = low - high if self._sign < 0 and pieces % 2 else low + high
        while not 0 <= x < self.m:
            x = x + self.m if x < 0 else x - self.m
        return x


class _Wrapping(_Folding):
    """For m = 2^k - sign, by a transform that wraps around, and so has half the length."""

    def __init__(
        self, engine: Engine, m: int, k: int, sign: int, kernel: Callable[[int, int], int]
    ) -> None:
        super().__init__(engine, m, k, sign)
        self._kernel = kernel

    def times(self, x: int, y: int) -> int:
        if x.bit_length() > self._k or y.bit_length() > self._k:  # only 2^k, which is -1
            return super().times(x, y)
        product = self._kernel(x, y)
        return product if product < self.m else product - self.m


def power_modulo(engine: Engine, x: int, e: int, m: int) -> int:
    """pow(x, e, m), for any m but 0."""
    reduction = reduction_for(engine, abs(m))
    result = reduction.raised(reduction.residue(x), e)
    return result + m if m < 0 and result else result
