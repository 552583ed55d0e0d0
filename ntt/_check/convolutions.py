"""Convolutions and correlations as problems."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import Any

import numpy as np

from ntt._api.boundary.axes import convolution_axes
from ntt._base.arguments import choice
from ntt._base.foreign import as_numpy_convolves
from ntt._base.math.modes import LINEAR_MODES, mode_window
from ntt._base.types import Array, Shape
from ntt._check import fixed, inputs, rounding, tolerances
from ntt._check.fixed import Fixed
from ntt._check.problem import Problem
from ntt._check.reference import Reference
from ntt._core.product.axes import needed_batch

CHECKED_MODES = (*LINEAR_MODES, "cyclic", "causal")
# A window of a product that is this many times its operands and itself did not come from an FFT.
_MOST_DISCARDED = 64


@dataclasses.dataclass(frozen=True, eq=False)
class Convolution(Problem):
    """A cyclic one is as long as the longer operand, and a causal one as the first."""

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
        mode = self.mode if self.mode in LINEAR_MODES else "full"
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

    def solve(self, quick: bool) -> Reference:
        if self.mode in LINEAR_MODES:
            return Reference(fixed.convolve_parts(*self.factors, self.axes, self.mode))
        values = fixed.convolve_parts(*self.factors, self.axes, "full")
        for axis, (m, n) in zip(self.axes, self.pairs):
            rows = np.moveaxis(values.limbs, axis + 2, 0)
            rows = rows[:m] if self.mode == "causal" else _wrapped(rows, max(m, n))
            values = values.holding(np.moveaxis(rows, 0, axis + 2))
        return Reference(values)

    @functools.cached_property
    def full(self) -> Fixed | None:
        """The full convolution, unless that is out of all proportion to the result."""
        if self.outputs > _MOST_DISCARDED * (self._kept() + sum(self.sizes)):
            return None
        if self.mode == "full":
            return self.reference.values
        return fixed.convolve_parts(*self.factors, self.axes, "full")

    def scales(self, true_norms: Array) -> Array:
        """An FFT's errors follow ||a|| ||b||, whatever cancels."""
        return np.maximum(true_norms, self._norms) if math.prod(self.shape) else true_norms

    @property
    def is_window(self) -> bool:
        return self.mode != "full"

    def window_scales(self) -> Array | float:
        """They follow the full result too, but no entry errs by over a few epsilons of the norms.

        `bounds.convolution_error` proves the latter.
        """
        if self.full is None:
            return -math.inf
        full_norms = rounding.approximate(self.full).log_norms(self.axes)
        return np.asarray(np.minimum(full_norms, self._norms + math.log2(self._kept()) / 2))

    @functools.cached_property
    def _norms(self) -> Array:
        a, b = (rounding.widen(each.parts).log_norms(self.axes) for each in self.operands)
        return np.asarray(a + b)

    def size_of_terms(self) -> Array:
        """A bound on the norm of the products that one entry sums."""
        a, b = (rounding.widen(each.parts) for each in self.operands)
        over_a = a.log_norms(self.axes) + b.log_peaks(self.axes)
        over_b = a.log_peaks(self.axes) + b.log_norms(self.axes)
        return np.asarray(np.minimum(over_a, over_b))

    def is_whole(self) -> bool:
        return all(operand.is_meant_whole() for operand in self.operands)

    def lengths(self) -> dict[str, int]:
        return {"n": self._kept() if self.mode == "cyclic" else self.outputs}

    def allowance(self) -> tolerances.Allowance:
        return tolerances.convolution_allowance(
            self.outputs, min(self.sizes), self._has_equal_terms
        )

    @functools.cached_property
    def _has_equal_terms(self) -> bool:
        """Whether, in each operand, the values that are not zero have one magnitude."""
        for operand in self.operands:
            sizes = rounding.widen(operand.parts).log_sizes()
            if (sizes[sizes > -np.inf] != sizes.max(initial=-np.inf)).any():
                return False
        return True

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


def _wrapped(rows: Array, period: int) -> Array:
    """The terms from `period` on, added to the first ones.

    No operand is longer than the period, so a sum still has at most one product for each term of
    the shorter one. That is the count which `fixed.limb_bits` made room for.
    """
    head, tail = rows[:period].copy(), rows[period:]
    head[: len(tail)] += tail
    return head


def convolution(a: Any, b: Any, mode: Any = "full", axes: Any = None) -> Convolution:
    return _read(Convolution, a, b, choice(mode, "mode", CHECKED_MODES), axes)


def correlation(a: Any, b: Any, mode: Any = "full", axes: Any = None) -> Convolution:
    return _read(Correlation, a, b, choice(mode, "mode", LINEAR_MODES), axes)


def _read(kind: type[Convolution], a: Any, b: Any, mode: str, axes: Any) -> Convolution:
    a, b = as_numpy_convolves(a, b)
    x = inputs.read(a, "a")
    y = x if a is b else inputs.read(b, "b")
    axes = convolution_axes(x.parts[0], y.parts[0], axes)
    batch = needed_batch(x.parts[0], y.parts[0], axes, mode)
    return kind((x, y._replace(parts=y.parts[(slice(None), *batch)])), axes, mode)
