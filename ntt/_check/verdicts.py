"""Whether a comparison passes, and the report that says so."""

from __future__ import annotations

import math

import numpy as np

from ntt._base.types import Array
from ntt._check import inputs, tolerances
from ntt._check.comparison import Comparison, overall
from ntt._check.precision import SINGLE, Precision, coarsest
from ntt._check.report import Report, decibels, place_of


def report(comparison: Comparison, tolerance: float | None, is_whole: bool) -> Report:
    """The verdict. It has a diagnosis only if the result is not finite."""
    not_finite, precision = comparison.not_finite, comparison.precision
    wrong = int(np.count_nonzero(comparison.misrounded())) if is_whole else None
    sizes = abs(inputs.joined(comparison.errors.scaled(comparison.errors.top())))
    errors = abs(inputs.joined(comparison.errors.scaled()))
    sizes[not_finite] = errors[not_finite] = np.inf
    worst = place_of(int(sizes.argmax()), sizes.shape) if sizes.size else None
    largest = float(errors.max(initial=0))
    if not_finite.any():
        verdict = f"{np.count_nonzero(not_finite)} of {errors.size} entries are NaN or infinite"
        diagnosis = (
            f"The first is at index {worst}: look for overflow beyond {precision.name}, "
            "a division by zero or uninitialised memory."
        )
        return Report(False, largest, math.inf, worst, wrong, diagnosis, verdict, errors)

    relative, allowed = comparison.relative_error, None
    if tolerance is not None:
        ok = relative <= tolerance if tolerance else not comparison.errors.fraction.any()
        verdict = f"the error {'is within' if ok else 'exceeds'} the tolerance {tolerance:.3g}"
        if tolerance:
            log_norm = overall(comparison.true_norms) + math.log2(tolerance)
            allowed = _for_each_entry(np.array(log_norm), errors.size)
    elif wrong is None:
        limits = comparison.limits(precision)
        ok, verdict = _in_precision(comparison, precision, limits)
        allowed = _for_each_entry(limits.norm, comparison.entries)
    else:
        ok, verdict = _on_whole_numbers(comparison, wrong)
    predicted = _predicted_snr(comparison) if precision.is_fixed and errors.size else None
    return Report(ok, largest, relative, worst, wrong, None, verdict, errors, predicted, allowed)


def _for_each_entry(log_norms: Array, entries: int) -> Array:
    """The root mean square of so many entries that have this norm."""
    with np.errstate(over="ignore", under="ignore"):
        return np.asarray(np.exp2(log_norms - math.log2(max(entries, 1)) / 2))


def _predicted_snr(comparison: Comparison) -> float:
    precision = comparison.precision
    steps = comparison.problem.steps(1 / precision.multiplier)
    noise = tolerances.predicted_noise(precision, steps, comparison.sizes(precision))
    return decibels(comparison.relative(noise))


def _in_precision(
    comparison: Comparison, precision: Precision, limits: tolerances.Limits
) -> tuple[bool, str]:
    ok = comparison.is_within(limits)
    if precision.last_place:
        relative = comparison.relative(limits.norm)
    else:
        relative = tolerances.default_tolerance(comparison.problem.allowance().of_result, precision)
    limit = f"{relative:.3g} for {precision}"
    verdict = f"the error {'is within' if ok else 'exceeds'} the tolerance {limit}"
    if not ok and comparison.is_within(limits._replace(peak=None)):
        verdict = f"the largest error is more than {precision} can make in one entry"
    if ok and (comparison.error_norms > comparison.true_norms - 1).any():
        verdict += ", but the true values are smaller than the rounding errors of that type"
    if not ok and precision.is_fixed and comparison.wide_truth.top() > 0:
        reach = abs(comparison.wide_truth.scaled()).max()
        verdict += f", and the true values reach {reach:.3g}, where that format ends at 1"
    return ok, verdict


def _on_whole_numbers(comparison: Comparison, wrong: int) -> tuple[bool, str]:
    """Integers ask that the result rounds right, and no more. Floats ask for a good float."""
    operands, own = comparison.problem.operands, comparison.precision
    floats = all(operand.is_floating for operand in operands)
    if floats and not wrong:
        precision = own.computed_in(coarsest(SINGLE, own, *(x.precision for x in operands)))
        ok, verdict = _in_precision(comparison, precision, comparison.limits(precision))
        if not ok:
            return False, f"every entry rounds to the exact value, but {verdict}"
    if not wrong:
        return True, "every entry rounds to the exact value"
    if floats and (comparison.result.is_floating or own.is_stated) and _is_nearest(comparison):
        return True, f"every entry rounds to the {own.name} nearest to the truth"
    return False, f"{wrong} of {comparison.not_finite.size} entries do not round to the exact value"


def _is_nearest(comparison: Comparison) -> bool:
    """Whether the type has no nearer value for any entry that rounds wrong."""
    errors, own = comparison.errors, comparison.precision
    last_place = comparison.wide_result.exponent - own.digits
    farther = (abs(errors.scaled(last_place)) > 0.5) & (abs(errors.scaled()) >= 0.5)
    return not farther.any() and comparison.is_rounding_in(own.computed_in(coarsest(SINGLE, own)))
