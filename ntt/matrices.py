"""Matrices of polynomials: arrays or nested lists whose last three axes are row, column and term.

In lists, the entries may have different lengths, and may be `Poly` or numbers. A result is an array
if an operand is one, otherwise lists, with equally many terms in every entry.
"""

from __future__ import annotations

from typing import Any, SupportsIndex

import numpy as np

from ntt._algorithms.matrices import chains, pairs
from ntt._api.boundary.call import Call
from ntt._api.boundary.nests import Nest, RaggedError, read_nest
from ntt._api.boundary.reading import entries
from ntt._api.boundary.writing import write
from ntt._base import target
from ntt._base.arguments import integer
from ntt._base.foreign import is_array
from ntt._base.math.sizes import product_terms
from ntt._base.named_rings import Mod
from ntt._base.namespace import publish
from ntt._base.types import Array

__all__ = ["multiply", "product"]
if not target.IS_BUNDLE:
    publish(globals())

# Padding all the matrices of a run to the widest may make them this many times as large.
_MOST_PADDING = 4


def multiply(a: Any, b: Any, mod: Mod = None, *, n: SupportsIndex | None = None) -> Any:
    """The matrix product ``a @ b``.

    Parameters
    ----------
    a, b : array_like
        Matrices of polynomials. Any leading axes broadcast, as in `numpy.matmul`.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.
    n : int, optional
        The number of terms in each entry of the result. The default is all.

    Returns
    -------
    list or ndarray
        The product, by row, column and term.

    Raises
    ------
    ValueError
        If the columns of `a` are not as many as the rows of `b`.

    Notes
    -----
    Each entry is transformed once. So k by k matrices of n terms take O(k^2 M(n) + k^3 n) time.

    Examples
    --------
    >>> fibonacci = [[[0, 1], [1]], [[1], [0]]]  # the rows (x, 1) and (1, 0)
    >>> ntt.matrices.multiply(fibonacci, fibonacci)
    [[[1, 0, 1], [0, 1, 0]], [[0, 1, 0], [1, 0, 0]]]
    """
    call = Call(mod)
    x, y = (_matrices(read_nest(z, name, call), name) for z, name in ((a, "a"), (b, "b")))
    _require_chain(x, y, "a", "b")
    try:
        batch = np.broadcast_shapes(x.shape[:-3], y.shape[:-3])
    except ValueError:
        raise ValueError(
            f"a and b have the leading axes {x.shape[:-3]} and {y.shape[:-3]}, "
            "which do not broadcast"
        ) from None
    terms = product_terms(x.shape[-1], y.shape[-1])
    n = terms if n is None else integer(n, "n", 0)
    ring = call.ring
    x, y = (ring.reduce(z[(None,) * (len(batch) + 3 - z.ndim)]) for z in (x, y))
    if x.size and y.size and n:
        out = ring.storage.resized(pairs.multiply(ring, x, y, min(n, terms)), n)
    else:
        out = ring.storage.zeros(*batch, x.shape[-3], y.shape[-2], n)
    return write(call, ring.lift(np.ascontiguousarray(out)), is_array(a) or is_array(b))


def product(matrices: Any, mod: Mod = None) -> Any:
    """``matrices[0] @ matrices[1] @ ...``, by a tree.

    Parameters
    ----------
    matrices : sequence or ndarray
        At least one matrix of polynomials.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Returns
    -------
    list or ndarray
        The product, by row, column and term.

    Notes
    -----
    For small matrices and a result of n terms, the time is O(M(n) log n).

    Examples
    --------
    >>> ntt.matrices.product([[[[0, 1], [1]], [[1], [0]]]] * 4)[0][0]  # a Fibonacci polynomial
    [1, 0, 3, 0, 1]
    """
    call = Call(mod)
    items = matrices if is_array(matrices) else entries(matrices, "matrices")
    if not is_array(items) and not items:
        raise ValueError("matrices is empty, which leaves the size open: start with the identity")
    nests = _runs(items, call)
    runs = [_matrices(nest, "each of matrices") for nest in nests]
    for i, run in enumerate(runs):
        if len(run) != 1:
            _require_chain(run, run, "a matrix", "the next")
        if i:
            _require_chain(runs[i - 1], run, "a matrix", "the next")
    widths = np.concatenate([_widths(nest) for nest in nests])
    terms = int(widths.sum()) - len(widths) + 1 if widths.all() else 0
    ring = call.ring
    runs = list(map(ring.reduce, runs))
    if all(run.size for run in runs):
        out = ring.storage.resized(chains.product(ring, runs), terms)
    else:
        out = ring.storage.zeros(runs[0].shape[1], runs[-1].shape[2], terms)
    if not len(widths):
        out[np.diag_indices(len(out))] = ring.terms(1)
    exact = ring.lift(out.copy())  # one matrix alone may still be the caller's own memory
    return write(call, exact, is_array(matrices) or is_array(items[0]))


def _runs(items: Any, call: Call) -> list[Nest]:
    """The matrices in order, together wherever they have one shape and about one degree."""
    try:
        nest = read_nest(items, "matrices", call)
    except RaggedError:
        if len(items) == 1:
            raise
    else:
        if nest.lengths.ndim != 3:
            raise ValueError(
                "matrices must have the four axes matrix, row, column and term, but has "
                f"{nest.lengths.ndim + 1}: write a constant as [c]"
            )
        widths = _widths(nest)
        if len(widths) * widths.max(initial=0) <= _MOST_PADDING * widths.sum():
            return [nest]
    half = len(items) // 2
    return _runs(items[:half], call) + _runs(items[half:], call)


def _widths(nest: Nest) -> Array:
    """The terms in the longest entry of each matrix."""
    return np.asarray(nest.lengths.max(axis=(1, 2), initial=0))


def _matrices(nest: Nest, name: str) -> Array:
    if nest.lengths.ndim < 2:
        raise ValueError(
            f"{name} must have the three axes row, column and term, but has "
            f"{nest.lengths.ndim + 1}: write a constant as [c]"
        )
    return nest.padded()


def _require_chain(a: Array, b: Array, first: str, second: str) -> None:
    if a.shape[-2] != b.shape[-3]:
        raise ValueError(f"{first} has {a.shape[-2]} columns, but {second} has {b.shape[-3]} rows")
