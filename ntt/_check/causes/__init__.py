"""Naming the cause of a wrong result: make each usual mistake, and see which one gives it.

To teach the checker another cause, write a function like those in the tables here, and list it.
Nothing here bears on the verdict, so doubles are accurate enough.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ntt._check.causes import (
    long_sums,
    lost_digits,
    lost_steps,
    overflow,
    places,
    products,
    reductions,
    spectra,
    stages,
    values,
    wrong_calls,
)
from ntt._check.causes.evidence import Evidence, Suspect, likeliest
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
    largest: float = math.inf  # the size of the results for which it is tried


class _Loss(NamedTuple):
    """A way to lose digits. No two programs lose the same ones, so it is known by its traces."""

    explain: Callable[[Comparison], str | None]
    only_whole: bool = False  # whether it is for results that are meant to be whole numbers


# Sizes up to which a blind search is quick: through hundreds of transforms, and through a few.
_SMALL, _MEDIUM = 1 << 14, 1 << 18
_KEPT = 1 << 20  # entries of all the suspects that are kept for a second mistake
_MOST_UNSEEN = 64  # times the operands and the result, that a full convolution may have
_FOURIER = Fourier, RealInverse

# The tables are in the order in which they are tried. Of two causes that fit, the earlier is named.
_PLAIN_LOSSES = [
    _Loss(overflow.of_integers, only_whole=True),
    _Loss(lost_steps.raw_integers),
    _Loss(lost_steps.printed_steps),
    _Loss(lost_digits.printing),
]
_OUTER_MISTAKES = [
    _Mistake(Problem, values.only_a_factor),
    _Mistake(_FOURIER, spectra.opposite_sign),
    _Mistake(Correlation, products.not_correlated),
    _Mistake(Problem, values.of_the_result),
    _Mistake(Problem, overflow.saturated),
    _Mistake(Problem, overflow.wrapped),
    _Mistake(Problem, values.of_the_operands),
    _Mistake(Transform, values.shifts),
    _Mistake(RealInverse, spectra.imaginary_ends),
    _Mistake(Transform, spectra.ends),
    _Mistake(Fourier, wrong_calls.other_layout, reshapes=True),
    _Mistake(Fourier, wrong_calls.other_bins, reshapes=True),
    _Mistake(Mirrored, wrong_calls.other_type),
    _Mistake(RealInverse, wrong_calls.other_length, reshapes=True),
    _Mistake(Transform, wrong_calls.other_axes, reshapes=True),
    _Mistake(Fourier, wrong_calls.swapped_axes, reshapes=True),
    _Mistake(Fourier, wrong_calls.misread_shape),
    _Mistake(Fourier, spectra.padded, reshapes=True),
    _Mistake(RealInverse, overflow.before_halving),
    _Mistake(Fourier, overflow.in_the_butterflies),
    _Mistake(Convolution, overflow.in_the_accumulator),
    _Mistake(Convolution, products.correlated),
    _Mistake(Convolution, products.shifted),
    _Mistake(Convolution, products.wrapped_ends),
    _Mistake(Convolution, products.unwrapped_ends),
    _Mistake(Convolution, products.truncated_products),
    _Mistake(Problem, values.parts_as_entries, reshapes=True),
    _Mistake(Fourier, values.confused_storage, largest=_MEDIUM),
    _Mistake(Problem, values.strides),
]
_INNER_MISTAKES = [
    _Mistake(Convolution, products.overlaps),
    _Mistake(Convolution, products.lost_terms, largest=_MEDIUM),
    _Mistake(Convolution, products.wrong_padding, largest=_MEDIUM),
    _Mistake(Convolution, products.wrong_products, largest=_MEDIUM),
    _Mistake(Fourier, reductions.real_packing, largest=_SMALL),
    _Mistake(RealInverse, wrong_calls.misread_layout, largest=_MEDIUM),
    _Mistake(Mirrored, spectra.slipped_angles, largest=_SMALL),
    _Mistake(Mirrored, reductions.cosines_by_fft, largest=_SMALL),
    _Mistake(_FOURIER, stages.in_one_place),
    _Mistake(_FOURIER, stages.throughout, largest=_SMALL),
    _Mistake(_FOURIER, reductions.overflowed_chirp),
    _Mistake(_FOURIER, reductions.wrong_chirp, largest=_SMALL),
    _Mistake(Problem, values.any_order),
    _Mistake(Problem, values.additions),
    _Mistake(Problem, values.rounded_operands, largest=_MEDIUM),
    _Mistake(Transform, values.windows, largest=_MEDIUM),
    _Mistake(Fourier, wrong_calls.between_passes, largest=_MEDIUM),
    _Mistake(RealInverse, reductions.wrong_mirror, largest=_MEDIUM),
]
_UNEVEN_LOSSES = [
    _Loss(lost_digits.misrounding, only_whole=True),
    _Loss(long_sums.large_prime_factor),
]
_EVEN_LOSSES = [
    _Loss(lost_digits.lost_precision),
    _Loss(lost_digits.sixteen_bits),
    _Loss(lost_steps.multiplied_back),
    _Loss(lost_steps.coarser_steps),
    _Loss(long_sums.direct_sums),
]


def of_errors(comparison: Comparison, tolerance: float | None, is_whole: bool) -> str | None:
    """The cause of a failed comparison, or else where its errors lie."""

    def loss_among(losses: list[_Loss]) -> str | None:
        sentences = (x.explain(comparison) for x in losses if is_whole or not x.only_whole)
        return next(filter(None, sentences), None)

    with np.errstate(all="ignore"):
        evidence = Evidence(comparison.problem, comparison.result, tolerance, comparison)
        cause = loss_among(_PLAIN_LOSSES)
        if cause is None and not comparison.is_rounding_in(comparison.precision):
            cause = _mistake(evidence)
        if cause := cause or loss_among(_UNEVEN_LOSSES):
            return cause
        if not comparison.wide_result.fraction.any():
            return "Every entry is zero."
        place = places.of_errors(comparison, evidence, is_whole)
        if place is None:
            return loss_among(_EVEN_LOSSES)
        return place.sentence if place.is_narrow else loss_among(_EVEN_LOSSES) or place.sentence


def of_shape(problem: Problem, result: Numbers, tolerance: float | None) -> str | None:
    """The cause of a result that has the wrong shape."""
    if not result.parts.size or result.not_finite().any():
        return None
    with np.errstate(all="ignore"):
        evidence = Evidence(problem, result, tolerance)
        mistakes = [mistake for mistake in _OUTER_MISTAKES if mistake.reshapes]
        return _likeliest(_suspects(mistakes, evidence), evidence)


def _mistake(evidence: Evidence) -> str | None:
    """One mistake if that will do, or else one with a change of the result on top."""
    tried: list[Suspect] = []

    def kept(suspects: Iterable[Suspect]) -> Iterator[Suspect]:
        for clauses, made in suspects:
            has_room = len(tried) * made.size < _KEPT
            if clauses and has_room and made.shape == evidence.result.shape:
                tried.append((clauses, made))
            yield clauses, made

    cause = _likeliest(kept(_suspects(_OUTER_MISTAKES, evidence)), evidence)
    if cause is not None or evidence.is_one_entry_wrong:
        return cause
    cause = _likeliest(kept(_suspects(_INNER_MISTAKES, evidence)), evidence)
    return cause or _likeliest(values.on_top_of(tried, evidence), evidence)


def _suspects(mistakes: list[_Mistake], evidence: Evidence) -> Iterator[Suspect]:
    problem, size = evidence.problem, evidence.result.size
    sizes = [math.prod(operand.shape) for operand in problem.operands]
    if not evidence.shows_errors:
        return
    if isinstance(problem, Convolution):
        slices = math.prod(n for axis, n in enumerate(problem.shape) if axis not in problem.axes)
        if slices * problem.outputs > _MOST_UNSEEN * (size + sum(sizes)):
            mistakes = mistakes[:1] if mistakes[0].make is values.only_a_factor else []
    for mistake in mistakes:
        if isinstance(problem, mistake.problems) and size <= mistake.largest:
            yield from mistake.make(problem, evidence)


def _likeliest(suspects: Iterable[Suspect], evidence: Evidence) -> str | None:
    findings = []
    for finding in filter(None, map(evidence.weigh, suspects)):
        findings.append(finding)
        if finding.is_conclusive:
            break
    return likeliest(findings)
