"""`series.Online`."""

from __future__ import annotations

import threading
from typing import Any, NoReturn

from ntt._algorithms.series.online import OnlineProduct
from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import term
from ntt._base.arguments import show
from ntt._base.named_rings import Mod


class Online:
    """The product of two series that become known term by term, and may depend on that product.

    It cannot be copied or pickled.

    Parameters
    ----------
    mod : int, QQ or GF, optional
        The ring. By default it is the one that the first two terms carry, or else Z.

    Examples
    --------
    >>> square, catalan = ntt.series.Online(), [1]
    >>> for i in range(6):
    ...     catalan.append(square.push(catalan[i], catalan[i]))
    >>> catalan
    [1, 1, 2, 5, 14, 42, 132]
    """

    __module__ = "ntt.series"

    def __class_getitem__(cls, term: type) -> Any:  # bundles: only if the solution uses it
        """For annotations such as ``Online[Fraction]``."""
        return cls

    def __init__(self, mod: Mod = None) -> None:
        self._given = Call(mod).mod
        self._product: OnlineProduct | None = None  # until the first terms settle the ring
        self._lock = threading.Lock()

    def push(self, a_i: Any, b_i: Any) -> Any:
        """Take term i of each factor, and return term i of the product.

        Parameters
        ----------
        a_i, b_i : int or Fraction
            The next term of each factor.

        Returns
        -------
        int or Fraction
            ``sum(a[j] * b[i - j])``.

        Notes
        -----
        The time is O(log^2 i) on average. A push that raises an error changes nothing, and pushes
        from several threads take turns.
        """
        carried = None
        if type(a_i) is not int or type(b_i) is not int:
            call = Call(self._given)
            a_i = term(a_i, "a_i", call)
            b_i = term(b_i, "b_i", call)
            carried = call.mod
        with self._lock:
            product = self._product or OnlineProduct(Call(self._given or carried).ring)
            ring = product.ring
            if carried and carried != ring.mod:
                raise ValueError(
                    f"a_i or b_i has the modulus {show(carried)}, and the first terms did "
                    "not: give Online a mod"
                )
            total = product.push(ring.element(a_i), ring.element(b_i))
            self._product = product
            return ring.number(ring.scalar(total))

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Online cannot be copied or pickled: push the same terms into a new one")
