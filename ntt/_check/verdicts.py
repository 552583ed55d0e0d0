"""Whether a comparison passes, and the report that says so."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import inputs, tolerances
from ntt._check.comparison import Comparison
from ntt._check.precision import SINGLE, Precision, coarsest
from ntt._check.report import Report, decibels, place_of
from ntt._check.tolerances import Limits


class _Verdict(NamedTuple):
    ok: bool
    text: str
    allowed: Array | None = None  # the root mean square of the errors that pass, for each slice


def report(comparison: Comparison, tolerance: float | None, is_whole: bool) -> Report:
    """The verdict. It has a diagnosis only if the result is not finite."""
    not_finite, precision = comparison.not_finite, comparison.precision
    wrong = int(np.count_nonzero(comparison.misrounded())) if is_whole else None
    sizes = _error_sizes(comparison, comparison.errors.top())
    errors = _error_sizes(comparison, 0)
    worst = place_of(int(sizes.argmax()), sizes.shape) if sizes.size else None

    relative, diagnosis, predicted = comparison.relative_error, None, None
    if not_finite.any():
        count = np.count_nonzero(not_finite)
        verdict = _Verdict(False, f"{count} of {errors.size} entries are NaN or infinite")
        relative = math.inf
        diagnosis = (
            f"The first is at index {worst}: look for overflow beyond {precision.name}, "
            "a division by zero or uninitialised memory."
        )
    elif tolerance is not None:
        sizes_of_truth = comparison.sizes(precision, comparison.true_norms)
        limits = tolerances.within_tolerance(tolerance, sizes_of_truth)
        verdict = _against(comparison, limits, f"{tolerance:.3g}")
    elif wrong is None:
        verdict = _in_precision(comparison, precision)
    else:
        verdict = _on_whole_numbers(comparison, wrong)
    if precision.is_fixed and errors.size and not not_finite.any():
        predicted = _predicted_snr(comparison)
    return Report(
        ok=verdict.ok,
        max_error=float(errors.max(initial=0)),
        relative_error=relative,
        worst_index=worst,
        wrong_after_rounding=wrong,
        diagnosis=diagnosis,
        predicted_snr=predicted,
        _verdict=verdict.text,
        _errors=errors,
        _tolerance=verdict.allowed,
    )


def _error_sizes(comparison: Comparison, down: int) -> Array:
    """The absolute errors over 2^down."""
    sizes = abs(inputs.joined(comparison.errors.scaled(down)))
    sizes[comparison.not_finite] = np.inf
    return sizes


def _predicted_snr(comparison: Comparison) -> float:
    precision = comparison.precision
    steps = comparison.problem.steps(1 / precision.multiplier)
    noise = tolerances.predicted_noise(precision, steps, comparison.sizes(precision))
    return decibels(comparison.relative(noise))


def _against(comparison: Comparison, limits: Limits, tolerance: str) -> _Verdict:
    """The one rule: the norm of each slice, and then each entry, is within its limit."""
    with np.errstate(over="ignore", under="ignore"):
        allowed = np.asarray(np.exp2(limits.norm - math.log2(max(comparison.entries, 1)) / 2))
    slices = comparison.wrong_slices(limits)
    if slices.any():
        where = "" if slices.all() else f" in {_first_slice(slices, comparison.axes)}"
        return _Verdict(False, f"the error{where} exceeds the tolerance {tolerance}", allowed)
    entries = comparison.wrong_entries(limits)
    if entries.any():
        sizes = np.where(entries, comparison.errors.log_sizes(), -np.inf)
        index = place_of(int(sizes.argmax()), sizes.shape)
        excess = f"is more than the tolerance {tolerance} allows in one entry"
        return _Verdict(False, f"the error at index {index} {excess}", allowed)
    return _Verdict(True, f"the error is within the tolerance {tolerance}", allowed)


def _first_slice(slices: Array, axes: tuple[int, ...]) -> str:
    """As Python indexes it, such as result[1, :]."""
    index = np.argwhere(slices)[0]
    return f"result[{', '.join(':' if axis in axes else str(i) for axis, i in enumerate(index))}]"


def _in_precision(comparison: Comparison, precision: Precision) -> _Verdict:
    """Whether the errors are those of a good algorithm in that format."""
    limits = comparison.limits(precision)
    relative = comparison.relative(limits.norm) if precision.last_place else 2.0**limits.share
    ok, text, allowed = _against(comparison, limits, f"{relative:.3g} for {precision}")
    if ok and (comparison.error_norms > comparison.true_norms - 1).any():
        text += ", but the true values are smaller than the rounding errors of that type"
    if not ok and precision.is_fixed and comparison.wide_truth.top() > 0:
        reach = abs(comparison.wide_truth.scaled()).max()
        text += f", and the true values reach {reach:.3g}, where that format ends at 1"
    return _Verdict(ok, text, allowed)


def _on_whole_numbers(comparison: Comparison, wrong: int) -> _Verdict:
    """The result must round right, and single precision must explain what the rounding removes."""
    operands, own = comparison.problem.operands, comparison.precision
    if not wrong:
        text = "every entry rounds to the exact value"
    elif _is_nearest_float(comparison):
        text = f"every entry rounds to the {own.name} nearest to the truth"
    else:
        total = comparison.not_finite.size
        return _Verdict(False, f"{wrong} of {total} entries do not round to the exact value")
    if comparison.errors.fraction.any():
        arithmetic = coarsest(SINGLE, own, *(x.precision for x in operands))
        errors = _in_precision(comparison, own.computed_in(arithmetic))
        if not errors.ok:
            return errors._replace(text=f"{text}, but {errors.text}")
    return _Verdict(True, text)


def _is_nearest_float(comparison: Comparison) -> bool:
    """Whether all are floats, and the type has no nearer value for any entry that rounds wrong."""
    errors, own = comparison.errors, comparison.precision
    are_floats = all(operand.is_floating for operand in comparison.problem.operands)
    if not (are_floats and (comparison.result.is_floating or own.is_stated)):
        return False
    last_place = comparison.wide_result.exponent - own.digits
    return not ((abs(errors.scaled(last_place)) > 0.5) & (abs(errors.scaled()) >= 0.5)).any()
