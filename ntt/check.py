"""Cross-checks of floating-point convolutions and Fourier transforms against exact arithmetic.

The truth comes from the number-theoretic transform, and never passes through a floating-point FFT.
"""

from __future__ import annotations

from typing import Any, SupportsIndex

from ntt._base.types import Array
from ntt._check import checks
from ntt._check.report import Report

__all__ = ["Report", "convolution", "exact_convolution", "fft", "reference_fft", "rfft"]

Report.__module__ = __name__  # what pickles refer to, so that they outlive a move of the class


def convolution(
    a: Any,
    b: Any,
    result: Any,
    *,
    mode: str = "full",
    axes: Any = None,
    tolerance: float | None = None,
) -> Report:
    """Compare `result` with the exact convolution of `a` and `b`.

    Parameters
    ----------
    a, b : finite integers, floats or complex numbers, with the same number of dimensions
    result : the values in doubt, in the type that they were computed in
    mode : "full", "same" or "valid", as in `scipy.signal`
    axes : the axes to convolve over, by default all. The others broadcast.
    tolerance : the largest relative error, in the 2-norm, that passes. By default, integers
        pass if every entry rounds to the exact value, and floats if the error is what a good
        algorithm makes in the result's type at this length. Floats that are whole need both.

    Returns
    -------
    A `Report`, which is true if the result passed.

    Examples
    --------
    >>> report = ntt.check.convolution([1, 2, 3], [4, 5], [5, 14, 23, 12])
    >>> report.wrong_after_rounding
    4
    >>> report.diagnosis
    'This is the correlation of a with b, so reverse b to get a convolution.'
    """
    return checks.convolution(a, b, result, mode, axes, tolerance)


def fft(
    x: Any,
    result: Any,
    *,
    inverse: bool = False,
    norm: str | None = "backward",
    axis: SupportsIndex = -1,
    tolerance: float | None = None,
) -> Report:
    """Compare `result` with the discrete Fourier transform of `x`, computed to over 100 bits.

    Parameters
    ----------
    x : finite integers, floats or complex numbers, of any length
    result : the values in doubt, in the type that they were computed in
    inverse, norm, axis : which transform it should be, in the conventions of `numpy.fft`
    tolerance : the largest relative error, in the 2-norm, that passes. The default is
        4 + ceil(log2(n)) epsilons of the result's type.

    Examples
    --------
    >>> x = np.arange(100.0)
    >>> ntt.check.fft(x, np.fft.fft(x)).ok
    True
    >>> ntt.check.fft(x, np.fft.fftshift(np.fft.fft(x))).diagnosis
    'The order is shifted, as by fftshift.'
    """
    return checks.transform(x, result, bool(inverse), norm, axis, tolerance, half=False)


def rfft(
    x: Any,
    result: Any,
    *,
    norm: str | None = "backward",
    axis: SupportsIndex = -1,
    tolerance: float | None = None,
) -> Report:
    """As `fft`, for a real `x` and the first n // 2 + 1 values, which `numpy.fft.rfft` returns.

    >>> ntt.check.rfft([1, 2, 3, 4], [10, -2 + 2j, -2]).max_error
    0.0
    """
    return checks.transform(x, result, False, norm, axis, tolerance, half=True)


def exact_convolution(a: Any, b: Any, *, mode: str = "full", axes: Any = None) -> Array:
    """The convolution with every entry correctly rounded to double. Arguments as in `convolution`.

    Returns
    -------
    A float64 array, or complex128 if either operand is complex. An entry beyond the range of
    doubles is an OverflowError.

    Examples
    --------
    >>> ntt.check.exact_convolution([1e100, 1.0, -1e100], [1, 1, 1], mode="valid").tolist()
    [1.0]
    """
    return checks.exact_convolution(a, b, mode, axes)


def reference_fft(
    x: Any, *, inverse: bool = False, norm: str | None = "backward", axis: SupportsIndex = -1
) -> Array:
    """The discrete Fourier transform, rounded once to complex128. Arguments as in `fft`.

    Before that rounding, every entry is within 2^-100 times the largest input along the axis, times
    the factor of the normalisation. A part that is truly zero comes out as zero.

    >>> ntt.check.reference_fft([1, 1, 1]).tolist()
    [(3+0j), 0j, 0j]
    """
    return checks.reference_transform(x, bool(inverse), norm, axis)
