"""The formats that a result may have been computed, stored or printed in."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ntt._base.arguments import choice, integer

_MOST_DECIMALS = 300  # so that the last place is a normal double


class Precision(NamedTuple):
    """A binary format, and what happened to its values on their way out."""

    name: str
    digits: int  # so whole numbers are exact up to 2^digits. In fixed point, the fractional bits.
    least_exponent: int  # of the smallest positive value
    is_fixed: bool = False
    multiplier: int = 1  # by which values in fixed point were scaled back up
    decimals: int | None = None  # with which the values were printed
    is_stated: bool = False  # by the caller, and not just by the type of an array

    def __str__(self) -> str:
        return self.name if self.decimals is None else f"{self.name} with {self.decimals} decimals"

    @property
    def epsilon(self) -> float:
        return 2.0 ** (1 - self.digits)

    @property
    def step(self) -> float:
        """In fixed point, the distance between two values."""
        return 2.0**self.least_exponent

    @property
    def last_place(self) -> float:
        """The error that even the smallest values may have: none in pure floating point."""
        printed = 0 if self.decimals is None else 10.0**-self.decimals
        return printed + (self.step if self.is_fixed else 0)

    @property
    def adjective(self) -> str:
        if self.name in ("bfloat16", "tf32"):
            return self.name
        return {11: "half", 24: "single", 53: "double"}.get(self.digits, "extended")

    def computed_in(self, other: Precision) -> Precision:
        """Another binary format, printed like this one."""
        return other._replace(decimals=self.decimals)


def of(dtype: Any) -> Precision:
    """That of a NumPy type. Integers count as doubles."""
    dtype = np.dtype(dtype if np.dtype(dtype).kind in "fc" else np.float64)
    info = np.finfo(dtype)
    return Precision(dtype.name, int(info.nmant) + 1, int(info.minexp - info.nmant))


def fixed_point(fractional_bits: int) -> Precision:
    """The format that holds multiples of 2^-fractional_bits, from -1 to just below 1."""
    return Precision(f"q{fractional_bits}", fractional_bits, -fractional_bits, is_fixed=True)


def coarsest(*precisions: Precision) -> Precision:
    return min(precisions, key=lambda precision: precision.digits)


DOUBLE, SINGLE, HALF = of(np.float64), of(np.float32), of(np.float16)
BFLOAT16 = Precision("bfloat16", 8, -133)
TF32 = Precision("tf32", 11, -136)  # the digits of half precision, in the range of single
Q15, Q31 = fixed_point(15), fixed_point(31)
FORMATS = {x.name: x for x in (HALF, BFLOAT16, TF32, SINGLE, DOUBLE, Q15, Q31)}


def stated(value: Any, own: Precision) -> Precision:
    """The `precision` argument. What it leaves open is as in `own`, that of the result's type."""
    if value is None:
        return own
    items = list(value) if isinstance(value, (tuple, list)) else [value]
    formats = [_format(item) for item in items if isinstance(item, (str, type, np.dtype))]
    decimals = [_decimals(item) for item in items if not isinstance(item, (str, type, np.dtype))]
    if not items or len(formats) > 1 or len(decimals) > 1:
        raise ValueError(
            "precision must be one format, one number of decimals, or both, as in ('float32', 6)"
        )
    precision = formats[0] if formats else own
    return precision._replace(decimals=decimals[0] if decimals else None, is_stated=True)


def _format(item: Any) -> Precision:
    is_numpy_type = isinstance(item, np.dtype) or item in (np.float16, np.float32, np.float64)
    name = np.dtype(item).name if is_numpy_type else item
    return FORMATS[choice(name, "precision, unless it is a number of decimals,", tuple(FORMATS))]


def _decimals(item: Any) -> int:
    if isinstance(item, (bool, np.bool_)) or not hasattr(item, "__index__"):
        raise TypeError(
            "precision must be a format such as 'float32' or a whole number of decimals, not "
            f"{type(item).__name__}: pass a relative error as tolerance"
        )
    decimals = integer(item, "precision", 0)
    if decimals > _MOST_DECIMALS:
        raise ValueError(f"precision must be at most {_MOST_DECIMALS} decimals")
    return decimals
