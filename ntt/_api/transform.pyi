"""The types of the results of `transform.py`, by those of the operands. See `_api/hints.pyi`."""

from typing import Any, SupportsIndex, overload

from ntt._api.hints import Array, IntegerMod, Integers, Listed
from ntt._base.named_rings import Mod

@overload
def ntt(
    a: Array,
    mod: Mod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> Array: ...
@overload
def ntt(
    a: Integers,
    mod: IntegerMod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> list[int]: ...
@overload
def ntt(
    a: Listed,
    mod: Mod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> list[Any]: ...
@overload
def intt(
    a: Array,
    mod: Mod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> Array: ...
@overload
def intt(
    a: Integers,
    mod: IntegerMod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> list[int]: ...
@overload
def intt(
    a: Listed,
    mod: Mod = None,
    *,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    root: SupportsIndex | None = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: SupportsIndex = 1,
) -> list[Any]: ...
