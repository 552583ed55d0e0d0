"""A subclass of int whose operators are given as functions, and are still quick on small values."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable
from typing import Any

from ntt._base import target

Operators = dict[str, Callable[..., Any]]  # by names such as "add"

_UNREFLECTED = "neg", "pos", "abs", "invert", "lt", "le", "eq", "ne", "gt", "ge"


def base_with(operators: Operators, quotient_bits: int, product_bits: int) -> type:
    """The base of one class, whose operators call these with the operands in their written order.

    On two ints, each must equal the built-in operator, with that class for a result of type int.
    Once that class is adopted, the extension skips the call, unless it is for a power, or for a
    quotient or a product by more than a word, of operands that have over so many bits together.
    """
    if target.IS_BUNDLE:
        return base_in_python(operators)
    try:
        from ntt._native import int_subclass
    except ImportError:
        return base_in_python(operators)
    return int_subclass(operators, quotient_bits, product_bits)


def adopt(subclass: type[int]) -> Callable[[int], int]:
    """Name the one class on that base. The result makes an int into an instance of it."""
    if not target.IS_BUNDLE:
        with contextlib.suppress(ImportError):
            from ntt._native import adopt_int_subclass

            if adopt_int_subclass(subclass):
                return subclass
    return functools.partial(int.__new__, subclass)


def base_in_python(operators: Operators) -> type:
    members: dict[str, Any] = {"__slots__": (), "__hash__": int.__hash__}
    for name, function in operators.items():
        members[f"__{name}__"] = function
        if name not in _UNREFLECTED:
            members[f"__r{name}__"] = _reflected(function)
    return type("IntSubclass", (int,), members)


def _reflected(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda right, left, *modulus: function(left, right, *modulus)
