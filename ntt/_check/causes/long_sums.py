"""The errors of summing p terms one by one: all of them, or those of a large prime factor."""

from __future__ import annotations

import math

import numpy as np

from ntt._base.math.number_theory import prime_factors
from ntt._check import inputs, rounding
from ntt._check.causes import factors
from ntt._check.comparison import Comparison, l2_norm
from ntt._check.precision import DOUBLE, SINGLE
from ntt._check.transforms import Transform

_LARGEST_RADIX = 13  # that FFTs have a butterfly for


def large_prime_factor(comparison: Comparison) -> str | None:
    problem, precision = comparison.problem, comparison.precision
    if not isinstance(problem, Transform) or comparison.is_rounding_in(precision):
        return None
    prime = max(prime_factors(math.prod(problem.periods)) or [1])
    fits = _fits_fixed_point if precision.is_fixed else _fits_floating_point
    if prime <= _LARGEST_RADIX or not fits(comparison, problem, prime):
        return None
    return (
        f"The errors are those of summing {prime} terms one by one, as a mixed-radix FFT does at "
        "that prime factor, so choose a length with small factors."
    )


def direct_sums(comparison: Comparison) -> str | None:
    """In floating point, those of a length that has no large prime factor pass."""
    problem, precision = comparison.problem, comparison.precision
    if not isinstance(problem, Transform) or not precision.is_fixed or len(problem.axes) > 1:
        return None
    n = problem.lengths()["n"]
    if n <= _LARGEST_RADIX or comparison.is_rounding_in(precision):
        return None
    if _fits_truncation(comparison, n):
        fate = "truncated"
    elif comparison.relative_error < 0.5 and _fits_fixed_point(comparison, problem, n):
        fate = "rounded"
    else:
        return None
    return (
        f"The errors are as large as those of summing {n} {fate} products one by one. If the code "
        "does that, use a wider accumulator or an FFT."
    )


def _fits_truncation(comparison: Comparison, count: int) -> bool:
    """A truncated product loses half a step on average, and a part has one or two for a term."""
    errors = comparison.errors.scaled() / comparison.precision.step
    usual = np.median(errors.reshape(len(errors), -1), axis=1).min()
    spread = 2 * math.sqrt(count)
    return bool(usual < -count / 3 and -count - spread < errors.min() and errors.max() < spread)


def _fits_fixed_point(comparison: Comparison, problem: Transform, count: int) -> bool:
    """Dividing a term by p may round it, and so do its one or two products.

    The gain drifts, as 1/p is off by up to p steps, and a quotient by half a step of its own size.
    """
    precision, wide = comparison.precision, (comparison.wide_result, comparison.wide_truth)
    result, truth = (inputs.joined(each.scaled()) for each in wide)
    step = precision.step * precision.multiplier
    gain = factors.fitted(result, truth)
    most = math.sqrt(problem.steps(1 / precision.multiplier).variance + count * 3 / 12) * step
    least = most * math.sqrt(count / math.prod(problem.periods))  # if the other levels come after
    rest = inputs.parted(result - gain * truth)
    typical = l2_norm(rest) / math.sqrt(rest.size)
    terms = rounding.widen(problem.x.parts).scaled()
    drift = count * precision.step * (2 + math.sqrt(terms.size) / (2 * l2_norm(terms) or 1))
    is_noise = least / 3 < typical < most * 2 and abs(rest).max() < 6 * typical
    return bool(is_noise and np.abs(gain - 1) <= drift)


def _fits_floating_point(comparison: Comparison, problem: Transform, prime: int) -> bool:
    """Random errors grow as sqrt(p). Those of like terms line up, as summing p of them shows."""
    dtype = {SINGLE.digits: np.float32, DOUBLE.digits: np.float64}.get(comparison.precision.digits)
    if dtype is None or problem.x.parts.dtype == object:
        return False
    rows = np.moveaxis(problem.x.parts, problem.axes[-1] + 1, -1)
    terms = rows[..., :: max(1, rows.shape[-1] // prime)].astype(dtype)
    totals = terms.sum(axis=-1, dtype=np.longdouble)
    size = l2_norm(abs(terms).sum(axis=-1))
    lined_up = l2_norm(np.cumsum(terms, axis=-1)[..., -1] - totals) / size if size else 0
    at_random = math.sqrt(prime) * comparison.precision.epsilon / 4
    return comparison.relative_error < 2 * max(lined_up, at_random)
