"""A check from end to end: read the result in its precision, compare, and diagnose."""

from __future__ import annotations

import dataclasses
from typing import Any

from ntt._check import causes, counts, inputs, verdicts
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
        if counts.are_counts(problem, given):
            remark = f", reading the whole numbers as steps of 2^-{given.precision.digits}"
            problem, given = counts.as_fractions(problem, given)
        given = counts.with_multiplier(problem, given)
    elif given.precision.is_stated:
        problem = _stored_in(problem, given.precision)
    if given.shape != problem.shape:
        raise _wrong_shape(problem, given, limit)

    comparison = Comparison(problem, given, limit)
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
