"""`series.Online`."""

from __future__ import annotations

from typing import Any, NoReturn, SupportsIndex

from ntt._base.arguments import modulus, show
from ntt._base.foreign import own_modulus
from ntt._base.operands import term
from ntt._domains.choice import domain_for
from ntt._series.online import OnlineProduct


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
        self._mod = modulus(mod)
        self._product = OnlineProduct(domain_for(self._mod))

    def push(self, a_i: SupportsIndex, b_i: SupportsIndex) -> int:
        """Take term i of each factor, and return term i of the product.

        It takes O(log^2 i) time on average. A push that raises an error has changed nothing.
        """
        if type(a_i) is not int or type(b_i) is not int:
            a_i, b_i = self._term(a_i, "a_i"), self._term(b_i, "b_i")
        mod = self._mod
        if mod is None:
            return self._product.push(a_i, b_i)
        return self._product.push(a_i % mod, b_i % mod) % mod

    def _term(self, value: Any, name: str) -> int:
        if self._mod is None and (own := own_modulus(value, name)):
            raise ValueError(f"{name} is a residue modulo {show(own)}: give Online that mod")
        return term(value, name)

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Online cannot be copied or pickled: push the same terms into a new one")
