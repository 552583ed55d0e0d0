"""The types of the results of `convolution.py`, by those of the operands. See `_api/hints.pyi`."""

from fractions import Fraction
from typing import Any, overload

from numpy.typing import DTypeLike

from ntt._api.hints import Array, Fractions, IntegerMod, Integers, Listed, Operand
from ntt._base.named_rings import Mod, RationalField

@overload
def convolve(
    a: Array,
    b: Operand,
    mod: Mod = None,
    *,
    mode: str = "full",
    n: Any = None,
    axes: Any = None,
    dtype: DTypeLike | None = None,
    method: str = "auto",
) -> Array: ...
@overload
def convolve(
    a: Operand,
    b: Array,
    mod: Mod = None,
    *,
    mode: str = "full",
    n: Any = None,
    axes: Any = None,
    dtype: DTypeLike | None = None,
    method: str = "auto",
) -> Array: ...
@overload
def convolve(
    a: Integers,
    b: Integers,
    mod: IntegerMod = None,
    *,
    mode: str = "full",
    n: Any = None,
    axes: Any = None,
    dtype: None = None,
    method: str = "auto",
) -> list[int]: ...
@overload
def convolve(
    a: Fractions,
    b: Fractions,
    mod: RationalField,
    *,
    mode: str = "full",
    n: Any = None,
    axes: Any = None,
    dtype: None = None,
    method: str = "auto",
) -> list[Fraction]: ...
@overload
def convolve(
    a: Listed,
    b: Listed,
    mod: Mod = None,
    *,
    mode: str = "full",
    n: Any = None,
    axes: Any = None,
    dtype: None = None,
    method: str = "auto",
) -> list[Any]: ...
@overload
def convolve(
    a: Operand,
    b: Operand,
    mod: Mod = None,
    *,
    mode: str = "full",
    n: Any = None,
    axes: Any = None,
    dtype: DTypeLike,
    method: str = "auto",
) -> Array: ...
@overload
def correlate(
    a: Array,
    b: Operand,
    mod: Mod = None,
    *,
    mode: str = "full",
    axes: Any = None,
    dtype: DTypeLike | None = None,
    method: str = "auto",
) -> Array: ...
@overload
def correlate(
    a: Operand,
    b: Array,
    mod: Mod = None,
    *,
    mode: str = "full",
    axes: Any = None,
    dtype: DTypeLike | None = None,
    method: str = "auto",
) -> Array: ...
@overload
def correlate(
    a: Integers,
    b: Integers,
    mod: IntegerMod = None,
    *,
    mode: str = "full",
    axes: Any = None,
    dtype: None = None,
    method: str = "auto",
) -> list[int]: ...
@overload
def correlate(
    a: Listed,
    b: Listed,
    mod: Mod = None,
    *,
    mode: str = "full",
    axes: Any = None,
    dtype: None = None,
    method: str = "auto",
) -> list[Any]: ...
@overload
def correlate(
    a: Operand,
    b: Operand,
    mod: Mod = None,
    *,
    mode: str = "full",
    axes: Any = None,
    dtype: DTypeLike,
    method: str = "auto",
) -> Array: ...
