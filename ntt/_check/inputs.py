"""The boundary for real and complex data: nothing is rounded on the way in."""

from __future__ import annotations

import array
import math
import sys
from typing import Any, NamedTuple

import numpy as np

from ntt._api.boundary import reading
from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import require_sequence, term, unwrapped
from ntt._base import memory
from ntt._base.arguments import choice
from ntt._base.foreign import is_instance, own_modulus
from ntt._base.types import Array
from ntt._check import precision
from ntt._check.precision import Precision
from ntt._core.exact import narrowed

NORMS = ("backward", "ortho", "forward")


class Numbers(NamedTuple):
    """An array of real or complex numbers, and the type that they came in.

    The first axis of `parts` holds the real parts and, if there are any, the imaginary parts. It is
    an exact array, or holds floats of at least double precision, or is a mix of ints and floats.
    """

    parts: Array
    dtype: np.dtype[Any]
    precision: Precision  # that of `dtype`, unless they came in a type that NumPy lacks

    @property
    def shape(self) -> tuple[int, ...]:
        return self.parts.shape[1:]

    @property
    def is_floating(self) -> bool:
        return self.dtype.kind in "fc"

    @property
    def holds_pairs(self) -> bool:
        """Whether they could be complex numbers, with the two parts along the last axis."""
        real = len(self.parts) == 1 and self.parts.dtype != object
        return real and len(self.shape) > 1 and self.shape[-1] == 2

    def is_meant_whole(self) -> bool:
        """Beyond 2^digits every float is whole, whatever it was meant to be."""
        floats = self.parts if self.is_floating else np.zeros(0)
        if floats.dtype == object:
            floats = np.array([x for x in floats.flat if not isinstance(x, int)])
        return self.is_whole() and bool((abs(floats) <= 2.0**self.precision.digits).all())

    def is_whole(self) -> bool:
        if self.parts.dtype == object:
            return all(x % 1 == 0 for x in self.parts.flat)
        return self.parts.dtype.kind != "f" or bool((np.trunc(self.parts) == self.parts).all())

    def not_finite(self) -> Array:
        """Where the entries are NaN or infinite."""
        if self.parts.dtype == object:
            faults = [not isinstance(x, int) and not np.isfinite(x) for x in self.parts.flat]
            return np.asarray(np.reshape(faults, self.parts.shape).any(axis=0))
        return np.asarray(~np.isfinite(self.parts).all(axis=0))

    def doubles(self, name: str) -> Array:
        """The nearest complex doubles."""
        try:
            with np.errstate(over="raise", under="ignore"):
                return joined(self.parts.astype(np.float64, copy=False)).astype(complex, copy=False)
        except (OverflowError, FloatingPointError):
            raise OverflowError(f"{name} is too large for doubles: scale it down") from None


def joined(parts: Array) -> Array:
    """A real or complex array from its parts, which are doubles."""
    if len(parts) == 1:
        return np.asarray(parts[0])
    out = np.empty(parts.shape[1:], np.complex128)
    out.real, out.imag = parts
    return out


def parted(values: Array) -> Array:
    """The parts of a real or complex array."""
    return np.stack([values.real, values.imag]) if values.dtype.kind == "c" else values[None]


def read(values: Any, name: str) -> Numbers:
    """Numbers of one or more axes, all finite."""
    numbers = read_any(values, name)
    faults = numbers.not_finite()
    if faults.any():
        index = ", ".join(map(str, np.argwhere(faults)[0]))
        raise ValueError(f"{name}[{index}] is NaN or infinite: replace it with a finite number")
    return numbers


def read_any(values: Any, name: str) -> Numbers:
    """Numbers of one or more axes."""
    require_sequence(values, name, "numbers")
    narrow: list[Precision] = []
    data = _as_array(unwrapped(values, name), name, narrow)
    if data.dtype.name == "bfloat16":  # from ml_dtypes, as JAX has it
        data, narrow = data.astype(np.float32), [precision.BFLOAT16]
    memory.require((100 if data.dtype == object else 32) * data.size, f"reading {name}")
    if data.dtype == object:
        return _from_objects(data, name)
    if data.dtype.kind in "iub":
        return Numbers(reading.read(data, name)[None], data.dtype, precision.DOUBLE)
    if data.dtype.kind not in "fc":
        raise TypeError(f"{name} must hold numbers, not {data.dtype}: convert it with .astype()")
    parts = parted(data)
    parts = parts.astype(np.promote_types(parts.dtype, np.float64), copy=False)
    return Numbers(parts, data.dtype, precision.coarsest(precision.of(data.dtype), *narrow))


def _as_array(values: Any, name: str, narrow: list[Precision]) -> Array:
    """`narrow` gets the precision of whatever had to be widened for NumPy."""
    if isinstance(values, range):
        return reading.read(values, name)
    if isinstance(values, (array.array, memoryview)) or hasattr(values, "__array__"):
        return np.asarray(_plain(values, narrow))
    items = reading.with_plain_rows(values, name)
    if "torch" in sys.modules:
        items = [_plain(item, narrow) for item in items]
    try:
        data = np.asarray(items)
    except ValueError:
        raise ValueError(f"{name} is ragged: pad its rows with zeros to one length") from None
    # NumPy rounds an int that shares a list with floats, or that is around 2^63.
    if data.dtype.char in "dgDG" and (abs(data) >= 2.0**53).any():
        return np.array(items, object)
    return data


def _plain(values: Any, narrow: list[Precision]) -> Any:
    """A PyTorch tensor, in whatever state it is, as an array. Anything else, as it is."""
    if not is_instance(values, "torch", "Tensor"):
        return values
    tensor = values.detach().to_dense().cpu().resolve_conj().resolve_neg()
    if str(tensor.dtype) == "torch.bfloat16":
        narrow.append(precision.BFLOAT16)
        tensor = tensor.float()
    elif str(tensor.dtype) == "torch.complex32":
        narrow.append(precision.HALF)
        tensor = tensor.cfloat()
    return tensor.numpy()[()]


def _from_objects(data: Array, name: str) -> Numbers:
    parts, is_complex = np.zeros((2, *data.shape), object), False
    for index, item in np.ndenumerate(data):
        if isinstance(item, (complex, np.complexfloating)):
            parts[(0, *index)], parts[(1, *index)], is_complex = item.real, item.imag, True
        elif isinstance(item, (float, np.floating)):
            parts[(0, *index)] = item
        elif hasattr(item, "__index__") or isinstance(item, np.bool_) or own_modulus(item, name):
            parts[(0, *index)] = term(item, name)
        else:
            raise TypeError(
                f"{name}[{', '.join(map(str, index))}] must be an int, float or complex, not "
                f"{type(item).__name__}: convert it with float()"
            )
    parts = parts[: 1 + is_complex]
    if all(isinstance(x, int) for x in parts.flat):
        return Numbers(narrowed(Call().engine, parts), data.dtype, precision.DOUBLE)
    dtype = np.dtype(np.complex128 if is_complex else np.float64)
    return Numbers(parts, dtype, precision.of(dtype))


def normalisation(norm: Any) -> str:
    """The `norm` argument, checked."""
    return "backward" if norm is None else choice(norm, "norm", NORMS)


def divisor_power(norm: str, inverse: bool) -> float:
    """The p for which a transform of length n is divided by n^p."""
    return 0.5 if norm == "ortho" else float(inverse == (norm == "backward"))


def tolerance(value: Any) -> float | None:
    """The `tolerance` argument, checked."""
    if value is None:
        return None
    if isinstance(value, complex) or not hasattr(value, "__float__") or np.ndim(value):
        raise TypeError(f"tolerance must be a real number or None, not {type(value).__name__}")
    try:
        limit = float(value)
    except OverflowError:
        limit = math.inf
    if not limit < 1e308 or value < 0:
        raise ValueError("tolerance must be a finite relative error, 0 or more, such as 1e-12")
    return limit
