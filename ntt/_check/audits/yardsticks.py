"""The error that an audit shows, and what it shows beside it. No verdict depends on these."""

from __future__ import annotations

import math

import numpy as np

from ntt._base.types import Array, Shape
from ntt._check import checks, inputs, rounding
from ntt._check.audits.kinds import Kind
from ntt._check.convolutions import Convolution
from ntt._check.precision import Precision
from ntt._check.problem import Problem
from ntt._check.report import Report
from ntt._check.transforms import Fourier
from ntt._float_fft import bounds, transform
from ntt._math.modes import mode_window
from ntt._math.sizes import is_power_of_two


def error(problem: Problem, report: Report) -> float:
    """The quantity that `bound` bounds."""
    if not isinstance(problem, Convolution):
        return report.relative_error
    logs = sum(rounding.widen(x.parts).log_norms((0,)).item() for x in problem.operands)
    return float(report.max_error / 2**logs) if logs > -math.inf else report.max_error


def bound(kind: Kind, precision: Precision, size: int, shape: Shape) -> float:
    """That of a radix-2 FFT in floating point, or NaN."""
    if precision.is_fixed or kind.name in ("dct", "dst"):
        return math.nan
    arithmetic = bounds.to_nearest(precision.digits)
    if kind.is_product:
        return bounds.convolution_error(2 * size - 1, arithmetic)
    points = math.prod(shape) if kind.has_several_axes else size
    return bounds.transform_error(points, arithmetic) if is_power_of_two(points) else math.nan


def our_error(problem: Problem) -> float | None:
    """That of `ntt.fft`, where it has the operation."""
    result = _ours(problem)
    if result is None:
        return None
    return error(problem, checks.check(problem, result, None, None, diagnose=False))


def _ours(problem: Problem) -> Array | None:
    if isinstance(problem, Convolution) and problem.mode != "cyclic":
        a, b = (inputs.joined(parts).astype(complex)[None] for parts in problem.factors)
        return transform.product(a, b)[0, mode_window(a.size, b.size, problem.mode)].real
    if not isinstance(problem, Fourier) or problem.layout not in (None, "complex"):
        return None
    values = problem.x.doubles("x")
    for axis in problem.axes:
        moved = np.moveaxis(values, axis, -1)
        rows = transform.transform(
            moved.reshape(-1, moved.shape[-1]), problem.inverse, problem.power
        )
        values = np.moveaxis(rows.reshape(moved.shape), -1, axis)
    return values[tuple(map(slice, problem.shape))]
