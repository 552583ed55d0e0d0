"""The types of the results of `matrices.py`, by those of the operands. See `_api/hints.pyi`."""

# A sequence of arrays gives an array, and any other a list.
# mypy: disable-error-code="overload-overlap"

from collections.abc import Sequence
from typing import Any, SupportsIndex, overload

from ntt._api.hints import Array, Listed, Operand
from ntt._base.named_rings import Mod

__all__ = ["multiply", "product"]

@overload
def multiply(a: Array, b: Operand, mod: Mod = None, *, n: SupportsIndex | None = None) -> Array: ...
@overload
def multiply(a: Operand, b: Array, mod: Mod = None, *, n: SupportsIndex | None = None) -> Array: ...
@overload
def multiply(
    a: Listed, b: Listed, mod: Mod = None, *, n: SupportsIndex | None = None
) -> list[Any]: ...
@overload
def product(matrices: Array | Sequence[Array], mod: Mod = None) -> Array: ...
@overload
def product(matrices: Listed, mod: Mod = None) -> list[Any]: ...
