"""Transforms, convolutions and power series over the bits of an index.

An index stands for the set of its bits, so every length is a power of two, n. A set power series
is such a sequence, where the product of two is ``convolve(a, b, op="subset")``. None of its
functions divides, so they take any modulus, or none.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, SupportsIndex

from ntt._backend.exact import magnitude
from ntt._base import memory
from ntt._base.arguments import choice, integer, show
from ntt._base.foreign import is_array, known_terms, lowest_first
from ntt._base.operands import SharedModulus
from ntt._base.types import Array
from ntt._boundary.elements import require_constant, write_elements
from ntt._boundary.reading import read_vector
from ntt._boundary.writing import write
from ntt._domains.choice import domain_for
from ntt._domains.residues import over_integers
from ntt._math.moduli import WORD
from ntt._math.sizes import is_power_of_two
from ntt._sets import convolution, series

# The set power series are public too. A star import of them would hide those of `ntt.series`.
__all__ = ["convolve", "walsh_hadamard", "zeta"]

_SUBSET_BYTES = 100  # for each term of a subset convolution


def walsh_hadamard(a: Any, mod: SupportsIndex | None = None, *, inverse: bool = False) -> Any:
    """The Walsh-Hadamard transform ``out[k] = sum((-1) ** (j & k).bit_count() * a[j])``.

    The length n is a power of two, and the time O(n log n). The inverse also divides by n. So it
    needs an odd `mod`, or without one, an input that is the transform of integers.

    >>> ntt.bitwise.walsh_hadamard([1, 1, 1, -1])  # the spectrum of x AND y
    [2, 2, 2, -2]
    """
    shared = SharedModulus(mod)
    values = _read(a, "a", shared)
    domain, length = domain_for(shared.value), len(values)
    if domain.mod is not None:
        scale = domain.reciprocal(length, "the length") if inverse else 1
        out = convolution.walsh_hadamard(domain, domain.reduce(values))
        out = domain.scale(out, scale) if inverse else out
        return write(domain.lift(out), domain.mod, is_array(a))
    largest = magnitude(values)
    _require_spread("this transform", length, largest.bit_length())
    out = over_integers(convolution.walsh_hadamard, [values], length * largest)
    if inverse:
        modulo_length = domain_for(length)
        index = modulo_length.valuation(modulo_length.reduce(out))
        if index is not None:
            raise ValueError(
                f"a is not the transform of integers: entry {index} of the inverse would be "
                f"{show(int(out[index]))}/{length}. Leave out inverse=True for the numerators"
            )
        out = domain.floor_divide(out, length)
    return write(out, None, is_array(a))


def zeta(
    a: Any, mod: SupportsIndex | None = None, *, superset: bool = False, inverse: bool = False
) -> Any:
    """``out[k] = sum(a[j])`` over the subsets j of k, or over its supersets, in time O(n log n).

    The inverse is the Möbius transform.

    >>> ntt.bitwise.zeta([1, 2, 3, 4]), ntt.bitwise.zeta([1, 2, 3, 4], superset=True)
    ([1, 3, 4, 10], [10, 6, 7, 4])
    """
    shared = SharedModulus(mod)
    values = _read(a, "a", shared)
    memory.require(0 if shared.value else _zeta_bytes(values, superset), "this transform")
    compute = functools.partial(convolution.zeta, superset=superset, inverse=inverse)
    out = _computed(compute, values, shared.value, lambda largest: len(values) * largest)
    return write(out, shared.value, is_array(a))


def convolve(a: Any, b: Any, mod: SupportsIndex | None = None, *, op: str) -> Any:
    """``c[k] = sum(a[i] * b[j])`` over the pairs of indices that `op` combines to k.

    `op` is "xor", "and", "or", or "subset" for ``i | j == k`` with ``i & j == 0``. The lengths are
    one power of two, n. `mod` is any modulus, or None. Takes O(n log n) time, or O(n log^2 n) for
    "subset".

    >>> ntt.bitwise.convolve([1, 2, 3, 4], [5, 6, 7, 8], op="xor")
    [70, 68, 62, 60]
    """
    shared, op = SharedModulus(mod), choice(op, "op", convolution.OPERATIONS)
    x, y = _read(a, "a", shared), _read(b, "b", shared)
    domain, length = domain_for(shared.value), len(x)
    _require_equal_lengths(x, y, "b")
    memory.require((_SUBSET_BYTES if op == "subset" else 32) * length, "this convolution")
    mod = domain.mod
    if mod is None:
        out = _exact(x, y, op)
    elif op == "xor" and mod % 2 == 0 and mod <= WORD < mod * length:
        # The algorithm would work modulo mod * length. Primes keep it in machine words.
        out = domain.reduce(_exact(domain.reduce(x), domain.reduce(y), op))
    else:
        out = domain.lift(convolution.convolve(domain, domain.reduce(x), domain.reduce(y), op))
    return write(out, mod, is_array(a) or is_array(b))


def exp(a: Any, mod: SupportsIndex | None = None) -> Any:
    """The set power series ``exp(a)``, in time O(n log^2 n). ``a[0]`` must be 0.

    ``out[k]`` sums, over the partitions of the set k, the product of `a` at the parts.

    >>> ntt.bitwise.exp([0, 1, 1, 1, 1, 1, 1, 1])  # the Bell numbers of the sizes
    [1, 1, 1, 2, 1, 2, 2, 5]
    """
    return _of_partitions(series.exp, a, mod, 0)


def log(a: Any, mod: SupportsIndex | None = None) -> Any:
    """The set power series whose `exp` is `a`, in time O(n log^2 n). ``a[0]`` must be 1.

    >>> ntt.bitwise.log([1, 1, 1, 2, 1, 2, 2, 8])  # from graphs to connected graphs
    [0, 1, 1, 1, 1, 1, 1, 4]
    """
    return _of_partitions(series.log, a, mod, 1)


def compose(f: Any, a: Any, mod: SupportsIndex | None = None) -> Any:
    """The set power series ``f(a)``, for a polynomial `f`, in time O(n log^2 n + len(f) log n).

    >>> ntt.bitwise.compose([0, 0, 1], [1, 2, 3, 4])  # the square
    [1, 4, 6, 20]
    """
    shared = SharedModulus(mod)
    outer, values = read_vector(lowest_first(f), "f", shared), _read(a, "a", shared)
    domain = domain_for(shared.value)
    memory.require(_SUBSET_BYTES * len(values), "this series")
    inner = domain.reduce(values)
    # Without a constant term, the powers of `a` vanish past the size of the whole set.
    needed = math.inf if domain.term(inner, 0) else len(values).bit_length()
    if known_terms(f) < needed:
        raise ValueError("f has too little precision for f(a): for its known terms, pass Poly(f)")
    out = series.compose(domain, domain.reduce(outer), inner)
    return write_elements(domain, out, f, a)


def power_projection(
    a: Any, weights: Any, n: SupportsIndex, mod: SupportsIndex | None = None
) -> Any:
    """``out[i] = sum(weights[k] * (a ** i)[k])`` for i < `n`, where `a` is a set power series.

    With m terms in `a` and in `weights`, it takes O(m log^2 m + n log m) time.

    >>> ntt.bitwise.power_projection([1, 1, 1, 0], [0, 0, 0, 1], 5)  # colourings of one edge
    [0, 0, 2, 6, 12]
    """
    shared, n = SharedModulus(mod), integer(n, "n", 0)
    x, y = _read(a, "a", shared), _read(weights, "weights", shared)
    domain = domain_for(shared.value)
    _require_equal_lengths(x, y, "weights")
    memory.require(_SUBSET_BYTES * len(x) + 40 * n, "this projection")
    out = series.power_projection(domain, domain.reduce(x), domain.reduce(y), n)
    return write_elements(domain, out, a, weights)


def _of_partitions(compute: Callable[..., Any], a: Any, mod: Any, constant: int) -> Any:
    shared = SharedModulus(mod)
    values = _read(a, "a", shared)
    domain, size = domain_for(shared.value), len(values).bit_length() - 1
    require_constant(domain, domain.reduce(values[:1]), "a", constant, "set it so first")
    memory.require(_SUBSET_BYTES * len(values), "this series")
    # A set has at most size^size ordered partitions, each into at most `size` parts.
    out = _computed(compute, values, shared.value, lambda largest: (size * largest) ** size + 1)
    return write(out, shared.value, is_array(a))


def _computed(
    compute: Callable[..., Any], values: Array, mod: int | None, bound: Callable[[int], int]
) -> Array:
    """`bound` takes the magnitude of the values to that of the results over the integers."""
    domain = domain_for(mod)
    if mod is None:
        # Values past a word are not computed in words, whatever their bound.
        return over_integers(compute, [values], bound(min(magnitude(values), WORD)))
    out: Array = domain.lift(compute(domain, domain.reduce(values)))
    return out


def _require_equal_lengths(a: Array, other: Array, name: str) -> None:
    if len(a) != len(other):
        raise ValueError(
            f"a and {name} must be equally long, not {len(a)} and {len(other)}: pad with zeros"
        )


def _exact(x: Array, y: Array, op: str) -> Array:
    bits = sum(magnitude(z).bit_length() for z in (x, y))  # at most, in a product of two terms
    if op == "xor":
        _require_spread("this convolution", len(x), bits)
    # For each bit of k there are at most three choices of that bit in i and j, or two with xor.
    pairs = (3 if op in ("and", "or") else 2) ** (len(x).bit_length() - 1)
    compute = functools.partial(convolution.convolve, op=op)
    return over_integers(compute, [x, y], pairs << bits, divides=op == "xor")


def _require_spread(job: str, length: int, bits: int) -> None:
    """The widest term of an operand shows in every value of its Walsh-Hadamard transform."""
    memory.require(length * bits // 8, job)


def _zeta_bytes(values: Array, superset: bool) -> int:
    """A term past a word shows in the sum of each of its supersets, or subsets."""
    if magnitude(values) <= WORD:
        return 0
    terms = enumerate(values if superset else values[::-1])
    return max(int(term).bit_length() << bin(i).count("1") for i, term in terms) // 8


def _read(values: Any, name: str, shared: SharedModulus) -> Array:
    vector = read_vector(values, name, shared)
    length = len(vector)
    if not is_power_of_two(length):
        raise ValueError(
            f"the length of {name} must be a power of two, not {length}: "
            f"pad it with zeros to {1 << length.bit_length()}"
        )
    return vector
