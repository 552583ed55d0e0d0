"""Products larger than memory, as lazy Dask arrays. It needs the `distributed` extra.

Tasks are sized for the workers of the current `Client`, so start that first.
"""

from __future__ import annotations

from typing import Any, SupportsIndex

from ntt._api.boundary.call import IntegerCall
from ntt._base.arguments import show
from ntt._base.foreign import as_numpy_convolves
from ntt._base.math.moduli import WORD
from ntt._base.namespace import publish
from ntt._base.types import Lazy
from ntt._distributed import expressions, graphs, operands, sizing, tasks

__all__ = ["convolve", "multiply"]
publish(globals())


def convolve(a: Any, b: Any, mod: SupportsIndex | None = None) -> Lazy:
    """The full convolution of two flat arrays of integers, in time O(n log n).

    Parameters
    ----------
    a, b : Dask array or array_like
        Of any lengths and chunks, and any integer dtype. A `numpy.memmap` is read in pieces.
        Without `mod`, a narrow dtype such as int16 needs fewer primes, and so is faster.
    mod : int, optional
        From 1 to 2^64. A Dask array carries no modulus of its own.

    Returns
    -------
    Dask array
        Lazy, and of int64, or of uint64 if `mod` is above 2^63.

    Raises
    ------
    OverflowError
        While it is computed, if there is no modulus and a term does not fit int64.
    ValueError
        For a masked entry. In a Dask array, that is found when its chunk is computed.

    Examples
    --------
    >>> ntt.distributed.convolve([1, 2, 3], [4, 5], 10).compute()
    array([4, 3, 2, 5])
    """
    return expressions.as_configured(sizing.fitted(lambda: _convolution(a, b, mod)))


def multiply(x: Any, y: Any) -> Lazy:
    """The product of two natural numbers, in time O(n log n).

    Parameters
    ----------
    x, y : Dask array or array_like
        Limbs as uint64, the lowest first. The k limbs of an int are
        ``numpy.frombuffer(n.to_bytes(8 * k, "little"), "<u8")``.

    Returns
    -------
    Dask array
        Lazy, with ``len(x) + len(y)`` limbs. The highest may be zero.

    Examples
    --------
    >>> ntt.distributed.multiply([2**63], [6, 1]).compute().tolist()
    [0, 9223372036854775811, 0]
    """
    return expressions.as_configured(sizing.fitted(lambda: _product(x, y)))


def _convolution(a: Any, b: Any, mod: SupportsIndex | None) -> Lazy:
    a, b = as_numpy_convolves(a, b)
    call = IntegerCall(mod)
    x = operands.terms(a, "a", call)
    y = x if b is a else operands.terms(b, "b", call)
    if call.mod and call.mod > WORD:
        raise ValueError(
            f"mod must be at most 2**64 here, not {show(call.mod)}: convolve modulo several "
            "primes, and join the results with ntt.crt"
        )
    if not x.size or not y.size:
        return graphs.zeros(0, tasks.result_type(call.mod))
    return graphs.convolution(x, y, call.mod)


def _product(x: Any, y: Any) -> Lazy:
    a = operands.limbs(x, "x")
    b = a if y is x else operands.limbs(y, "y")
    if not a.size or not b.size:
        return graphs.zeros(a.size + b.size, a.dtype)
    return graphs.product(a, b)
