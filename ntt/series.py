"""Power series and linear recurrences.

A series is given by its coefficients, lowest first, with zeros after the last. A result is its
first `n` coefficients: an array if an input is one, otherwise a list. M(n) stands for the time of
one product of n terms, which is O(n log n).

Modulo a word on a native engine, a series with few terms that are not zero takes O(n) time. After
the constant term, that is up to 8 in `inverse`, `log` or a divisor, 12 in `exp`, and 24 in `power`
with a large positive exponent.
"""

from __future__ import annotations

import math
from typing import Any, SupportsIndex

from ntt._algorithms.polynomial import extrapolation, recurrence
from ntt._algorithms.series import composition, growth, newton, powers, square_roots
from ntt._algorithms.series import terms as termwise
from ntt._api import multivariate as _multivariate
from ntt._api import precision
from ntt._api.boundary.call import Call
from ntt._api.boundary.elements import (
    read_elements,
    require_constant,
    require_field,
    require_modulus,
    write_elements,
)
from ntt._api.boundary.operands import is_sequence
from ntt._api.boundary.vectors import read_vector
from ntt._api.online import Online
from ntt._base import target
from ntt._base.arguments import integer
from ntt._base.foreign import known_terms, lowest_first, require_precision
from ntt._base.named_rings import Mod
from ntt._base.namespace import publish
from ntt._base.types import Shape
from ntt._core.storage.storage import Terms

# `multiply` is public too. A star import of it would hide `ntt.multiply`.
__all__ = [
    "Online",
    "compose",
    "derivative",
    "divide",
    "exp",
    "extrapolate",
    "find_recurrence",
    "integral",
    "inverse",
    "log",
    "nth_term",
    "power",
    "power_projection",
    "recurrence_terms",
    "revert",
    "sqrt",
]
if not target.IS_BUNDLE:
    publish(globals(), "multiply")


def multiply(a: Any, b: Any, n: Any, mod: Mod = None) -> Any:
    """The series ``a * b``.

    Parameters
    ----------
    a, b : array_like
        The factors. A series in K variables has K axes.
    n : int or tuple of int
        The number of terms in the result, or its shape.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Notes
    -----
    The time is M(n), or O(M(K * N)) for N terms in K variables.

    Examples
    --------
    >>> ntt.series.multiply([1, 1], [1, 2, 3], 3)
    [1, 3, 5]
    >>> ntt.series.multiply([[1, 1], [1, 0]], [[1, 1], [1, 0]], (2, 2))  # (1 + x + y)^2
    [[1, 2], [2, 2]]
    """
    shape = _shape(n)
    if target.HAS_NUMPY and len(shape) > 1:
        return _multivariate.multiply(a, b, shape, mod)
    call = Call(mod)
    if a is b:
        x = y = _read(call, a)
    else:
        x, y = read_elements(call, a=lowest_first(a), b=lowest_first(b))
    ring = call.ring
    precision.require_for_product(ring, shape[0], a, "a", other=b, other_terms=y)
    precision.require_for_product(ring, shape[0], b, "b", other=a, other_terms=x)
    return write_elements(call, ring.multiply(x, y, 0, shape[0]), a, b)


def inverse(a: Any, n: Any, mod: Mod = None) -> Any:
    """The series ``1 / a``.

    Parameters
    ----------
    a : array_like
        The series, with one axis for each variable.
    n : int or tuple of int
        The number of terms in the result, or its shape.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Raises
    ------
    ZeroDivisionError
        If the constant term has no inverse.

    Notes
    -----
    The time is O(M(n)), or O(M(K * N)) for N terms in K variables.

    Examples
    --------
    >>> ntt.series.inverse([1, -1, -1], 8)
    [1, 1, 2, 3, 5, 8, 13, 21]
    >>> ntt.series.inverse([[1, -1], [-1, 0]], (2, 4))  # 1 / (1 - x - y)
    [[1, 1, 1, 1], [1, 2, 3, 4]]
    """
    shape = _shape(n)
    if target.HAS_NUMPY and len(shape) > 1:
        return _multivariate.inverse(a, shape, mod)
    call = Call(mod)
    terms = _read(call, a)
    require_precision(shape[0], a, "a")
    return write_elements(call, newton.inverse(call.ring, terms, shape[0]), a)


def divide(a: Any, b: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """The series ``a / b``.

    Parameters
    ----------
    a, b : array_like
        The dividend and the divisor.
    n : int
        The number of terms in the result.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Raises
    ------
    ZeroDivisionError
        If ``b[0]`` has no inverse. Cancel a common power of x first.

    Notes
    -----
    The time is O(M(n)). Over Z the numbers grow as those of the quotient do. Only a ``pure`` bundle
    needs room for those of 1 / b.

    Examples
    --------
    >>> ntt.series.divide([2, -1], [1, -1, -1], 7)  # the Lucas numbers
    [2, 1, 3, 4, 7, 11, 18]
    """
    n = _length(n)
    call = Call(mod)
    above, below = read_elements(call, a=lowest_first(a), b=lowest_first(b))
    ring = call.ring
    ring.reciprocal(ring.storage.term(below, 0) if len(below) else 0, "b[0]")
    require_precision(n, a, "a")
    precision.require_for_product(ring, n, b, "b", other=a, other_terms=above)
    return write_elements(call, newton.divide(ring, above, below, n), a, b)


def derivative(a: Any, mod: Mod = None) -> Any:
    """The derivative, in time O(n).

    Parameters
    ----------
    a : array_like
        The series.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        One term less than `a` has.

    Examples
    --------
    >>> ntt.series.derivative([5, 1, 1, 1])
    [1, 2, 3]
    """
    call = Call(mod)
    terms = _read(call, a)
    return write_elements(call, termwise.derivative(call.ring, terms), a)


def integral(a: Any, mod: Mod = None) -> Any:
    """The integral that starts with 0, in time O(n).

    Parameters
    ----------
    a : array_like
        The series.
    mod : int, QQ or GF, optional
        The ring, which must not be Z. By default it is the one that the operand carries.

    Returns
    -------
    list or ndarray
        One term more than `a` has.

    Raises
    ------
    ZeroDivisionError
        If one of 1, ..., len(a) has no inverse.

    Examples
    --------
    >>> ntt.series.integral([1, 1, 1], 7)
    [0, 1, 4, 5]
    """
    call = Call(mod)
    terms = _read_modular(call, a)
    return write_elements(call, termwise.integral(call.ring, terms), a)


def power(a: Any, e: SupportsIndex, n: SupportsIndex, mod: Mod = None) -> Any:
    """The series ``a ** e``, where 0^0 is 1.

    Parameters
    ----------
    a : array_like
        The series.
    e : int
        The exponent, of any size and sign.
    n : int
        The number of terms in the result.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Raises
    ------
    ZeroDivisionError
        If `e` is negative and the constant term has no inverse.

    Notes
    -----
    The time is O(M(n)) where `log` and `exp` exist, and otherwise O(M(n) log e).

    Examples
    --------
    >>> ntt.series.power([1, 1], 10**20, 2)
    [1, 100000000000000000000]
    """
    e = integer(e, "e")
    n = _length(n)
    call = Call(mod)
    terms = _read(call, a)
    ring = call.ring
    precision.require_for_power(ring, n, a, terms, e)
    base = newton.inverse(ring, terms, n) if e < 0 else terms
    return write_elements(call, powers.series_power(ring, base, abs(e), n), a)


def compose(f: Any, g: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """The series ``f(g(x))``, in time O(M(n) log n).

    Parameters
    ----------
    f, g : array_like
        The outer and the inner series.
    n : int
        The number of terms in the result.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Raises
    ------
    ValueError
        If the constant term of `g` is not 0.

    Examples
    --------
    >>> ntt.series.compose([1, 1, 1], [0, 1, 1], 5)
    [1, 1, 2, 2, 1]
    """
    n = _length(n, nested=True)
    call = Call(mod)
    outer, inner = read_elements(call, f=lowest_first(f), g=lowest_first(g))
    ring = call.ring
    require_constant(ring, inner, "g", 0, "for a polynomial f, move it there with Poly.shift")
    precision.require_for_composition(ring, n, f, outer, g, inner)
    return write_elements(call, composition.compose(ring, outer, inner, n), f, g)


def power_projection(a: Any, weights: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """``out[i] = sum(weights[j] * (a ** i)[j])``: one linear function of every power of `a`.

    Parameters
    ----------
    a : array_like
        The series, with any constant term.
    weights : array_like
        The weight of each term.
    n : int
        The number of powers, from the 0th on.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        `n` values.

    Notes
    -----
    With m weights, the time is O(M(m) log min(m, n) + M(n)).

    Examples
    --------
    >>> ntt.series.power_projection([0, 1, 1], [0, 0, 0, 0, 1], 6)  # 4 as a sum of i ones and twos
    [0, 0, 1, 3, 1, 0]
    """
    n = _length(n)
    call = Call(mod)
    terms, weighed = read_elements(call, a=lowest_first(a), weights=weights)
    ring = call.ring
    if n > 1 and known_terms(a) < len(ring.storage.trimmed(weighed)):
        raise ValueError(f"a has the precision {known_terms(a)}, but more weights: raise it")
    _length(3 * len(weighed))  # each step holds series of about that many terms
    out = composition.power_projection(ring, terms, weighed, n)
    return write_elements(call, out, a, weights)


def revert(a: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """The series g with ``a(g(x)) = x``, in time O(M(n) log n).

    Parameters
    ----------
    a : array_like
        The series.
    n : int
        The number of terms in the result.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Raises
    ------
    ValueError
        If the constant term is not 0.
    ZeroDivisionError
        If ``a[1]`` has no inverse. Over Z it must be 1 or -1.

    Examples
    --------
    >>> ntt.series.revert([0, 1, -1], 7)  # the Catalan numbers
    [0, 1, 1, 2, 5, 14, 42]
    """
    n = _length(n, nested=True)
    call = Call(mod)
    terms = _read(call, a)
    ring = call.ring
    require_constant(ring, terms, "a", 0, "subtract it first")
    require_precision(n, a, "a")
    return write_elements(call, composition.revert(ring, terms, n), a)


def log(a: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """The series ``log(a)``, in time O(M(n)).

    Parameters
    ----------
    a : array_like
        The series.
    n : int
        The number of terms in the result.
    mod : int, QQ or GF, optional
        The ring, which must not be Z. By default it is the one that the operand carries.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Raises
    ------
    ValueError
        If the constant term is not 1.
    ZeroDivisionError
        If one of 1, ..., n - 1 has no inverse. So a prime must be at least `n`.

    Examples
    --------
    >>> ntt.series.log([1, 1], 4, 7)  # x - x^2/2 + x^3/3
    [0, 1, 3, 5]
    """
    n = _length(n)
    call = Call(mod)
    terms = _read_modular(call, a)
    ring = call.ring
    require_constant(ring, terms, "a", 1, "divide the series by it first")
    require_precision(n, a, "a")
    return write_elements(call, newton.log(ring, terms, max(n, 1))[:n], a)


def exp(a: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """The series ``exp(a)``, in time O(M(n)).

    Parameters
    ----------
    a : array_like
        The series.
    n : int
        The number of terms in the result.
    mod : int, QQ or GF, optional
        The ring, which must not be Z. By default it is the one that the operand carries.

    Returns
    -------
    list or ndarray
        The first `n` terms.

    Raises
    ------
    ValueError
        If the constant term is not 0.
    ZeroDivisionError
        If one of 1, ..., n - 1 has no inverse. So a prime must be at least `n`.

    Examples
    --------
    >>> ntt.series.exp([0, 1], 4, 7)  # 1 + x + x^2/2 + x^3/6
    [1, 1, 4, 6]
    """
    n = _length(n)
    call = Call(mod)
    terms = _read_modular(call, a)
    ring = call.ring
    require_constant(ring, terms, "a", 0, "subtract it first")
    require_precision(n, a, "a")
    return write_elements(call, newton.exp(ring, terms, max(n, 1))[:n], a)


def sqrt(a: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """A series whose square is `a`.

    Parameters
    ----------
    a : array_like
        The series.
    n : int
        The number of terms in the result.
    mod : int, QQ or GF, optional
        The ring, which must not be Z. By default it is the one that the operand carries.

    Returns
    -------
    list or ndarray
        The first `n` terms. Over Q the first that is not 0 is positive. Elsewhere it is the least
        possible, and later terms settle a tie.

    Raises
    ------
    ValueError
        If `a` has no square root.

    Notes
    -----
    In a field the time is O(M(n)). Modulo p^e it is O(M(n + d * e) log^2 e), if p divides the first
    d terms. A composite modulus is factored, unless it is odd and the first term that is not 0 is a
    whole square and coprime to it.

    Examples
    --------
    >>> ntt.series.sqrt([0, 0, 9, 12, 4], 4, 998244353)
    [0, 3, 2, 0]
    """
    n = _length(n)
    call = Call(mod)
    terms = _read_modular(call, a)
    ring = call.ring
    precision.require_for_root(ring, n, a, terms)
    return write_elements(call, square_roots.sqrt(ring, terms, n), a)


def nth_term(initial: Any, coefficients: Any, k: SupportsIndex, mod: Mod = None) -> Any:
    """Term `k` of the linear recurrence ``s[i] = sum(coefficients[j] * s[i - 1 - j])``.

    Parameters
    ----------
    initial : array_like
        The first terms, at least as many as there are coefficients.
    coefficients : array_like
        The d coefficients, first that of the latest term.
    k : int
        The index, counted from 0.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    int or Fraction
        ``s[k]``.

    Notes
    -----
    The time is O(M(d) log k). Over Z, the numbers on the way grow as the largest characteristic
    root does, even where `initial` cancels that root.

    Examples
    --------
    >>> ntt.series.nth_term([0, 1], [1, 1], 100)
    354224848179261915075
    """
    k = integer(k, "k", 0)
    call = Call(mod)
    given, weights, extra = _read_recurrence(call, initial, coefficients)
    ring = call.ring
    if k < len(given):
        return ring.number(ring.storage.term(given, k))
    return ring.number(recurrence.nth_term(ring, given[extra:], weights, k - extra))


def recurrence_terms(
    initial: Any,
    coefficients: Any,
    start: SupportsIndex,
    count: SupportsIndex,
    mod: Mod = None,
) -> Any:
    """A run of consecutive terms of the recurrence of `nth_term`.

    Parameters
    ----------
    initial, coefficients : array_like
        As in `nth_term`.
    start, count : int
        The index of the first term, and the number of terms.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        ``s[start : start + count]``.

    Notes
    -----
    The time is O(M(d) log start + M(count)), for d coefficients.

    Examples
    --------
    >>> ntt.series.recurrence_terms([0, 1], [1, 1], 10, 4)
    [55, 89, 144, 233]
    """
    start = integer(start, "start", 0)
    count = _length(count, name="count")
    call = Call(mod)
    given, weights, extra = _read_recurrence(call, initial, coefficients)
    ring = call.ring
    known = given[start : start + count]
    first = start + len(known) - extra
    later = count - len(known)
    out = recurrence.consecutive_terms(ring, given[extra:], weights, first, later)
    return write_elements(call, ring.storage.join(known, out), initial, coefficients)


def find_recurrence(terms: Any, mod: Mod = None) -> Any:
    """The shortest linear recurrence that generates `terms`, in time O(M(n) log n).

    Parameters
    ----------
    terms : array_like
        The start of the sequence. 2d terms determine a recurrence of d coefficients.
    mod : int, QQ or GF, optional
        A field, by default the one that `terms` carries.

    Returns
    -------
    list or ndarray
        The `coefficients` for `nth_term`.

    Raises
    ------
    ValueError
        If the ring is no field.

    Examples
    --------
    >>> ntt.series.find_recurrence([0, 1, 1, 2, 3, 5], 998244353)
    [1, 1]
    """
    call = Call(mod)
    (known,) = read_elements(call, terms=terms)
    ring = call.ring
    require_field(ring, "finding a recurrence")
    return write_elements(call, recurrence.shortest(ring, known), terms)


def extrapolate(samples: Any, start: SupportsIndex, count: SupportsIndex, mod: Mod = None) -> Any:
    """``p(start), p(start + 1), ...``, for the p of least degree with ``p(i) == samples[i]``.

    Parameters
    ----------
    samples : array_like
        The values at 0, 1, ..., n - 1.
    start, count : int
        The first point, which is any integer, and the number of points.
    mod : int, QQ or GF, optional
        The ring, which must not be Z. By default it is the one that the operand carries.

    Returns
    -------
    list or ndarray
        `count` values.

    Notes
    -----
    Modulo a prime of at least n, the time is O(M(n + count)), or O(n) for one value. Any other
    modulus may add O(M(n) log start).

    Examples
    --------
    >>> ntt.series.extrapolate([0, 1, 4], 10, 3, 998244353)
    [100, 121, 144]
    """
    start = integer(start, "start")
    count = _length(count, name="count")
    call = Call(mod)
    (known,) = read_elements(call, samples=samples)
    ring = call.ring
    require_modulus(ring, "use recurrence_terms over the integers")
    return write_elements(call, extrapolation.extrapolate(ring, known, start, count), samples)


def _read_recurrence(call: Call, initial: Any, coefficients: Any) -> tuple[Terms, Terms, int]:
    """The initial terms, the coefficients, and how many of those terms no later one depends on."""
    given, weights = read_elements(call, initial=initial, coefficients=coefficients)
    if len(given) < len(weights):
        raise ValueError(
            f"{len(weights)} coefficients need as many initial terms, but there are {len(given)}"
        )
    return given, weights, len(given) - len(weights)


def _shape(n: Any) -> Shape:
    """One length, or one for each of several variables."""
    lengths = read_vector(n, "n") if is_sequence(n) else [n]
    if not len(lengths):
        raise ValueError("n must have a length for each axis, but is empty")
    if not target.HAS_NUMPY and len(lengths) > 1:
        raise TypeError("n has several lengths: for more axes, use --target numpy")
    shape = tuple(integer(length, "n", 0) for length in lengths)
    _length(math.prod(max(length, 1) for length in shape))
    return shape


def _read(call: Call, a: Any) -> Terms:
    return read_elements(call, a=lowest_first(a))[0]


def _read_modular(call: Call, a: Any) -> Terms:
    terms = _read(call, a)
    require_modulus(call.ring, "this series has fractions without one")
    return terms


def _length(n: Any, nested: bool = False, name: str = "n") -> int:
    count = integer(n, name, 0)
    growth.require_series(count, nested)
    return count
