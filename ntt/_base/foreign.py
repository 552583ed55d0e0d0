"""What the objects of other libraries mean. None of those libraries is imported here.

`_KINDS` lists every type that is read by its meaning. Any other polynomial, series or matrix is
refused, since it may iterate over exponents, over entries, or from the highest term down.

A bundle without NumPy knows only its own types, and plain arrays if the solution has loaded NumPy.
"""

from __future__ import annotations

import functools
import itertools
import math
import numbers
import operator
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, NoReturn

from ntt._base import target

# `own_modulus` describes another library's ring by one of these two, if it is not Z or Z/m.
RATIONALS = "QQ"


class FieldArguments(NamedTuple):
    p: int
    modulus: int


def is_instance(value: Any, module: str, name: str) -> bool:
    """`isinstance`, for a class that can have no instance unless its module is loaded."""
    # bundles: not a method of ours
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_own_series(value: Any) -> bool:
    return is_instance(value, "ntt._api.series", "Series")


def _is_own(value: Any) -> bool:
    if target.HAS_SERIES and is_own_series(value):
        return True
    return is_instance(value, "ntt._api.poly", "Poly")


def is_fraction(value: Any) -> bool:
    """Whether `value` is of a type for rational numbers, even if it is whole."""
    if isinstance(value, numbers.Rational):
        return not hasattr(value, "__index__")
    return target.HAS_NUMPY and meaning(value) == "fraction"


def is_array(value: Any) -> bool:
    return is_instance(value, "numpy", "ndarray")


def is_raw(value: Any) -> bool:
    """Whether `value` is an array of bytes, such as one of dtype V32, or an entry of one."""
    is_numpy = is_array(value) or is_instance(value, "numpy", "void")
    return is_numpy and value.dtype.type.__name__ == "void" and value.dtype.names is None


def is_plain_array(value: Any) -> bool:
    """Not of a subclass, which may have a modulus, a mask or operators of its own."""
    return is_array(value) and type(value).__name__ == "ndarray"


def _flint_series(series: Any, name: str) -> Any:
    """FLINT leaves out the zeros that it knows at the end."""
    return itertools.chain(series.coeffs(), itertools.repeat(0, series.prec - len(series)))


def _over_rationals(value: Any, name: str) -> str | None:
    return RATIONALS if target.HAS_RATIONALS else None


def _flint_matrix(matrix: Any, name: str) -> Any:
    return matrix.tolist() if min(matrix.nrows(), matrix.ncols()) > 1 else matrix.entries()


def _sympy_polynomial(poly: Any, name: str) -> Any:
    if not (poly.is_univariate and poly.gen.is_symbol):
        raise ValueError(f"{name} must be a polynomial in one variable, not in {poly.gens}")
    terms, mod = poly.all_coeffs()[::-1], _sympy_modulus(poly, name)
    return [term % mod for term in terms] if mod else terms


def _sympy_modulus(poly: Any, name: str) -> Any:
    return poly.domain.is_FiniteField and poly.domain.mod


def _numpy_polynomial(poly: Any, name: str) -> Any:
    if poly.basis_name or poly.mapparms() != (0, 1):
        raise ValueError(f"{name} is not in powers of x: use .convert(kind=Polynomial)")
    return poly.coef


def _poly1d(poly: Any, name: str) -> Any:
    """The arguments that have a rule for its order never get here."""
    raise TypeError(f"{name} is a poly1d, which is highest first: pass Poly(p) or p.coeffs")


def _galois_modulus(field: Any, name: str) -> Any:
    if field.degree == 1:
        return field.order
    if not target.HAS_EXTENSIONS:
        raise ValueError(f"{name} is over an extension field: give the call a mod=ntt.GF(...)")
    return FieldArguments(p=field.characteristic, modulus=int(field.irreducible_poly))


def _pandas_values(table: Any, name: str) -> Any:
    """NumPy would make floats of mixed columns, and of integers among which one is missing."""
    dtypes = set(table.dtypes) if table.ndim > 1 else {table.dtype}
    has_gaps = any(dtype.kind in "iub" for dtype in dtypes) and table.isna().any(axis=None)
    return (table.astype(object) if len(dtypes) > 1 or has_gaps else table).to_numpy()


def _asked_modulus(value: Any, name: str) -> Any:
    return value.modulus()


class _Kind(NamedTuple):
    """Both functions take the object and the name of its argument."""

    meaning: str
    contents: Callable[[Any, str], Any] = lambda value, _: value  # terms lowest first, or rows
    modulus: Callable[[Any, str], Any] = lambda value, _: None


# By package and class. A subclass has the kind of its nearest base.
_KINDS = {
    "ntt.Poly": _Kind("polynomial", lambda p, _: p._exact(), lambda p, _: p.mod),
    "ntt.Series": _Kind("series", lambda s, _: s._exact(), lambda s, _: s.mod),
    "flint.fmpz_poly": _Kind("polynomial"),
    "flint.fmpq_poly": _Kind("polynomial", modulus=_over_rationals),
    "flint.nmod_poly": _Kind("polynomial", modulus=_asked_modulus),
    "flint.fmpz_mod_poly": _Kind("polynomial", modulus=_asked_modulus),
    "sympy.Poly": _Kind("polynomial", _sympy_polynomial, _sympy_modulus),
    "galois.Poly": _Kind(
        "polynomial", lambda p, _: p.coeffs[::-1], lambda p, name: _galois_modulus(p.field, name)
    ),
    "numpy.ABCPolyBase": _Kind("polynomial", _numpy_polynomial),
    "numpy.poly1d": _Kind("polynomial", _poly1d),
    "flint.fmpz_series": _Kind("series", _flint_series),
    "flint.fmpq_series": _Kind("series", _flint_series, _over_rationals),
    "flint.fmpz_mat": _Kind("matrix", _flint_matrix),
    "flint.fmpq_mat": _Kind("matrix", _flint_matrix, _over_rationals),
    "flint.nmod_mat": _Kind("matrix", _flint_matrix, _asked_modulus),
    "flint.fmpz_mod_mat": _Kind("matrix", _flint_matrix, _asked_modulus),
    "sympy.MatrixBase": _Kind("matrix", lambda m, _: m.tolist()),
    "sympy.MatrixExpr": _Kind("matrix", lambda m, _: m.as_explicit().tolist()),
    "numpy.matrix": _Kind("matrix", lambda m, _: m.A),
    "flint.fmpq": _Kind("fraction"),
    "flint.nmod": _Kind("residue", modulus=_asked_modulus),
    "flint.fmpz_mod": _Kind("residue", modulus=lambda x, _: int(0 * x - 1) + 1),
    "sympy.ModularInteger": _Kind("residue", modulus=lambda x, _: x.mod),
    "galois.FieldArray": _Kind("array", modulus=lambda a, name: _galois_modulus(type(a), name)),
    "pandas.NDFrame": _Kind("array", _pandas_values),
    "pandas.Index": _Kind("array", _pandas_values),
    "sympy.NDimArray": _Kind("array"),
    "sympy.Tuple": _Kind("array"),
    "sympy.Range": _Kind("array"),
    "flint.fmpz_vec": _Kind("array"),
    "sympy.FiniteSet": _Kind("set"),
    "sympy.Dict": _Kind("mapping"),
}
_UNLISTED = _Kind("")

# How to convert the other types of these packages.
_CONVERSIONS = {
    "flint": "an fmpz_poly, nmod_poly, fmpz_series or fmpz_mat",
    "sympy": "a sympy.Poly, as by .as_expr() or .removeO() and .as_poly(), or use .to_list()",
    "scipy": "an array with .toarray()",
    "mpmath": "lists with .tolist()",
}
# Whatever its package, an object with one of these is a polynomial, a series or a matrix.
_ALGEBRAIC_ATTRIBUTES = "coef", "coeffs", "coefficients", "degree", "prec", "nrows", "nnz"
_PACKAGES = "numpy", "flint", "sympy", "galois", "scipy", "mpmath", "pandas", "dask", "torch"
_MOVING_FUNCTIONS = "append", "concatenate", "copy", "flip", "pad", "resize", "roll", "stack"


def _class_names(cls: type) -> list[str]:
    return [f"{str(base.__module__).partition('.')[0]}.{base.__name__}" for base in cls.__mro__]


@functools.lru_cache(maxsize=256)
def _kind_of_class(cls: type) -> _Kind:
    return next((_KINDS[name] for name in _class_names(cls) if name in _KINDS), _UNLISTED)


def _kind_of(value: Any) -> _Kind:
    cls: type = type(value)
    return _kind_of_class(cls)


def meaning(value: Any) -> str:
    """What the list says that `value` is, or nothing."""
    return _kind_of(value).meaning


def contents(value: Any, name: str) -> Any:
    """The terms of a listed sequence from the lowest, or its rows. Anything else, as it is."""
    if not target.HAS_NUMPY:
        return value.coeffs if _is_own(value) else value
    return _kind_of(value).contents(value, name)


def is_polynomial(value: Any) -> bool:
    """Whether `value` is a polynomial or a series, and so not a term or points."""
    if not target.HAS_NUMPY:
        return _is_own(value)
    return meaning(value) in ("polynomial", "series")


def require_known(value: Any, name: str) -> None:
    """Refuse a polynomial, a series or a matrix that is not listed."""
    if isinstance(value, (list, tuple)) or meaning(value) or hasattr(value, "__index__"):
        return
    packages = (each.partition(".")[0] for each in _class_names(type(value)))
    conversion = next(filter(None, map(_CONVERSIONS.get, packages)), None)
    # An HDF5 table has `nrows` too, but says what it is as an array.
    is_declared = hasattr(value, "__array__") and hasattr(value, "dtype")
    # bundles: not a method of ours
    if conversion or (not is_declared and any(hasattr(value, x) for x in _ALGEBRAIC_ATTRIBUTES)):
        raise TypeError(
            f"{name} is a {type(value).__name__}, which is not read as a sequence: convert it to "
            f"{conversion or 'a list of its rows, or of its coefficients from the lowest'}"
        )


def own_modulus(value: Any, name: str) -> Any:
    """The `mod` that a number, a polynomial or an array carries with it, if any."""
    if not target.HAS_NUMPY:
        return value.mod if _is_own(value) else None
    if type(value) in (int, list):
        return None
    kind = _kind_of(value)
    if kind.meaning:
        mod: Any = kind.modulus(value, name) or None
        return int(mod) if hasattr(mod, "__index__") else mod
    if hasattr(value, "modulus") or isinstance(getattr(value, "mod", None), int):
        raise TypeError(
            f"{name} is a {type(value).__name__}, whose modulus is not read: pass ints and a mod"
        )
    return None


def terms_in(items: list[Any]) -> int:
    """About how many short ints, of 32 bytes each, fill the memory that the items do."""
    if not target.HAS_NUMPY:
        return len(items) + sum(map(operator.length_hint, items))
    samples = dict(zip(map(type, items), items)).values()
    if all(isinstance(x, (float, complex)) or is_instance(x, "numpy", "number") for x in samples):
        return len(items)
    if all(type(x) in (list, tuple) for x in samples):
        return _terms_in_rows(items)
    return sum(map(_terms_in_one, items))


def _terms_in_one(item: Any) -> int:
    if type(item) in (list, tuple):
        return _terms_in_rows([item])
    if _is_own(item):
        return 16 + _terms_in_rows([item.coeffs])
    if is_array(item) and item.dtype == object:
        return _terms_in_rows([item.ravel().tolist()])
    return 2 + max(sys.getsizeof(item, 0), getattr(item, "nbytes", 0)) // 32


def _terms_in_rows(rows: list[Any]) -> int:
    """Deeper lists count as copies of the first, since they may share their rows."""
    copies = 1
    for _ in range(32):  # a list may hold itself
        if not rows[0] or type(rows[0][0]) not in (list, tuple):
            break
        copies *= sum(map(len, rows))
        rows = [rows[0][0]]
    size = sum(map(sys.getsizeof, itertools.chain.from_iterable(rows))) // 32
    return copies * (2 * len(rows) + max(size, sum(map(len, rows))))


def sequences_in(values: Any, axes: int) -> Iterator[Any]:
    """An operand with that many axes, and each of its rows at any depth of lists."""
    yield values
    if axes > 1 and isinstance(values, (list, tuple)):
        for row in values:
            yield from sequences_in(row, axes - 1)


def require_points(x: Any, axes: int = 1) -> None:
    """A polynomial of a polynomial, or of a matrix, is not its values entry by entry."""
    for each in sequences_in(x, axes) if target.HAS_NUMPY else [x]:
        if is_polynomial(each):
            raise TypeError("x must be a point or points, not a polynomial: use p.compose(q)")
        if target.HAS_NUMPY and meaning(each) == "matrix":
            raise TypeError("x must be a point or points, not a matrix: pass x.tolist() for those")


def known_terms(value: Any) -> float:
    """The precision of a series. Anything else has zeros after its last term, for ever."""
    if target.HAS_SERIES and is_own_series(value):
        known: float = value.n
        return known
    if not target.HAS_NUMPY:
        return math.inf
    return max(0, int(value.prec)) if meaning(value) == "series" else math.inf


def require_precision(
    n: int, series: Any, name: str, determined: Callable[[float], float] = lambda known: known
) -> None:
    """For n terms of a result. `determined` takes the operand's precision to that of the result."""
    if not target.HAS_SERIES:
        return
    known = known_terms(series)
    if known < math.inf and n > determined(known):
        raise ValueError(
            f"{name} has the precision {known}, which determines {determined(known)} terms of the "
            f"result, not {n}: lower n, or pass Poly({name}) if the other terms are 0"
        )


def lowest_first(value: Any) -> Any:
    """For an argument that is a polynomial: a poly1d in our order. Anything else, as it is."""
    if not target.HAS_NUMPY:
        return value
    return value.coeffs[::-1] if is_instance(value, "numpy", "poly1d") else value


def as_numpy_convolves(a: Any, b: Any) -> tuple[Any, Any]:
    """The operands of a convolution, with a poly1d highest first unless the other is not."""
    if not target.HAS_NUMPY:
        return a, b
    if any(is_polynomial(x) and not is_instance(x, "numpy", "poly1d") for x in (a, b)):
        return a, b
    first, second = (x.coeffs if is_instance(x, "numpy", "poly1d") else x for x in (a, b))
    return first, second


def numpy_function(poly: Any, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
    """For `Poly.__array_function__`. NumPy may only move the terms.

    Its other functions read a polynomial highest first, or compute without the modulus.
    """
    if function.__name__ not in _MOVING_FUNCTIONS:
        _refuse_numpy()
    return sys.modules["numpy"].empty(0).__array_function__(function, (), args, kwargs)


def _refuse_numpy() -> NoReturn:
    raise TypeError(
        "the order or the modulus of a Poly would be lost: wrap the other operand in Poly, or pass "
        "numpy.asarray(p), lowest first, or numpy.poly1d(p.coeffs[::-1])"
    )


def require_asked_for() -> None:
    """For `Poly.__array__`. Some modules call it unasked, and offer no hook to decline."""
    caller = sys._getframe(2).f_globals.get("__name__", "")
    if caller.startswith(("numpy.polynomial", "numpy.ma.", "scipy.", "pandas.core.series")):
        _refuse_numpy()


def unmasked(value: Any, name: str) -> Any:
    """`value`, computed if it is Dask's, since only then does a mask show. No entry is masked."""
    if not target.HAS_NUMPY:
        return _standard(value, name)
    if is_instance(value, "dask.base", "DaskMethodsMixin"):
        value = value.compute()
    mask: Any = getattr(value, "_mask", None)  # as NumPy, pandas and Astropy have it
    if is_instance(value, "torch.masked", "MaskedTensor"):
        mask, value = ~value.get_mask(), value.get_data()
    if type(value).__name__ == "NAType" or (hasattr(type(mask), "any") and mask.any()):
        raise ValueError(f"{name} has masked entries: choose their value, as with .filled(0)")
    return value


def _standard(value: Any, name: str) -> Any:
    """`value`, unless it may have a meaning or a mask that a bundle without NumPy cannot read."""
    if _is_own(value) or is_plain_array(value) or is_instance(value, "numpy", "generic"):
        return value
    package = type(value).__module__.partition(".")[0]
    is_foreign = package in _PACKAGES
    # bundles: not a method of ours
    if is_foreign or any(hasattr(value, x) for x in (*_ALGEBRAIC_ATTRIBUTES, "modulus")):
        raise TypeError(f"{name} is a {type(value).__name__}: pass ints, or use --target numpy")
    return value
