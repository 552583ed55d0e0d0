"""The geometry of a convolution: axes, broadcasting and modes, apart from any arithmetic."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._base import memory
from ntt._base.arguments import axis_index
from ntt._base.cache import Array
from ntt._core.arrays import is_sequence

LINEAR_MODES = ("full", "same", "valid")

# (rows, rows, start, stop) -> terms start..stop of each product. One row pairs with any number.
RowProduct = Callable[[Array, Array, int, int], Array]


def convolution_axes(a: Array, b: Array, axes: Any) -> tuple[int, ...]:
    """The `axes` argument, checked against both operands."""
    if a.ndim != b.ndim:
        raise ValueError(
            f"a and b must have the same number of dimensions, but have the shapes {a.shape} and "
            f"{b.shape}: add axes of length 1, as in b[None, :]"
        )
    if axes is None:
        return tuple(range(a.ndim))
    listed = axes if is_sequence(axes) else [axes]
    chosen = tuple(axis_index(axis, a.ndim, "axes entry") for axis in listed)
    if not chosen or len(set(chosen)) < len(chosen):
        raise ValueError(f"axes must name at least one axis and none twice, not {chosen}")
    for axis, (m, n) in enumerate(zip(a.shape, b.shape)):
        if axis not in chosen and m != n and 1 not in (m, n):
            raise ValueError(
                f"the shapes {a.shape} and {b.shape} do not broadcast: along axis {axis}, which is "
                "not in axes, the lengths must be equal, or one must be 1"
            )
    return chosen


def needed_batch(a: Array, b: Array, axes: tuple[int, ...], mode: str) -> tuple[slice, ...]:
    """The part of `b` that shows in the result. As in SciPy, "same" has the shape of `a` along
    every axis, so it keeps only the middle of a batch that `a` would broadcast to."""
    return tuple(
        mode_window(m, n, mode) if mode == "same" and m == 1 and axis not in axes else slice(None)
        for axis, (m, n) in enumerate(zip(a.shape, b.shape))
    )


def convolve_axes(
    a: Array, b: Array, axes: tuple[int, ...], mode: str, product: RowProduct
) -> Array:
    """Convolve over `axes` in a linear mode, through one batch of one-dimensional products."""
    if a.ndim == 1 and a.size and b.size:
        window, rows = mode_window(len(a), len(b), mode), a[None]
        row: Array = product(rows, rows if a is b else b[None], window.start, window.stop)[0]
        return row
    windows = _windows(a, b, axes, mode)
    order = [axis for axis in range(a.ndim) if axis not in axes] + list(axes)
    x, y, batch_axes = a.transpose(order), b.transpose(order), a.ndim - len(axes)
    batch = np.broadcast_shapes(x.shape[:batch_axes], y.shape[:batch_axes])
    if not (a.size and b.size):
        out = np.zeros((*batch, *(window.stop - window.start for window in windows)), a.dtype)
    else:
        # With the inner axes padded to their full output lengths, no row spills into the next.
        inner = [a.shape[axis] + b.shape[axis] - 1 for axis in axes[1:]]
        stride, outer = math.prod(inner), windows[0]
        count = math.prod(batch) * (a.shape[axes[0]] + b.shape[axes[0]]) * stride
        memory.require(24 * count if inner else 8 * count, "this convolution")
        rows = _rows(x, batch, inner)
        other = rows if a is b else _rows(y, batch, inner)
        out = product(rows, other, outer.start * stride, outer.stop * stride)
        out = out.reshape(*batch, -1, *inner)[
            (slice(None),) * (batch_axes + 1) + tuple(windows[1:])
        ]
    return out.transpose(np.argsort(order))


def mode_window(m: int, n: int, mode: str) -> slice:
    """The terms that a linear mode keeps, of the full product of m and n terms."""
    if not (m and n):
        return slice(0, 0)
    if mode == "full":
        return slice(0, m + n - 1)
    if mode == "same":
        return slice((n - 1) // 2, (n - 1) // 2 + m)
    return slice(min(m, n) - 1, max(m, n))


def _windows(a: Array, b: Array, axes: tuple[int, ...], mode: str) -> list[slice]:
    lengths = [(a.shape[axis], b.shape[axis]) for axis in axes]
    if mode == "valid" and len({m > n for m, n in lengths if m != n and min(m, n) > 1}) > 1:
        raise ValueError(
            "with mode='valid' one operand must be at least as large as the other along every "
            f"convolved axis, but the shapes are {a.shape} and {b.shape}: use 'full' or 'same'"
        )
    return [mode_window(m, n, mode) for m, n in lengths]


def _rows(values: Array, batch: tuple[int, ...], inner: list[int]) -> Array:
    """One flat row for each member of the batch, or a single row that serves them all."""
    own_batch, shape = values.shape[: len(batch)], values.shape[len(batch) :]
    if inner:
        padded = np.zeros((*own_batch, shape[0], *inner), values.dtype)
        padded[tuple(map(slice, values.shape))] = values
        values = padded.reshape(*own_batch, -1)
    if math.prod(own_batch) > 1:
        values = np.broadcast_to(values, (*batch, values.shape[-1]))
    return values.reshape(-1, values.shape[-1])
