"""A result beside the truth: its exact errors, and whether they are acceptable."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import inputs, rounding
from ntt._check.fixed import Fixed
from ntt._check.inputs import Numbers
from ntt._check.precision import SINGLE, Precision, coarsest
from ntt._check.report import Report
from ntt._float_fft import bounds

# A good FFT errs by less than this many epsilons of its scale. The allowances have room to spare.
_USUAL_EPSILONS = 4


class Allowance(NamedTuple):
    """The default tolerance, in epsilons: of the result, or of the scale if that is more."""

    of_result: float
    of_scale: float


def l2_norm(values: Array) -> float:
    """The root of the sum of squares, over all axes."""
    return float(np.linalg.norm(values.ravel()))


def transform_allowance(length: int) -> Allowance:
    """Each level adds less than about one epsilon."""
    epsilons = 4 + bounds.levels(length)
    return Allowance(epsilons, epsilons)


def convolution_allowance(outputs: int, terms: int) -> Allowance:
    """Transforms err in proportion to the scale, and plain sums of `terms` products to the sum."""
    by_transforms = 4 + 2 * bounds.levels(outputs)
    return Allowance(by_transforms + math.sqrt(terms), by_transforms)


def default_tolerance(epsilons: float, precision: Precision) -> float:
    """So many epsilons, but never more than half of the digits."""
    epsilon = max(precision.epsilon, 2.0**-96)  # no finer than the reference transform
    return min(epsilons * epsilon, math.sqrt(epsilon))


class Comparison:
    """The errors of `result`. Each slice over `axes` is a problem of its own, with its own scale.

    Errors below 2^floor are the uncertainty of `truth`, and count as none.
    """

    def __init__(
        self,
        result: Numbers,
        truth: Fixed,
        axes: tuple[int, ...],
        allowance: Allowance,
        floor: Array | None = None,
    ) -> None:
        self.truth, self.axes, self.allowance = truth, axes, allowance
        self.precision = result.precision
        self.not_finite = result.not_finite()
        if self.not_finite.any():
            result = result._replace(parts=np.where(self.not_finite, 0, result.parts))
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

    def is_rounding_in(self, precision: Precision) -> bool:
        """Whether the errors of every slice are no more than a good algorithm makes."""
        # The 16-bit formats are too coarse to be allowed a share of the operands' scale: that can
        # exceed the result itself. They get a share of the result, on top of single precision.
        of_result, of_scale = self.allowance
        working = precision if precision.digits >= SINGLE.digits else SINGLE
        share = math.log2(default_tolerance(of_result, precision))
        entries = math.prod(self.truth.shape[axis] for axis in self.axes)
        underflow = max(precision.least_exponent + 1, working.least_exponent + math.log2(of_result))

        def noise(epsilons: float, count: int = max(entries, 1)) -> Array:
            limit = self.scales + math.log2(default_tolerance(epsilons, working))
            return np.asarray(np.maximum(limit, underflow + math.log2(count) / 2))

        within = self.error_norms <= np.maximum(noise(of_scale), self.true_norms + share)
        if working is not precision:  # one wrong entry among thousands is within that share
            limit = np.maximum(noise(of_scale, 1), self.wide_truth.log_peaks(self.axes) + share)
            within &= self.errors.log_peaks(self.axes) <= limit
        # A result without one right bit passes only if the truth is below the usual noise itself.
        lost = (self.error_norms > self.true_norms - 1) & (self.true_norms > noise(_USUAL_EPSILONS))
        return bool((within & ~lost).all())

    def _is_as_near_as_can_be(self) -> bool:
        """Whether the type has no nearer value for any entry that rounds wrong."""
        last_place = self.wide_result.exponent - self.precision.digits
        errors = abs(self.errors.scaled())
        farther = (abs(self.errors.scaled(last_place)) > 0.5) & (errors >= 0.5)
        return not farther.any() and self.is_rounding_in(coarsest(SINGLE, self.precision))

    def misrounded(self) -> Array:
        """Where the result does not round to the truth, which is whole."""
        errors = self.errors.scaled()
        wrong = abs(errors) >= 0.5
        for index in map(tuple, np.argwhere(abs(errors) == 0.5)):  # ties go to the even neighbour
            value = self.result.parts[index]
            wrong[index] = value - round(value) != errors[index]
        return np.asarray(wrong.any(axis=0) | self.not_finite)

    def report(
        self,
        tolerance: float | None,
        whole_operands: list[Numbers],
        diagnose: Callable[[], str | None],
    ) -> Report:
        """The verdict. `whole_operands` is empty unless the truth is meant to be whole numbers."""
        wrong = int(np.count_nonzero(self.misrounded())) if whole_operands else None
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
                f"The first is at index {worst}: look for overflow beyond {self.precision.name}, "
                "a division by zero or uninitialised memory."
            )
            return Report(False, largest, math.inf, worst, wrong, diagnosis, verdict, errors)
        if tolerance is not None:
            ok = self.relative_error <= tolerance if tolerance else not self.errors.fraction.any()
            verdict = f"the error {'is within' if ok else 'exceeds'} the tolerance {tolerance:.3g}"
        elif wrong is None:
            ok, verdict = self._verdict_in(self.precision)
        else:
            ok, verdict = self._verdict_on_whole_numbers(whole_operands, wrong)
        with np.errstate(all="ignore"):
            cause = None if ok else diagnose()
        return Report(ok, largest, self.relative_error, worst, wrong, cause, verdict, errors)

    def _verdict_in(self, precision: Precision) -> tuple[bool, str]:
        ok = self.is_rounding_in(precision)
        limit = f"{default_tolerance(self.allowance.of_result, precision):.3g} for {precision.name}"
        verdict = f"the error {'is within' if ok else 'exceeds'} the tolerance {limit}"
        if ok and (self.error_norms > self.true_norms - 1).any():
            verdict += ", but the true values are smaller than the rounding errors of that type"
        return ok, verdict

    def _verdict_on_whole_numbers(self, operands: list[Numbers], wrong: int) -> tuple[bool, str]:
        """Integers ask that the result rounds right, and no more. Floats ask for a good float."""
        floats = all(operand.is_floating for operand in operands)
        if floats and not wrong:
            precisions = (numbers.precision for numbers in (self.result, *operands))
            ok, verdict = self._verdict_in(coarsest(SINGLE, *precisions))
            if not ok:
                return False, f"every entry rounds to the exact value, but {verdict}"
        if not wrong:
            return True, "every entry rounds to the exact value"
        if floats and self.result.is_floating and self._is_as_near_as_can_be():
            return True, f"every entry rounds to the {self.precision.name} nearest to the truth"
        return False, f"{wrong} of {self.not_finite.size} entries do not round to the exact value"


def _index(flat: int, shape: tuple[int, ...]) -> int | tuple[int, ...]:
    return flat if len(shape) == 1 else tuple(map(int, np.unravel_index(flat, shape)))
