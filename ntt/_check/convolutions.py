"""Convolutions and correlations as problems."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import Any

import numpy as np

from ntt._base.arguments import choice
from ntt._base.types import Array, Shape
from ntt._boundary.axes import convolution_axes
from ntt._check import fixed, inputs, rounding, tolerances
from ntt._check.comparison import Comparison
from ntt._check.fixed import Fixed
from ntt._check.problem import Problem
from ntt._check.reference import Reference
from ntt._math.modes import LINEAR_MODES, mode_window
from ntt._product.axes import needed_batch

CHECKED_MODES = (*LINEAR_MODES, "cyclic")
# A window of a product that is this many times its operands and itself did not come from an FFT.
_MOST_UNSEEN = 64


@dataclasses.dataclass(frozen=True, eq=False)
class Convolution(Problem):
    """A cyclic one is as long as the longer operand."""

    mode: str

    @property
    def factors(self) -> tuple[Array, Array]:
        """The `Numbers.parts` that are convolved."""
        return self.operands[0].parts, self.operands[1].parts

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The lengths of both operands, along each of the axes."""
        a, b = self.operands
        return [(a.shape[axis], b.shape[axis]) for axis in self.axes]

    @property
    def starts(self) -> list[int]:
        """Where the result starts in the full convolution."""
        mode = "full" if self.mode == "cyclic" else self.mode
        return [mode_window(m, n, mode).start for m, n in self.pairs]

    @property
    def outputs(self) -> int:
        """The size of a slice of the full convolution."""
        return math.prod(m + n - 1 for m, n in self.pairs)

    @property
    def sizes(self) -> list[int]:
        """That of a slice of each operand."""
        return [math.prod(lengths) for lengths in zip(*self.pairs)]

    @property
    def shape(self) -> Shape:
        return self.reference.values.shape

    def solve(self) -> Reference:
        if self.mode != "cyclic":
            return Reference(fixed.convolve_parts(*self.factors, self.axes, self.mode))
        values = fixed.convolve_parts(*self.factors, self.axes, "full")
        for axis, pair in zip(self.axes, self.pairs):
            values = _wrapped(values, axis, max(pair))
        return Reference(values)

    @functools.cached_property
    def full(self) -> Fixed | None:
        """The full convolution, unless that is out of all proportion to the result."""
        if self.outputs > _MOST_UNSEEN * (self._kept() + sum(self.sizes)):
            return None
        if self.mode == "full":
            return self.reference.values
        return fixed.convolve_parts(*self.factors, self.axes, "full")

    def scales(self, comparison: Comparison) -> Array:
        """An FFT's errors follow ||a|| ||b|| and the full result, whatever cancels or is cut off.

        But no one entry errs by more than a few epsilons of ||a|| ||b|| (see `bounds`).
        """
        if not math.prod(self.shape):
            return comparison.true_norms
        norms = sum(rounding.widen(each.parts).log_norms(self.axes) for each in self.operands)
        scales: Array = np.maximum(comparison.true_norms, norms)
        if self.mode == "full" or comparison.is_rounding_at(scales) or self.full is None:
            return scales
        full_norms = rounding.approximate(self.full).log_norms(self.axes)
        in_window = np.minimum(full_norms, norms + math.log2(self._kept()) / 2)
        return np.asarray(np.maximum(scales, in_window))

    def is_whole(self) -> bool:
        return all(operand.is_meant_whole() for operand in self.operands)

    def lengths(self) -> dict[str, int]:
        return {"n": self._kept() if self.mode == "cyclic" else self.outputs}

    def allowance(self) -> tolerances.Allowance:
        return tolerances.convolution_allowance(self.outputs, min(self.sizes))

    def steps(self, factor: float) -> tolerances.Steps:
        parts = min(len(operand.parts) for operand in self.operands)
        return tolerances.convolution_steps(parts * min(self.sizes), factor)

    def describe(self) -> tuple[str, str]:
        advice = "check mode and axes, and pad a convolution by FFT so that it does not wrap around"
        if self.mode == "cyclic":
            advice = "check axes, and pad the longer operand with zeros to the period"
        return f"the {self.mode!r} {type(self).__name__.lower()}", advice

    def _kept(self) -> int:
        return math.prod(self.shape[axis] for axis in self.axes)


class Correlation(Convolution):
    """The convolution with b reversed and conjugated."""

    @property
    def factors(self) -> tuple[Array, Array]:
        a, b = super().factors
        return a, conjugated(reversed_along(b, self.axes))


def reversed_along(parts: Array, axes: tuple[int, ...]) -> Array:
    return np.flip(parts, tuple(axis + 1 for axis in axes))


def conjugated(parts: Array) -> Array:
    return np.concatenate([parts[:1], -parts[1:]])


def _wrapped(values: Fixed, axis: int, period: int) -> Fixed:
    """The terms from `period` on, added to the first ones.

    No operand is longer than the period, so a sum still has at most one product for each term of
    the shorter one. That is the count which `fixed.limb_bits` made room for.
    """
    rows = np.moveaxis(values.limbs, axis + 2, 0)
    head, tail = rows[:period].copy(), rows[period:]
    head[: len(tail)] += tail
    return values.holding(np.moveaxis(head, 0, axis + 2))


def convolution(a: Any, b: Any, mode: Any = "full", axes: Any = None) -> Convolution:
    return _read(Convolution, a, b, choice(mode, "mode", CHECKED_MODES), axes)


def correlation(a: Any, b: Any, mode: Any = "full", axes: Any = None) -> Convolution:
    return _read(Correlation, a, b, choice(mode, "mode", LINEAR_MODES), axes)


def _read(kind: type[Convolution], a: Any, b: Any, mode: str, axes: Any) -> Convolution:
    x = inputs.read(a, "a")
    y = x if a is b else inputs.read(b, "b")
    axes = convolution_axes(x.parts[0], y.parts[0], axes)
    batch = needed_batch(x.parts[0], y.parts[0], axes, mode)
    return kind((x, y._replace(parts=y.parts[(slice(None), *batch)])), axes, mode)
