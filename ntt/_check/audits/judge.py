"""Holding one result of an audit to the precision of its input."""

from __future__ import annotations

import contextlib
import hashlib
import math
from typing import Any, NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import checks, inputs
from ntt._check.audits import measures
from ntt._check.audits.kinds import Kind
from ntt._check.audits.subjects import Subject
from ntt._check.audits.trials import INTEGER_ARRAYS, Trial
from ntt._check.precision import Precision
from ntt._check.problem import Problem
from ntt._check.report import Report

_UNREADABLE = TypeError, ValueError, OverflowError


class Verdict(NamedTuple):
    """What one result showed. Only one of the right shape and type has a report."""

    fault: str = ""
    report: Report | None = None
    error: float = math.nan
    ours: float = math.nan


class Judge(NamedTuple):
    """What the results of a subject are held to."""

    subject: Subject
    kind: Kind
    precision: Precision
    stated_precision: Any  # as the checks take it
    tolerance: float | None

    def verdict(self, trial: Trial, result: Any, with_ours: bool = False) -> Verdict:
        try:
            operands, problem, report = self._checked(trial, result, diagnose=True)
        except _UNREADABLE as fault:
            return Verdict(str(fault))
        error = measures.error(self.kind, operands, report)
        if not report.ok:
            return Verdict(str(report).partition("\n")[0].removeprefix("FAILED: "), report, error)
        ours = measures.our_result(self.kind, operands) if with_ours else None
        if ours is None:
            return Verdict(report=report, error=error)
        our_report = checks.check(problem, ours, None, None, diagnose=False)
        our_error = measures.error(self.kind, operands, our_report)
        return Verdict(report=report, error=error, ours=our_error)

    def passes(self, trial: Trial, result: Any) -> bool:
        try:
            return self._checked(trial, result, diagnose=False)[-1].ok
        except _UNREADABLE:
            return False

    def why_real(self, trial: Trial, result: Any) -> str:
        """How a product of complex operands shows that it is meant for real numbers, if it does."""
        with contextlib.suppress(*_UNREADABLE):
            shaped = self.subject.shaped(result, self._problem(trial).shape)
            if inputs.read_any(shaped, "result").dtype.kind != "c":
                return "returns a real type"
        real_parts = trial._replace(operands=[x.real for x in trial.operands])
        return "casts its operands" if self.passes(real_parts, result) else ""

    def _problem(self, trial: Trial) -> Problem:
        return self.kind.problem(trial.operands, trial.lengths)

    def _checked(
        self, trial: Trial, result: Any, diagnose: bool
    ) -> tuple[list[Array], Problem, Report]:
        """The operands in the order that the subject took them, their problem and the report."""
        if self._is_swapped(trial, result):
            trial = trial._replace(operands=trial.operands[::-1])
            if self.kind.name == "correlation":
                result = np.flip(self.subject.shaped(result, trial.operands[0].shape)).conj()
        problem = self._problem(trial)
        result = self.subject.shaped(result, problem.shape)
        precision = self._held_to(trial, result)
        report = checks.check(problem, result, self.tolerance, precision, diagnose)
        return trial.operands, problem, report

    def _is_swapped(self, trial: Trial, result: Any) -> bool:
        """For NumPy, the mode "same" swaps the operands if b is the longer."""
        if self.kind.mode != "same":
            return False
        a, b = trial.operands
        if b.size <= a.size:
            return False
        return inputs.read_any(self.subject.shaped(result, b.shape), "result").shape == b.shape

    def _held_to(self, trial: Trial, result: Any) -> Any:
        """A check goes by the type of the result, but an audit by that of the input."""
        given = inputs.read_any(result, "result").precision
        if self.precision.is_fixed or given.digits == self.precision.digits:
            return self.stated_precision
        if given.digits < self.precision.digits:
            if trial.feature == INTEGER_ARRAYS:  # PyTorch takes integers to single precision
                return None
            raise TypeError(
                f"the result has {given.adjective} precision ({given.name}), "
                f"but the input is {self.precision.name}: state dtype if that is meant"
            )
        decimals = self.precision.decimals
        return self.precision.name if decimals is None else (self.precision.name, decimals)


def values_of(result: Any) -> Array | None:
    """A copy of a function's result as complex doubles, or None if it holds no numbers."""
    try:
        return inputs.read_any(result, "result").doubles("result").copy()
    except _UNREADABLE:
        return None


def digest(result: Any) -> bytes:
    """Equal for two results, or two operands, only if their types and values are."""
    values = values_of(result)
    if values is None:
        return b""
    form = f"{values.shape} {getattr(result, 'dtype', None)}"
    return hashlib.blake2b(form.encode() + values.tobytes()).digest()
