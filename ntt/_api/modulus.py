"""`integers.Modulus`: many operations modulo one large int."""

from __future__ import annotations

from typing import SupportsIndex

from ntt._algorithms.integer.reduction import reduction_for
from ntt._api.boundary.ints import run
from ntt._base.arguments import integer, show


class Modulus:  # bundles: no other module calls its public methods
    """A modulus, with all that the products modulo it can share.

    Its methods take any integers, and every result is in [0, m).

    Parameters
    ----------
    m : int
        From 1 up. It may be even.

    Notes
    -----
    A product costs 2 to 3 M(n) for an n-bit m. It costs little more than M(n) for h * 2^n + c with
    h and c below 2^64, and less than M(n) for 2^n - 1 or 2^n + 1. Those forms are found unasked.

    Examples
    --------
    >>> mersenne = ntt.integers.Modulus(2**127 - 1)
    >>> mersenne.multiply(2**100, 2**30), mersenne.power(3, 2**127 - 2), mersenne.reduce(2**128)
    (8, 1, 2)
    """

    __module__ = "ntt.integers"

    def __init__(self, m: SupportsIndex) -> None:
        self._reduction = run(reduction_for, integer(m, "m", 1))

    def reduce(self, x: SupportsIndex) -> int:
        """``x % m``.

        Examples
        --------
        >>> ntt.integers.Modulus(7).reduce(-1)
        6
        """
        return self._residue(x, "x")

    def multiply(self, x: SupportsIndex, y: SupportsIndex) -> int:
        """``x * y % m``. It is faster if `x` and `y` are one object.

        Examples
        --------
        >>> ntt.integers.Modulus(7).multiply(3, 5)
        1
        """
        left = self._residue(x, "x")
        return self._reduction.times(left, left if y is x else self._residue(y, "y"))

    def power(self, x: SupportsIndex, e: SupportsIndex) -> int:
        """``pow(x, e, m)``, in O(log e) products.

        Raises
        ------
        ZeroDivisionError
            If `e` is negative and `x` has no inverse.

        Examples
        --------
        >>> ntt.integers.Modulus(7).power(3, -1)
        5
        """
        return self._reduction.raised(self._residue(x, "x"), integer(e, "e"))

    def __repr__(self) -> str:
        return f"Modulus({show(self._reduction.m)})"

    def __reduce__(self) -> tuple[type, tuple[int]]:
        return Modulus, (self._reduction.m,)

    def _residue(self, x: SupportsIndex, name: str) -> int:
        return self._reduction.residue(x if type(x) is int else integer(x, name))
