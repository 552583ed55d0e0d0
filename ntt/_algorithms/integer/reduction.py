"""Arithmetic modulo one int, with a class for each way to reduce a product."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from ntt._base import cutoffs, memory, target
from ntt._base.arguments import show
from ntt._base.workers import workers
from ntt._core.ints import division, half_gcd
from ntt._core.product import int_methods
from ntt._core.product.ints import multiply
from ntt._core.product.prepare import admitted
from ntt._core.product.requests import Plan
from ntt._engines.interface import Engine
from ntt._engines.native.linear import (
    add,
    lowest,
    quotient_and_rest,
    shift_left,
    shift_right,
    subtract,
    times,
)

# CPython's own `pow` cannot always be interrupted, so it gets no longer exponent than this.
_BUILTIN_EXPONENT_BITS = 1 << 18
_WIDEST_WINDOW = 7
_WORD_BITS = 64


class _ShortForm(NamedTuple):
    """The number h * 2^n + c, where h is odd, and h and c are words."""

    h: int
    n: int
    c: int


def _short_form(m: int) -> _ShortForm | None:
    """The form of an m > 1, if it has one in which c is far below 2^n."""
    n = max(m.bit_length() - _WORD_BITS, m.bit_length() // 2)
    h = ((m >> (n - 1)) + 1) >> 1  # the nearest
    c = subtract(m, shift_left(h, n))
    if c.bit_length() > min(_WORD_BITS, n // 2):
        return None
    twos = (h & -h).bit_length() - 1
    return _ShortForm(h=h >> twos, n=n + twos, c=c)


def reduction_for(engine: Engine, m: int) -> Reduction:
    """The fastest way to reduce modulo an m >= 1."""
    bits = m.bit_length()
    if bits <= cutoffs.BUILTIN_MODULUS_BITS:
        return _Builtin(engine, m)
    is_midsize = engine.machine.midsize and 2 * bits <= cutoffs.MIDSIZE_BITS
    form = _short_form(m)
    if form and form.h == 1 and abs(form.c) == 1:
        if not target.IS_BUNDLE and (plan := _weighted_plan(engine, form)):
            return _Wrapping(engine, m, form, plan)
        return _BesidePowerOfTwo(engine, m, form)
    if form and (bits >= cutoffs.FOLDING_BITS or not is_midsize):
        return _Folding(engine, m, form)
    if is_midsize:
        kernel = engine.midsize.modulo(m, lambda: _reciprocal(engine, m))
        return _InOneCall(engine, m, kernel)
    return Reduction(engine, m)


def _weighted_plan(engine: Engine, form: _ShortForm) -> Plan | None:
    transform_bits = 64 * cutoffs.TRANSFORM_LIMBS // engine.machine.leaves[1]
    if form.n < cutoffs.WRAPPING_SHARE * transform_bits:
        return None
    return int_methods.weighted(form.n, -form.c, engine.machine)


def _reciprocal(engine: Engine, m: int) -> int:
    return division.divide(engine, (1 << (2 * m.bit_length() - 1)) - 1, m)[0]


class Reduction(division.Divisor):
    """Arithmetic on *residues*, ints in [0, m), by a reciprocal and spectra that are kept."""

    def times(self, x: int, y: int) -> int:
        """The product of two residues."""
        return self._of_natural(multiply(self.engine, x, y))

    def raised(self, x: int, e: int) -> int:
        """A residue to any power."""
        if e < 0:
            return self._positive_power(self._inverse(x), -e)
        return self._positive_power(x, e) if e else self.residue(1)

    def _positive_power(self, x: int, e: int) -> int:
        power: int = self._by_windows(self.times, x, e)
        return power

    def _by_windows(self, multiply: Callable[[Any, Any], Any], x: Any, e: int) -> Any:
        """x^e for e > 0, in any form. Each window of bits, from a 1 to a 1, costs one product."""
        bits = bin(e)[2:]
        length = len(bits)
        ones = bits.count("1")
        widths = range(1, _WIDEST_WINDOW + 1)
        width = min(widths, key=lambda w: 2 ** (w - 1) + min(ones, length / (w + 1)))
        # A residue has at least 32 bits in a word, in any form.
        memory.require((self.m.bit_length() // 4 << width - 1) + 2 * length, "this power")
        odd_powers = [x]
        square = multiply(x, x) if width > 1 else None
        while len(odd_powers) < 2 ** (width - 1):
            odd_powers.append(multiply(odd_powers[-1], square))
        window = bits[:width].rstrip("0")
        result = odd_powers[int(window, 2) // 2]
        done = len(window)
        while done < length:
            window = bits[done : done + width].rstrip("0") if bits[done] == "1" else "0"
            for _ in window:
                result = multiply(result, result)
            if window != "0":
                result = multiply(result, odd_powers[int(window, 2) // 2])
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
    """For m = h * 2^n + c. As h * 2^n is -c, the high bits go to the low ones in linear time."""

    def __init__(self, engine: Engine, m: int, form: _ShortForm) -> None:
        super().__init__(engine, m)
        self._form = form

    def _of_natural(self, x: int) -> int:
        bits = self.m.bit_length()
        if x.bit_length() > 3 * bits:
            return self._of_long(x)
        while x.bit_length() > bits + 1:
            x = self._folded(x) if x > 0 else -self._folded(-x)
        while not 0 <= x < self.m:
            x = add(x, self.m) if x < 0 else subtract(x, self.m)
        return x

    def _folded(self, x: int) -> int:
        """(q * h + r) * 2^n + low -> r * 2^n + low - q * c, for x >= 0."""
        h, n, c = self._form
        high = shift_right(x, n)
        low = lowest(x, n)
        if h > 1:
            high, rest = quotient_and_rest(high, h)
            low = division.joined(rest, low, n)
        if abs(c) != 1:
            high = times(high, abs(c))
        return add(low, high) if c < 0 else subtract(low, high)

    def _of_long(self, x: int) -> int:
        """By halves, as each fold would copy all of x to take off only n bits."""
        cut = (x.bit_length() - self.m.bit_length()) // 2
        high = self._of_natural(shift_right(x, cut))
        return self._of_natural(division.joined(high, lowest(x, cut), cut))


class _BesidePowerOfTwo(_Folding):
    """For m = 2^n - 1 or 2^n + 1, where 2^(2n) is 1. So the halves of a long number just add."""

    def _of_long(self, x: int) -> int:
        period = 2 * self._form.n
        cut = max(1, x.bit_length() // (2 * period)) * period
        return self._of_natural(add(lowest(x, cut), shift_right(x, cut)))


class _Wrapping(_BesidePowerOfTwo):
    """The same, by a transform that wraps around, and so has half the length."""

    def __init__(self, engine: Engine, m: int, form: _ShortForm, plan: Plan) -> None:
        super().__init__(engine, m, form)
        self._cost = admitted(plan).cost
        self._transform = engine.midsize.weighted(
            bits=form.n, sign=-form.c, primes=len(plan.primes), digits=plan.layout.length
        )

    def times(self, x: int, y: int) -> int:
        transform = self._transform
        a = transform.split(x)
        b = a if y is x else transform.split(y)
        return self._joined(transform.multiply(self._threads(), a, b))

    def _positive_power(self, x: int, e: int) -> int:
        """The number stays in the transform's digits from step to step."""
        multiply_digits = functools.partial(self._transform.multiply, self._threads())
        return self._joined(self._by_windows(multiply_digits, self._transform.split(x), e))

    def _threads(self) -> int:
        return int_methods.threads_for(self._cost, workers())

    def _joined(self, digits: Any) -> int:
        x = self._transform.join(digits)
        return x if x < self.m else subtract(x, self.m)


def power_modulo(engine: Engine, x: int, e: int, m: int) -> int:
    """pow(x, e, m), for any m but 0."""
    reduction = reduction_for(engine, abs(m))
    result = reduction.raised(reduction.residue(x), e)
    return result + m if m < 0 and result else result
