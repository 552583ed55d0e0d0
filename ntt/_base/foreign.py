"""What the objects of other libraries mean. None of those libraries is imported here."""

from __future__ import annotations

import sys
from typing import Any


def is_instance(value: Any, module: str, name: str) -> bool:
    """`isinstance`, for a class that can have no instance unless its module is loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_array(value: Any) -> bool:
    return is_instance(value, "numpy", "ndarray")


def is_raw(value: Any) -> bool:
    """Whether `value` is an array of bytes, such as one of dtype V32, or an entry of one."""
    is_numpy = is_array(value) or is_instance(value, "numpy", "void")
    return is_numpy and value.dtype.type.__name__ == "void" and value.dtype.names is None


def is_plain_array(value: Any) -> bool:
    """Not of a subclass, which may have a modulus, a mask or operators of its own."""
    return is_array(value) and type(value).__name__ == "ndarray"


def own_modulus(value: Any, name: str) -> int | None:
    """The modulus that a number, a polynomial or an array carries with it, if any."""
    if type(value) in (int, list):
        return None
    if is_instance(value, "galois", "FieldArray"):
        field = type(value)
        if field.degree > 1:
            raise ValueError(f"{name} is over {field.name}, which is not the integers modulo any")
        return int(field.order)
    if is_instance(value, "flint", "fmpz_mod"):  # which does not tell
        return int(0 * value - 1) + 1
    mod = value.modulus() if callable(getattr(value, "modulus", 0)) else getattr(value, "mod", None)
    return int(mod) if hasattr(mod, "__index__") else None  # type: ignore[arg-type]


def is_polynomial(value: Any) -> bool:
    """Whether `value` is a polynomial, ours or another library's, and so not a term or points."""
    kind = type(value)
    return hasattr(kind, "coeffs") and any(
        base.__module__.partition(".")[0] in ("ntt", "numpy", "sympy", "galois", "flint")
        for base in kind.__mro__
    )


def lowest_first(value: Any, name: str) -> Any:
    """The coefficients of another library's polynomial in our order. Anything else, as it is."""
    if isinstance(value, (list, tuple)):
        return value
    if is_instance(value, "numpy", "poly1d") or is_instance(value, "galois", "Poly"):
        return value.coeffs[::-1]
    if is_instance(value, "sympy", "Poly"):
        if not (value.is_univariate and value.gen.is_symbol):
            variables = ", ".join(map(str, value.gens))
            raise ValueError(f"{name} must be a polynomial in one variable, not in {variables}")
        terms = value.all_coeffs()[::-1]
        return [value.domain(int(term)) for term in terms] if value.domain.is_FiniteField else terms
    if is_instance(value, "numpy.polynomial._polybase", "ABCPolyBase"):
        if value.basis_name or value.mapparms() != (0, 1):
            raise ValueError(
                f"{name} is not in powers of x: use .convert(kind=numpy.polynomial.Polynomial)"
            )
        return value.coef
    return value
