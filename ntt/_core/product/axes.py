"""A convolution over any axes as one batch of products of rows. This only moves entries."""

from __future__ import annotations

import functools
import math

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.modes import mode_window, needed_terms
from ntt._base.types import Array
from ntt._core import allocation

_Windows = dict[int, slice]  # for each convolved axis, the terms that the result keeps


class Flattened:
    """Two arrays as rows, `a` and `b`, for a convolution over `axes` in a linear mode.

    The caller computes terms `start`..`stop` of their products, and passes those to `restored`.
    One row pairs with any number, and may have just one axis.
    """

    def __init__(self, a: Array, b: Array, axes: tuple[int, ...], mode: str) -> None:
        self._ranks: _Ranks | None = None
        self._order: list[int] = []
        self._shape: list[int] = [-1]
        if a.ndim == 1:
            window = mode_window(len(a), len(b), mode)
            self.a = a
            self.b = b
            self.start = window.start
            self.stop = window.stop
            return
        windows = _windows(a, b, axes, mode)
        if not (a.size and b.size):
            self.a = a.ravel()[:0]
            self.b = b.ravel()[:0]
            self.start = 0
            self.stop = 0
            self._shape = _result_shape(a, b, windows)
            return
        a, b, windows = _cropped(a, b, windows)
        ranked_axes = _axes_worth_ranking(a, b, windows)
        if ranked_axes:
            self._ranks = ranks = _Ranks(a.ndim, windows, ranked_axes)
            a = ranks.table(a)
            b = ranks.table(b)
            windows = ranks.windows
        self._lay_out(a, b, windows)

    def _lay_out(self, a: Array, b: Array, windows: _Windows) -> None:
        """All the axes that have a window go into one row."""
        self._order = [axis for axis in range(a.ndim) if axis not in windows] + list(windows)
        x, y = a.transpose(self._order), b.transpose(self._order)
        batch_axes = a.ndim - len(windows)
        batch = np.broadcast_shapes(x.shape[:batch_axes], y.shape[:batch_axes])
        outer_axis, *inner_axes = windows
        # An inner axis is padded until what spills from a row lands below the window of the next.
        inner = [
            max(windows[axis].stop, a.shape[axis] + b.shape[axis] - 1 - windows[axis].start)
            for axis in inner_axes
        ]
        stride = math.prod(inner)
        outer = windows[outer_axis]
        count = math.prod(batch) * (a.shape[outer_axis] + b.shape[outer_axis]) * stride
        allocation.admit((3 * count if inner else count,), a.itemsize)
        self.a = _rows(x, batch, inner)
        self.b = self.a if a is b else _rows(y, batch, inner)
        self.start = outer.start * stride
        self.stop = outer.stop * stride
        self._shape = [*batch, -1, *inner]
        self._kept = [slice(None)] * (batch_axes + 1) + [windows[axis] for axis in inner_axes]

    def restored(self, products: Array) -> Array:
        """The convolution, from the rows of the products."""
        out = products.reshape(self._shape)
        if self._order:
            out = out[tuple(self._kept)].transpose(np.argsort(self._order))
        return self._ranks.restored(out) if self._ranks else out


class _Ranks:
    """Joins some axes into one, unpadded, and adds one more axis for the rank.

    The rank of a place is the sum of its indices. A term that spills over into another row arrives
    at a lower rank than its factors have together, so keeping the ranks apart leaves it out.
    """

    def __init__(self, dimensions: int, windows: _Windows, axes: list[int]) -> None:
        self._axes = axes
        self._last = range(-len(axes), 0)
        self._lengths = [windows[axis].stop for axis in axes]
        self._ranks = functools.reduce(np.add.outer, map(np.arange, self._lengths)).ravel()
        self._places = np.arange(len(self._ranks))
        self._size = int(self._ranks[-1]) + 1, len(self._ranks)
        others = [axis for axis in range(dimensions) if axis not in axes]
        self.windows = {i: windows[axis] for i, axis in enumerate(others) if axis in windows}
        for axis, length in enumerate(self._size, len(others)):
            self.windows[axis] = slice(0, length)

    def table(self, values: Array) -> Array:
        moved = np.moveaxis(values, self._axes, self._last)
        rest = moved.shape[: -len(self._axes)]
        table = allocation.zeros(rest + self._size, values.dtype)
        joined = _padded(moved, (*rest, *self._lengths)).reshape(*rest, -1)
        table[..., self._ranks, self._places] = joined
        return table

    def restored(self, table: Array) -> Array:
        out = table[..., self._ranks, self._places]
        return np.moveaxis(out.reshape(*out.shape[:-1], *self._lengths), self._last, self._axes)


def needed_batch(a: Array, b: Array, axes: tuple[int, ...], mode: str) -> tuple[slice, ...]:
    """The part of `b` that shows in the result. As in SciPy, "same" has the shape of `a` along
    every axis, so it keeps only the middle of a batch that `a` would broadcast to."""
    return tuple(
        mode_window(m, n, mode) if mode == "same" and m == 1 and axis not in axes else slice(None)
        for axis, (m, n) in enumerate(zip(a.shape, b.shape))
    )


def _windows(a: Array, b: Array, axes: tuple[int, ...], mode: str) -> _Windows:
    lengths = [(a.shape[axis], b.shape[axis]) for axis in axes]
    if mode == "valid" and len({m > n for m, n in lengths if m != n and min(m, n) > 1}) > 1:
        raise ValueError(
            "with mode='valid' one operand must be at least as large as the other along every "
            f"convolved axis, but the shapes are {a.shape} and {b.shape}: use 'full' or 'same'"
        )
    return {axis: mode_window(m, n, mode) for axis, (m, n) in zip(axes, lengths)}


def _result_shape(a: Array, b: Array, windows: _Windows) -> list[int]:
    shape = [m if n == 1 else n for m, n in zip(a.shape, b.shape)]
    for axis, window in windows.items():
        shape[axis] = window.stop - window.start
    return shape


def _cropped(a: Array, b: Array, windows: _Windows) -> tuple[Array, Array, _Windows]:
    """Both operands without the terms that no window needs, and the windows in what is left."""
    a_part = [slice(None)] * a.ndim
    b_part = [slice(None)] * a.ndim
    moved = {}
    for axis, window in windows.items():
        lengths = a.shape[axis], b.shape[axis]
        a_part[axis], b_part[axis], start = needed_terms(*lengths, window.start, window.stop)
        moved[axis] = slice(start, start + window.stop - window.start)
    x = a[tuple(a_part)]
    return x, x if a is b else b[tuple(b_part)], moved


def _axes_worth_ranking(a: Array, b: Array, windows: _Windows) -> list[int]:
    """Short axes that keep only their lowest terms, if padding each costs more than `_Ranks`."""
    padding = {
        axis: (a.shape[axis] + b.shape[axis] - 1) / window.stop
        for axis, window in windows.items()
        if window.start == 0
    }
    axes = [axis for axis in padding if padding[axis] >= cutoffs.LEAST_RANKED_PADDING]
    ranks = 1 + sum(windows[axis].stop - 1 for axis in axes)
    all_padding = math.prod(padding[axis] for axis in axes)
    return axes if all_padding > cutoffs.PADDING_PER_RANK * ranks else []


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
