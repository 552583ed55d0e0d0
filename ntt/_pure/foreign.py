"""Stands in for _base/foreign.py where there is only the standard library.

It knows `Poly`, and NumPy's plain arrays and numbers. The other kinds are refused.
"""

from __future__ import annotations

import sys
from operator import length_hint
from typing import Any

_ATTRIBUTES = "coef", "coeffs", "coefficients", "degree", "prec", "nrows", "modulus"
_PACKAGES = "numpy", "flint", "sympy", "galois", "scipy", "mpmath", "pandas", "dask", "torch"


def is_instance(value: Any, module: str, name: str) -> bool:
    # bundles: not a method of ours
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
    cls = type(value)
    # bundles: not a method of ours
    if cls.__module__.partition(".")[0] in _PACKAGES or any(hasattr(value, x) for x in _ATTRIBUTES):
        raise TypeError(f"{name} is a {cls.__name__}: pass ints, or use --target numpy")
    return value


def _unchecked(*_: Any) -> Any:
    """There are no series here. To NumPy, this declines a function."""
    return NotImplemented


require_known = unmasked
require_precision = refuse_numpy_function = _unchecked


def require_asked_for() -> None:
    if sys._getframe(2).f_globals.get("__name__", "").startswith("numpy.poly"):
        raise TypeError("pass p.coeffs, not a Poly")


def terms_in(items: list[Any]) -> int:
    return len(items) + sum(map(length_hint, items))


def require_points(x: Any, axes: int = 1) -> None:
    if is_polynomial(x):
        raise TypeError("x must be a point or points, not a polynomial: use p.compose(q)")


def known_terms(value: Any) -> float:
    return float("inf")


def lowest_first(value: Any, name: str = "") -> Any:
    return value


def as_numpy_convolves(a: Any, b: Any) -> tuple[Any, Any]:
    return a, b
