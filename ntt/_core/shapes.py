"""The geometry of a convolution: axes, broadcasting and modes, apart from any arithmetic."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._base import memory
from ntt._base.arguments import axis_index
from ntt._base.cache import Array
from ntt._base.operands import in_any_order, is_sequence
from ntt._core.arrays import entries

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
    listed = entries(in_any_order(axes), "axes") if is_sequence(axes) else [axes]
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
    windows = dict(zip(axes, _windows(a, b, axes, mode)))
    if not (a.size and b.size):
        shape = [
            windows[axis].stop - windows[axis].start if axis in axes else m if n == 1 else n
            for axis, (m, n) in enumerate(zip(a.shape, b.shape))
        ]
        return np.zeros(shape, a.dtype)
    a_part, b_part = [slice(None)] * a.ndim, [slice(None)] * a.ndim
    for axis, window in windows.items():
        lengths = a.shape[axis], b.shape[axis]
        a_part[axis], b_part[axis], start = needed_terms(*lengths, window.start, window.stop)
        windows[axis] = slice(start, start + window.stop - window.start)
    x = a[tuple(a_part)]
    y = x if a is b else b[tuple(b_part)]
    cut_short = _axes_worth_ranking(x, y, windows)
    return (
        _by_rank(x, y, windows, cut_short, product) if cut_short else _flat(x, y, windows, product)
    )


def needed_terms(m: int, n: int, start: int, stop: int) -> tuple[slice, slice, int]:
    """Which of m and of n terms show in terms start..stop of their product, and the new start."""
    m, n = min(m, stop), min(n, stop)
    a_skip, b_skip = max(0, start - n + 1), max(0, start - m + 1)
    return slice(a_skip, m), slice(b_skip, n), start - a_skip - b_skip


def _flat(a: Array, b: Array, windows: dict[int, slice], product: RowProduct) -> Array:
    """The window along each axis that has one, with all those axes laid out in one row."""
    order = [axis for axis in range(a.ndim) if axis not in windows] + list(windows)
    x, y, batch_axes = a.transpose(order), b.transpose(order), a.ndim - len(windows)
    batch = np.broadcast_shapes(x.shape[:batch_axes], y.shape[:batch_axes])
    outer_axis, *inner_axes = windows
    # Each inner axis is padded until what spills from one row lands below the window of the next.
    inner = [
        max(windows[axis].stop, a.shape[axis] + b.shape[axis] - 1 - windows[axis].start)
        for axis in inner_axes
    ]
    stride, outer = math.prod(inner), windows[outer_axis]
    count = math.prod(batch) * (a.shape[outer_axis] + b.shape[outer_axis]) * stride
    memory.require(24 * count if inner else 8 * count, "this convolution")
    rows = _rows(x, batch, inner)
    other = rows if a is b else _rows(y, batch, inner)
    out = product(rows, other, outer.start * stride, outer.stop * stride)
    kept = [slice(None)] * (batch_axes + 1) + [windows[axis] for axis in inner_axes]
    out = out.reshape(*batch, -1, *inner)[tuple(kept)]
    return out.transpose(np.argsort(order))


def _axes_worth_ranking(a: Array, b: Array, windows: dict[int, slice]) -> list[int]:
    """Short axes that keep only their lowest terms, if padding each costs more than `_by_rank`."""
    padding = {
        axis: (a.shape[axis] + b.shape[axis] - 1) / window.stop
        for axis, window in windows.items()
        if window.start == 0
    }
    axes = [axis for axis in padding if padding[axis] >= 1.2]
    ranks = 1 + sum(windows[axis].stop - 1 for axis in axes)
    return axes if math.prod(padding[axis] for axis in axes) > 4 * ranks else []


def _by_rank(
    a: Array, b: Array, windows: dict[int, slice], axes: list[int], product: RowProduct
) -> Array:
    """As `_flat`, with `axes` joined into one, unpadded, and one more axis for the rank.

    The rank of a place is the sum of its indices. A term that spills over into another row arrives
    at a lower rank than its factors have together, so keeping the ranks apart leaves it out.
    """
    lengths = [windows[axis].stop for axis in axes]
    last, others = range(-len(axes), 0), [axis for axis in range(a.ndim) if axis not in axes]
    ranks = functools.reduce(np.add.outer, map(np.arange, lengths)).ravel()
    places, top = np.arange(len(ranks)), int(ranks[-1]) + 1

    def ranked(values: Array) -> Array:
        moved = np.moveaxis(values, axes, last)
        rest = moved.shape[: len(others)]
        memory.require(values.itemsize * math.prod(rest) * top * len(ranks), "this convolution")
        table = np.zeros((*rest, top, len(ranks)), values.dtype)
        table[..., ranks, places] = _padded(moved, (*rest, *lengths)).reshape(*rest, -1)
        return table

    joined = {i: windows[axis] for i, axis in enumerate(others) if axis in windows}
    joined.update({len(others): slice(0, top), len(others) + 1: slice(0, len(ranks))})
    out = _flat(ranked(a), ranked(b), joined, product)[..., ranks, places]
    return np.moveaxis(out.reshape(*out.shape[:-1], *lengths), last, axes)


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
        values = _padded(values, (*own_batch, shape[0], *inner)).reshape(*own_batch, -1)
    if math.prod(own_batch) > 1:
        values = np.broadcast_to(values, (*batch, values.shape[-1]))
    return values.reshape(-1, values.shape[-1])


def _padded(values: Array, shape: tuple[int, ...]) -> Array:
    padded = np.zeros(shape, values.dtype)
    padded[tuple(map(slice, values.shape))] = values
    return padded
