"""A check from end to end: read the result in its precision, compare, and diagnose."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from ntt._check import causes, inputs, rounding, verdicts
from ntt._check import precision as formats
from ntt._check.comparison import Comparison
from ntt._check.inputs import Numbers
from ntt._check.problem import Problem
from ntt._check.report import Report


def check(
    problem: Problem, result: Any, tolerance: Any, precision: Any, diagnose: bool = True
) -> Report:
    given, limit = inputs.read_any(result, "result"), inputs.tolerance(tolerance)
    given = given._replace(precision=formats.stated(precision, given.precision))
    problem, remark = problem.as_given_in(given), ""
    if given.precision.is_fixed:
        if _are_counts(problem, given):
            remark = f", reading the whole numbers as steps of 2^-{given.precision.digits}"
            problem = problem.on(*(_fractions(x, given.precision).parts for x in problem.operands))
            given = _fractions(given, given.precision)
        given = _with_multiplier(problem, given)
    elif given.precision.is_stated:
        problem = _stored_in(problem, given.precision)
    if given.shape != problem.shape:
        raise _wrong_shape(problem, given, limit)

    comparison = Comparison(problem, given)
    is_whole = not given.precision.is_fixed and problem.is_whole()
    report = verdicts.report(comparison, limit, is_whole)
    diagnosis = report.diagnosis
    if diagnose and not report.ok and diagnosis is None:
        diagnosis = causes.of_errors(comparison, limit, is_whole)
    return dataclasses.replace(report, diagnosis=diagnosis, _verdict=report._verdict + remark)


def _wrong_shape(problem: Problem, result: Numbers, tolerance: float | None) -> ValueError:
    name, advice = problem.describe()
    fact = f"result has the shape {result.shape}, but {name} has the shape {problem.shape}"
    cause = causes.of_shape(problem, result, tolerance)
    return ValueError(f"{fact}: {advice}" if cause is None else f"{fact}. {cause}")


def _stored_in(problem: Problem, precision: formats.Precision) -> Problem:
    """The operands were no more precise than the arithmetic, whatever type they arrive in."""
    operands = tuple(
        x._replace(precision=formats.coarsest(x.precision, precision)) for x in problem.operands
    )
    return dataclasses.replace(problem, operands=operands)


def _are_counts(problem: Problem, result: Numbers) -> bool:
    """Whether these are the raw integers of a fixed-point format. No fraction exceeds 1."""
    if result.not_finite().any() or not all(x.is_whole() for x in (result, *problem.operands)):
        return False
    tops = [rounding.widen(operand.parts).top() for operand in problem.operands]
    return 1 < max(tops) <= result.precision.digits + 1


def _fractions(counts: Numbers, precision: formats.Precision) -> Numbers:
    return counts._replace(parts=rounding.widen(counts.parts).scaled(precision.digits))


def _with_multiplier(problem: Problem, result: Numbers) -> Numbers:
    """Values beyond 1 may have been scaled down to fit the format, and multiplied back later.

    Then they are all multiples of that factor, and so are their errors.
    """
    counts = rounding.widen(result.parts).scaled(-result.precision.digits)
    largest = abs(counts).max(initial=0)
    if not 1 / result.precision.step < largest < 2.0**62 or (counts % 1).any():
        return result
    common = int(np.gcd.reduce(counts.astype(np.int64), None))
    multiplier = min(common, round(problem.most_scaling()))
    return result._replace(precision=result.precision._replace(multiplier=multiplier))
