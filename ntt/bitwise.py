"""Transforms and convolutions over the bits of an index."""

from __future__ import annotations

import functools
from typing import Any, SupportsIndex

from ntt._backend.exact import magnitude
from ntt._base import memory
from ntt._base.arguments import choice, show
from ntt._base.foreign import is_array
from ntt._base.operands import SharedModulus
from ntt._base.types import Array
from ntt._boundary.reading import read_vector
from ntt._boundary.writing import write
from ntt._domains.choice import domain_for
from ntt._domains.residues import over_integers
from ntt._math.moduli import WORD
from ntt._math.sizes import is_power_of_two
from ntt._sets import convolution

__all__ = ["convolve", "walsh_hadamard"]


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
    if len(y) != length:
        raise ValueError(f"a and b must be equally long, not {length} and {len(y)}: pad with zeros")
    memory.require(32 * length * (length.bit_length() if op == "subset" else 1), "this convolution")
    mod = domain.mod
    if mod is None:
        out = _exact(x, y, op)
    elif op == "xor" and mod % 2 == 0 and mod <= WORD < mod * length:
        # The algorithm would work modulo mod * length. Primes keep it in machine words.
        out = domain.reduce(_exact(domain.reduce(x), domain.reduce(y), op))
    else:
        out = domain.lift(convolution.convolve(domain, domain.reduce(x), domain.reduce(y), op))
    return write(out, mod, is_array(a) or is_array(b))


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


def _read(values: Any, name: str, shared: SharedModulus) -> Array:
    vector = read_vector(values, name, shared)
    length = len(vector)
    if not is_power_of_two(length):
        raise ValueError(
            f"the length of {name} must be a power of two, not {length}: "
            f"pad it with zeros to {1 << length.bit_length()}"
        )
    return vector
