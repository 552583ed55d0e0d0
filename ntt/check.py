"""Cross-checks of convolutions and transforms against exact arithmetic.

The truth comes from the number-theoretic transform, and never passes through a floating-point FFT.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex

from ntt._base.arguments import choice
from ntt._base.math.modes import LINEAR_MODES
from ntt._base.namespace import publish
from ntt._base.types import Array
from ntt._check import checks, conventions, convolutions, cosines, rounding, transforms
from ntt._check.audits.auditor import Auditor
from ntt._check.audits.outcome import Audit
from ntt._check.audits.subjects import Subject
from ntt._check.report import Report

# `ntt` is left out, since a star import of it would hide the package.
__all__ = [
    "Audit",
    "Report",
    "audit",
    "convolution",
    "correlation",
    "dct",
    "dctn",
    "dst",
    "dstn",
    "exact_convolution",
    "fft",
    "fftn",
    "irfft",
    "irfftn",
    "reference_fft",
    "rfft",
    "rfftn",
]
publish(globals(), "ntt")

Report.__module__ = __name__  # what pickles refer to, so that they outlive a move of the class


def convolution(
    a: Any,
    b: Any,
    result: Any,
    *,
    mode: str = "full",
    axes: Any = None,
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """Compare `result` with the exact convolution ``c[k] = sum(a[j] * b[k - j])``.

    Parameters
    ----------
    a, b : array_like
        Finite integers, floats or complex numbers, with the same number of axes.
    result : array_like
        The values in doubt, in the type that they were computed in.
    mode : {"full", "same", "valid", "cyclic", "causal"}
        The first three are those of `scipy.signal`. The period of "cyclic" is the length of the
        longer operand. "causal" is the first ``len(a)`` terms, as a filter gives.
    axes : int or sequence of int, optional
        The axes to convolve over, by default all. The others broadcast.
    tolerance : float, optional
        As in `fft`. By default, the error must be what a good algorithm makes in the result's type
        at this length. With whole numbers, every entry must round to the exact value, and the
        errors of single precision pass.
    precision : optional
        As in `fft`.

    Returns
    -------
    Report
        It is true if the result passed.

    Notes
    -----
    The time is O(N log N), where N is the number of outputs times the bits from the highest to the
    lowest in the inputs. That is about 75 bits for ordinary doubles.

    Examples
    --------
    >>> report = ntt.check.convolution([1, 2, 3], [4, 5], [5, 14, 23, 12])
    >>> report.wrong_after_rounding
    4
    >>> report.diagnosis
    'This is the correlation of a with b, so reverse b to get a convolution.'
    """
    return checks.check(convolutions.convolution(a, b, mode, axes), result, tolerance, precision)


def correlation(
    a: Any,
    b: Any,
    result: Any,
    *,
    mode: str = "full",
    axes: Any = None,
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `convolution` with `b` reversed and conjugated, which is `scipy.signal.correlate`.

    `mode` is "full", "same" or "valid".

    Examples
    --------
    >>> ntt.check.correlation([1, 2, 3], [4, 5], [5, 14, 23, 12]).ok
    True
    """
    return checks.check(convolutions.correlation(a, b, mode, axes), result, tolerance, precision)


def fft(
    x: Any,
    result: Any,
    *,
    inverse: bool = False,
    norm: str | None = "backward",
    axis: SupportsIndex = -1,
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """Compare `result` with the discrete Fourier transform of `x`, computed to far more bits.

    Parameters
    ----------
    x : array_like
        Integers of any size, floats of any width or complex numbers, of any length. PyTorch tensors
        are read as they are.
    result : array_like
        The values in doubt, in the type that they were computed in, as that sets the tolerance. NaN
        or infinity fails the check.
    inverse, norm, axis : optional
        Which transform it should be, in the conventions of `numpy.fft`.
    tolerance : float, optional
        The largest relative error that passes, in the 2-norm of each row. No one entry may have
        much more than its share. The default is 4 + ceil(log2(n)) epsilons of the type.
    precision : str, int or pair, optional
        What to judge the result as, whatever its type: "float16", "bfloat16", "tf32", "float32",
        "float64", "q15" or "q31". A number is the decimals that it was printed with, and a pair
        such as ``("float32", 6)`` says both.

    Returns
    -------
    Report
        It is true if the result passed.

    Raises
    ------
    ValueError
        If `x` holds NaN or infinity, an entry is masked, or `result` has the wrong shape.

    Notes
    -----
    The time is O(n log n), and several times that if a length has a prime factor above 61.
    Subnormal numbers need IEEE gradual underflow, which a flush-to-zero mode turns off.

    Examples
    --------
    >>> x = np.arange(100.0)
    >>> ntt.check.fft(x, np.fft.fft(x)).ok
    True
    >>> ntt.check.fft(x, np.fft.fftshift(np.fft.fft(x))).diagnosis
    'The order is shifted, as by fftshift.'
    """
    return checks.check(transforms.fft(x, inverse, norm, axis), result, tolerance, precision)


def fftn(
    x: Any,
    result: Any,
    *,
    axes: Any = None,
    inverse: bool = False,
    norm: str | None = "backward",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `fft`, over several `axes`: by default all, as in `numpy.fft.fftn`.

    Examples
    --------
    >>> x = np.array([[1, 2], [4, 8]])
    >>> ntt.check.fftn(x, np.fft.fft(x)).diagnosis
    'The transform missed axis 0, and went only along axis 1.'
    """
    return checks.check(transforms.fftn(x, inverse, norm, axes), result, tolerance, precision)


def rfft(
    x: Any,
    result: Any,
    *,
    norm: str | None = "backward",
    axis: SupportsIndex = -1,
    layout: str = "complex",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `fft`, for a real `x` and the first n // 2 + 1 values, which `numpy.fft.rfft` returns.

    Parameters
    ----------
    layout : {"complex", "halfcomplex", "fftpack", "packed"}
        All but the first hold n real numbers. Take n = 6, with real parts r and imaginary parts i.
        FFTW's "halfcomplex" is ``r0 r1 r2 r3 i2 i1``, and SciPy's "fftpack" is
        ``r0 r1 i1 r2 i2 r3``. CMSIS-DSP's "packed" is ``r0 r3 r1 i1 r2 i2``, for even n, also as n
        / 2 complex numbers.

    Examples
    --------
    >>> ntt.check.rfft([1, 2, 3, 4], [10, -2 + 2j, -2]).max_error
    0.0
    >>> ntt.check.rfft([1, 2, 3, 4], [10, -2, -2, 2], layout="packed").ok
    True
    """
    return checks.check(transforms.rfft(x, norm, axis, layout), result, tolerance, precision)


def rfftn(
    x: Any,
    result: Any,
    *,
    axes: Any = None,
    norm: str | None = "backward",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `fftn` for a real `x`, with half the spectrum along the last of `axes`.

    Examples
    --------
    >>> ntt.check.rfftn([[1, 2, 1], [0, 0, 0]], np.fft.rfft2([[1, 2, 1], [0, 0, 0]])).ok
    True
    """
    return checks.check(transforms.rfftn(x, norm, axes), result, tolerance, precision)


def irfft(
    x: Any,
    result: Any,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: str | None = "backward",
    layout: str = "complex",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `fft`, for the real terms whose spectrum starts with `x`, as in `numpy.fft.irfft`.

    Imaginary parts that no real signal has are ignored.

    Parameters
    ----------
    n : int, optional
        The length of the signal. `x` is cropped or padded to n // 2 + 1 values. The default is
        even: twice one less than the length of `x`.
    layout : str
        How `x` is stored, as in `rfft`.

    Examples
    --------
    >>> ntt.check.irfft([10, -2 + 2j, -2], [1, 2, 3, 4]).ok
    True
    >>> ntt.check.irfft([10, -2, -2, 2], [1, 2, 3, 4], layout="packed").ok
    True
    """
    return checks.check(transforms.irfft(x, n, norm, axis, layout), result, tolerance, precision)


def irfftn(
    x: Any,
    result: Any,
    *,
    s: Any = None,
    axes: Any = None,
    norm: str | None = "backward",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `irfft` over several `axes`, of which the last has half a spectrum.

    Parameters
    ----------
    s : sequence of int, optional
        The lengths of the result along the axes, as in `numpy.fft.irfftn`.

    Examples
    --------
    >>> x = [[1, 2, 4], [0, 3, 1]]
    >>> ntt.check.irfftn(np.fft.rfft2(x), x, s=(2, 3)).ok
    True
    """
    return checks.check(transforms.irfftn(x, s, norm, axes), result, tolerance, precision)


def dct(
    x: Any,
    result: Any,
    *,
    type: SupportsIndex = 2,
    inverse: bool = False,
    axis: SupportsIndex = -1,
    norm: str | None = "backward",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `fft`, for the cosine transform of `type` 1 to 4, or its inverse, as in `scipy.fft.dct`.

    Notes
    -----
    It costs as much as the check of a Fourier transform of 2 to 8 times the length.

    Examples
    --------
    >>> ntt.check.dct([1, 2, 4], [9, -3, 1], type=1).ok
    True
    """
    problem = cosines.mirrored("dct", x, type, inverse, norm, axis)
    return checks.check(problem, result, tolerance, precision)


def dst(
    x: Any,
    result: Any,
    *,
    type: SupportsIndex = 2,
    inverse: bool = False,
    axis: SupportsIndex = -1,
    norm: str | None = "backward",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `dct`, for the sine transform, as in `scipy.fft.dst`.

    Examples
    --------
    >>> ntt.check.dst([1, 2, 4], [9, -3, 1], type=1).ok
    False
    """
    problem = cosines.mirrored("dst", x, type, inverse, norm, axis)
    return checks.check(problem, result, tolerance, precision)


def dctn(
    x: Any,
    result: Any,
    *,
    type: SupportsIndex = 2,
    inverse: bool = False,
    axes: Any = None,
    norm: str | None = "backward",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `dct`, over several `axes`: by default all, as in `scipy.fft.dctn`.

    Examples
    --------
    >>> ntt.check.dctn([[1, 2], [4, 8]], [[15, -5], [-9, 3]], type=1).ok
    True
    """
    problem = cosines.mirrored_n("dct", x, type, inverse, norm, axes)
    return checks.check(problem, result, tolerance, precision)


def dstn(
    x: Any,
    result: Any,
    *,
    type: SupportsIndex = 2,
    inverse: bool = False,
    axes: Any = None,
    norm: str | None = "backward",
    tolerance: float | None = None,
    precision: Any = None,
) -> Report:
    """As `dst`, over several `axes`: by default all, as in `scipy.fft.dstn`.

    Examples
    --------
    >>> ntt.check.dstn([[1, 2], [4, 8]], [[45, -15], [-27, 9]], type=1).ok
    True
    """
    problem = cosines.mirrored_n("dst", x, type, inverse, norm, axes)
    return checks.check(problem, result, tolerance, precision)


def ntt(x: Any, result: Any, mod: SupportsIndex | None = None) -> Report:
    """Compare `result` with ``ntt.ntt(x, mod)``, and find any other convention that gives it.

    The search covers every root, negacyclic transforms, bit-reversed order on either side,
    inverses, a constant factor such as a power of Montgomery's R, and layers that are left out, as
    in ML-KEM. It does not cover cosets.

    Parameters
    ----------
    x, result : array_like
        The input and the output, in any representatives of the residues. Use random input, as
        several conventions can fit an impulse. Several rows must share one convention.
    mod : int, optional
        A prime, by default the one that the operands carry.

    Returns
    -------
    Report
        The diagnosis ends with the call that gives the result. If there is none, it names the
        entries that are wrong under the nearest convention. An error is the distance between two
        residues.

    Notes
    -----
    The time is O(n log n) for each divisor of n. A convention counts as the nearest if it gives a
    quarter of the entries, and too many to be chance.

    Examples
    --------
    >>> report = ntt.check.ntt([1, 2, 3, 4], [10, 15, 6, 7], 17)
    >>> print(*report.diagnosis.split(". "), sep=".\\n")
    This is the cyclic transform with the default root, and its output in bit-reversed order.
    The call that gives it is: ntt.ntt(x, 17, order='bit-reversed')
    """
    return conventions.check(x, result, mod)


def audit(
    function: Callable[..., Any],
    *,
    kind: str | None = None,
    inverse: bool | None = None,
    norm: str | None = "backward",
    dtype: Any = "float64",
    max_size: SupportsIndex | None = None,
    sizes: Iterable[SupportsIndex] | None = None,
    batch: bool = False,
    mode: str | None = None,
    layout: str | None = None,
    type: SupportsIndex | None = None,
    tolerance: float | None = None,
    precision: Any = None,
) -> Audit:
    """Check a function on many kinds of input, at over a hundred sizes.

    Parameters
    ----------
    function : callable
        It takes one array, or two for a convolution or a correlation.
    kind : str, optional
        The name of any check but `ntt`, such as "fft". By default a few calls tell it, and a
        function of two arrays is taken for a convolution.
    inverse : bool, optional
        By default, whether the function's name starts with ifft, idct or idst.
    norm, mode, layout, type, tolerance, precision : optional
        As in the checks. A result tells its layout, and any mode but "cyclic" and "causal". With a
        stated kind, the default `type` is 2.
    dtype : {"float64", "float32"}
        The type of the arrays that the function gets.
    max_size : int, optional
        By default 2^14, and then one call each at 65539 and 2^17 if the function is quick.
    sizes : iterable of int, optional
        Exactly these sizes, in place of those up to `max_size`.
    batch : bool
        Whether to call it on stacks of rows too, which it must take along the last axis.

    Returns
    -------
    Audit
        It is true if every size passed. A function may raise an exception for a kind of length or
        of array that it does not take, but not for all sizes past some magnitude.

    Examples
    --------
    >>> ntt.check.audit(np.fft.ifft, max_size=16).assert_ok()
    >>> ntt.check.audit(lambda x: np.fft.fft(x) / 2, max_size=16).ok
    False
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {function.__class__.__name__}")
    options = {"inverse": inverse, "norm": norm, "mode": mode, "layout": layout, "type": type}
    auditor = Auditor(
        Subject(function),
        kind=kind,
        options=options,
        dtype=dtype,
        max_size=max_size,
        sizes=sizes,
        batch=batch,
        precision=precision,
        tolerance=tolerance,
    )
    return auditor.run()


def exact_convolution(a: Any, b: Any, *, mode: str = "full", axes: Any = None) -> Array:
    """The convolution, with every entry rounded once to the nearest double, ties to even.

    Parameters
    ----------
    a, b, mode, axes : array_like, str, int or sequence of int
        As in `convolution`, but the mode is "full", "same" or "valid".

    Returns
    -------
    ndarray
        Of float64, or of complex128 if either operand is complex.

    Raises
    ------
    OverflowError
        If an entry is beyond the range of doubles.

    Examples
    --------
    >>> ntt.check.exact_convolution([1e100, 1.0, -1e100], [1, 1, 1], mode="valid").tolist()
    [1.0]
    """
    problem = convolutions.convolution(a, b, choice(mode, "mode", LINEAR_MODES), axes)
    out = rounding.nearest(problem.reference.values)
    return out.astype(complex, copy=False) if sum(map(len, problem.factors)) > 2 else out


def reference_fft(
    x: Any, *, inverse: bool = False, norm: str | None = "backward", axis: SupportsIndex = -1
) -> Array:
    """The discrete Fourier transform, rounded once. The arguments are those of `fft`.

    Returns
    -------
    ndarray
        Of complex128. Before that rounding, every entry is within 2^-100 times the largest input
        along the axis, times the factor of the normalisation. A part that is truly zero comes out
        as zero.

    Examples
    --------
    >>> ntt.check.reference_fft([1, 1, 1]).tolist()
    [(3+0j), 0j, 0j]
    """
    return rounding.nearest(*transforms.fft(x, inverse, norm, axis).reference)
