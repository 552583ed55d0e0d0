"""The error that an audit shows, and what it shows beside it. No verdict depends on these."""

from __future__ import annotations

import math

import numpy as np

from ntt._base.math.modes import LINEAR_MODES, mode_window
from ntt._base.math.sizes import is_power_of_two
from ntt._base.types import Array, Shape
from ntt._check import inputs
from ntt._check.audits.kinds import Kind
from ntt._check.precision import Precision
from ntt._check.report import Report
from ntt._core.float_fft import bounds, transform


def error(kind: Kind, operands: list[Array], report: Report) -> float:
    """The quantity that `bound` bounds."""
    if not kind.is_product:
        return report.relative_error
    norms = math.prod(float(np.linalg.norm(x.astype(complex))) for x in operands)
    return report.max_error / (norms or 1)


def bound(kind: Kind, precision: Precision, lengths: Shape) -> float:
    """The bound on the error of a radix-2 FFT in floating point, or NaN."""
    if precision.is_fixed or kind.is_mirrored:
        return math.nan
    arithmetic = bounds.to_nearest(precision.digits)
    points = math.prod(lengths)
    if kind.is_product:
        return bounds.convolution_error(2 * points - 1, arithmetic)
    return bounds.transform_error(points, arithmetic) if is_power_of_two(points) else math.nan


def our_result(kind: Kind, operands: list[Array]) -> Array | None:
    """The result of `ntt.fft`, where it has the operation."""
    if kind.is_product:
        return _our_product(kind, *operands) if kind.mode in LINEAR_MODES else None
    if kind.is_mirrored or kind.is_real_inverse or kind.layout != "complex":
        return None
    values = operands[0].astype(complex)
    power = inputs.divisor_power(kind.norm, kind.inverse)
    for axis in range(values.ndim):
        moved = np.moveaxis(values, axis, -1)
        rows = transform.transform(moved.reshape(-1, moved.shape[-1]), kind.inverse, power)
        values = np.moveaxis(rows.reshape(moved.shape), -1, axis)
    return values if kind.is_complex else values[..., : values.shape[-1] // 2 + 1]


def _our_product(kind: Kind, a: Array, b: Array) -> Array:
    if kind.name == "correlation":
        b = b[::-1].conj()
    full = transform.product(a.astype(complex)[None], b.astype(complex)[None])[0]
    window: Array = full[mode_window(a.size, b.size, kind.mode)]
    return window if np.iscomplexobj(a) or np.iscomplexobj(b) else window.real
