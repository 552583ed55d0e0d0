"""`integers.Integer`: an int whose operators use this library."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ntt._algorithms.integer import products, radix, reduction
from ntt._api.boundary.ints import run
from ntt._base import cutoffs
from ntt._base.math.sizes import BUILTIN_DIGITS
from ntt._core.ints import division
from ntt._core.product import ints
from ntt._engines import engines
from ntt._engines.native.int_subclass import Operators, adopt, base_with


def _plain(x: Any) -> Any:
    """An operand as the operators of int should meet it, or None if its own type has to act.

    NumPy's integer scalars become ints, so that none wraps around.
    """
    if isinstance(x, int):
        return int(x) if isinstance(x, Integer) else x
    if isinstance(x, np.generic):
        return int(x) if x.dtype.kind in "biu" else x
    return None


def _own(result: Any) -> Any:
    if type(result) is tuple:
        return tuple(map(_own, result))
    return _from_int(result) if type(result) is int else result


def _unary(builtin: Callable[[int], int]) -> Callable[[Any], Any]:
    return lambda x: _own(builtin(x))


def _binary(
    builtin: Callable[[Any, Any], Any], faster: Callable[[int, int], Any] | None = None
) -> Callable[[Any, Any], Any]:
    """An operator of `Integer`. `faster` serves two ints, of which the second is not 0."""

    def apply(left: Any, right: Any) -> Any:
        x, y = _plain(left), _plain(right)
        if x is None or y is None:
            return NotImplemented
        if faster and type(x) is int is type(y) and y:
            return _own(faster(x, y))
        return _own(builtin(x, y))

    return apply


def _multiply(x: int, y: int) -> int:
    return ints.multiply(engines.current(), x, y)  # whose plan has its own check of memory


_mixed_product = _binary(operator.mul, _multiply)


def _product(left: Any, right: Any) -> Any:
    """Our own operands need no plain copies, which would also hide a square."""
    if type(left) in _INTS and type(right) in _INTS:
        return _from_int(_multiply(left, right))
    return _mixed_product(left, right)


def _divide(x: int, y: int) -> tuple[int, int]:
    return run(division.divide, x, y)


_plain_power = _binary(operator.pow, lambda x, e: run(products.power, x, e) if e > 0 else x**e)


def _power(base: Any, exponent: Any, modulus: Any = None) -> Any:
    if modulus is None:
        return _plain_power(base, exponent)
    x = _plain(base)
    e = _plain(exponent)
    m = _plain(modulus)
    if not (isinstance(x, int) and isinstance(e, int) and isinstance(m, int)):
        return NotImplemented
    x = int(x)
    e = int(e)
    m = int(m)
    try:
        return _own(run(reduction.power_modulo, x, e, m) if m else pow(x, e, m))
    except ZeroDivisionError:
        raise ValueError("base is not invertible for the given modulus") from None


# The name of each operator, that of its ufunc in NumPy, and what it does.
_BINARY = [
    ("add", "add", _binary(operator.add)),
    ("sub", "subtract", _binary(operator.sub)),
    ("mul", "multiply", _product),
    ("floordiv", "floor_divide", _binary(operator.floordiv, lambda x, y: _divide(x, y)[0])),
    ("mod", "remainder", _binary(operator.mod, lambda x, y: _divide(x, y)[1])),
    ("divmod", "divmod", _binary(divmod, _divide)),
    ("truediv", "divide", _binary(operator.truediv)),
    ("pow", "power", _power),
    ("lshift", "left_shift", _binary(operator.lshift)),
    ("rshift", "right_shift", _binary(operator.rshift)),
    ("and", "bitwise_and", _binary(operator.and_)),
    ("or", "bitwise_or", _binary(operator.or_)),
    ("xor", "bitwise_xor", _binary(operator.xor)),
    ("lt", "less", _binary(operator.lt)),
    ("le", "less_equal", _binary(operator.le)),
    ("eq", "equal", _binary(operator.eq)),
    ("ne", "not_equal", _binary(operator.ne)),
    ("gt", "greater", _binary(operator.gt)),
    ("ge", "greater_equal", _binary(operator.ge)),
]
_BY_UFUNC = {ufunc: function for _, ufunc, function in _BINARY}
_OPERATORS: Operators = {
    "neg": _unary(int.__neg__),
    "pos": _unary(int.__pos__),
    "abs": _unary(int.__abs__),
    "invert": _unary(int.__invert__),
    **{name: function for name, _, function in _BINARY},
}


def _call_ufunc(_: Any, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
    """The operators of NumPy's scalars come here too, and get ours."""
    is_operator = method == "__call__" and ufunc.__name__ in _BY_UFUNC and not options
    if is_operator and all(isinstance(x, Integer) or getattr(x, "shape", 0) == () for x in inputs):
        scalars = (x[()] if isinstance(x, np.ndarray) else x for x in inputs)
        if (result := _BY_UFUNC[ufunc.__name__](*scalars)) is not NotImplemented:
            return result
    plain = (int(x) if isinstance(x, Integer) else x for x in inputs)
    return getattr(ufunc, method)(*plain, **options)  # bundles: not a method of ours


def _is_long_text(x: Any) -> bool:
    """Whether int() would read `x` as long text. It prefers a number that a subclass offers."""
    if not isinstance(x, (str, bytes, bytearray)) or len(x) <= BUILTIN_DIGITS:
        return False
    return isinstance(x, np.generic) or not (hasattr(x, "__int__") or hasattr(x, "__index__"))


def _decimal(x: str | bytes | bytearray, base: int) -> int | None:
    """``int(x, base)`` with no limit on the digits, or None to leave it to int."""
    if not (isinstance(x, str) or x.isascii()):
        return None
    text = x if isinstance(x, str) else x.decode()
    if base not in (0, 10):
        return None
    if not text.isascii():
        text = text.translate({ord(each): str(int(each)) for each in set(text) if each.isdecimal()})
    negative, digits = radix.read_text(text, "x")
    has_leading_zero = digits != b"0" and text.lstrip().lstrip("+-").startswith("0")
    return None if base == 0 and has_leading_zero else run(radix.from_digits, negative, digits)


if TYPE_CHECKING:
    _Base = int
else:
    _Base = base_with(_OPERATORS, cutoffs.SHORT_OPERATOR_BITS, cutoffs.SCHOOLBOOK_BITS)


class Integer(_Base):
    """An int whose arithmetic and decimal text are fast, and whose operators give an Integer.

    It takes what ``int()`` takes, and raises what int raises. It equals and hashes as its value.
    Its decimal text has no limit on the digits.

    Notes
    -----
    ``*``, ``//``, ``%``, ``**``, ``pow``, ``divmod`` and ``str`` cost what the functions of this
    module do. Sums and shifts take linear time.

    Examples
    --------
    >>> x = ntt.integers.Integer(7) ** 100_000 + 1
    >>> type(x).__name__, x % 1000, len(str(x))
    ('Integer', 2, 84510)
    """

    __module__ = "ntt.integers"
    __slots__ = ()

    # Until 2.1, NumPy's arrays treat a subclass as they treat int, and its scalars have to be told
    # to give way. Later, arrays would take it for an int64 or uint64, and mix those into floats.
    if np.lib.NumpyVersion(np.__version__) < "2.1.0":
        __array_priority__ = -1000  # between that of scalars and that of arrays
    else:
        __array_ufunc__ = _call_ufunc

    def __new__(cls, x: Any = 0, /, *base: Any, **named_base: Any) -> Integer:
        if _is_long_text(x):
            int("0", *base, **named_base)  # which checks those
            (chosen,) = [*base, *named_base.values()] or [10]
            number = _decimal(x, operator.index(chosen))
            if number is not None:
                return int.__new__(cls, number)
        return int.__new__(cls, x, *base, **named_base)

    def __repr__(self) -> str:
        return run(radix.to_text, int(self))

    def __format__(self, spec: str) -> str:
        return run(radix.formatted, int(self), spec)

    def __reduce__(self) -> tuple[type, tuple[int], Any]:
        return type(self), (int(self),), getattr(self, "__dict__", None)


_from_int = adopt(Integer)
_INTS = int, Integer
