"""Fourier transforms as problems: of complex or real input, and back to real output."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import Any

import numpy as np

from ntt._base import memory
from ntt._base.arguments import axis_index, choice, integer
from ntt._base.operands import is_sequence, require_sequence
from ntt._base.types import Array, Shape
from ntt._boundary.axes import distinct_axes
from ntt._check import inputs, layouts, reference, tolerances
from ntt._check.inputs import Numbers
from ntt._check.problem import Problem
from ntt._check.reference import Pass, Reference, Weights


@dataclasses.dataclass(frozen=True, eq=False)
class Transform(Problem):
    """Sums over one operand, with a period along each axis that the normalisation divides by."""

    inverse: bool
    norm: str

    @property
    def x(self) -> Numbers:
        return self.operands[0]

    @property
    def periods(self) -> Shape:
        return tuple(self.x.shape[axis] for axis in self.axes)

    @property
    def power(self) -> float:
        return inputs.divisor_power(self.norm, self.inverse)

    @property
    def divisor_squared(self) -> int:
        return int(math.prod(self.periods) ** int(2 * self.power))

    def lengths(self) -> dict[str, int]:
        return {"n": math.prod(self.periods)}

    def allowance(self) -> tolerances.Allowance:
        lengths = tuple(self.x.shape[axis] for axis in self.axes)
        return tolerances.transform_allowance(lengths, self.periods)

    def steps(self, factor: float) -> tolerances.Steps:
        length = math.prod(self.periods)
        return tolerances.transform_steps(length, factor / length**self.power)

    def most_scaling(self) -> float:
        return float(math.prod(self.periods) ** (1 - self.power))

    def _resized(self, length: int) -> Shape:
        """The shape of x, with another length along the last of the axes."""
        return tuple(length if i == self.axes[-1] else n for i, n in enumerate(self.x.shape))

    def _normalisation(self) -> Weights:
        return Weights(np.array([1]), self.divisor_squared)


@dataclasses.dataclass(frozen=True, eq=False)
class Fourier(Transform):
    """With a `layout`, x is real, and the last of the axes keeps half of its spectrum."""

    layout: str | None = None

    @property
    def shape(self) -> Shape:
        if self.layout is None:
            return self.x.shape
        return self._resized(layouts.stored_length(self.layout, self.periods[-1]))

    @functools.cached_property
    def spectrum(self) -> Reference:
        """The complex values, before a layout packs them."""
        passes = [Pass(axis, n, n) for axis, n in zip(self.axes, self.periods)]
        if self.layout is not None:  # the half goes first, which leaves the others half the work
            half = passes.pop()
            passes.insert(0, half._replace(kept=half.length // 2 + 1))
        return reference.transform(self.x.parts, passes, self.inverse, self._normalisation())

    def solve(self) -> Reference:
        values, floor = self.spectrum
        return Reference(values.holding(self.stored(values.limbs)), floor)

    def stored(self, parts: Array) -> Array:
        """The parts of a spectrum in this layout. An axis of limbs may follow that of the parts."""
        axis = self.axes[-1] - len(self.x.shape)
        return layouts.stored(parts, axis, self.layout or "complex", self.periods[-1])

    def as_given_in(self, result: Numbers) -> Problem:
        if self.layout != "packed" or len(result.parts) == 1:
            return self
        pairs = dataclasses.replace(self, layout=layouts.PACKED_PAIRS)
        return pairs if result.shape == pairs.shape else self

    def describe(self) -> tuple[str, str]:
        option = "axis" if len(self.axes) == 1 else "axes"
        half = "use rfft for half a spectrum" if self.layout is None else "check the layout"
        return "the transform", f"check {option}, pad x as the transform did, and {half}"


@dataclasses.dataclass(frozen=True, eq=False)
class RealInverse(Transform):
    """The real signal of n terms whose spectrum starts with x, which has n // 2 + 1 values."""

    n: int

    @property
    def periods(self) -> Shape:
        return (self.n,)

    @property
    def shape(self) -> Shape:
        return self._resized(self.n)

    def solve(self) -> Reference:
        # Every value but the first, and for even n the last, stands for its conjugate too.
        doubled = Weights(np.where(2 * np.arange(self.n // 2 + 1) % self.n, 4, 1))
        passes = [Pass(self.axes[0], self.n, self.n)]
        values, floor = reference.transform(
            self.x.parts, passes, True, self._normalisation(), doubled
        )
        return Reference(values.holding(values.limbs[:1]), floor)

    def describe(self) -> tuple[str, str]:
        return "the inverse transform", "check axis, and pass n, as an odd length always needs"


def signal(x: Any, axis: Any) -> tuple[Numbers, tuple[int, ...]]:
    """The operand of a transform along one axis, and that axis."""
    numbers = inputs.read(x, "x")
    return _not_empty(numbers, (axis_index(axis, len(numbers.shape)),))


def _grid(x: Any, axes: Any) -> tuple[Numbers, tuple[int, ...]]:
    """Likewise for several axes."""
    numbers = inputs.read(x, "x")
    return _not_empty(numbers, distinct_axes(axes, len(numbers.shape)))


def _not_empty(numbers: Numbers, axes: tuple[int, ...]) -> tuple[Numbers, tuple[int, ...]]:
    if not all(numbers.shape[axis] for axis in axes):
        raise ValueError("x is empty along the axis: a transform needs at least one term")
    return numbers, axes


def fft(x: Any, inverse: Any = False, norm: Any = None, axis: Any = -1) -> Fourier:
    numbers, axes = signal(x, axis)
    return Fourier((numbers,), axes, bool(inverse), inputs.normalisation(norm))


def fftn(x: Any, inverse: Any = False, norm: Any = None, axes: Any = None) -> Fourier:
    numbers, axes = _grid(x, axes)
    return Fourier((numbers,), axes, bool(inverse), inputs.normalisation(norm))


def rfft(x: Any, norm: Any = None, axis: Any = -1, layout: Any = "complex") -> Fourier:
    numbers, axes = signal(x, axis)
    _require_real(numbers, "rfft")
    n = numbers.shape[axes[0]]
    if not layouts.suits(choice(layout, "layout", layouts.LAYOUTS), n):
        raise ValueError(
            f"the packed layout needs an even length, not {n}: an odd one has no last real value, "
            "so its values are as in layout='fftpack'"
        )
    return Fourier((numbers,), axes, False, inputs.normalisation(norm), layout)


def rfftn(x: Any, norm: Any = None, axes: Any = None) -> Fourier:
    if is_sequence(axes):
        require_sequence(axes, "axes")  # their order tells which one is halved
    numbers, axes = _grid(x, axes)
    _require_real(numbers, "rfftn")
    return Fourier((numbers,), axes, False, inputs.normalisation(norm), "complex")


def _require_real(numbers: Numbers, name: str) -> None:
    if len(numbers.parts) > 1:
        raise TypeError(
            f"x must be real for {name}: check a transform of complex input with {name[1:]}"
        )


def irfft(x: Any, n: Any = None, norm: Any = None, axis: Any = -1) -> RealInverse:
    """As in NumPy, x is cropped or padded with zeros to the values that n terms have."""
    numbers, (axis,) = signal(x, axis)
    given = numbers.shape[axis]
    if n is None and given == 1:
        raise ValueError("x has one value along the axis, which gives no terms: pass n=1")
    length = 2 * (given - 1) if n is None else integer(n, "n", 1)
    memory.require(8 * length * (numbers.parts.size // given + 1), "this check")
    rows = np.moveaxis(numbers.parts, axis + 1, 0)
    resized = np.zeros((length // 2 + 1, *rows.shape[1:]), rows.dtype)
    resized[:given] = rows[: len(resized)]
    numbers = numbers._replace(parts=np.moveaxis(resized, 0, axis + 1))
    return RealInverse((numbers,), (axis,), True, inputs.normalisation(norm), length)
