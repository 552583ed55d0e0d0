"""A result beside the truth: its exact errors, and whether they are acceptable."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._base.cache import Array
from ntt._floating import bounds, inputs, rounding
from ntt._floating.fixed import Fixed
from ntt._floating.inputs import Numbers
from ntt._floating.report import Report

DOUBLE, SINGLE = np.dtype(np.float64), np.dtype(np.float32)


def transform_allowance(length: int) -> float:
    """The default tolerance of a transform, in epsilons. Each level adds less than about one."""
    return 4 + bounds.levels(length)


def convolution_allowance(outputs: int, terms: int) -> float:
    """The same for a convolution, by transforms or by plain sums of `terms` products."""
    return 4 + 2 * bounds.levels(outputs) + math.sqrt(terms)


def default_tolerance(allowance: float, dtype: np.dtype[Any]) -> float:
    """So many epsilons of `dtype`, but never more than half of its digits."""
    epsilon = max(float(np.finfo(dtype).eps), 2.0**-96)  # no finer than the reference transform
    return min(allowance * epsilon, math.sqrt(epsilon))


class Comparison:
    """The errors of `result`. Each slice over `axes` is a problem of its own, with its own scale.

    Errors below 2^floor are the uncertainty of `truth`, and count as none.
    """

    def __init__(
        self,
        result: Numbers,
        truth: Fixed,
        axes: tuple[int, ...],
        allowance: float,
        floor: Array | None = None,
    ) -> None:
        self.truth, self.axes, self.allowance = truth, axes, allowance
        self.dtype = result.dtype if result.dtype.kind in "fc" else DOUBLE
        self.not_finite = result.not_finite()
        if self.not_finite.any():
            result = Numbers(np.where(self.not_finite, 0, result.parts), result.dtype)
        self.result, self.wide_result = result, rounding.widen(result.parts)
        self.errors = rounding.difference(result.parts, truth)
        if floor is not None:
            self.errors = self.errors.without(self.errors.exponent <= floor)
        self.error_norms = self.errors.log_norms(axes)
        # Where the errors are this small, the result has the same norm as the truth, to 30 bits.
        self.true_norms = self.wide_result.log_norms(axes)
        if (self.error_norms > self.true_norms - 30).any():
            self.true_norms = self.wide_truth.log_norms(axes)
        # The logarithms of what the rounding errors of each slice are proportional to.
        self.scales = self.true_norms

    @functools.cached_property
    def wide_truth(self) -> rounding.Wide:
        return rounding.approximate(self.truth)

    @functools.cached_property
    def relative_error(self) -> float:
        error, size = (
            np.logaddexp2.reduce(2 * logs, None) / 2 for logs in (self.error_norms, self.true_norms)
        )
        with np.errstate(over="ignore", under="ignore"):
            return 0.0 if error == -np.inf else float(np.exp2(error - size))

    def is_within(self, tolerance: float) -> bool:
        """Whether the error of every slice is within that part of its scale, or is underflow."""
        info, entries = np.finfo(self.dtype), math.prod(self.truth.shape[i] for i in self.axes)
        underflow = info.minexp - info.nmant + math.log2(self.allowance * max(entries, 1) ** 0.5)
        limits = np.maximum(self.scales + math.log2(tolerance), underflow)
        return bool((self.error_norms <= limits).all())

    def is_rounding_in(self, dtype: np.dtype[Any]) -> bool:
        """Whether the errors are no more than a good algorithm makes in that type."""
        return self.is_within(default_tolerance(self.allowance, dtype))

    def misrounded(self) -> Array:
        """Where the result does not round to the truth, which is whole."""
        errors = self.errors.scaled()
        wrong = abs(errors) >= 0.5
        for index in map(tuple, np.argwhere(abs(errors) == 0.5)):  # ties go to the even neighbour
            value = self.result.parts[index]
            wrong[index] = value - round(value) != errors[index]
        return np.asarray(wrong.any(axis=0) | self.not_finite)

    def report(
        self, tolerance: float | None, whole: bool, diagnose: Callable[[], str | None]
    ) -> Report:
        """The verdict. `whole` tells whether the truth is known to be whole numbers."""
        wrong = int(np.count_nonzero(self.misrounded())) if whole else None
        faults, top = int(np.count_nonzero(self.not_finite)), self.errors.top()
        sizes = abs(inputs.joined(self.errors.scaled(top)))
        sizes[self.not_finite] = np.inf
        worst = _index(int(sizes.argmax()), sizes.shape) if sizes.size else None
        errors = abs(inputs.joined(self.errors.scaled()))
        errors[self.not_finite] = np.inf
        largest = float(errors.max(initial=0))
        if faults:
            verdict = f"{faults} of {errors.size} entries are NaN or infinite"
            diagnosis = (
                f"The first is at index {worst}: look for overflow beyond {self.dtype.name}, "
                "a division by zero or uninitialised memory."
            )
            return Report(False, largest, math.inf, worst, wrong, diagnosis, verdict, errors)
        ok, verdict = self._verdict(tolerance, wrong, errors.size)
        with np.errstate(all="ignore"):
            cause = None if ok else diagnose()
        return Report(ok, largest, self.relative_error, worst, wrong, cause, verdict, errors)

    def _verdict(self, tolerance: float | None, wrong: int | None, size: int) -> tuple[bool, str]:
        if tolerance is not None:
            ok = self.relative_error <= tolerance if tolerance else not self.errors.fraction.any()
            limit = f"the tolerance {tolerance:.3g}"
        elif wrong is None:
            ok = self.is_rounding_in(self.dtype)
            default = default_tolerance(self.allowance, self.dtype)
            limit = f"the tolerance {default:.3g} for {self.dtype.name}"
        elif wrong:
            return False, f"{wrong} of {size} entries do not round to the exact value"
        else:
            return True, "every entry rounds to the exact value"
        return ok, f"the error {'is within' if ok else 'exceeds'} {limit}"


def _index(flat: int, shape: tuple[int, ...]) -> int | tuple[int, ...]:
    return flat if len(shape) == 1 else tuple(map(int, np.unravel_index(flat, shape)))
