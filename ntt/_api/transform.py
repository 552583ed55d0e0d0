"""`ntt` and `intt`."""

from __future__ import annotations

import math
from typing import Any, SupportsIndex

import numpy as np

from ntt._algorithms.fourier import dft
from ntt._api.boundary.call import Call
from ntt._api.boundary.elements import require_finite_field
from ntt._api.boundary.operands import term
from ntt._api.boundary.raw import lifted, read_raw_or_exact, with_raw_dtype
from ntt._api.boundary.writing import write
from ntt._base import memory
from ntt._base.arguments import axis_index, choice, integer, show
from ntt._base.foreign import lowest_first
from ntt._base.math.cooley_tukey import bit_reversal
from ntt._base.math.sizes import is_power_of_two
from ntt._base.named_rings import Mod


def ntt(
    a: Any,
    mod: Mod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> Any:
    """The number-theoretic transform ``out[k] = sum(a[j] * root**(j*k))`` in a finite field.

    Parameters
    ----------
    a : array_like
        The terms, lowest first.
    mod : int or GF, optional
        A prime or a field, of q elements. By default it is the one that `a` carries.
    n : int, optional
        A length to crop `a` to, or to pad it to with zeros.
    axis : int
        The axis to transform along.
    root : int, optional
        A root of unity of order n, or 2n if `negacyclic`. The default is a power of the least
        generator, as `primes.root_of_unity` gives it.
    negacyclic : bool
        If true, ``out[k] = sum(a[j] * root**(j*(2*k+1)))``.
    order : {"natural", "bit-reversed"}
        The order of the result. The second needs a length that is a power of two.
    shift : int
        Multiplies every point, and so ``a[j]`` by ``shift**j``. It must not be 0.

    Returns
    -------
    list or ndarray
        The values of the polynomial `a` at the powers of the root.

    Raises
    ------
    ValueError
        If `mod` is no finite field, the length does not divide q - 1, or `root` has another order.

    Notes
    -----
    The time is O(n log n) at every length.

    Examples
    --------
    >>> ntt.ntt([1, 2, 3], 13)
    [6, 8, 2]
    >>> ntt.ntt([1, 2, 3], 13, shift=2)
    [4, 4, 8]
    """
    return _transform(a, mod, n, axis, root, negacyclic, order, shift, inverse=False)


def intt(
    a: Any,
    mod: Mod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> Any:
    """The inverse of `ntt` with the same arguments, the factor 1/n included.

    Parameters
    ----------
    a : array_like
        The values.
    mod, n, axis, root, negacyclic, order, shift : optional
        As in `ntt`. So `root` is that of the forward transform, and `order` is the order of `a`.

    Returns
    -------
    list or ndarray
        The terms, lowest first.

    Notes
    -----
    The cost and the errors are those of `ntt`.

    Examples
    --------
    >>> ntt.intt([6, 8, 2], 13)
    [1, 2, 3]
    """
    return _transform(a, mod, n, axis, root, negacyclic, order, shift, inverse=True)


def _transform(
    a: Any,
    mod: Any,
    n: Any,
    axis: Any,
    root: Any,
    negacyclic: bool,
    order: str,
    shift: Any,
    inverse: bool,
) -> Any:
    call = Call(mod)
    values = read_raw_or_exact(a if inverse else lowest_first(a), "a", call)
    if root is not None:
        root = term(root, "root", call)
    shift = term(shift, "shift", call)
    field: Any = call.ring
    require_finite_field(field, "a transform (convolve takes any modulus)")
    scrambled = choice(order, "order", ("natural", "bit-reversed")) != "natural"
    dtype = with_raw_dtype(None, call.mod, {"a": a})
    shift = field.checked_shift(shift)
    axis = axis_index(axis, values.ndim)
    length = values.shape[axis] if n is None else integer(n, "n", 1)
    before, after = values.shape[:axis], values.shape[axis + 1 :]
    if length:
        turns = 2 if negacyclic else 1
        field.check_length(length, turns)
        if scrambled and not is_power_of_two(length):
            raise ValueError(
                f"bit-reversed order needs a power-of-two length, not {show(length)}: "
                "use order='natural'"
            )
        held = field.storage.dtype
        term_bytes = 40 + (field.most_bits or 0) // 7 if held.hasobject else held.itemsize
        terms = math.prod(before) * length * math.prod(after)
        memory.require(4 * term_bytes * terms, "this transform")
        root = field.checked_root(root, turns * length)
    if values.size == 0:
        box = field.storage.zeros(*before, length, *after)
    else:
        box = dft.as_box(field, field.reduce(values), axis, length)
        if scrambled and inverse:
            box = box.take(bit_reversal(length), axis=1)
        transform = dft.inverse if inverse else dft.forward
        box = transform(field, box, root, negacyclic, shift)
        if scrambled and not inverse:
            box = box.take(bit_reversal(length), axis=1)
    out = lifted(field, box, dtype).reshape(*before, length, *after)
    return write(call, out, isinstance(a, np.ndarray), dtype)
