"""The trials of one size, run until one fails."""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np

from ntt._base.math.sizes import is_power_of_two
from ntt._check.audits import measures
from ntt._check.audits.judge import Judge, Verdict, digest, values_of
from ntt._check.audits.lengths import UNLISTED
from ntt._check.audits.outcome import Row
from ntt._check.audits.subjects import Intent, NoResult
from ntt._check.audits.trials import (
    BY_REAL_TYPE,
    COMPLEX_OPERANDS,
    KEEPS_STATE,
    UNEQUAL_LENGTHS,
    UNEQUAL_SIDES,
    Trial,
    Trials,
)

_REUSES_BUFFER = (
    "the call changed the result of an earlier one, so it reuses the buffer that it returns: "
    "return a copy"
)


class Examination:
    """One size. Its first trial runs at once, and the others in `finish`.

    Attributes
    ----------
    no_result : what came of the first trial, if not a result
    untried : for each feature that the subject turned out not to have, a sentence that says so
    has_run_away : whether a call had to be stopped
    seconds : how long the first call took
    """

    def __init__(self, judge: Judge, trials: Trials, size: int, family: str) -> None:
        self._judge, self._trials, self._subject = judge, trials, judge.subject
        self.size, self.family = size, family
        self.lengths = trials.lengths(size)
        self.untried: dict[str, str] = {}
        self.no_result: NoResult | None = None
        self.has_run_away = False
        self._overwrites_input = False
        self._failure: tuple[Trial, str] | None = None
        self._errors: list[tuple[float, str]] = []  # each with the name of its trial
        self._ours = self._snr = self._predicted_snr = math.nan
        self._passed: dict[tuple[bytes, ...], bytes] = {}  # digests of operands and their result

        first = self._first()
        start = time.perf_counter()
        result = self._call(first)
        self.seconds = time.perf_counter() - start
        if isinstance(result, NoResult):
            self.no_result = result
        else:
            self._weigh(first, result)

    @property
    def _is_thorough(self) -> bool:
        return self.family != UNLISTED or self.size < 4

    def reject(self, why: str) -> None:
        """Count the missing first result as a failure."""
        self._failure = self._first(), why

    def finish(self, needs_power_of_two: bool, takes_complex: bool) -> None:
        """Run the other trials, given what the subject showed of itself over all sizes."""
        if self._failure or self.no_result:
            return
        held, held_digest = None, b""  # an early result, which later calls must leave alone
        for trial in self._trials.later(self.size, self._is_thorough):
            if trial.builds_on in self.untried:
                continue
            if trial.needs_intact_input and self._overwrites_input:
                self._skip(trial, f"It overwrites its input, so {trial.feature}")
                continue
            result = self._call(trial)
            if isinstance(result, NoResult):
                self._weigh_refusal(trial, result, needs_power_of_two)
            elif held_digest and digest(held) != held_digest:
                self._failure = trial, _REUSES_BUFFER
            elif trial.feature != COMPLEX_OPERANDS or takes_complex:
                self._weigh(trial, result)
            elif why := self._judge.why_real(trial, result):
                self._skip(trial, f"It is for real numbers, as it {why}, so {trial.feature}")
            else:
                self._weigh(trial, result)
            if self._failure:
                return
            if self._subject.is_function and held is None:
                held, held_digest = result, digest(result)

    def row(self) -> Row:
        if self.no_result and not self._failure:
            return Row(size=self.size, family=self.family, refusal=self.no_result.brief)
        failure, operands = "", []
        if self._failure:
            trial, why = self._failure
            failure, operands = f"{_described(trial)}: {why}", trial.operands
        error, worst_input = max(self._errors, key=lambda x: x[0], default=(math.nan, ""))
        bound = measures.bound(self._judge.kind, self._judge.precision, self.lengths)
        return Row(
            size=self.size,
            family=self.family,
            error=error,
            ours=self._ours,
            bound=bound if self._errors else math.nan,
            snr=self._snr,
            predicted_snr=self._predicted_snr,
            worst_input=worst_input,
            failure=failure,
            inputs=tuple(operands),
        )

    def _first(self) -> Trial:
        return self._trials.first(self.lengths)

    def _call(self, trial: Trial) -> Any:
        arrays = trial.arrange(trial.operands)
        result = self._subject.call(arrays, self._judge.kind.length_argument(trial.lengths))
        if isinstance(result, NoResult):
            self.has_run_away |= result.intent is Intent.RUNAWAY
        elif not all(map(np.array_equal, arrays, trial.operands)):
            self._overwrites_input = True
        return result

    def _skip(self, trial: Trial, reason: str) -> None:
        self.untried.setdefault(trial.feature, f"{reason} were not tried.")

    def _weigh_refusal(self, trial: Trial, refusal: NoResult, needs_power_of_two: bool) -> None:
        """The subject took this size, so it may refuse only a feature."""
        needed = self._subject.refuses_arrays_by
        if trial.feature in (UNEQUAL_LENGTHS, UNEQUAL_SIDES):
            is_irregular = not all(map(is_power_of_two, trial.lengths))
            needed = Intent.DOUBTFUL if needs_power_of_two and is_irregular else Intent.DELIBERATE
        if trial.feature and refusal.intent >= needed:
            self._skip(trial, f"It refused {trial.feature} ({refusal.brief}), so they")
        else:
            self._failure = trial, refusal.deed

    def _weigh(self, trial: Trial, result: Any) -> None:
        operands = tuple(map(digest, trial.operands))
        own = digest(result) if self._subject.is_function else b""
        if own and self._passed.get(operands) == own:  # as most views do, which saves their checks
            return
        with_ours = self._is_thorough and not (self._judge.precision.is_fixed or trial.is_stack)
        verdict = self._judge.verdict(trial, result, with_ours)
        self._measure(trial, verdict)
        if verdict.fault:
            why = f"{verdict.fault}. {self._cause(trial, result, verdict)}"
            self._failure = trial, why.strip()
        else:
            self._passed[operands] = own

    def _measure(self, trial: Trial, verdict: Verdict) -> None:
        if verdict.report is None:
            return
        if not self._errors:
            self._snr = verdict.report.snr
            if verdict.report.predicted_snr is not None:
                self._predicted_snr = verdict.report.predicted_snr
        self._errors.append((verdict.error, trial.name))
        self._ours = float(np.fmax(self._ours, verdict.ours))

    def _cause(self, trial: Trial, result: Any, verdict: Verdict) -> str:
        if verdict.report is None:
            return trial.cause
        if self._subject.is_function and KEEPS_STATE not in trial.cause:
            evidence = self._evidence_of_state(trial, result, verdict.report.max_error)
            if evidence:
                return f"{evidence} {KEEPS_STATE}"
        if trial.cause == BY_REAL_TYPE:  # lost imaginary parts would look like a fault in a stage
            return trial.cause
        return f"{trial.cause} {verdict.report.diagnosis or ''}".strip()

    def _evidence_of_state(self, trial: Trial, result: Any, error: float) -> str:
        """What shows that a wrong result came of the calls before it, if anything does."""
        first, wrong = self._first(), values_of(result)
        if wrong is None:
            return ""
        of_first = self._passed.get(tuple(map(digest, first.operands)))
        if digest(result) == of_first:
            return "This is the result of an earlier call."
        # Zeros flush whatever buffer the function keeps.
        self._call(first._replace(operands=[np.zeros_like(x) for x in first.operands]))
        again = self._call(trial)
        values = None if isinstance(again, NoResult) else values_of(again)
        if values is not None and values.shape == wrong.shape:
            noise = error / 4 if math.isfinite(error) else 0
            if not np.allclose(values, wrong, rtol=0, atol=noise, equal_nan=True):
                return "The same input gave another result in a later call."
        if of_first and not self._judge.passes(first, self._call(first)):
            return "An input that passed fails now."
        return ""


def _described(trial: Trial) -> str:
    """The trial's name, with the lengths that the size of its row does not tell."""
    first, last = trial.operands[0], trial.operands[-1]
    if first.ndim > 1:
        shapes = " and ".join(map(str, dict.fromkeys([first.shape, last.shape])))
        return f"{trial.name} input of the shape {shapes}"
    if len(first) != len(last):
        return f"{trial.name} input of {len(first)} and {len(last)} terms"
    return f"{trial.name} input"
