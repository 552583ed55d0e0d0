"""The types of the results of `modular.py`, by those of the operands. See `_api/hints.pyi`."""

# Numbers alone give a number, and otherwise count as sequences.
# mypy: disable-error-code="overload-overlap"

from fractions import Fraction
from typing import Any, SupportsIndex, overload

from numpy.typing import DTypeLike

from ntt._api.hints import Array, IntegerMod, Integers, Listed, Operand, Rational, Whole
from ntt._base.named_rings import Mod, RationalField

__all__ = ["add", "binomial", "cumprod", "dot", "factorials", "powers", "subtract"]

@overload
def add(
    a: Array, b: Operand | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def add(
    a: Operand | Rational, b: Array, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def add(a: Whole, b: Whole, mod: IntegerMod = None, *, dtype: None = None) -> int: ...
@overload
def add(
    a: Integers | Whole, b: Integers | Whole, mod: IntegerMod = None, *, dtype: None = None
) -> list[int]: ...
@overload
def add(
    a: Listed | Rational, b: Listed | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Any: ...
@overload
def subtract(
    a: Array, b: Operand | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def subtract(
    a: Operand | Rational, b: Array, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def subtract(a: Whole, b: Whole, mod: IntegerMod = None, *, dtype: None = None) -> int: ...
@overload
def subtract(
    a: Integers | Whole, b: Integers | Whole, mod: IntegerMod = None, *, dtype: None = None
) -> list[int]: ...
@overload
def subtract(
    a: Listed | Rational, b: Listed | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Any: ...
@overload
def multiply(
    a: Array, b: Operand | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def multiply(
    a: Operand | Rational, b: Array, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def multiply(a: Whole, b: Whole, mod: IntegerMod = None, *, dtype: None = None) -> int: ...
@overload
def multiply(
    a: Integers | Whole, b: Integers | Whole, mod: IntegerMod = None, *, dtype: None = None
) -> list[int]: ...
@overload
def multiply(
    a: Listed | Rational, b: Listed | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Any: ...
@overload
def power(
    a: Array, e: Operand | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def power(
    a: Operand | Rational, e: Array, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def power(a: Whole, e: Whole, mod: IntegerMod = None, *, dtype: None = None) -> int: ...
@overload
def power(
    a: Integers | Whole, e: Integers | Whole, mod: IntegerMod = None, *, dtype: None = None
) -> list[int]: ...
@overload
def power(
    a: Listed | Rational, e: Listed | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Any: ...
@overload
def inverse(a: Array, mod: Mod = None, *, dtype: DTypeLike | None = None) -> Array: ...
@overload
def inverse(a: Whole, mod: IntegerMod = None, *, dtype: None = None) -> int: ...
@overload
def inverse(a: Integers | Whole, mod: IntegerMod = None, *, dtype: None = None) -> list[int]: ...
@overload
def inverse(a: Listed | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None) -> Any: ...
@overload
def dot(
    a: Integers | Whole, b: Integers | Whole, mod: IntegerMod = None, *, dtype: None = None
) -> int: ...
@overload
def dot(a: Any, b: Any, mod: Mod = None, *, dtype: DTypeLike | None = None) -> Any: ...
@overload
def cumprod(a: Array, mod: Mod = None, *, dtype: DTypeLike | None = None) -> Array: ...
@overload
def cumprod(a: Whole, mod: IntegerMod = None, *, dtype: None = None) -> int: ...
@overload
def cumprod(a: Integers | Whole, mod: IntegerMod = None, *, dtype: None = None) -> list[int]: ...
@overload
def cumprod(a: Listed | Rational, mod: Mod = None, *, dtype: DTypeLike | None = None) -> Any: ...
@overload
def powers(
    base: Array, n: SupportsIndex, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def powers(
    base: Whole, n: SupportsIndex, mod: IntegerMod = None, *, dtype: None = None
) -> list[int]: ...
@overload
def powers(
    base: Listed | Rational, n: SupportsIndex, mod: Mod = None, *, dtype: DTypeLike | None = None
) -> Any: ...
@overload
def factorials(
    n: SupportsIndex, mod: SupportsIndex, *, dtype: None = None
) -> tuple[list[int], list[int]]: ...
@overload
def factorials(
    n: SupportsIndex, mod: RationalField, *, dtype: None = None
) -> tuple[list[Fraction], list[Fraction]]: ...
@overload
def factorials(
    n: SupportsIndex, mod: SupportsIndex | RationalField, *, dtype: DTypeLike
) -> tuple[Array, Array]: ...
@overload
def factorial(k: Array, mod: SupportsIndex, *, dtype: DTypeLike | None = None) -> Array: ...
@overload
def factorial(k: Whole, mod: SupportsIndex, *, dtype: None = None) -> int: ...
@overload
def factorial(k: Integers | Whole, mod: SupportsIndex, *, dtype: None = None) -> list[int]: ...
@overload
def factorial(
    k: Listed | Rational, mod: SupportsIndex, *, dtype: DTypeLike | None = None
) -> Any: ...
@overload
def binomial(
    n: Array, k: Operand | Rational, mod: SupportsIndex, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def binomial(
    n: Operand | Rational, k: Array, mod: SupportsIndex, *, dtype: DTypeLike | None = None
) -> Array: ...
@overload
def binomial(n: Whole, k: Whole, mod: SupportsIndex, *, dtype: None = None) -> int: ...
@overload
def binomial(
    n: Integers | Whole, k: Integers | Whole, mod: SupportsIndex, *, dtype: None = None
) -> list[int]: ...
@overload
def binomial(
    n: Listed | Rational,
    k: Listed | Rational,
    mod: SupportsIndex,
    *,
    dtype: DTypeLike | None = None,
) -> Any: ...
