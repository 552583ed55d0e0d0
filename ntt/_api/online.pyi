"""The types of `Online`, whose terms are `int` unless it is an `Online[Fraction]`."""

from fractions import Fraction
from typing import Generic, SupportsIndex, overload

from typing_extensions import TypeVar

from ntt._api.hints import IntegerMod
from ntt._base.named_rings import RationalField

_Term = TypeVar("_Term", covariant=True, default=int)

class Online(Generic[_Term]):
    @overload
    def __init__(self: Online[Fraction], mod: RationalField) -> None: ...
    @overload
    def __init__(self: Online[int], mod: IntegerMod = None) -> None: ...
    def push(self, a_i: SupportsIndex | Fraction, b_i: SupportsIndex | Fraction) -> _Term: ...
