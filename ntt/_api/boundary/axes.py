"""The `axes` argument of a convolution or a transform."""

from __future__ import annotations

from typing import Any

from ntt._api.boundary.operands import in_any_order, is_sequence
from ntt._api.boundary.reading import entries
from ntt._base.arguments import axis_index
from ntt._base.types import Array


def distinct_axes(axes: Any, dimensions: int) -> tuple[int, ...]:
    """The axes that the argument names, in its order and counted from the front."""
    if axes is None:
        return tuple(range(dimensions))
    listed = entries(in_any_order(axes), "axes") if is_sequence(axes) else [axes]
    chosen = tuple(axis_index(axis, dimensions, "axes entry") for axis in listed)
    if not chosen or len(set(chosen)) < len(chosen):
        raise ValueError(f"axes must name at least one axis and none twice, not {chosen}")
    return chosen


def convolution_axes(a: Array, b: Array, axes: Any) -> tuple[int, ...]:
    """The `axes` argument, checked against both operands."""
    if a.ndim != b.ndim:
        raise ValueError(
            f"a and b must have the same number of dimensions, but have the shapes {a.shape} and "
            f"{b.shape}: add axes of length 1, as in b[None, :]"
        )
    chosen = distinct_axes(axes, a.ndim)
    for axis, (m, n) in enumerate(zip(a.shape, b.shape)):
        if axis not in chosen and m != n and 1 not in (m, n):
            raise ValueError(
                f"the shapes {a.shape} and {b.shape} do not broadcast: along axis {axis}, which is "
                "not in axes, the lengths must be equal, or one must be 1"
            )
    return chosen
