"""Pictures of errors. Matplotlib is optional, and loads on first use."""

from __future__ import annotations

import importlib
import io
import os
from typing import TYPE_CHECKING, Any

import numpy as np

from ntt._base.types import Array
from ntt._math.sizes import ceil_div

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 4000  # beyond this many, neighbours are drawn as their largest error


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


def draw_errors(axes: Axes, errors: Array, title: str, whole: bool) -> None:
    """The absolute errors against their flat index. Exact entries have no place on a log scale."""
    flat = errors.ravel()
    step = max(1, ceil_div(len(flat), _POINTS))
    index = np.arange(0, len(flat), step)
    largest = np.maximum.reduceat(flat, index) if len(flat) else flat
    shown, lost = (largest > 0) & np.isfinite(largest), np.isinf(largest)
    label = "error" if step == 1 else f"largest error of {step} entries"
    axes.plot(index[shown], largest[shown], ".", markersize=4, label=label)
    if shown.any():
        axes.set_yscale("log")
    if lost.any():
        top, place = np.full(lost.sum(), 0.97), axes.get_xaxis_transform()
        axes.plot(index[lost], top, "x", color="C3", transform=place, label="not finite")
    if whole:
        axes.axhline(0.5, color="C3", linestyle="--", label="rounding fails above 1/2")
    margin = 0.5 + len(flat) / 50
    axes.set_xlim(-margin, len(flat) - 1 + margin)
    axes.set(xlabel="index" if errors.ndim == 1 else "flat index", ylabel="absolute error")
    axes.set_title(title, fontsize="medium")
    axes.legend()


def draw_audit(axes: Axes, rows: list[tuple[str, int, float, float, float]], name: str) -> None:
    """Error against size, from rows of (kind of size, size, its error, our error, the bound)."""
    families = np.array([row[0] for row in rows])
    size, theirs, ours, bound = np.array([row[1:] for row in rows]).T
    for family, marker, colour in (
        ("power of 2", "o", "C0"),
        ("smooth", "s", "C2"),
        ("prime", "^", "C1"),
    ):
        chosen = families == family
        style: dict[str, Any] = {"marker": marker, "color": colour, "markersize": 4}
        axes.plot(size[chosen], theirs[chosen], label=f"{name}, {family}", **style)
        axes.plot(
            size[chosen], ours[chosen], ":", fillstyle="none", label=f"ntt.fft, {family}", **style
        )
    known = ~np.isnan(bound)
    axes.plot(size[known], bound[known], "k--", label="proven bound, radix 2")
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", nonpositive="mask")
    axes.set_xlabel("size")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))
