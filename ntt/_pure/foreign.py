"""Stands in for _base/foreign.py where there is only the standard library.

It knows `Poly`, and NumPy's plain arrays and numbers. The other kinds are refused.
"""

from __future__ import annotations

import operator
import sys
from typing import Any

INT_BYTES = 32
_ALGEBRAIC_ATTRIBUTES = "coef", "coeffs", "coefficients", "degree", "prec", "nrows", "modulus"
_PACKAGES = "numpy", "flint", "sympy", "galois", "scipy", "mpmath", "pandas", "dask", "torch"


def is_instance(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_array(value: Any) -> bool:
    return is_instance(value, "numpy", "ndarray")


def is_plain_array(value: Any) -> bool:
    return is_array(value) and type(value).__name__ == "ndarray"


def is_raw(value: Any) -> bool:
    return False


def is_polynomial(value: Any) -> bool:
    return is_instance(value, "ntt._poly", "Poly")


def meaning(value: Any) -> str:
    return ""


def contents(value: Any, name: str) -> Any:
    return value.coeffs if is_polynomial(value) else value


def own_modulus(value: Any, name: str) -> Any:
    return value.mod if is_polynomial(value) else None


def unmasked(value: Any, name: str) -> Any:
    """Whatever could have a mask is refused."""
    if is_polynomial(value) or is_plain_array(value) or is_instance(value, "numpy", "generic"):
        return value
    is_foreign = type(value).__module__.partition(".")[0] in _PACKAGES
    if is_foreign or any(hasattr(value, x) for x in _ALGEBRAIC_ATTRIBUTES):
        raise TypeError(f"{name} is a {type(value).__name__}: pass ints, or use --target numpy")
    return value


def _unchecked(*arguments: Any) -> Any:
    """There are no series here. To NumPy, this declines a function."""
    return NotImplemented


require_known = unmasked
require_precision = require_explicit_conversion = refuse_numpy_function = _unchecked


def size_of(item: Any) -> int:
    return INT_BYTES * (2 + operator.length_hint(item))


def require_points(x: Any, axes: int = 1) -> None:
    if is_polynomial(x):
        raise TypeError("x must be a point or points, not a polynomial: use p.compose(q)")


def known_terms(value: Any) -> float:
    return float("inf")


def lowest_first(value: Any, name: str = "") -> Any:
    return value


def as_numpy_convolves(a: Any, b: Any) -> tuple[Any, Any]:
    return a, b
