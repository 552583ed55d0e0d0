"""The arguments of an audit, checked."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._api.boundary.operands import is_sequence
from ntt._base.arguments import choice, integer, show
from ntt._check import cosines, inputs, layouts
from ntt._check import precision as formats
from ntt._check.audits.kinds import KINDS
from ntt._check.convolutions import CHECKED_MODES

_USUAL_SIZE = 1 << 14
_LARGEST_SIZE = 1 << 24
_MOST_SIZES = 1 << 16


def largest_size(max_size: Any) -> int:
    size = _USUAL_SIZE if max_size is None else integer(max_size, "max_size")
    if not 4 <= size <= _LARGEST_SIZE:
        raise ValueError("the largest size of an audit must be from 4 to 2^24")
    return size


def stated_sizes(sizes: Any) -> list[int]:
    """The `sizes` argument, in order and without repeats."""
    if not is_sequence(sizes) or isinstance(sizes, (str, bytes)):
        raise TypeError(f"sizes must be a list such as [16, 64, 256], not {type(sizes).__name__}")
    listed = [integer(n, "each of sizes") for n in itertools.islice(sizes, _MOST_SIZES + 1)]
    if not 1 <= len(listed) <= _MOST_SIZES:
        raise ValueError("sizes must hold from 1 to 2^16 sizes: leave it out for the usual ones")
    for n in listed:
        if not 1 <= n <= _LARGEST_SIZE:
            raise ValueError(f"each of sizes must be from 1 to 2^24, not {show(n)}")
    return sorted(set(listed))


def input_type(dtype: Any) -> np.dtype[Any]:
    name = np.dtype(dtype).name if isinstance(dtype, (type, np.dtype)) else dtype
    if name in formats.FORMATS.keys() - {"float32", "float64"}:
        raise ValueError(f"dtype is that of the arrays that are passed: state {name} as precision")
    return np.dtype(choice(name, "dtype", ("float32", "float64")))


def kind_name(kind: Any) -> str | None:
    if isinstance(kind, str) and kind == "ntt":
        raise ValueError("an audit measures rounding errors: pass a modular transform to check.ntt")
    return None if kind is None else choice(kind, "kind", KINDS)


def stated_options(options: dict[str, Any]) -> dict[str, Any]:
    """The options that were given, checked."""
    readers: dict[str, Callable[[Any], Any]] = {
        "norm": inputs.normalisation,
        "inverse": bool,
        "mode": lambda mode: choice(mode, "mode", CHECKED_MODES),
        "layout": lambda layout: choice(layout, "layout", layouts.LAYOUTS),
        "type": cosines.checked_type,
    }
    return {name: readers[name](value) for name, value in options.items() if value is not None}
