"""Checks of scalar arguments, and the wording that error messages share."""

from __future__ import annotations

import operator
from typing import Any

from ntt._base import target
from ntt._base.foreign import is_array, unmasked


def show(number: Any) -> str:
    """A number or a `mod` for a message: an integer in full if it is short, or else by its size."""
    if target.HAS_FIELDS and not isinstance(number, int):
        if not hasattr(number, "denominator"):
            return repr(number)
        return f"{show(number.numerator)}/{show(number.denominator)}".removesuffix("/1")
    if number.bit_length() <= 128:
        return str(number)
    return f"<a {'negative ' * (number < 0)}{number.bit_length()}-bit integer>"


def integer(value: Any, name: str, minimum: int | None = None) -> int:
    """`value` as a built-in int, so that no later arithmetic on it can wrap."""
    number = value if type(value) is int else _converted(value, name)
    if minimum is not None and number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {show(number)}")
    return number


def _converted(value: Any, name: str) -> int:
    value = unmasked(value, name)
    if is_array(value) and not value.ndim:
        value = unmasked(value.__array__()[()], name)
    try:
        is_numpy_bool = type(value).__name__ in ("bool", "bool_")  # which has no __index__
        return int(value if is_numpy_bool else operator.index(value))
    except TypeError:
        raise not_an_integer(name, type(value).__name__) from None


def not_an_integer(name: str, kind: str) -> TypeError:
    """The error for a value of the type called `kind`."""
    inexact = any(word in kind.lower() for word in ("float", "double", "complex", "decimal"))
    advice = "round it with round() or scale it to a whole number" if inexact else "pass an int"
    if name == "mod" and inexact:
        advice = "write 10**9 + 7, not 1e9 + 7"
    return TypeError(f"{name} must be an integer, not {kind}: {advice}")


def modulus(mod: Any) -> int | None:
    """An optional modulus."""
    return None if mod is None else integer(mod, "mod", 1)


def require_objects(dtype: Any) -> None:
    """The `dtype` of a result over Q."""
    if dtype not in (None, object, "object", "O"):
        raise TypeError(f"dtype must be object for fractions, not {dtype}")


def choice(value: Any, name: str, options: tuple[str, ...]) -> str:
    """One of a few words."""
    if isinstance(value, str) and value in options:
        return value
    listed = ", ".join(map(repr, options))
    if isinstance(value, str):
        raise ValueError(f"{name} must be one of {listed}, not {value[:40]!r}")
    raise TypeError(f"{name} must be one of {listed}, not a value of type {type(value).__name__}")


def axis_index(axis: Any, dimensions: int, name: str = "axis") -> int:
    """An axis, counted from the front."""
    index = integer(axis, name)
    if not -dimensions <= index < dimensions:
        raise ValueError(f"{name} {show(index)} is out of range for {dimensions}-dimensional input")
    return index % dimensions
