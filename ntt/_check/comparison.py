"""A result beside the truth: its exact errors, and whether they are those of rounding."""

from __future__ import annotations

import functools
import math

import numpy as np

from ntt._base.types import Array
from ntt._check import rounding, tolerances
from ntt._check.inputs import Numbers
from ntt._check.precision import DOUBLE, Precision
from ntt._check.problem import Problem
from ntt._check.tolerances import Limits, Sizes


def l2_norm(values: Array) -> float:
    """The root of the sum of squares, over all axes."""
    return float(np.linalg.norm(values.ravel()))


def overall(log_norms: Array) -> float:
    """The logarithm of the norm of all slices together."""
    return float(np.logaddexp2.reduce(2 * log_norms, None) / 2)


class Comparison:
    """The errors of `result`. Norms and scales are base-2 logarithms, one for each slice."""

    def __init__(self, problem: Problem, result: Numbers, tolerance: float | None = None) -> None:
        self.problem, self.axes, self.precision = problem, problem.axes, result.precision
        are_doubles = result.parts.dtype == np.float64
        is_quick = are_doubles and (tolerance is None or tolerance >= DOUBLE.epsilon / 4)
        self.truth, floor = problem.quick_reference if is_quick else problem.reference
        self.not_finite = result.not_finite()
        if self.not_finite.any():
            result = result._replace(parts=np.where(self.not_finite, 0, result.parts))
        self.result, self.wide_result = result, rounding.widen(result.parts)
        self.errors = rounding.difference(result.parts, self.truth)
        if floor is not None:  # such errors are the uncertainty of the truth itself
            self.errors = self.errors.without(self.errors.exponent <= floor)
        self.error_norms = self.errors.log_norms(self.axes)
        # Where the errors are this small, the result is as large as the truth, to 30 bits.
        self._like_truth = self.wide_result
        self.true_norms = self.wide_result.log_norms(self.axes)
        if (self.error_norms > self.true_norms - 30).any():
            self._like_truth = self.wide_truth
            self.true_norms = self.wide_truth.log_norms(self.axes)

    @functools.cached_property
    def scales(self) -> Array:
        scales = self.problem.scales(self.true_norms)
        if self.problem.is_window and not self.is_within(self.limits(self.precision, scales)):
            return np.asarray(np.maximum(scales, self.problem.window_scales()))
        return scales

    @functools.cached_property
    def _true_sizes(self) -> Array:
        return self._like_truth.log_sizes()

    @functools.cached_property
    def _error_sizes(self) -> Array:
        return self.errors.log_sizes()

    @functools.cached_property
    def _peaks(self) -> Array:
        largest = self._true_sizes.max(self.axes, keepdims=True, initial=-np.inf)
        return np.asarray(np.maximum(largest, self.problem.size_of_terms()))

    @functools.cached_property
    def wide_truth(self) -> rounding.Wide:
        return rounding.approximate(self.truth)

    @functools.cached_property
    def relative_error(self) -> float:
        return self.relative(self.error_norms)

    def relative(self, log_norms: Array) -> float:
        """These norms, all together, over that of the truth."""
        norm, size = overall(log_norms), overall(self.true_norms)
        with np.errstate(over="ignore", under="ignore"):
            return 0.0 if norm == -np.inf else float(np.exp2(norm - size))

    @property
    def entries(self) -> int:
        """The size of a slice."""
        return math.prod(self.truth.shape[axis] for axis in self.axes)

    def sizes(self, precision: Precision, scales: Array | None = None) -> Sizes:
        return Sizes(
            entries=self.entries,
            parts=len(self.truth.limbs),
            norms=self.true_norms,
            scales=self.scales if scales is None else scales,
            peaks=self._peaks,
            input_error=tolerances.input_error(self.problem.operands, self.axes, precision),
        )

    def limits(self, precision: Precision, scales: Array | None = None) -> Limits:
        allowance, steps = self.problem.allowance(), self.problem.steps(1 / precision.multiplier)
        return tolerances.limits(precision, allowance, steps, self.sizes(precision, scales))

    def is_rounding_in(self, precision: Precision, ignoring: Array | None = None) -> bool:
        """Whether the errors are no more than a good algorithm makes, but for those of a mask."""
        return self.is_within(self.limits(precision), ignoring)

    def is_within(self, limits: Limits, ignoring: Array | None = None) -> bool:
        if self.wrong_slices(limits, ignoring).any():
            return False
        return not self.wrong_entries(limits, ignoring).any()

    def wrong_slices(self, limits: Limits, ignoring: Array | None = None) -> Array:
        """Where the norm of the errors is beyond its limit."""
        norms = self.error_norms
        if ignoring is not None or (norms > limits.norm).any():
            norms = self.errors.without(self._excused(limits, ignoring)).log_norms(self.axes)
        # A result without one right bit passes only if the truth is below the usual noise itself.
        lost = (norms > self.true_norms - 1) & (self.true_norms > limits.usual)
        return np.asarray((norms > limits.norm) | lost)

    def wrong_entries(self, limits: Limits, ignoring: Array | None = None) -> Array:
        """Where the error of one entry is beyond its limit."""
        beyond = self._error_sizes > np.maximum(limits.peak, self._true_sizes + limits.share)
        return np.asarray(beyond & ~self._excused(limits, ignoring) if beyond.any() else beyond)

    def _excused(self, limits: Limits, ignoring: Array | None) -> Array:
        """The entries whose errors are the drift of a plain sum, or are to be ignored."""
        norms = np.where(self.true_norms > -np.inf, self.true_norms, 0)
        drifted = self._error_sizes <= limits.drift + 2 * self._true_sizes - norms
        return np.asarray(drifted if ignoring is None else drifted | ignoring)

    def misrounded(self) -> Array:
        """Where the result does not round to the truth, which is whole."""
        errors = self.errors.scaled()
        wrong = abs(errors) >= 0.5
        for index in map(tuple, np.argwhere(abs(errors) == 0.5)):  # ties go to the even neighbour
            value = self.result.parts[index]
            wrong[index] = value - round(value) != errors[index]
        return np.asarray(wrong.any(axis=0) | self.not_finite)
