"""Running an audit: one call at every size, and then all the other trials, size after size.

The first round shows which sizes the subject takes, and so whether its refusals are by design.
In the second, each size comes after calls at larger ones, which shows state that they left behind.
"""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import Any

from ntt._base.math.sizes import is_power_of_two
from ntt._check import inputs
from ntt._check import precision as formats
from ntt._check.audits import arguments, inference, lengths
from ntt._check.audits.examination import Examination
from ntt._check.audits.judge import Judge
from ntt._check.audits.outcome import Audit, Row
from ntt._check.audits.subjects import Intent, NoResult, Subject
from ntt._check.audits.trials import Trial, Trials

# Called with a size, it gives a context that lasts as long as the work on that size.
Watcher = Callable[[int], AbstractContextManager[Any]]
_MOST_ENTRIES_OF_A_STATED_SIZE = 1 << 20
# Seconds for one call. A quadratic algorithm takes 64 times as long at the long sizes.
_QUICK = 0.5


class Auditor:
    """A subject, what it is taken to compute, and how its results are judged."""

    def __init__(
        self,
        subject: Subject,
        *,
        kind: Any,
        options: dict[str, Any],
        dtype: Any,
        max_size: Any,
        sizes: Any,
        batch: Any,
        precision: Any,
        tolerance: Any,
    ) -> None:
        dtype = arguments.input_type(dtype)
        most_entries = arguments.largest_size(max_size)
        if sizes is None:
            families = lengths.up_to(most_entries)
        else:
            sizes = arguments.stated_sizes(sizes)
            families = {n: lengths.family(n) for n in sizes}
            most_entries = max(most_entries, _MOST_ENTRIES_OF_A_STATED_SIZE)
        tolerance = inputs.tolerance(tolerance)
        aim = formats.stated(precision, formats.of(dtype))
        name, stated = arguments.kind_name(kind), arguments.stated_options(options)

        self._subject = subject
        self._is_open_ended = max_size is None and sizes is None
        self._kind = inference.Inference(subject, dtype, sizes, bool(batch)).kind(name, stated)
        self._judge = Judge(
            subject=subject,
            kind=self._kind,
            precision=aim,
            stated_precision=precision,
            tolerance=tolerance,
        )
        self._trials = Trials(
            subject=subject,
            kind=self._kind,
            dtype=dtype,
            precision=aim,
            tolerance=tolerance,
            batch=bool(batch),
            most_entries=most_entries,
        )
        sample = self._trials.first(self._trials.lengths(4))
        self._kind.problem(sample.operands, sample.lengths)  # to refuse bad options now
        self._untried: dict[str, str] = {}
        self._families = self._within_reach(families)

    def run(self) -> Audit:
        return self.outcome(list(self.rows()))

    def rows(self, watch: Watcher = contextlib.nullcontext) -> Iterator[Row]:
        """The row of each size, in order, as soon as it is known."""
        examinations = self._first_round(watch)
        needs_power_of_two = self._needs_power_of_two(examinations)
        self._weigh_refusals(examinations, needs_power_of_two)
        self._list_some(examinations)
        takes_complex = self._kind.is_product and self._takes_complex(examinations)
        has_run_away = False
        for each in examinations:
            if not has_run_away:
                with watch(each.size):
                    each.finish(needs_power_of_two, takes_complex)
            row = each.row()
            if not has_run_away or not row.ok:
                yield row
            has_run_away |= each.has_run_away
            for feature, sentence in each.untried.items():
                self._untried.setdefault(feature, sentence)
        if self._is_open_ended and all(each.row().ok for each in examinations):
            yield from self._long_rows(examinations, watch)

    def outcome(self, rows: list[Row]) -> Audit:
        if rows and all(row.refusal for row in rows):
            raise ValueError(
                f"{self._subject.name} refused every size ({rows[0].refusal}): "
                "state the sizes that it takes"
            )
        return Audit(
            _name=self._subject.name,
            kind=str(self._kind),
            _precision=str(self._judge.precision),
            _measure="largest error / (|a| |b|)" if self._kind.is_product else "relative error",
            _is_fixed=self._judge.precision.is_fixed,
            rows=tuple(rows),
            untried=tuple(self._untried.values()),
        )

    def _long_rows(self, examinations: list[Examination], watch: Watcher) -> Iterator[Row]:
        """One call at each long size whose family the subject takes. It may refuse them."""
        last = {lengths.family(each.size): each for each in examinations}
        for size in self._within_reach(dict.fromkeys(lengths.LONG, lengths.UNLISTED)):
            before = last.get(lengths.family(size))
            if before is None or before.no_result:
                continue
            if before.seconds > _QUICK:
                self._untried[str(size)] = f"It is slow, so {size} was not tried."
                continue
            with watch(size):
                each = Examination(self._judge, self._trials, size, lengths.UNLISTED)
            if each.no_result and each.no_result.intent is Intent.CRASH:
                each.reject(f"{each.no_result.deed}. If it is not for such sizes, state max_size.")
            elif each.no_result:
                self._untried[str(size)] = f"It gave no result at {size} ({each.no_result.brief})."
            yield each.row()

    def _within_reach(self, families: dict[int, str]) -> dict[int, str]:
        """The sizes for which the operation is defined, and can be asked for."""
        reached = {}
        for n, family in families.items():
            sides = self._trials.lengths(n)
            if self._trials.can_ask_for(sides):
                reached[n] = family
            elif self._kind.is_defined_for(sides):
                self._untried["odd"] = "It cannot be told the length, so odd ones were not tried."
        if not reached:
            reason = self._untried.get("odd", f"A {self._kind} has no such size.")
            raise ValueError(f"none of the sizes can be tried. {reason}")
        return reached

    def _first_round(self, watch: Watcher) -> list[Examination]:
        """A complex transform that refuses all its arrays gets real ones."""
        examinations = list(self._begin(watch))
        refusals = [each.no_result for each in examinations]
        needed = self._subject.refuses_arrays_by
        refuses_all = all(x is not None and x.intent >= needed for x in refusals)
        if not (self._kind.is_complex and refuses_all):
            return examinations
        self._trials = dataclasses.replace(self._trials, is_real=True)
        with_real_arrays = list(self._begin(watch))
        for first, second in zip(refusals, with_real_arrays):
            if first is not None and second.no_result is None:
                self._untried["complex"] = (
                    f"It refused complex arrays ({first.brief}), so they were not tried."
                )
                return with_real_arrays
        return examinations

    def _begin(self, watch: Watcher) -> Iterator[Examination]:
        for size, family in self._families.items():
            with watch(size):
                examination = Examination(self._judge, self._trials, size, family)
            yield examination
            if examination.has_run_away:
                return

    def _list_some(self, examinations: list[Examination]) -> None:
        """A subject that takes none of the listed sizes gets all the trials at those it takes."""
        taken = [each for each in examinations if each.no_result is None]
        if all(each.family == lengths.UNLISTED for each in taken):
            for each in taken:
                each.family = lengths.family(each.size)

    def _needs_power_of_two(self, examinations: list[Examination]) -> bool:
        """Such a function may leave it to a reshape to say so, and a program to an assertion."""
        taken = [each.size for each in examinations if each.no_result is None]
        others = [each.size for each in examinations if not is_power_of_two(each.size)]
        is_telling = 3 in others or len(others) >= 3  # one or two stated sizes show no pattern
        return is_telling and bool(taken) and all(map(is_power_of_two, taken))

    def _weigh_refusals(self, examinations: list[Examination], needs_power_of_two: bool) -> None:
        """Reject the crashes, and the refusals that a limit explains and no kind of length does."""
        refusals: dict[Examination, NoResult] = {}
        for each in examinations:
            if each.no_result is None:
                continue
            is_excused = needs_power_of_two and not is_power_of_two(each.size)
            if each.no_result.intent >= (Intent.DOUBTFUL if is_excused else Intent.DELIBERATE):
                refusals[each] = each.no_result
            else:
                each.reject(each.no_result.deed)
        if not refusals:
            return
        taken = {each.size for each in examinations if each.no_result is None}
        refused = {each.size for each in refusals if not self._is_refused_for_shape(each, taken)}
        limits = lengths.past_a_limit(taken, refused)
        for each, refusal in refusals.items():
            if each.size in limits:
                each.reject(
                    f"{refusal.deed}, though it takes {limits[each.size]}. "
                    "If it is meant to stop there, state max_size or sizes."
                )
        example, refusal = next(iter(refusals.items()))
        self._untried["lengths"] = (
            f"It refused {len(refusals)} of {len(examinations)} lengths, such as {example.size} "
            f"({refusal.brief}), so they were not tried."
        )

    def _is_refused_for_shape(self, examination: Examination, taken: set[int]) -> bool:
        """The largest sizes come as narrow arrays, which a subject may refuse at any size."""
        if not taken or len(set(examination.lengths)) == 1:
            return False
        return isinstance(self._call(self._trials.first(self._trials.narrow(max(taken)))), NoResult)

    def _takes_complex(self, examinations: list[Examination]) -> bool:
        """Whether a product is right for complex operands, at either end of its sizes.

        If so, it is not plainly for real numbers, and must not drop imaginary parts anywhere.
        """
        taken = [each.size for each in examinations if each.no_result is None]
        ordinary = [n for n in taken if n >= 4] or taken
        trials = (self._trials.with_complex_operands(n, n) for n in ordinary[:1] + ordinary[-1:])
        return any(self._passes(trial) for trial in trials)

    def _passes(self, trial: Trial) -> bool:
        result = self._call(trial)
        return not isinstance(result, NoResult) and self._judge.passes(trial, result)

    def _call(self, trial: Trial) -> Any:
        arrays = trial.arrange(trial.operands)
        return self._subject.call(arrays, self._kind.length_argument(trial.lengths))
