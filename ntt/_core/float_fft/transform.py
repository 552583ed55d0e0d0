"""Transforms and products of rows of complex doubles, by the library's one Cooley-Tukey."""

from __future__ import annotations

import numpy as np

from ntt._base import cache, memory
from ntt._base.math import cooley_tukey
from ntt._base.math.complex_field import ComplexField, rounds_to_nearest, unit_roots
from ntt._base.math.sizes import is_power_of_two, power_of_two_at_least
from ntt._base.types import Array

_FIELD = ComplexField()

# Bluestein's product is taken in two parts. Heads of this many bits have a product that rounding
# makes exact, and the rest is so much smaller that its errors vanish in the final sum.
_HEAD_BITS = 7


def transform(rows: Array, inverse: bool, divisor_power: float) -> Array:
    """The Fourier transform of each row, of any length n, divided by n^divisor_power."""
    out = _forward(rows.conj()).conj() if inverse else _forward(rows)
    if divisor_power:
        out.view(np.float64)[...] /= rows.shape[1] ** divisor_power
    return out


def _forward(rows: Array) -> Array:
    length = rows.shape[1]
    if not is_power_of_two(length):
        return _bluestein(rows)
    order = cache.table(("bit reversal", length), lambda: cooley_tukey.bit_reversal(length))
    return cooley_tukey.forward(_FIELD, rows).take(order, axis=1)


def require_transform(rows: int, length: int) -> None:
    """Refuse a transform that cannot fit."""
    padded = length if is_power_of_two(length) else 3 * power_of_two_at_least(2 * length - 1)
    memory.require(16 * padded * (4 * rows + 3), "this transform")


def product(a: Array, b: Array) -> Array:
    """The full products of rows, in exactly the steps that `bounds.convolution_error` counts."""
    terms = a.shape[1] + b.shape[1] - 1
    length = power_of_two_at_least(terms)
    require_product(max(len(a), len(b)), terms)
    x = _spectrum(a, length)
    return _coefficients(x * (x if a is b else _spectrum(b, length)))[:, :terms]


def require_product(rows: int, terms: int) -> None:
    """Refuse a product that cannot fit: it holds five arrays of rows, and builds the roots."""
    memory.require(16 * power_of_two_at_least(terms) * (5 * rows + 4), "this product")


def exponents(rows: Array) -> Array:
    """For each complex row, as a column, the least e with every component below 2^e."""
    largest = np.maximum(abs(rows.real), abs(rows.imag)).max(axis=1, keepdims=True)
    powers: Array = np.frexp(largest)[1]
    return powers


def scaled(rows: Array, powers: Array) -> Array:
    """rows * 2^powers, which is exact short of overflow and underflow."""
    with np.errstate(under="ignore"):
        parts: Array = np.ldexp(np.ascontiguousarray(rows).view(np.float64), powers)
    return parts.view(np.complex128)


def _spectrum(rows: Array, length: int) -> Array:
    padded = np.zeros((len(rows), length), np.complex128)
    padded[:, : rows.shape[1]] = rows
    return cooley_tukey.forward(_FIELD, padded)


def _coefficients(spectra: Array) -> Array:
    rows = cooley_tukey.inverse(_FIELD, spectra)
    rows.view(np.float64)[...] *= 1 / rows.shape[1]  # a power of two, so exact
    return rows


def chirp_exponents(length: int) -> Array:
    """j^2 modulo 2 * length for each j below it, in runs short enough to stay within int64."""
    out = np.empty(length, np.int64)
    for start in range(0, length, 1 << 20):
        j = np.arange(min(1 << 20, length - start), dtype=np.int64)
        out[start : start + len(j)] = (start**2 % (2 * length) + (2 * start + j) * j) % (2 * length)
    return out


def _bluestein(rows: Array) -> Array:
    """With c[j] = exp(-pi i j^2 / n), the transform is c * convolve(c * x, conj(c)).

    Unlike the exact `chirp_z`, this one rounds, and splits its product to keep that error small.
    """
    n = rows.shape[1]
    mode = rounds_to_nearest()
    length = power_of_two_at_least(2 * n - 1)
    chirp = cache.table(("chirp", n, mode), lambda: unit_roots(chirp_exponents(n), 2 * n))

    def kernel_spectra() -> Array:
        kernel = np.concatenate([chirp[:0:-1], chirp]).conj() * 2**_HEAD_BITS
        head = np.rint(kernel)
        return _spectrum(np.stack([head, kernel - head]), length)

    kernel_head, kernel_tail = cache.table(("chirp spectra", n, mode), kernel_spectra)
    powers = exponents(rows)
    window = slice(n - 1, 2 * n - 1)
    values = scaled(rows, _HEAD_BITS - powers) * chirp
    whole = np.rint(values)
    head, tail = _spectrum(whole, length), _spectrum(values - whole, length)
    exact = np.floor(_coefficients(head * kernel_head).view(np.float64) + 0.5).view(np.complex128)
    rest = _coefficients(head * kernel_tail + tail * (kernel_head + kernel_tail))
    return scaled((exact[:, window] + rest[:, window]) * chirp, powers - 2 * _HEAD_BITS)
