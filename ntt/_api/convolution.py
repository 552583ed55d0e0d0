"""`convolve` and `correlate`."""

from __future__ import annotations

from typing import Any

import numpy as np

from ntt._api.boundary.axes import convolution_axes
from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import is_sequence, require_sequence
from ntt._api.boundary.raw import lifted, read_raw_or_exact, with_raw_dtype
from ntt._api.boundary.reading import entries
from ntt._api.boundary.writing import result_dtype, write
from ntt._base.arguments import choice, integer
from ntt._base.foreign import as_numpy_convolves, is_array
from ntt._base.math.modes import LINEAR_MODES, WRAPPING_MODES
from ntt._base.named_rings import Mod
from ntt._base.types import Array
from ntt._core.product.axes import Flattened, needed_batch
from ntt._core.rings.arrays import ArrayRing
from ntt._engines import engines

_METHODS = ("auto", "direct", "ntt", "fft")
_PLAIN = list, tuple, np.ndarray


def convolve(
    a: Any,
    b: Any,
    mod: Mod = None,
    *,
    mode: str = "full",
    n: Any = None,
    axes: Any = None,
    dtype: Any = None,
    method: str = "auto",
) -> Any:
    """The exact convolution ``c[k] = sum(a[i] * b[k - i])``: the product of two polynomials.

    Parameters
    ----------
    a, b : array_like
        The terms, lowest first. Both have the same number of axes.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.
    mode : {"full", "same", "valid", "cyclic", "negacyclic"}
        "full" gives all ``len(a) + len(b) - 1`` terms. "same" gives the middle of those, in the
        shape of `a`. "valid" gives the terms that use all of the shorter operand. "cyclic" works
        modulo x^n - 1, and "negacyclic" modulo x^n + 1.
    n : int or sequence of int, optional
        The length of a cyclic or negacyclic result, or one length for each of `axes`. The default
        is the length of the longer operand.
    axes : int or sequence of int, optional
        The axes to convolve over, by default all. The others broadcast. "same" keeps the shape of
        `a` along those too, so pass a batch as `a`.
    dtype : integer type or object, optional
        Makes the result an array of that type.
    method : {"auto", "direct", "ntt", "fft"}
        The algorithm. All give the same result, and "direct" takes quadratic time.

    Returns
    -------
    list or ndarray
        The terms, with any trailing zeros. An empty operand gives an empty result.

    Raises
    ------
    TypeError
        If a term is a float.
    OverflowError
        If a term does not fit `dtype`.

    Notes
    -----
    The time is M(n), or O(n log m) if one operand has only m terms. "same" and "valid" pay only for
    the terms that they return. "same" still pads each axis but the first, which adds up over ten or
    more short axes. The cyclic modes transform such axes one by one.

    Examples
    --------
    >>> ntt.convolve([1, 2, 3], [4, 5])
    [4, 13, 22, 15]
    >>> ntt.convolve([1, 2], [3, 4], 17, mode="negacyclic")
    [12, 10]
    """
    if axes is dtype is None and method == "auto":
        short = engines.current().conversions.short_product(a, b, mod, mode, n, False)
        if short is not None:
            return short
    mode = choice(mode, "mode", (*LINEAR_MODES, *WRAPPING_MODES))
    call = Call(mod)
    method = choice(method, "method", _METHODS)
    if n is not None and mode in LINEAR_MODES:
        raise ValueError(f"n is only for the cyclic modes, not {mode!r}: slice the result")
    x, y, dtype = _read(call, a, b, dtype, wraps=mode in WRAPPING_MODES)
    ring = call.ring
    if is_sequence(n) and is_sequence(axes):
        require_sequence(axes, "axes")  # their order pairs them with the lengths
    axes = convolution_axes(x, y, axes)
    if mode in WRAPPING_MODES:
        result = _wrapped(ring, x, y, _periods(x, y, axes, n), mode, method)
    else:
        result = _linear(ring, x, y, axes, mode, method)
    return write(call, lifted(ring, result, dtype), is_array(a) or is_array(b), dtype)


def correlate(
    a: Any,
    b: Any,
    mod: Mod = None,
    *,
    mode: str = "full",
    axes: Any = None,
    dtype: Any = None,
    method: str = "auto",
) -> Any:
    """The exact cross-correlation: `convolve` with `b` reversed along `axes`.

    In "valid" mode, with `a` the longer, ``c[k] = sum(a[k + j] * b[j])``.

    Parameters
    ----------
    a, b : array_like
        The signal and the pattern.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.
    mode : {"full", "same", "valid"}
        The part of the result, as in `scipy.signal.correlate`.
    axes, dtype, method : optional
        As in `convolve`.

    Returns
    -------
    list or ndarray
        The score at each shift.

    Notes
    -----
    The cost and the errors are those of `convolve`.

    Examples
    --------
    >>> ntt.correlate([1, 2, 3, 4], [1, 10], mode="valid")
    [21, 32, 43]
    """
    if axes is dtype is None and method == "auto":
        short = engines.current().conversions.short_product(a, b, mod, mode, None, True)
        if short is not None:
            return short
    mode = choice(mode, "mode", LINEAR_MODES)
    call = Call(mod)
    method = choice(method, "method", _METHODS)
    x, y, dtype = _read(call, a, b, dtype, wraps=False)
    ring = call.ring
    axes = convolution_axes(x, y, axes)
    result = _linear(ring, x, np.flip(y, axes), axes, mode, method)
    return write(call, lifted(ring, result, dtype), is_array(a) or is_array(b), dtype)


def _read(call: Call, a: Any, b: Any, dtype: Any, wraps: bool) -> tuple[Array, Array, Any]:
    """Both factors and the result's type. An operand given twice stays one array."""
    dtype = result_dtype(dtype)
    if type(a) not in _PLAIN or type(b) not in _PLAIN:
        a, b = as_numpy_convolves(a, b)
    first = read_raw_or_exact(a, "a", call)
    second = first if a is b else read_raw_or_exact(b, "b", call)
    dtype = with_raw_dtype(dtype, call.mod, {"a": a, "b": b})
    # Folding adds terms, for which they must be reduced.
    convert = call.ring.reduce if wraps and call.mod else call.ring.operand
    x = convert(first)
    return x, x if a is b else convert(second), dtype


def _linear(
    ring: ArrayRing, x: Array, y: Array, axes: tuple[int, ...], mode: str, method: str
) -> Array:
    if mode == "same" and y is not x:
        y = y[needed_batch(x, y, axes, mode)]
    flat = Flattened(x, y, axes, mode)
    return flat.restored(ring.product_by(method)(flat.a, flat.b, flat.start, flat.stop))


def _periods(x: Array, y: Array, axes: tuple[int, ...], n: Any) -> dict[int, int]:
    if n is None:
        return {axis: max(x.shape[axis], y.shape[axis]) for axis in axes}
    listed = entries(n, "n") if is_sequence(n) else [n] * len(axes)
    periods = [integer(each, "n", 1) for each in listed]
    if len(periods) != len(axes):
        raise ValueError(f"n must be one length or {len(axes)}, one per axis, not {len(periods)}")
    return dict(zip(axes, periods))


def _wrapped(
    ring: ArrayRing, a: Array, b: Array, periods: dict[int, int], mode: str, method: str
) -> Array:
    from ntt._algorithms.fourier import wrapping  # which the linear modes need not wait for

    axes = tuple(periods)
    sign = 1 if mode == "cyclic" else -1
    if not all(a.shape[axis] and b.shape[axis] for axis in axes):
        return _linear(ring, a, b, axes, "full", method)
    x = wrapping.folded(ring, a, periods, sign, pad=False)
    y = x if a is b else wrapping.folded(ring, b, periods, sign, pad=False)
    product = wrapping.without_padding(ring, x, y, periods, sign, method)
    if product is not None:
        return product
    full = _linear(ring, x, y, axes, "full", method)
    return wrapping.folded(ring, full, periods, sign, pad=True)
