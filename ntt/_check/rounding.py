"""From fixed point back to floats: correctly rounded, or with an exponent that cannot overflow."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._check import fixed, inputs
from ntt._check.fixed import Fixed

_ZERO = -(1 << 30)  # the exponent of zero
_KEPT = 56  # a double's 53 bits, two more, and one that tells whether anything follows
_BLOCK = 1 << 16  # limbs that are worked on together, in cache


class Wide(NamedTuple):
    """Parts of the form fraction * 2^exponent, where 1/2 <= |fraction| <= 1 unless it is zero."""

    fraction: Array
    exponent: Array

    def top(self) -> int:
        """An exponent that no part exceeds."""
        return int(self.exponent.max(initial=_ZERO))

    def scaled(self, down: int | Array = 0) -> Array:
        """The parts over 2^down, as doubles."""
        with np.errstate(over="ignore", under="ignore"):
            parts: Array = np.ldexp(self.fraction, self.exponent - down)
        return parts

    def log_norms(self, axes: tuple[int, ...]) -> Array:
        """The base-2 logarithm of the 2-norm over `axes`, which stay, with length 1."""
        summed = (0, *(axis + 1 for axis in axes))
        top = self.exponent.max(summed, keepdims=True, initial=_ZERO)
        with np.errstate(divide="ignore", under="ignore"):
            squares = np.square(self.scaled(top)).sum(summed, keepdims=True)
            logs: Array = (np.log2(squares) / 2 + top)[0]
        return logs

    def log_sizes(self) -> Array:
        """The base-2 logarithm of the larger part of each entry."""
        with np.errstate(divide="ignore"):
            logs: Array = (np.log2(abs(self.fraction)) + self.exponent).max(axis=0)
        return logs

    def log_peaks(self, axes: tuple[int, ...]) -> Array:
        """The largest of `log_sizes` over `axes`, which stay, with length 1."""
        return np.asarray(self.log_sizes().max(axes, keepdims=True, initial=-np.inf))

    def without(self, mask: Array) -> Wide:
        """Zeros where `mask` is set."""
        return Wide(np.where(mask, 0.0, self.fraction), np.where(mask, _ZERO, self.exponent))


def widen(parts: Array) -> Wide:
    """`Numbers.parts`, to about double precision."""
    if parts.dtype == object:
        return approximate(fixed.from_parts(parts, 30))
    fraction, exponent = np.frexp(parts)
    exponent[fraction == 0] = _ZERO
    return Wide(fraction.astype(np.float64, copy=False), exponent)


def approximate(x: Fixed) -> Wide:
    """`x`, to about double precision."""
    return _wide(*_in_blocks(x, len(x.limbs), lambda block, _: block))


def difference(parts: Array, x: Fixed) -> Wide:
    """`Numbers.parts` minus `x`. The subtraction is exact, and only its result is rounded."""
    flat = parts.reshape(len(parts), math.prod(x.shape))

    def subtract(block: Fixed, where: slice) -> Fixed:
        return fixed.subtract(fixed.from_parts(flat[:, where], x.bits, x.exponent), block)

    return _wide(*_in_blocks(x, max(len(parts), len(x.limbs)), subtract))


def nearest(x: Fixed, floor: Array | None = None) -> Array:
    """The nearest real or complex doubles, with ties to even. Parts below 2^floor become zero.

    The rounding is done in integers, so it happens once even for subnormals, in any rounding mode.
    """
    leading, exponent = _in_blocks(x, len(x.limbs), lambda block, _: block)
    if floor is not None:
        leading[exponent + _KEPT <= floor] = 0
    cut = np.clip(-1074 - exponent, _KEPT - 53, _KEPT + 1).astype(np.int64)
    size = abs(leading)
    size = (size + (1 << cut - 1) - 1 + (size >> cut & 1)) >> cut
    exponent += cut.astype(np.int32)
    too_large = ((np.frexp(size)[1] + exponent > 1024) & (size > 0)).any(axis=0)
    if too_large.any():
        index = ", ".join(map(str, np.argwhere(too_large)[0]))
        raise OverflowError(f"entry [{index}] is too large for a double: scale the input down")
    with np.errstate(under="ignore"):
        return inputs.joined(np.copysign(np.ldexp(size, exponent), leading))


def _wide(leading: Array, exponent: Array) -> Wide:
    exponent += _KEPT
    exponent[leading == 0] = _ZERO
    return Wide(leading * 2.0**-_KEPT, exponent)


def _in_blocks(x: Fixed, parts: int, value: Callable[[Fixed, slice], Fixed]) -> tuple[Array, Array]:
    """`_leading` of value(block, its flat indices), for blocks of `x`."""
    size = math.prod(x.shape)
    flat, step = x.limbs.reshape(len(x.limbs), x.count, size), max(1024, _BLOCK // x.count)
    leading, exponent = np.empty((parts, size), np.int64), np.empty((parts, size), np.int32)
    for start in range(0, size, step):
        where = slice(start, start + step)
        block = value(x.holding(flat[:, :, where]), where)
        for p, part in enumerate(block.limbs):
            leading[p, where], places = _leading(np.ascontiguousarray(part), x.bits)
            exponent[p, where] = places + block.exponent
    return leading.reshape(parts, *x.shape), exponent.reshape(parts, *x.shape)


def _leading(limbs: Array, bits: int) -> tuple[Array, Array]:
    """(m, e) for each column: its value is m * 2^e, cut to _KEPT bits and odd if that lost any.

    Rounding such an m gives the same as rounding the value itself.
    """
    below = ceil_div(_KEPT - 2, bits)  # digits that can lie between the top one and the last bit
    sign, digits = _digits(limbs, bits, below)
    present, places = digits != 0, np.arange(len(digits), dtype=np.int32)[:, None]
    top = np.maximum((present * places).max(axis=0), below)
    lost = (present & (places < top - below)).any(axis=0)
    index = top.astype(np.intp) * len(top) + np.arange(len(top))
    size = digits.take(index)
    wanted = (_KEPT - 1 - np.frexp(size)[1]).astype(np.int64)
    exponent = (top - below) * bits - wanted - 1
    for k in range(1, below + 1):
        digit, taken = digits.take(index - k * len(top)), np.minimum(wanted, bits)
        rest = bits - taken
        head = digit >> rest
        size = size << taken | head
        lost |= head << rest != digit
        wanted -= taken
    return sign * (size << 1 | lost), exponent


def _digits(limbs: Array, bits: int, padding: int) -> tuple[Array, Array]:
    """The sign of each column, and the digits of its magnitude after `padding` rows of zeros."""
    carry = np.zeros_like(limbs[0])
    for limb in limbs:
        carry += limb
        carry >>= bits
    sign = carry >> 63 | 1
    digits = np.zeros((padding + len(limbs) + 63 // bits, len(sign)), np.int64)
    np.multiply(limbs, sign, out=digits[padding : padding + len(limbs)])
    for k in range(padding, len(digits) - 1):
        digits[k + 1] += digits[k] >> bits
    digits &= (1 << bits) - 1
    return sign, digits
