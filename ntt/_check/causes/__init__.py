"""Naming the cause of a wrong result: make each usual mistake, and see which one gives it.

To teach the checker another cause, write a function like those in `_CAUSES`, and list it there.
Nothing here bears on the verdict, so doubles are accurate enough.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ntt._check.causes import (
    long_sums,
    lost_digits,
    lost_steps,
    overflow,
    products,
    spectra,
    values,
    wrong_calls,
)
from ntt._check.causes.evidence import Evidence, Finding, Suspect, likeliest
from ntt._check.comparison import Comparison
from ntt._check.convolutions import Convolution, Correlation
from ntt._check.cosines import Mirrored
from ntt._check.inputs import Numbers
from ntt._check.problem import Problem
from ntt._check.transforms import Fourier, RealInverse, Transform


class _Mistake(NamedTuple):
    """A way to get wrong values. It is named if they are the result, but for noise and a factor."""

    problems: type | tuple[type, ...]
    make: Callable[[Any, Evidence], Iterable[Suspect]]
    reshapes: bool = False  # whether it may give a result of another shape


class _Loss(NamedTuple):
    """A way to lose digits. No two programs lose the same ones, so it is known by its traces."""

    explain: Callable[[Comparison], str | None]
    only_whole: bool = False  # whether it is for results that are meant to be whole numbers


# Where two causes fit equally well, the earlier one is named.
_CAUSES: list[_Mistake | _Loss] = [
    _Loss(overflow.of_integers, only_whole=True),
    _Loss(lost_steps.raw_integers),
    _Loss(lost_steps.printed_steps),
    _Loss(lost_digits.printing),
    _Mistake(Problem, values.only_a_factor),
    _Mistake((Fourier, RealInverse), spectra.opposite_sign),
    _Mistake(Correlation, products.not_correlated),
    _Mistake(Problem, values.mishandled_parts),
    _Mistake(Problem, overflow.saturated),
    _Mistake(Problem, overflow.wrapped),
    _Mistake(Fourier, spectra.mishandled_input),
    _Mistake(Fourier, spectra.reordered),
    _Mistake((Fourier, RealInverse), spectra.end_bins),
    _Mistake(Mirrored, spectra.mirrored_ends),
    _Mistake(Fourier, wrong_calls.other_layout, reshapes=True),
    _Mistake(Fourier, wrong_calls.other_bins, reshapes=True),
    _Mistake(Fourier, wrong_calls.pairs_along_the_last_axis),
    _Mistake(Mirrored, wrong_calls.other_type),
    _Mistake(RealInverse, wrong_calls.other_length, reshapes=True),
    _Mistake(Transform, wrong_calls.other_axes, reshapes=True),
    _Mistake(Fourier, wrong_calls.swapped_axes, reshapes=True),
    _Mistake(Fourier, wrong_calls.misread_shape),
    _Mistake(Fourier, wrong_calls.unsorted_input),
    _Mistake(RealInverse, overflow.before_halving),
    _Mistake(Fourier, overflow.in_the_butterflies),
    _Mistake(Convolution, overflow.in_the_accumulator),
    _Mistake(Convolution, products.correlated),
    _Mistake(Convolution, products.shifted),
    _Mistake(Convolution, products.wrapped_ends),
    _Mistake(Convolution, products.unwrapped_ends),
    _Mistake(Convolution, products.truncated_products),
    _Loss(lost_digits.misrounding, only_whole=True),
    _Loss(long_sums.large_prime_factor),
    _Loss(lost_digits.lost_precision),
    _Loss(lost_digits.sixteen_bits),
    _Loss(lost_steps.multiplied_back),
    _Loss(lost_steps.coarser_steps),
    _Loss(long_sums.direct_sums),
]


def of_errors(comparison: Comparison, tolerance: float | None, is_whole: bool) -> str | None:
    """The cause of a failed comparison."""
    problem, findings = comparison.problem, list[Finding]()
    with np.errstate(all="ignore"):
        evidence = Evidence(problem, comparison.result, tolerance, comparison)
        beyond_rounding = not comparison.is_rounding_in(comparison.precision)
        for cause in _CAUSES:
            if isinstance(cause, _Loss):
                applies = not findings and (is_whole or not cause.only_whole)
                if applies and (sentence := cause.explain(comparison)):
                    return sentence
            elif beyond_rounding and _settles(cause, evidence, findings):
                break
    return likeliest(findings)


def of_shape(problem: Problem, result: Numbers, tolerance: float | None) -> str | None:
    """The cause of a result that has the wrong shape."""
    findings = list[Finding]()
    if result.parts.size and not result.not_finite().any():
        with np.errstate(all="ignore"):
            evidence = Evidence(problem, result, tolerance)
            for cause in _CAUSES:
                if isinstance(cause, _Mistake) and cause.reshapes:
                    _settles(cause, evidence, findings)
    return likeliest(findings)


def _settles(mistake: _Mistake, evidence: Evidence, findings: list[Finding]) -> bool:
    """Add what fits to `findings`, and tell whether nothing else could fit better."""
    if not isinstance(evidence.problem, mistake.problems):
        return False
    for suspect in mistake.make(evidence.problem, evidence):
        if (finding := evidence.weigh(suspect)) is not None:
            findings.append(finding)
            if finding.is_conclusive:
                return True
    return False
