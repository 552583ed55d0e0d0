"""`convolve` and `correlate`."""

from __future__ import annotations

import math
from typing import Any, SupportsIndex

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.arguments import choice, integer
from ntt._base.cache import Array
from ntt._base.operands import SharedModulus, is_sequence, require_sequence
from ntt._core import arrays
from ntt._core.cyclic import Cyclic
from ntt._core.ring import Ring, window_product
from ntt._core.shapes import LINEAR_MODES, convolution_axes, convolve_axes, needed_batch
from ntt._engine.interface import WORD

_MODES = (*LINEAR_MODES, "cyclic", "negacyclic")
_METHODS = ("auto", "direct", "ntt", "fft")
# Padding can double each axis. Past what it does to three, a transform along each axis is cheaper.
_MOST_PADDING = 8


def convolve(
    a: Any,
    b: Any,
    mod: SupportsIndex | None = None,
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
    a, b : sequences or arrays of integers, with the same number of dimensions
    mod : any integer from 1 up, or None to work over the integers
    mode : "full", "same" or "valid" as in `scipy.signal`, or "cyclic" (modulo x^n - 1) or
        "negacyclic" (modulo x^n + 1)
    n : the length of a cyclic or negacyclic result, or one length for each of `axes`. The default
        is the longer operand's.
    axes : the axes to convolve over, by default all. The others broadcast.
    dtype : an integer type or object, to get an array of that type or an OverflowError
    method : "auto", "direct", "ntt" or "fft". They all give the same result.

    Returns
    -------
    An array if either operand is one, otherwise a list. Takes O(n log n) time.

    Examples
    --------
    >>> ntt.convolve([1, 2, 3], [4, 5])
    [4, 13, 22, 15]
    >>> ntt.convolve([1, 2], [3, 4], 17, mode="negacyclic")
    [12, 10]
    """
    if n is axes is dtype is None and mode == "full" and method == "auto":
        shortcut = _engine.current().short_product(a, b, mod)
        if shortcut is not None:
            return shortcut
    return _convolve(a, b, mod, choice(mode, "mode", _MODES), n, axes, dtype, method, flip=False)


def correlate(
    a: Any,
    b: Any,
    mod: SupportsIndex | None = None,
    *,
    mode: str = "full",
    axes: Any = None,
    dtype: Any = None,
    method: str = "auto",
) -> Any:
    """The exact cross-correlation: `convolve` with `b` reversed along `axes`.

    `mode` is "full", "same" or "valid", as in `scipy.signal.correlate`. In "valid" mode, with `a`
    the longer, ``c[k] = sum(a[k + j] * b[j])``.

    >>> ntt.correlate([1, 2, 3, 4], [1, 10], mode="valid")
    [21, 32, 43]
    """
    mode = choice(mode, "mode", LINEAR_MODES)
    return _convolve(a, b, mod, mode, None, axes, dtype, method, flip=True)


def _convolve(
    a: Any, b: Any, mod: Any, mode: str, n: Any, axes: Any, dtype: Any, method: str, flip: bool
) -> Any:
    shared, method = SharedModulus(mod), choice(method, "method", _METHODS)
    dtype = arrays.result_dtype(dtype)
    if n is not None and mode in LINEAR_MODES:
        raise ValueError(f"n is only for the cyclic modes, not {mode!r}: slice the result")
    first = arrays.read(a, "a", shared)
    second = first if a is b else arrays.read(b, "b", shared)
    ring = Ring(shared.value)
    x = _prepared(first, ring, mode)
    y = x if a is b else _prepared(second, ring, mode)
    if is_sequence(n) and is_sequence(axes):
        require_sequence(axes, "axes")  # their order pairs them with the lengths
    axes = convolution_axes(x, y, axes)
    if mode == "same" and y is not x:
        y = y[needed_batch(x, y, axes, mode)]
    if mode in LINEAR_MODES:
        result = _linear(x, np.flip(y, axes) if flip else y, ring, axes, mode, method)
    else:
        result = _wrapped(x, y, ring, axes, _periods(x, y, axes, n), mode, method)
    return arrays.write(
        result, ring.mod, isinstance(a, np.ndarray) or isinstance(b, np.ndarray), dtype
    )


def _prepared(exact: Array, ring: Ring, mode: str) -> Array:
    """Ring elements, or an exact array where the product takes that as it is."""
    reduced_later = ring.word_modulus and mode in LINEAR_MODES and exact.dtype == np.int64
    return exact if ring.mod is None or reduced_later else ring.convert(exact)


def _linear(x: Array, y: Array, ring: Ring, axes: tuple[int, ...], mode: str, method: str) -> Array:
    def product(a: Array, b: Array, start: int, stop: int) -> Array:
        if method == "fft":
            from ntt._floating.exact_product import exact_product

            exact = exact_product(a, b, start, stop)
            return exact if ring.mod is None else ring.convert(exact)
        if ring.mod is None:
            return window_product(a, b, 0, start, stop, method)
        return ring.multiply(a, b, start, stop, method)

    return convolve_axes(x, y, axes, mode, product)


def _periods(x: Array, y: Array, axes: tuple[int, ...], n: Any) -> list[int]:
    if n is None:
        return [max(x.shape[axis], y.shape[axis]) for axis in axes]
    listed = arrays.entries(n, "n") if is_sequence(n) else [n] * len(axes)
    periods = [integer(each, "n", 1) for each in listed]
    if len(periods) != len(axes):
        raise ValueError(f"n must be one length or {len(axes)}, one per axis, not {len(periods)}")
    return periods


def _wrapped(
    x: Array,
    y: Array,
    ring: Ring,
    axes: tuple[int, ...],
    periods: list[int],
    mode: str,
    method: str,
) -> Array:
    if not all(x.shape[axis] and y.shape[axis] for axis in axes):
        return _linear(x, y, ring, axes, "full", method)
    sign, period = (1 if mode == "cyclic" else -1), periods[-1]

    def fold(values: Array, pad: bool) -> Array:
        for axis, terms in zip(axes, periods):
            if pad or values.shape[axis] > terms:
                values = _fold(values, ring, axis, terms, sign)
        return values

    x, y = (fold(x, False),) * 2 if x is y else (fold(x, False), fold(y, False))
    # At a power of two, the transform itself wraps around, and needs only half the length.
    native = sign > 0 and ring.word_modulus and method == "auto" and period & (period - 1) == 0
    if native and x.ndim == 1 and len(x) + len(y) > 3 * period // 2:
        row: Array = Cyclic(ring, period).multiply(x, y, 0, period)[0]
        return row
    padded = math.prod(x.shape[axis] + y.shape[axis] - 1 for axis in axes)
    if method in ("auto", "ntt") and padded > _MOST_PADDING * math.prod(periods):
        # A term of the result is a signed sum of at most one product for each place.
        bound = math.prod(periods) * arrays.magnitude(x) * arrays.magnitude(y)
        # Every prime reduces every coefficient, which is quadratic in their size.
        if padded > math.prod(periods) * bound.bit_length() // 500:
            return _axis_by_axis(x, y, ring, dict(zip(axes, periods)), sign < 0, bound)
    return fold(_linear(x, y, ring, axes, "full", method), True)


def _axis_by_axis(
    x: Array, y: Array, ring: Ring, periods: dict[int, int], negacyclic: bool, bound: int
) -> Array:
    """A wrapped product without padding, modulo primes that have a transform for every period."""
    from ntt._crt import crt
    from ntt._transform import intt, ntt
    from ntt.primes import find

    order = 2 * math.lcm(*periods.values())
    bits = max(50, order.bit_length() + 24)  # so that there are many such primes of that size
    primes = find(bits, order, (2 * bound).bit_length() // (bits - 1) + 1)
    assert math.prod(primes) > 2 * bound

    def along_each_axis(transform: Any, values: Array, prime: int) -> Array:
        for axis, period in periods.items():
            values = transform(values, prime, n=period, axis=axis, negacyclic=negacyclic)
        return values

    residues = []
    for prime in primes:
        field = Ring(prime)
        spectra = np.broadcast_arrays(*(along_each_axis(ntt, each, prime) for each in (x, y)))
        left, right = (field.convert(spectrum.flatten()) for spectrum in spectra)
        product = field.times(left, right).reshape(spectra[0].shape)
        residues.append(along_each_axis(intt, product, prime))
    exact: Array = crt(residues, primes, signed=True)
    return exact if ring.mod is None else ring.convert(exact)


def _fold(values: Array, ring: Ring, axis: int, terms: int, sign: int) -> Array:
    moved = np.moveaxis(values, axis, -1)
    rows = moved.reshape(-1, moved.shape[-1])
    memory.require(8 * len(rows) * terms, "the result")
    if ring.mod is not None:
        rows = ring.fold(rows, terms, sign)
    elif -(-rows.shape[1] // terms) * arrays.magnitude(rows) < arrays.INT64_LIMIT:
        # No sum reaches 2^63 in magnitude, so its residue modulo 2^64 tells it.
        rows = Ring(WORD).fold(arrays.narrowed(rows).view(np.uint64), terms, sign).view(np.int64)
    else:
        rows = ring.fold(ring.convert(rows), terms, sign)
    return np.moveaxis(rows.reshape(*moved.shape[:-1], terms), -1, axis)
