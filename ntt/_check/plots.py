"""Pictures of errors. Matplotlib is optional, and loads on first use."""

from __future__ import annotations

import importlib
import io
import os
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from ntt._base.math.sizes import ceil_div
from ntt._base.printable import printable
from ntt._base.types import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 4000  # beyond this many, neighbours are drawn as their largest error
_PIXELS = 200  # likewise along each axis of a heat map, so that a lone error stays visible
_TITLE_WIDTH = 66
_FAMILIES = (
    ("power of 2", "o", "C0"),
    ("smooth", "s", "C2"),
    ("composite", "D", "C4"),
    ("prime", "^", "C1"),
)


def _load(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError("plots need the plot extra: pip install matplotlib") from error


def pyplot_axes() -> Axes:
    """Axes in a figure that notebooks and `pyplot.show` display."""
    axes: Axes = _load("matplotlib.pyplot").subplots(layout="constrained")[1]
    return axes


def file_axes(path: str) -> Axes:
    """Axes in a figure that needs no display, once it is clear that `path` can be written."""
    figure = _load("matplotlib.figure").Figure(figsize=(8, 4.2), layout="constrained")
    folder, suffix = os.path.dirname(path) or ".", os.path.splitext(path)[1]
    if suffix[1:].lower() not in {*figure.canvas.get_supported_filetypes()} - {"pgf"}:  # needs TeX
        raise ValueError(f"cannot tell the format of {path}: end it in .png, .svg or .pdf")
    if not os.path.isdir(folder):
        raise FileNotFoundError(f"cannot write {path}: there is no folder {folder}")
    axes: Axes = figure.subplots()
    return axes


def picture(axes: Axes, path: str) -> bytes:
    """The figure of `file_axes`, in the format that `path` names."""
    figure: Any = axes.figure
    figure.savefig(stream := io.BytesIO(), format=os.path.splitext(path)[1][1:].lower())
    return stream.getvalue()


def draw_errors(
    axes: Axes, errors: Array, tolerance: Array | None, whole: bool, title: str
) -> None:
    """Absolute errors, on a log scale where exact entries have no place.

    `tolerance` is the root mean square that passes, and broadcasts. `whole` numbers may err by 1/2.
    """
    allowed = None if tolerance is None else np.broadcast_to(tolerance, errors.shape)
    if errors.ndim == 2 and min(errors.shape) > 1:
        _draw_map(axes, errors, allowed, whole)
    else:
        _draw_points(axes, errors, allowed, whole)
    _set_title(axes, title)


def _set_title(axes: Axes, title: str) -> None:
    """A title may hold a name that the user chose, so none of it is markup."""
    text = textwrap.fill(printable(title), _TITLE_WIDTH)
    axes.set_title(text, fontsize="medium", parse_math=False, usetex=False)


def _largest(values: Array, most: int) -> tuple[Array, list[int]]:
    """At most so many along each axis, each the largest of a group, and the sizes of those."""
    steps = [max(1, ceil_div(length, most)) for length in values.shape]
    for axis, step in enumerate(steps if values.size else ()):
        values = np.maximum.reduceat(values, np.arange(0, values.shape[axis], step), axis)
    return values, steps


def _draw_points(axes: Axes, errors: Array, allowed: Array | None, whole: bool) -> None:
    largest, (step,) = _largest(errors.ravel(), _POINTS)
    index = step * np.arange(len(largest))
    shown, lost = (largest > 0) & np.isfinite(largest), np.isinf(largest)
    label = "error" if step == 1 else f"largest error of {step} entries"
    axes.plot(index[shown], largest[shown], ".", markersize=4, label=label)
    if lost.any():
        top, place = np.full(lost.sum(), 0.97), axes.get_xaxis_transform()
        axes.plot(index[lost], top, "x", color="C3", transform=place, label="not finite")
    has_tolerance = allowed is not None and bool((allowed > 0).any())
    if allowed is not None and has_tolerance:
        levels, label = allowed.ravel()[::step], "tolerance, as a root mean square"
        if levels.min() == levels.max():
            axes.axhline(levels[0], color="C3", linestyle="--", label=label)
        else:
            axes.plot(index, levels, "_", color="C3", label=label)
    elif whole:
        axes.axhline(
            0.5, color="C3", linestyle="--", label="tolerance: whole numbers differ at 1/2"
        )
    if shown.any() or has_tolerance:
        axes.set_yscale("log", nonpositive="mask")
    margin = 0.5 + errors.size / 50
    axes.set_xlim(-margin, errors.size - 1 + margin)
    axes.set(xlabel="index" if errors.ndim == 1 else "flat index", ylabel="absolute error")
    _legend_below(axes)


def _draw_map(axes: Axes, errors: Array, allowed: Array | None, whole: bool) -> None:
    """Exact entries are white, and those that are not finite are red."""
    largest, _ = _largest(errors, _PIXELS)
    marks = [0.5] * whole if allowed is None else sorted({allowed.min(), allowed.max()} - {0})
    levels = np.concatenate([largest[(largest > 0) & np.isfinite(largest)], marks])
    low, high = (levels.min() / 2, levels.max() * 2) if levels.size else (1e-17, 1)
    colours = _load("matplotlib").colormaps["viridis"].with_extremes(bad="white", over="C3")
    rows, columns = errors.shape
    image = axes.imshow(
        np.minimum(largest, 2 * high),
        colours,
        _load("matplotlib.colors").LogNorm(low, high),
        aspect="auto",
        interpolation="nearest",
        extent=(-0.5, columns - 0.5, rows - 0.5, -0.5),
    )
    figure: Any = axes.figure
    key = "white: exact" + ", red: not finite" * bool(np.isinf(largest).any())
    key += ", dashed: tolerance" * bool(marks)
    bar = figure.colorbar(image, ax=axes, label=f"absolute error\n({key})")
    for mark in marks:
        bar.ax.axhline(mark, color="C3", gapcolor="white", linestyle="--", linewidth=2)
    axes.locator_params(integer=True)
    axes.set(xlabel="index along axis 1", ylabel="index along axis 0")


def _legend_below(axes: Axes) -> None:
    axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3)


def draw_audit(
    axes: Axes,
    rows: list[tuple[str, int, float, float, float]],
    failed: list[tuple[int, float]],
    title: str,
    measure: str,
) -> None:
    """Error against size, from rows of (kind of size, size, its error, our error, the bound).

    `failed` has sizes and errors. Those that have no place on the scale are marked along the top.
    """
    families = np.array([row[0] for row in rows])
    size, theirs, ours, bound = np.array([row[1:] for row in rows], float).reshape(-1, 4).T
    for family, marker, colour in _FAMILIES:
        chosen = families == family
        style: dict[str, Any] = {"marker": marker, "color": colour, "markersize": 4}
        if chosen.any():
            axes.plot(size[chosen], theirs[chosen], label=family, **style)
        if np.isfinite(ours[chosen]).any():
            label = f"ntt.fft, {family}"
            axes.plot(size[chosen], ours[chosen], ":", fillstyle="none", label=label, **style)
    if (known := ~np.isnan(bound)).any():
        axes.plot(size[known], bound[known], "k--", label="proven bound, radix 2")

    places, errors = np.array(failed, float).reshape(-1, 2).T
    measured = np.isfinite(errors) & (errors > 0)
    if measured.any():
        axes.plot(places[measured], errors[measured], "x", color="C3", ms=8, label="failed")
    if not measured.all():
        top, along = np.full(np.count_nonzero(~measured), 0.97), axes.get_xaxis_transform()
        label = "failed, with no error to show"
        axes.plot(places[~measured], top, "v", color="C3", transform=along, label=label)
    if measured.any() or (np.concatenate([theirs, ours, bound]) > 0).any():
        axes.set_yscale("log", nonpositive="mask")
    axes.set_xscale("log", base=2)
    sizes = np.concatenate([size, places])
    if sizes.size:
        axes.set_xlim(sizes.min() / 1.3, sizes.max() * 1.3)
    axes.margins(y=0.08)
    axes.set(xlabel="size", ylabel=measure)
    _set_title(axes, title)
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))
