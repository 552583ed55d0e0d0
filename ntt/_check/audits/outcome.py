"""What an audit found. Stored pickles name this module and its two classes, so they stay here."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ntt._base.printable import printable
from ntt._base.types import Array
from ntt._check import plots
from ntt._check.audits.lengths import UNLISTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINE = "{:>8}  {:<10}  {:>8}  {:>8}  {:>8}  {:<12}  {}"
_TELLING_SIZE = 32  # below it, different mistakes often give the same values
_SIZES_SHOWN = 8


@dataclasses.dataclass(frozen=True)
class Row:
    """The worst of all inputs at one size. A number that does not apply is NaN.

    An error is a transform's relative error, or a convolution's largest error over ||a|| ||b||:
    the quantities that `bound` bounds for a radix-2 FFT in the same precision.
    """

    size: int
    family: str
    error: float = math.nan
    ours: float = math.nan
    bound: float = math.nan
    snr: float = math.nan  # for random input
    predicted_snr: float = math.nan
    worst_input: str = ""
    failure: str = ""  # the first input that failed, and why
    refusal: str = ""  # the exception, if the subject did not take this size
    input_file: str | None = None  # where a program's input is kept, if the summary names it
    inputs: tuple[Array, ...] = dataclasses.field(default=(), repr=False, compare=False)

    @property
    def ok(self) -> bool:
        return not self.failure


@dataclasses.dataclass(frozen=True)
class Audit:
    """The outcome of an audit. It is true if every result was right, and prints as a table.

    Attributes
    ----------
    kind : str
        What the function was taken to be, such as "inverse dct of type 2".
    rows : tuple
        One for each size, in order, with its ``size``, ``ok``, ``error`` and ``worst_input``. A row
        that failed tells why in ``failure``, and has the operands in ``inputs``. One that was
        refused has the exception in ``refusal``.
    untried : tuple of str
        A sentence for each kind of length or of array that was not tried, with the reason.

    Examples
    --------
    >>> audit = ntt.check.audit(np.fft.rfft, max_size=8)
    >>> audit.ok, audit.kind, [row.size for row in audit.rows]
    (True, 'rfft', [1, 2, 3, 4, 5, 6, 7, 8])
    """

    _name: str
    kind: str
    _precision: str
    _measure: str
    _is_fixed: bool = dataclasses.field(repr=False)
    rows: tuple[Row, ...] = dataclasses.field(default=(), repr=False)
    untried: tuple[str, ...] = dataclasses.field(default=(), repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle without `untried` has its one such sentence in the rows."""
        refusals = filter(None, (vars(row).get("unequal_refusal") for row in state["rows"]))
        untried = [f"It refused some operands of unequal length ({x})." for x in refusals]
        vars(self).update({"untried": tuple(untried[:1]), **state})

    @property
    def ok(self) -> bool:
        """Whether every size passed, or was refused by design."""
        return all(row.ok for row in self.rows)

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        lines = [line(self, row) for row in self.rows if row.family != UNLISTED]
        return "\n".join([heading(self), *lines, summary(self)])

    def assert_ok(self) -> None:
        """Raise an AssertionError that names the failed sizes, unless there are none."""
        __tracebackhide__ = True  # pytest then points at the caller
        if not self.ok:
            raise AssertionError(f"{_title(self)}: {summary(self)}")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw error against size, with the failed sizes marked, on `ax` or in a new figure.

        Returns the axes. Needs Matplotlib, which the ``plot`` extra installs.
        """
        axes = plots.pyplot_axes() if ax is None else ax
        listed = [row for row in self.rows if row.family != UNLISTED and not row.refusal]
        points = [(row.family, row.size, row.error, row.ours, row.bound) for row in listed]
        failed = [(row.size, row.error) for row in self.rows if not row.ok]
        plots.draw_audit(axes, points, failed, _title(self), self._measure)
        return axes


def _title(audit: Audit) -> str:
    return f"{printable(audit._name)} as {audit.kind} in {audit._precision}"


def heading(audit: Audit) -> str:
    columns = ("random", "theory") if audit._is_fixed else ("ntt.fft", "bound")
    names = _LINE.format("size", "", "error", *columns, "worst input", "verdict")
    more = ", and signal to noise" * audit._is_fixed
    return f"{_title(audit)}: {audit._measure} on the worst input{more}\n{names}"


def line(audit: Audit, row: Row) -> str:
    def shown(number: float, form: str = "{:.1e}") -> str:
        return "-" if math.isnan(number) else form.format(number)

    beside = [shown(row.ours), shown(row.bound)]
    if audit._is_fixed:
        beside = [shown(row.snr, "{:.1f} dB"), shown(row.predicted_snr, "{:.1f} dB")]
    verdict = "ok" if row.ok else "FAILED"
    if row.refusal:
        verdict = f"refused ({printable(row.refusal)})"
    return _LINE.format(row.size, row.family, shown(row.error), *beside, row.worst_input, verdict)


def named_failures(rows: Sequence[Row]) -> list[Row]:
    """The rows that the summary tells about: the first and the last that failed.

    The shortest sizes count only if no other failed, as their diagnosis may be a coincidence.
    """
    failed = [row for row in rows if not row.ok]
    failed = [row for row in failed if row.size >= _TELLING_SIZE] or failed
    return failed[:1] + failed[1:][-1:]


def summary(audit: Audit) -> str:
    listed = [row for row in audit.rows if row.family != UNLISTED]
    taken = [row for row in listed if not row.refusal]
    others = [row for row in audit.rows if row.family == UNLISTED and not row.refusal]
    if audit.ok:
        verdict = f"ok at all {len(taken)} sizes"
        if len(taken) < len(listed):
            verdict += " that it takes"
        if others:
            verdict += f", and at {len(others)} other lengths"
        details = list(audit.untried)
    else:
        counts = [
            f"{count} of {len(rows)} {name}"
            for name, rows in (("sizes", taken), ("other lengths", others))
            if (count := sum(not row.ok for row in rows))
        ]
        verdict = f"FAILED at {', and at '.join(counts)}"
        details = []
        named = named_failures(audit.rows)
        for row in named:
            details.append(f"size {row.size}, {row.failure}")
            if row.input_file:
                details.append(f"  The input is kept in {row.input_file}")
        sizes = [str(row.size) for row in audit.rows if not row.ok]
        if len(sizes) > len(named):
            more = ", ..." if len(sizes) > _SIZES_SHOWN else ""
            details.append(f"The sizes that failed: {', '.join(sizes[:_SIZES_SHOWN])}{more}")
    return "\n  ".join([verdict, *map(printable, details)])
