"""`series.Online`."""

from __future__ import annotations

import threading
from typing import NoReturn, SupportsIndex

from ntt._algorithms.series.online import OnlineProduct
from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import term
from ntt._base.arguments import modulus, show


class Online:
    """The product of two series that become known term by term, and may depend on that product.

    >>> square, catalan = ntt.series.Online(), [1]
    >>> for i in range(6):
    ...     catalan.append(square.push(catalan[i], catalan[i]))
    >>> catalan
    [1, 1, 2, 5, 14, 42, 132]
    """

    __module__ = "ntt.series"

    def __init__(self, mod: SupportsIndex | None = None) -> None:
        self._given = modulus(mod)
        self._mod = self._given
        self._product: OnlineProduct | None = None  # until the first terms settle the modulus
        self._lock = threading.Lock()

    def push(self, a_i: SupportsIndex, b_i: SupportsIndex) -> int:
        """Take term i of each factor, and return term i of the product.

        It takes O(log^2 i) time on average. A push that raises an error has changed nothing.
        Pushes from several threads take turns.
        """
        carried = None
        if type(a_i) is not int or type(b_i) is not int:
            call = Call(self._given)
            a_i = term(a_i, "a_i", call)
            b_i = term(b_i, "b_i", call)
            carried = call.mod
        with self._lock:
            if self._product is None:
                self._mod = self._given or carried
                self._product = OnlineProduct(Call(self._mod).ring)
            mod = self._mod
            if carried and carried != mod:
                raise ValueError(
                    f"a_i or b_i is a residue modulo {show(carried)}, and the first terms were "
                    "not: give Online a mod"
                )
            if mod is None:
                return int(self._product.push(a_i, b_i))
            return int(self._product.push(a_i % mod, b_i % mod) % mod)

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Online cannot be copied or pickled: push the same terms into a new one")
