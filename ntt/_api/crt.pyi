"""The types of the results of `crt.py`, by those of the operands. See `_api/hints.pyi`."""

from collections.abc import Sequence
from typing import Any, overload

from ntt._api.hints import Array, Integers, Operand

@overload
def crt(residues: Integers, moduli: Operand, *, signed: bool = False) -> int: ...
@overload
def crt(residues: Sequence[Array], moduli: Operand, *, signed: bool = False) -> Array: ...
@overload
def crt(residues: Sequence[Integers], moduli: Operand, *, signed: bool = False) -> list[int]: ...
@overload
def crt(residues: Operand, moduli: Operand, *, signed: bool = False) -> Any: ...
