"""What a check found."""

from __future__ import annotations

import dataclasses
import math
from typing import TYPE_CHECKING

import numpy as np

from ntt._base.types import Array, Shape
from ntt._check import plots

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def decibels(relative_error: float) -> float:
    """The ratio of signal to noise."""
    return 0.0 - 20 * math.log10(relative_error) if relative_error else math.inf


def place_of(flat: int, shape: Shape) -> int | tuple[int, ...]:
    """An index as a report gives it."""
    return flat if len(shape) == 1 else tuple(map(int, np.unravel_index(flat, shape)))


@dataclasses.dataclass(frozen=True)
class Report:
    """The outcome of a check. It is true if the result is right, and prints as a few lines.

    Attributes
    ----------
    ok : bool
        Whether the result passed.
    max_error : float
        The largest absolute error.
    relative_error : float
        The 2-norm of the errors over that of the true values.
    worst_index : int, tuple or None
        Where the largest error is. It is a tuple for several axes, and None for an empty result.
    wrong_after_rounding : int or None
        For a convolution of whole numbers, how many entries do not round to the exact value. For a
        transform modulo a prime, how many differ.
    diagnosis : str or None
        The likely cause of a failure, or where its errors lie.
    predicted_snr : float or None
        In fixed point, the `snr` that theory predicts.

    Examples
    --------
    >>> report = ntt.check.convolution([1, 2], [3, 4], [3.0, 10.25, 8.0])
    >>> report.ok, report.max_error, report.worst_index
    (False, 0.25, 1)
    """

    ok: bool
    max_error: float
    relative_error: float
    worst_index: int | tuple[int, ...] | None
    wrong_after_rounding: int | None
    diagnosis: str | None
    _verdict: str = dataclasses.field(repr=False)
    _errors: Array = dataclasses.field(repr=False, compare=False)
    # Stored reports may lack the fields from here on, so each needs a default.
    predicted_snr: float | None = None
    # The root mean square of the errors that pass, for each slice.
    _tolerance: Array | None = dataclasses.field(default=None, repr=False, compare=False)

    @property
    def snr(self) -> float:
        """The ratio of the true values to the errors, in dB."""
        return decibels(self.relative_error)

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        lines = [f"{'ok' if self.ok else 'FAILED'}: {self._verdict}"]
        if self.max_error or self.relative_error:
            lines.append(f"  largest error   {self.max_error:.3g} at index {self.worst_index}")
            lines.append(f"  relative error  {self.relative_error:.3g}")
        if self.predicted_snr is not None:
            theory = f"where theory predicts {self.predicted_snr:.1f} dB"
            lines.append(f"  signal to noise {self.snr:.1f} dB, {theory}")
        if self.diagnosis:
            lines.append(f"  {self.diagnosis}")
        return "\n".join(lines)

    def assert_ok(self) -> None:
        """Raise an AssertionError with the text of the report, unless the result passed."""
        __tracebackhide__ = True  # pytest then points at the caller
        if not self.ok:
            raise AssertionError(str(self))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the errors and the tolerance, on `ax` or in a new pyplot figure.

        Two dimensions give a heat map, and any other number the error against the flat index.
        Returns the axes. Needs Matplotlib, which the ``plot`` extra installs.
        """
        axes = plots.pyplot_axes() if ax is None else ax
        whole = self.wrong_after_rounding is not None
        title = str(self).partition("\n")[0]
        plots.draw_errors(axes, self._errors, self._tolerance, whole, title)
        return axes
