"""The kinds of operand, for the stubs beside the public modules. Only type checkers read this.

A stub lists the overloads of a function in this order: an array gives an array, integers give
`list[int]`, QQ gives `list[Fraction]`, and any other operand a list of unknown terms. That last
overload must not take an array too, or mypy would infer Any for every call with one.
"""

from collections.abc import Iterator, KeysView, Sequence, ValuesView
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ntt._base.named_rings import GF

_Term = TypeVar("_Term", covariant=True)

class Polynomial(Protocol[_Term]):
    """A `Poly` or a `Series`."""

    @property
    def coeffs(self) -> Sequence[_Term]: ...

# The types of other libraries, by an attribute that an array lacks.
class _HasCoeffs(Protocol):
    @property
    def coeffs(self) -> object: ...

class _HasCoef(Protocol):
    @property
    def coef(self) -> object: ...

class _HasRows(Protocol):
    def nrows(self) -> object: ...

class _HasToNumpy(Protocol):
    def to_numpy(self) -> object: ...

class _HasNumpy(Protocol):
    def numpy(self) -> object: ...

class _HasFreeSymbols(Protocol):
    @property
    def free_symbols(self) -> object: ...

_Foreign: TypeAlias = _HasCoeffs | _HasCoef | _HasRows | _HasToNumpy | _HasNumpy | _HasFreeSymbols
_Flat: TypeAlias = Sequence[_Term] | Iterator[_Term] | KeysView[_Term] | ValuesView[_Term]

Array: TypeAlias = NDArray[Any]
Whole: TypeAlias = int | np.integer[Any]  # not SupportsIndex, which an array is too
Rational: TypeAlias = Whole | Fraction
Integers: TypeAlias = _Flat[Whole] | Polynomial[int]
Fractions: TypeAlias = _Flat[Rational] | Polynomial[Rational]
Listed: TypeAlias = _Flat[object] | _Foreign  # whatever gives a list
Operand: TypeAlias = Array | Listed
IntegerMod: TypeAlias = SupportsIndex | GF | None  # a ring whose terms are ints
