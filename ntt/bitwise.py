"""Transforms, convolutions and power series over the bits of an index.

An index stands for the set of its bits, so every length is a power of two, N. A set power series
is such a sequence, where the product of two is ``convolve(a, b, op="subset")``. None of its
functions divides, so they take any modulus, or none.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, SupportsIndex

from ntt._algorithms.sets import convolution, series
from ntt._api.boundary.call import Call
from ntt._api.boundary.elements import require_constant, write_elements
from ntt._api.boundary.vectors import magnitude, read_vector, write
from ntt._base import memory, target
from ntt._base.arguments import choice, integer, show
from ntt._base.foreign import is_array, known_terms, lowest_first
from ntt._base.math.moduli import WORD
from ntt._base.math.sizes import is_power_of_two
from ntt._base.named_rings import Mod
from ntt._base.namespace import publish
from ntt._base.types import Array
from ntt._core.rings.integers import IntegerRing

# The set power series are public too. A star import of them would hide those of `ntt.series`.
__all__ = ["convolve", "walsh_hadamard", "zeta"]
if not target.IS_BUNDLE:
    publish(globals(), "compose", "exp", "log", "power_projection")

_SUBSET_BYTES = 100  # for each term of a subset convolution


def walsh_hadamard(a: Any, mod: Mod = None, *, inverse: bool = False) -> Any:
    """The Walsh-Hadamard transform ``out[k] = sum((-1) ** (j & k).bit_count() * a[j])``.

    Parameters
    ----------
    a : array_like
        One term for each set. The length is a power of two, N.
    mod : int, optional
        Any modulus. By default it is the one that the operands carry, or else there is none.
    inverse : bool
        Whether to divide by N too, which undoes the transform.

    Returns
    -------
    list or ndarray
        One term for each set.

    Raises
    ------
    ZeroDivisionError
        For the inverse, if `mod` is even.
    ValueError
        For the inverse without a modulus, if the result is not whole.

    Notes
    -----
    The time is O(N log N).

    Examples
    --------
    >>> ntt.bitwise.walsh_hadamard([1, 1, 1, -1])  # the spectrum of x AND y
    [2, 2, 2, -2]
    """
    call = Call(mod)
    values = _read(a, "a", call)
    ring: Any = call.ring
    length = len(values)
    if ring.mod is not None:
        scale = ring.reciprocal(length, "the length") if inverse else 1
        out = convolution.walsh_hadamard(ring, ring.reduce(values))
        return write_elements(call, ring.scale(out, scale) if inverse else out, a)
    largest = magnitude(values)
    _require_room(length * largest.bit_length() // 8)  # the widest term shows in every value
    out = ring.run_bounded(convolution.walsh_hadamard, [values], length * largest)
    if inverse:
        modulo_length = ring.with_modulus(length)
        index = modulo_length.storage.valuation(modulo_length.reduce(out))
        if index is not None:
            raise ValueError(
                f"a is not the transform of integers: entry {index} of the inverse would be "
                f"{show(int(out[index]))}/{length}. Leave out inverse=True for the numerators"
            )
        out = ring.floor_divide(out, length)
    return write(call, out, is_array(a))


def zeta(a: Any, mod: Mod = None, *, superset: bool = False, inverse: bool = False) -> Any:
    """``out[k] = sum(a[j])`` over the subsets j of k, in time O(N log N).

    Parameters
    ----------
    a : array_like
        One term for each set. The length is a power of two, N.
    mod : int, optional
        Any modulus. By default it is the one that the operands carry, or else there is none.
    superset : bool
        Whether to sum over the supersets of k instead.
    inverse : bool
        Whether to undo those sums, which is the Möbius transform.

    Returns
    -------
    list or ndarray
        One term for each set.

    Examples
    --------
    >>> ntt.bitwise.zeta([1, 2, 3, 4]), ntt.bitwise.zeta([1, 2, 3, 4], superset=True)
    ([1, 3, 4, 10], [10, 6, 7, 4])
    """
    call = Call(mod)
    values = _read(a, "a", call)
    if target.CHECKS_MEMORY and call.mod is None:
        _require_room(_zeta_bytes(values, superset))
    compute = functools.partial(convolution.zeta, superset=superset, inverse=inverse)
    out = call.ring.run_bounded(compute, [values], len(values) * _largest_word(call, values))
    return write(call, out, is_array(a))


def convolve(a: Any, b: Any, mod: Mod = None, *, op: str) -> Any:
    """``c[k] = sum(a[i] * b[j])`` over the pairs of indices that `op` combines to k.

    Parameters
    ----------
    a, b : array_like
        One term for each set. Both have one length, a power of two, N.
    mod : int, optional
        Any modulus. By default it is the one that the operands carry, or else there is none.
    op : {"xor", "and", "or", "subset"}
        "subset" takes the pairs with ``i | j == k`` and ``i & j == 0``.

    Returns
    -------
    list or ndarray
        One term for each set.

    Notes
    -----
    The time is O(N log N), or O(N log^2 N) for "subset".

    Examples
    --------
    >>> ntt.bitwise.convolve([1, 2, 3, 4], [5, 6, 7, 8], op="xor")
    [70, 68, 62, 60]
    """
    call = Call(mod)
    op = choice(op, "op", convolution.OPERATIONS)
    x, y = _read(a, "a", call), _read(b, "b", call)
    _require_equal_lengths(x, y, "b")
    _require_room((_SUBSET_BYTES if op == "subset" else 32) * len(x))
    ring: Any = call.ring
    mod = call.mod
    if mod is None:
        out = _exact(ring, x, y, op)
    elif op == "xor" and isinstance(mod, int) and mod % 2 == 0 and mod <= WORD < mod * len(x):
        # The algorithm would work modulo mod * length. Primes keep it in machine words.
        out = ring.reduce(_exact(ring.with_modulus(None), ring.reduce(x), ring.reduce(y), op))
    else:
        out = ring.lift(convolution.convolve(ring, ring.reduce(x), ring.reduce(y), op))
    return write(call, out, is_array(a) or is_array(b))


def exp(a: Any, mod: Mod = None) -> Any:
    """The set power series ``exp(a)``, in time O(N log^2 N).

    ``out[k]`` sums, over the partitions of the set k, the product of `a` at the parts.

    Parameters
    ----------
    a : array_like
        One term for each set. The length is a power of two, N.
    mod : int, optional
        Any modulus. By default it is the one that the operands carry, or else there is none.

    Returns
    -------
    list or ndarray
        One term for each set.

    Raises
    ------
    ValueError
        If ``a[0]`` is not 0.

    Examples
    --------
    >>> ntt.bitwise.exp([0, 1, 1, 1, 1, 1, 1, 1])  # the Bell numbers of the sizes
    [1, 1, 1, 2, 1, 2, 2, 5]
    """
    return _of_partitions(series.exp, a, mod, 0)


def log(a: Any, mod: Mod = None) -> Any:
    """The set power series whose `exp` is `a`, in time O(N log^2 N).

    Parameters
    ----------
    a : array_like
        One term for each set. The length is a power of two, N.
    mod : int, optional
        Any modulus. By default it is the one that the operands carry, or else there is none.

    Returns
    -------
    list or ndarray
        One term for each set.

    Raises
    ------
    ValueError
        If ``a[0]`` is not 1.

    Examples
    --------
    >>> ntt.bitwise.log([1, 1, 1, 2, 1, 2, 2, 8])  # from graphs to connected graphs
    [0, 1, 1, 1, 1, 1, 1, 4]
    """
    return _of_partitions(series.log, a, mod, 1)


def compose(f: Any, a: Any, mod: Mod = None) -> Any:
    """The set power series ``f(a)``, in time O(N log^2 N + len(f) log N).

    Parameters
    ----------
    f : array_like
        The coefficients of a polynomial, lowest first.
    a : array_like
        One term for each set. The length is a power of two, N.
    mod : int, optional
        Any modulus. By default it is the one that the operands carry, or else there is none.

    Returns
    -------
    list or ndarray
        One term for each set.

    Examples
    --------
    >>> ntt.bitwise.compose([0, 0, 1], [1, 2, 3, 4])  # the square
    [1, 4, 6, 20]
    """
    call = Call(mod)
    outer = read_vector(lowest_first(f), "f", call)
    values = _read(a, "a", call)
    ring = call.ring
    _require_room(_SUBSET_BYTES * len(values))
    inner = ring.reduce(values)
    # Without a constant term, the powers of `a` vanish past the size of the whole set.
    needed = math.inf if ring.storage.term(inner, 0) else len(values).bit_length()
    if known_terms(f) < needed:
        raise ValueError("f has too little precision for f(a): for its known terms, pass Poly(f)")
    out = series.compose(ring, ring.reduce(outer), inner)
    return write_elements(call, out, f, a)


def power_projection(a: Any, weights: Any, n: SupportsIndex, mod: Mod = None) -> Any:
    """``out[i] = sum(weights[k] * (a ** i)[k])``, where `a` is a set power series.

    Parameters
    ----------
    a, weights : array_like
        One term for each set. Both have one length, a power of two, N.
    n : int
        The number of powers, from the 0th on.
    mod : int, optional
        Any modulus. By default it is the one that the operands carry, or else there is none.

    Returns
    -------
    list or ndarray
        `n` values.

    Notes
    -----
    The time is O(N log^2 N + n log N).

    Examples
    --------
    >>> ntt.bitwise.power_projection([1, 1, 1, 0], [0, 0, 0, 1], 5)  # colourings of one edge
    [0, 0, 2, 6, 12]
    """
    call = Call(mod)
    n = integer(n, "n", 0)
    x, y = _read(a, "a", call), _read(weights, "weights", call)
    ring = call.ring
    _require_equal_lengths(x, y, "weights")
    _require_room(_SUBSET_BYTES * len(x) + 40 * n)
    out = series.power_projection(ring, ring.reduce(x), ring.reduce(y), n)
    return write_elements(call, out, a, weights)


def _of_partitions(compute: Callable[..., Any], a: Any, mod: Any, constant: int) -> Any:
    call = Call(mod)
    values = _read(a, "a", call)
    ring = call.ring
    size = len(values).bit_length() - 1
    require_constant(ring, ring.reduce(values[:1]), "a", constant, "set it so first")
    _require_room(_SUBSET_BYTES * len(values))
    # A set has at most size^size ordered partitions, each into at most `size` parts.
    bound = (size * _largest_word(call, values)) ** size + 1
    return write(call, ring.run_bounded(compute, [values], bound), is_array(a))


def _largest_word(call: Call, values: Array) -> int:
    """The largest magnitude, for a bound over Z. Values past a word need no true bound."""
    return 0 if call.mod else min(magnitude(values), WORD)


def _require_equal_lengths(a: Array, other: Array, name: str) -> None:
    if len(a) != len(other):
        raise ValueError(
            f"a and {name} must be equally long, not {len(a)} and {len(other)}: pad with zeros"
        )


def _exact(integers: IntegerRing, x: Array, y: Array, op: str) -> Any:
    bits = sum(magnitude(z).bit_length() for z in (x, y))  # at most, in a product of two terms
    if op == "xor":
        _require_room(len(x) * bits // 8)  # the widest terms show in every value of the transform
    # For each bit of k there are at most three choices of that bit in i and j, or two with xor.
    pairs = (3 if op in ("and", "or") else 2) ** (len(x).bit_length() - 1)
    compute = functools.partial(convolution.convolve, op=op)
    return integers.run_bounded(compute, [x, y], pairs << bits, divides=op == "xor")


def _require_room(size: int) -> None:
    if target.CHECKS_MEMORY:
        memory.require(size, "this function of sets")


def _zeta_bytes(values: Array, superset: bool) -> int:
    """A term past a word shows in the sum of each of its supersets, or subsets."""
    if magnitude(values) <= WORD:
        return 0
    terms = enumerate(values if superset else values[::-1])
    return max(int(term).bit_length() << bin(i).count("1") for i, term in terms) // 8


def _read(values: Any, name: str, call: Call) -> Array:
    vector = read_vector(values, name, call)
    length = len(vector)
    if not is_power_of_two(length):
        raise ValueError(
            f"the length of {name} must be a power of two, not {length}: "
            f"pad it with zeros to {1 << length.bit_length()}"
        )
    return vector
