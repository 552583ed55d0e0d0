"""The complex FFT: the library's one Cooley-Tukey over complex doubles, to compare with.

Its results are rounded. For exact ones use `ntt.convolve`, and to test any FFT, `ntt.check`.
"""

from __future__ import annotations

import math
from typing import Any, SupportsIndex

import numpy as np

from ntt._base.arguments import axis_index, choice, integer
from ntt._base.namespace import publish
from ntt._base.types import Array
from ntt._check import inputs
from ntt._core.float_fft import bounds, transform

__all__ = ["convolve", "error_bound", "fft", "ifft"]
publish(globals())


def fft(
    x: Any, n: SupportsIndex | None = None, axis: SupportsIndex = -1, norm: str | None = "backward"
) -> Array:
    """The discrete Fourier transform ``X[k] = sum(x[j] * exp(-2j * pi * j * k / n))``.

    Parameters
    ----------
    x : array_like
        Finite real or complex numbers.
    n : int, optional
        Any length from 1 up, to which `x` is cropped or padded with zeros.
    axis : int
        The axis to transform along.
    norm : {"backward", "ortho", "forward"}
        No factor, 1/sqrt(n) or 1/n, as in `numpy.fft`.

    Returns
    -------
    ndarray
        Of complex128.

    Notes
    -----
    The time is O(n log n). A length that is no power of two goes by Bluestein's algorithm.

    Examples
    --------
    >>> ntt.fft.fft([1, 2, 3, 4]).tolist()
    [(10+0j), (-2+2j), (-2+0j), (-2-2j)]
    """
    return _transform(x, n, axis, norm, inverse=False)


def ifft(
    x: Any, n: SupportsIndex | None = None, axis: SupportsIndex = -1, norm: str | None = "backward"
) -> Array:
    """The inverse of `fft` with the same arguments. By default it includes the factor 1/n.

    Examples
    --------
    >>> ntt.fft.ifft([10, -2 + 2j, -2, -2 - 2j]).real.tolist()
    [1.0, 2.0, 3.0, 4.0]
    """
    return _transform(x, n, axis, norm, inverse=True)


def convolve(a: Any, b: Any) -> Array:
    """The full convolution by FFT, with its rounding errors left in, in time O(n log n).

    Parameters
    ----------
    a, b : array_like
        Flat sequences of finite real or complex numbers.

    Returns
    -------
    ndarray
        Of float64, or of complex128 if either operand is complex.

    Examples
    --------
    >>> ntt.fft.convolve([1, 2, 3], [4, 5]).round(9).tolist()
    [4.0, 13.0, 22.0, 15.0]
    """
    first, second = _operands(a, b)
    if first.parts.size and second.parts.size:
        (x, x_power), (y, y_power) = _normalised(first, "a"), _normalised(second, "b")
        out: Array = transform.scaled(transform.product(x, x if a is b else y), x_power + y_power)[
            0
        ]
    else:
        out = np.zeros(0, np.complex128)
    return out if len(first.parts) + len(second.parts) > 2 else out.real.copy()


def error_bound(a: Any, b: Any) -> float:
    """A proven bound on the largest absolute error of ``ntt.fft.convolve(a, b)``.

    It is Percival's, ``|a| |b| ((1+u)^3k (1+sqrt(5) u)^(3k+1) (1+beta)^3k - 1)``, for the 2-norms
    of the operands and the padded length 2^k.

    Parameters
    ----------
    a, b : array_like
        Flat sequences of finite real or complex numbers.

    Returns
    -------
    float
        The bound, which is infinite if the result could overflow.

    Notes
    -----
    A sum errs by u = 2^-53, and a complex product by sqrt(5) u. A twiddle factor is computed to 74
    bits and rounded once, so it errs by beta < 0.7072 u. Under a directed rounding mode, u is 2^-52
    and a product errs by 3u. The bound also covers underflow, and integers that a double cannot
    hold.

    ``method="fft"`` in `ntt.convolve` and `ntt.multiply` cuts numbers into the widest limbs for
    which this bound is below 1/2. So its results are exact.

    Examples
    --------
    >>> a = [1000] * 4096
    >>> ntt.fft.error_bound(a, a) < 0.5  # so rounding gives the exact result
    True
    """
    (first, second), arithmetic = _operands(a, b), bounds.current()
    if not (first.parts.any() and second.parts.any()):
        return 0.0
    (x, x_power), (y, y_power) = _normalised(first, "a"), _normalised(second, "b")
    terms = x.size + y.size - 1
    growth = bounds.convolution_error(terms, arithmetic)
    for numbers, name in (first, "a"), (second, "b"):
        if not _are_doubles(numbers, name):
            growth += 2 * arithmetic.unit * (1 + growth)
    # A computed norm has gone through fewer roundings than twice its terms, plus a few.
    with np.errstate(under="ignore"):
        norms = float(np.linalg.norm(x) * np.linalg.norm(y))
    norms *= 1 + 4 * (terms + 8) * arithmetic.unit
    power = (x_power + y_power).item()
    if math.frexp(norms * (1 + growth))[1] + power > 1024:
        return math.inf
    # Scaling back may underflow, in both parts of the result and in this bound.
    return math.ldexp(norms * growth, power) + 3 * math.ulp(0.0)


def _transform(x: Any, n: Any, axis: Any, norm: Any, inverse: bool) -> Array:
    norm = "backward" if norm is None else choice(norm, "norm", inputs.NORMS)
    values = inputs.read(x, "x").doubles("x")
    index = axis_index(axis, values.ndim)
    values = np.moveaxis(values, index, -1)
    *batch, given = values.shape
    length = given if n is None else integer(n, "n", 1)
    if not length:
        raise ValueError("x is empty along the axis: a transform needs at least one term")
    transform.require_transform(math.prod(batch), length)
    if length > given:
        values = np.concatenate([values, np.zeros((*batch, length - given))], axis=-1)
    rows = values[..., :length].reshape(-1, length)
    out = transform.transform(rows, inverse, inputs.divisor_power(norm, inverse))
    return np.moveaxis(out.reshape(*batch, length), -1, index)


def _operands(a: Any, b: Any) -> tuple[inputs.Numbers, inputs.Numbers]:
    first = _read_flat(a, "a")
    return first, first if a is b else _read_flat(b, "b")


def _read_flat(values: Any, name: str) -> inputs.Numbers:
    numbers = inputs.read(values, name)
    if len(numbers.shape) != 1:
        raise ValueError(f"{name} must be a flat sequence, but has the shape {numbers.shape}")
    return numbers


def _normalised(numbers: inputs.Numbers, name: str) -> tuple[Array, Array]:
    """One row scaled to about 1, so that no transform overflows, and the power of two it lost."""
    row = numbers.doubles(name)[None]
    power = transform.exponents(row)
    return transform.scaled(row, -power), power


def _are_doubles(numbers: inputs.Numbers, name: str) -> bool:
    """Whether conversion keeps them exactly. If not, it moves them by a relative error only."""
    parts = numbers.parts
    if parts.dtype.kind in "iu":
        return bool(int(parts.min()) >= -(2**53) and int(parts.max()) <= 2**53)
    with np.errstate(under="ignore"):
        moved = parts.astype(np.float64) != parts
    if (abs(parts[moved]) < np.finfo(np.float64).tiny).any():
        raise ValueError(f"{name} holds numbers too small for doubles: scale it up")
    return not moved.any()
