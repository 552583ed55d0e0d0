"""`ntt` and `intt`."""

from __future__ import annotations

import math
from typing import Any, SupportsIndex

import numpy as np

from ntt._base import memory
from ntt._base.arguments import axis_index, choice, integer, show
from ntt._base.cache import Array
from ntt._base.foreign import lowest_first
from ntt._base.operands import SharedModulus
from ntt._core import arrays
from ntt._core.dft import dft, weighted
from ntt._core.ring import Ring
from ntt._math import number_theory
from ntt._math.cooley_tukey import bit_reversal


def ntt(
    a: Any,
    mod: SupportsIndex,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
) -> Any:
    """The number-theoretic transform ``out[k] = sum(a[j] * root**(j*k))`` modulo a prime.

    Parameters
    ----------
    a : a sequence or array of integers
    mod : a prime of any size. The length must divide ``mod - 1``.
    n : a length to pad with zeros or crop to
    axis : the axis to transform along
    root : a root of unity of order n, or 2n if `negacyclic`. The default is that power of the
        least primitive root.
    negacyclic : if true, ``out[k] = sum(a[j] * root**(j*(2*k+1)))``
    order : "natural", or "bit-reversed" at a power-of-two length: the order of `out`

    Returns
    -------
    An array if `a` is one, otherwise a list. Takes O(n log n) time at every length.

    Examples
    --------
    >>> ntt.ntt([1, 2, 3], 13)
    [6, 8, 2]
    """
    return _transform(a, mod, n, axis, root, negacyclic, order, inverse=False)


def intt(
    a: Any,
    mod: SupportsIndex,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
) -> Any:
    """The inverse of `ntt` with the same arguments, the factor 1/n included.

    `root` is the forward transform's, and `order` is the order of `a`.

    >>> ntt.intt([6, 8, 2], 13)
    [1, 2, 3]
    """
    return _transform(a, mod, n, axis, root, negacyclic, order, inverse=True)


def _transform(
    a: Any, mod: Any, n: Any, axis: Any, root: Any, negacyclic: bool, order: str, inverse: bool
) -> Any:
    shared = SharedModulus(mod)
    values = arrays.read(a if inverse else lowest_first(a, "a"), "a", shared)
    prime = number_theory.prime(shared.value, "mod", "a transform (convolve takes any modulus)")
    scrambled = choice(order, "order", ("natural", "bit-reversed")) != "natural"
    ring = Ring(prime)
    axis = axis_index(axis, values.ndim)
    length = values.shape[axis] if n is None else integer(n, "n", 1)
    before, after = values.shape[:axis], values.shape[axis + 1 :]
    if length:
        turns = 2 if negacyclic else 1
        number_theory.check_length(length, prime, turns)
        if scrambled and length & (length - 1):
            raise ValueError(
                f"bit-reversed order needs a power-of-two length, not {show(length)}: "
                "use order='natural'"
            )
        each = 8 if ring.word_modulus else 40 + prime.bit_length() // 7
        memory.require(4 * each * math.prod(before) * length * math.prod(after), "this transform")
        root = number_theory.checked_root(root, turns * length, prime)
    if values.size == 0:
        out = ring.zeros(*before, length, *after)
    else:
        box = ring.convert(values).reshape(math.prod(before), -1, math.prod(after))
        box = ring.resized(box.swapaxes(1, 2), length).swapaxes(1, 2)
        out = (_inverse if inverse else _forward)(ring, box, root, negacyclic, scrambled)
    return arrays.write(out.reshape(*before, length, *after), prime, isinstance(a, np.ndarray))


def _forward(ring: Ring, box: Array, root: int, negacyclic: bool, scrambled: bool) -> Array:
    length = box.shape[1]
    if negacyclic:
        box, root = weighted(ring, box, ring.powers(root, length)), ring.scalar(root**2)
    box = dft(ring, box, root)
    return box.take(bit_reversal(length), axis=1) if scrambled else box


def _inverse(ring: Ring, box: Array, root: int, negacyclic: bool, scrambled: bool) -> Array:
    length = box.shape[1]
    root, scale = ring.reciprocal(root, "root"), ring.reciprocal(length, "the length")
    if scrambled:
        box = box.take(bit_reversal(length), axis=1)
    if not negacyclic:
        return dft(ring, box, root, scale)
    return weighted(ring, dft(ring, box, ring.scalar(root**2), scale), ring.powers(root, length))
