"""Arithmetic modulo a number, term by term, where nothing overflows.

An operand is a number or a sequence with any number of axes, and operands broadcast as in NumPy.
Numbers give an int, an array gives an array, and anything else a list. `dtype` is an integer type
or object, to get NumPy's values of that type or an OverflowError. An array of dtype V8, V16 and so
on holds little-endian residues, and gives such an array. `mod` may be left out where an operand
carries its own.

A call takes several microseconds, except `factorial` and `binomial` of single ints. So pass whole
sequences, and leave single ints to ``%``.
"""

from __future__ import annotations

import math
from typing import Any, SupportsIndex

from ntt._algorithms.modular import composites, exponents
from ntt._algorithms.modular.factorials import look_up, table_reach
from ntt._algorithms.modular.wholes import is_huge
from ntt._algorithms.series import terms
from ntt._api.boundary.call import Call
from ntt._api.boundary.termwise import Termwise
from ntt._base import target
from ntt._base.arguments import integer, modulus, show
from ntt._base.named_rings import GF, Mod, RationalField
from ntt._base.namespace import publish
from ntt._core.rings.counts import are_negative
from ntt._core.rings.dots import dots

# `multiply`, `power`, `inverse` and `factorial` are public too. A star import of them would hide
# their namesakes in `ntt.integers` and `ntt.series`.
__all__ = ["add", "binomial", "cumprod", "dot", "factorials", "powers", "subtract"]
if not target.IS_BUNDLE:
    publish(globals(), "factorial", "inverse", "multiply", "power")


def add(a: Any, b: Any, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``(a + b) % mod``.

    Parameters
    ----------
    a, b : int or array_like
        The operands, which broadcast.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Examples
    --------
    >>> ntt.modular.add([1, 5, 6], 3, 7)
    [4, 1, 2]
    """
    call = Termwise(mod, dtype, {"a": a, "b": b}, {})
    return call.result(call.ring.add(call.residues("a"), call.second("b")))


def subtract(a: Any, b: Any, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``(a - b) % mod``.

    Parameters
    ----------
    a, b : int or array_like
        The operands, which broadcast.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Examples
    --------
    >>> ntt.modular.subtract(0, [1, 5, 7], 7)
    [6, 2, 0]
    """
    call = Termwise(mod, dtype, {"a": a, "b": b}, {})
    return call.result(call.ring.subtract(call.residues("a"), call.second("b")))


def multiply(a: Any, b: Any, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``a * b % mod``.

    Parameters
    ----------
    a, b : int or array_like
        The operands, which broadcast.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Examples
    --------
    >>> ntt.modular.multiply([2**60, 3], [2**60, -1], 2**61 - 1)
    [576460752303423488, 2305843009213693948]
    """
    call = Termwise(mod, dtype, {"a": a, "b": b}, {})
    return call.result(call.ring.times(call.residues("a"), call.second("b")))


def power(a: Any, e: Any, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``pow(a, e, mod)``, in O(log e) products each.

    Parameters
    ----------
    a, e : int or array_like
        The bases and the exponents, which broadcast.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Raises
    ------
    ZeroDivisionError
        If an exponent is negative and its base has no inverse.

    Examples
    --------
    >>> ntt.modular.power([0, 2, 3], 10, 1000), ntt.modular.power(2, [-1, 0, 5], 7)
    ([0, 24, 49], [4, 1, 4])
    """
    call = Termwise(mod, dtype, {"a": a}, {"e": e})
    if call.is_single("e"):
        return call.result(exponents.power(call.ring, call.residues("a"), call.single("e")))
    counts, (each,) = call.wholes("e")
    return call.result(exponents.power_each(call.ring, call.residues("a"), counts, each))


def inverse(a: Any, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``pow(a, -1, mod)``, for one inversion in all and three products each.

    Parameters
    ----------
    a : int or array_like
        The operand.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Raises
    ------
    ZeroDivisionError
        If a term has no inverse. The message gives its place.

    Examples
    --------
    >>> ntt.modular.inverse([1, 3, 7], 10)
    [1, 7, 3]
    """
    call = Termwise(mod, dtype, {"a": a}, {})
    name = ("a", "a[{}]", "a.flat[{}]")[min(len(call.shape), 2)]
    return call.result(terms.reciprocals(call.ring, call.residues("a"), name))


def dot(a: Any, b: Any, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``sum(a[i] * b[i]) % mod``, along the last axis of both, unlike `numpy.dot`.

    So ``dot(a, 1, mod)`` is a sum, and ``dot(a[:, None], b.T[None], mod)`` a product of matrices.

    Parameters
    ----------
    a, b : int or array_like
        The operands, which broadcast.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One sum for each place of the other axes.

    Notes
    -----
    The operands are never copied to their common shape, except in a ``pure`` bundle.

    Examples
    --------
    >>> ntt.modular.dot([1, 2, 3], [4, 5, 6], 10)
    2
    """
    call = Termwise(mod, dtype, {"a": a, "b": b}, {}, sums=True)
    ring = call.ring
    shape = call.shape[:-1]
    if 0 in call.shape:
        return call.result(ring.storage.zeros(math.prod(shape)), shape)
    width = math.prod(call.shape[-1:])
    if target.HAS_NUMPY:
        sums = dots(ring, call.unspread("a"), call.unspread("b"), (*shape, width))
        return call.result(sums, shape)
    x, y = (ring.storage.cut(call.residues(name), width) for name in "ab")
    return call.result(terms.row_dots(ring, x, y), shape)


def cumprod(a: Any, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``a[0], a[0] * a[1], a[0] * a[1] * a[2], ...`` modulo `mod`, along the last axis.

    Parameters
    ----------
    a : int or array_like
        The operand.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Examples
    --------
    >>> ntt.modular.cumprod([2, 3, 4, 5], 100)
    [2, 6, 24, 20]
    """
    call = Termwise(mod, dtype, {"a": a}, {})
    ring = call.ring
    factors = call.residues("a")
    if len(call.shape) < 2 or not len(factors):
        return call.result(terms.running_products(ring, factors))
    rows = terms.products_by_pairs(ring, ring.storage.cut(factors, call.shape[-1]))
    return call.result(ring.storage.flat(rows))


def powers(base: Any, n: SupportsIndex, mod: Mod = None, *, dtype: Any = None) -> Any:
    """``base ** 0, ..., base ** (n - 1)`` modulo `mod`.

    Parameters
    ----------
    base : int or array_like
        One base, or several.
    n : int
        The number of powers.
    mod : int, QQ or GF, optional
        The ring. It may be left out only where an operand carries one.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    list or ndarray
        The powers, along a new last axis.

    Examples
    --------
    >>> ntt.modular.powers(3, 5, 10)
    [1, 3, 9, 7, 1]
    """
    call = Termwise(mod, dtype, {"base": base}, {})
    n = integer(n, "n", 0)
    ring = call.ring
    bases = call.residues("base")
    shape = *call.shape, n
    call.require_room(len(bases) * n)
    if 0 in shape:
        return call.result(ring.storage.zeros(0), shape)
    return call.result(ring.storage.flat(exponents.first_powers(ring, bases, n)), shape)


def factorials(
    n: SupportsIndex, mod: SupportsIndex | RationalField, *, dtype: Any = None
) -> tuple[Any, Any]:
    """``0!, ..., (n - 1)!`` and their inverses, in time O(n).

    Parameters
    ----------
    n : int
        The number of factorials.
    mod : int or QQ
        The ring.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    factorials, inverses : list or ndarray
        They are arrays only if `dtype` is given.

    Raises
    ------
    ZeroDivisionError
        If one of 1, ..., n - 1 has no inverse. So a prime must be at least `n`.

    Examples
    --------
    >>> ntt.modular.factorials(5, 7)
    ([1, 1, 2, 6, 3], [1, 1, 4, 6, 5])
    """
    call = Termwise(mod, dtype, {}, {})
    n = integer(n, "n", 0)
    if target.HAS_EXTENSIONS and isinstance(mod, GF):
        raise TypeError("mod must not be a GF for factorials: pass its characteristic")
    call.require_room(2 * n)
    terms.require_units(call.ring, n, "a table of inverse factorials")
    products = terms.factorials(call.ring, max(n, 1))[:n]
    return call.result(products, (n,)), call.result(terms.reciprocals(call.ring, products), (n,))


def factorial(k: Any, mod: SupportsIndex, *, dtype: Any = None) -> Any:
    """``k! % mod``.

    Parameters
    ----------
    k : int or array_like
        From 0 up.
    mod : int
        Any modulus.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Notes
    -----
    The time is O(sqrt(k) log k) for the largest k below `mod`, and O(log^3 k) for each other. A
    composite modulus is factored only for a k from 2^36 up to it.

    Calls share their tables. So modulo a prime, a loop takes O(1) time for each k below 2^21. If
    the prime fits a word, it goes on to 2^30 with a table of every 16th, 128th or 1,024th
    factorial, which is made within eight calls.

    Examples
    --------
    >>> ntt.modular.factorial([5, 10**8], 998244353)
    [120, 808258749]
    """
    if type(k) is type(mod) is int and dtype is None and 0 <= k < mod and not is_huge(mod):
        ring: Any = Call(mod).ring
        has_tables = k < table_reach(1) or composites.is_field(ring)
        if has_tables and (kept := look_up(ring, k)):
            return kept(k) % mod
    call = Termwise(modulus(mod) if target.HAS_FIELDS else mod, dtype, {}, {"k": k})
    counts, (each,) = call.wholes("k")
    negative = counts.storage.valuation(are_negative(counts, each))
    if negative is not None:
        least = counts.storage.term(counts.negate(each), negative)
        raise ValueError(f"k must be at least 0, not {show(-least)}")
    return call.result(composites.factorial_each(call.ring, counts, each))


def binomial(n: Any, k: Any, mod: SupportsIndex, *, dtype: Any = None) -> Any:
    """``math.comb(n, k) % mod``, or 0 unless 0 <= k <= n.

    Parameters
    ----------
    n, k : int or array_like
        They broadcast, and may exceed `mod`.
    mod : int
        Any modulus.
    dtype : integer type or object, optional
        The NumPy type of the result.

    Returns
    -------
    int, list or ndarray
        One result for each place.

    Notes
    -----
    For each prime p in `mod`, each digit of `n` in base p takes about the time of `factorial`,
    whose tables it shares. It takes less where k or n - k is small. If one of those is below 2^36,
    it needs no large factor of `mod`.

    Examples
    --------
    >>> ntt.modular.binomial(4, range(-1, 6), 7), ntt.modular.binomial(10**18, 2**18, 1000)
    ([0, 1, 4, 6, 4, 1, 0], 625)
    """
    if type(n) is type(k) is type(mod) is int and dtype is None and mod > 0:
        ring: Any = Call(mod).ring
        return composites.binomial(ring, n, k)
    call = Termwise(modulus(mod) if target.HAS_FIELDS else mod, dtype, {}, {"n": n, "k": k})
    counts, (tops, bottoms) = call.wholes("n", "k")
    return call.result(composites.binomial_each(call.ring, counts, tops, bottoms))
