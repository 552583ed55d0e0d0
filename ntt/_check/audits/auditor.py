"""Running an audit: every input at every size, beside our own backend."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Iterator
from typing import Any

from ntt._base.types import Array, Shape
from ntt._check import checks, inputs
from ntt._check import precision as formats
from ntt._check.audits import arguments, cases, inference, yardsticks
from ntt._check.audits.outcome import UNLISTED, Audit, Row
from ntt._check.audits.subjects import Hang, Subject
from ntt._check.problem import Problem
from ntt._check.report import Report
from ntt._math.sizes import is_power_of_two


@dataclasses.dataclass
class _Tally:
    """What the inputs of one size have shown so far. Shapes stand for all operands of a call."""

    errors: dict[str, float] = dataclasses.field(default_factory=dict)
    ours: list[float] = dataclasses.field(default_factory=list)
    first: Report | None = None
    taken: set[tuple[Shape, ...]] = dataclasses.field(default_factory=set)
    refused: dict[tuple[Shape, ...], tuple[BaseException, list[Array]]] = dataclasses.field(
        default_factory=dict
    )
    failure: str = ""
    culprit: list[Array] = dataclasses.field(default_factory=list)

    def fail(self, name: str, operands: list[Array], why: str) -> None:
        if not self.failure:
            self.failure, self.culprit = f"{name} input{_sizes(operands)}: {why}", operands


class Auditor:
    """A subject, what it is taken to compute, and how its results are judged."""

    def __init__(
        self,
        subject: Subject,
        kind: Any,
        options: dict[str, Any],
        dtype: Any,
        max_size: Any,
        precision: Any,
        tolerance: Any,
        sizes: Any = None,
        batch: Any = False,
    ) -> None:
        if sizes is not None or batch:
            raise NotImplementedError("an audit does not take sizes or batch yet")
        self._subject, self._dtype = subject, arguments.input_type(dtype)
        self._largest = arguments.largest_size(max_size)
        self._stated, self._tolerance = precision, inputs.tolerance(tolerance)
        self._precision = formats.stated(precision, formats.of(self._dtype))
        name, stated = arguments.kind_name(kind), arguments.stated_options(options)
        self._kind = inference.infer(subject, name, stated, self._dtype)
        self._inputs = cases.Inputs(self._kind, self._dtype, self._precision, self._largest)
        self._has_hung = False
        self._kind.problem(next(self._inputs.cases(4, False))[1], 4)  # to refuse bad options now

    def run(self) -> Audit:
        return self.outcome([self.row(*size) for size in self.sizes()])

    def outcome(self, rows: list[Row]) -> Audit:
        if rows and all(row.refusal for row in rows):
            raise ValueError(f"{self._subject.name} refused every size: {rows[0].refusal}")
        measure = "largest error / (|a| |b|)" if self._kind.is_product else "relative error"
        ordered = tuple(sorted(rows, key=lambda row: row.size))
        name, precision = self._subject.name, self._precision
        return Audit(name, str(self._kind), str(precision), measure, precision.is_fixed, ordered)

    def sizes(self) -> Iterator[tuple[int, str]]:
        """Each with its family: first those of the table, then the others. A hang ends them."""
        listed = [(n, cases.family(n)) for n in cases.sizes(self._largest)]
        for n, family in listed + [(n, UNLISTED) for n in cases.other_sizes(self._largest)]:
            is_out_of_reach = self._kind.name == "irfft" and n % 2 and not self._subject.takes_n
            if self._kind.has_size(n) and not is_out_of_reach and not self._has_hung:
                yield n, family

    def row(self, size: int, family: str) -> Row:
        tally, main = _Tally(), None
        thorough = family != UNLISTED or size < 4
        for name, operands in self._inputs.cases(size, thorough):
            shapes = tuple(x.shape for x in operands)
            main = main or shapes
            result = self._call(operands, size)
            if isinstance(result, BaseException):
                # To refuse a size is to refuse every input of that size.
                if shapes in tally.taken or not self._is_refusal(result, size, shapes):
                    tally.fail(name, operands, self._subject.failure(result))
                tally.refused.setdefault(shapes, (result, operands))
                self._has_hung = isinstance(result, Hang)
                if self._has_hung:
                    break
                continue
            if shapes in tally.refused:
                error, earlier = tally.refused[shapes]
                tally.fail("random", earlier, self._subject.failure(error))
            tally.taken.add(shapes)
            try:
                self._judge(tally, name, operands, size, result, thorough)
            except (TypeError, ValueError) as fault:
                tally.fail(name, operands, str(fault))
        assert main is not None
        return self._summed_up(tally, size, family, main)

    def _call(self, operands: list[Array], size: int) -> Any:
        tells_n = self._kind.name == "irfft" and self._subject.takes_n
        return self._subject.call(operands, **({"n": size} if tells_n else {}))

    def _is_refusal(self, error: BaseException, size: int, shapes: tuple[Shape, ...]) -> bool:
        sides = shapes[0] if self._kind.has_several_axes else [size]
        if self._subject.refuses(error):
            return True
        is_irregular = not all(map(is_power_of_two, sides))
        return is_irregular and self._subject.may_refuse(error) and self._needs_power_of_two

    @functools.cached_property
    def _needs_power_of_two(self) -> bool:
        """Such a function may leave it to a reshape to say so, and a program to its exit status."""

        def outcome(n: int) -> Any:
            return self._call(next(self._inputs.cases(n, False))[1], n)

        if self._kind.is_product or isinstance(outcome(8), BaseException):
            return False
        sizes = (6, 10, 12, 14) if self._kind.name == "irfft" else (3, 5, 6, 7, 12)
        errors = map(outcome, sizes)
        return all(isinstance(x, BaseException) and self._subject.may_refuse(x) for x in errors)

    def _judge(
        self,
        tally: _Tally,
        name: str,
        operands: list[Array],
        size: int,
        result: Any,
        thorough: bool,
    ) -> None:
        problem, result = self._paired(operands, size, result)
        self._require_precision(result)
        report = checks.check(problem, result, self._tolerance, self._stated, not tally.failure)
        tally.errors[name] = max(yardsticks.error(problem, report), tally.errors.get(name, 0))
        tally.first = report if tally.first is None else tally.first
        if not report.ok:
            verdict = str(report).partition("\n")[0].removeprefix("FAILED: ")
            tally.fail(name, operands, f"{verdict}. {report.diagnosis or ''}".strip())
        shows_ours = thorough and not self._precision.is_fixed
        if shows_ours and (ours := yardsticks.our_error(problem)) is not None:
            tally.ours.append(ours)

    def _paired(self, operands: list[Array], size: int, result: Any) -> tuple[Problem, Any]:
        """The problem and its result. For NumPy, "same" swaps the operands if b is the longer."""
        if self._kind.mode == "same" and len(operands[1]) > len(operands[0]):
            values = self._subject.shaped(result, operands[1].shape)
            if inputs.read_any(values, "result").shape == operands[1].shape:
                is_reversed = self._kind.name == "correlation"
                return self._kind.problem(operands[::-1]), values[::-1] if is_reversed else values
        problem = self._kind.problem(operands, size)
        return problem, self._subject.shaped(result, problem.shape)

    def _require_precision(self, result: Any) -> None:
        """A check allows the errors of the result's type, but here the input's type is the aim."""
        given = inputs.read_any(result, "result").precision
        if given.digits < self._precision.digits and not self._precision.is_fixed:
            raise TypeError(
                f"the result has {given.adjective} precision ({given.name}), "
                f"but the input is {self._precision.name}"
            )

    def _summed_up(self, tally: _Tally, size: int, family: str, main: tuple[Shape, ...]) -> Row:
        refusals = {shapes: self._subject.brief(x) for shapes, (x, _) in tally.refused.items()}
        row = Row(size, family)
        if tally.failure:
            row = dataclasses.replace(
                row,
                failure=tally.failure,
                input_file=self._subject.keep(tally.culprit, size),
                inputs=tuple(tally.culprit),
            )
        elif main in refusals:
            return Row(size, family, refusal=refusals[main])
        if tally.first is None:
            return row
        worst = max(tally.errors, key=lambda name: tally.errors[name])
        predicted = tally.first.predicted_snr
        return dataclasses.replace(
            row,
            error=tally.errors[worst],
            ours=max(tally.ours, default=math.nan),
            bound=yardsticks.bound(self._kind, self._precision, size, main[0]),
            snr=tally.first.snr,
            predicted_snr=math.nan if predicted is None else predicted,
            worst_input=worst,
            unequal_refusal="" if tally.failure else next(iter(refusals.values()), ""),
        )


def _sizes(operands: list[Array]) -> str:
    """Those that the size of the row does not tell."""
    first, last = operands[0], operands[-1]
    if first.ndim > 1:
        return f" of the shape {first.shape}"
    return f" of {len(first)} and {len(last)} terms" if len(first) != len(last) else ""
