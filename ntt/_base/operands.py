"""What counts as a sequence or as a term, and which modulus the operands of a call have."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, MappingView, Sequence, Set
from typing import Any

from ntt._base.arguments import integer, modulus, show
from ntt._base.foreign import is_instance, is_polynomial, own_modulus


def is_sequence(value: Any) -> bool:
    """Whether `value` holds terms, as opposed to being one."""
    if hasattr(value, "ndim"):
        return bool(value.ndim)
    if hasattr(value, "__index__") or isinstance(value, str):  # an mpz iterates over its bits
        return False
    sized = hasattr(value, "__len__") and hasattr(value, "__getitem__")
    return sized or isinstance(value, Iterable) or hasattr(value, "__array__")


def is_term(value: Any) -> bool:
    """Whether `value` is one number, though perhaps not a whole one."""
    if is_sequence(value) or is_polynomial(value):
        return False
    if isinstance(value, numbers.Number) or hasattr(value, "__index__"):
        return True
    return (
        is_instance(value, "numpy", "bool_") or own_modulus(value, "the other operand") is not None
    )


def require_sequence(values: Any, name: str, holding: str = "integers") -> None:
    """Raise unless iterating over `values` gives its terms, in an order that somebody chose."""
    kind = type(values).__name__
    if not is_sequence(values):
        fault = f"a single {kind}: write one term as [x]"
    elif _is_keyed(values):
        fault = f"a {kind}, which would be read by its keys: list the terms in order"
    elif _is_unordered(values):
        fault = f"a {kind}, which has no order: list the terms in order"
    else:
        return
    raise TypeError(f"{name} must be a sequence of {holding}, not {fault}")


def in_any_order(values: Any) -> Any:
    """A set as a list, for arguments whose order is free. Anything else, as it is."""
    return list(values) if _is_unordered(values) else values


def _is_keyed(values: Any) -> bool:
    by_position = hasattr(values, "ndim") or isinstance(values, Sequence)
    return isinstance(values, Mapping) or (hasattr(values, "keys") and not by_position)


def _is_unordered(values: Any) -> bool:
    return isinstance(values, Set) and not isinstance(values, (MappingView, Sequence))


def unwrapped(values: Any) -> Any:
    """A table as its rows: a DataFrame iterates over its labels, and some matrices over entries."""
    if hasattr(values, "columns") and hasattr(values, "to_numpy"):
        mixed = len(set(getattr(values, "dtypes", ()))) > 1  # which would be joined as floats
        return (values.astype(object) if mixed and hasattr(values, "astype") else values).to_numpy()
    is_matrix = hasattr(values, "nrows") and hasattr(values, "ncols") and hasattr(values, "tolist")
    return values.tolist() if is_matrix and min(values.nrows(), values.ncols()) > 1 else values


class SharedModulus:
    """The modulus of a call: the one that is given, or else the one that its operands carry."""

    def __init__(self, given: Any) -> None:
        self.value = modulus(given)
        self.is_given = given is not None

    def meet(self, operand: Any, name: str) -> None:
        """Take note of a sequence or a term."""
        own = None if self.is_given else own_modulus(operand, name)
        if own is None or own == self.value:
            return
        if self.value is not None:
            raise ValueError(
                f"there are different moduli, {show(self.value)} and that of {name}, {show(own)}: "
                "convert one, or give the call a mod if it takes one"
            )
        self.value = own


def term(value: Any, name: str, shared: SharedModulus | None = None) -> int:
    """An integer, or a residue of another library as its representative in [0, modulus)."""
    if shared is not None:
        shared.meet(value, name)
    if not hasattr(value, "__index__") and hasattr(value, "__int__"):
        own = own_modulus(value, name)
        if own:
            return int(value) % own
    return integer(value, name)
