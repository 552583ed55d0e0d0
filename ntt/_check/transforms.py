"""Fourier transforms as problems: of complex or real input, and back to real output."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import Any

import numpy as np

from ntt._api.boundary.axes import distinct_axes
from ntt._api.boundary.operands import is_sequence, require_sequence
from ntt._api.boundary.reading import entries
from ntt._base.arguments import axis_index, choice, integer
from ntt._base.types import Array, Shape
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

    @functools.cached_property
    def quick_reference(self) -> Reference:
        return self.solve(quick=True)


@dataclasses.dataclass(frozen=True, eq=False)
class Fourier(Transform):
    """With a `layout`, x is real, and the last of the axes keeps half of its spectrum."""

    layout: str | None = None

    @property
    def shape(self) -> Shape:
        if self.layout is None:
            return self.x.shape
        return self._resized(layouts.stored_length(self.layout, self.periods[-1]))

    def solve(self, quick: bool) -> Reference:
        passes = [Pass(axis, n, range(n)) for axis, n in zip(self.axes, self.periods)]
        if self.layout is not None:  # the half goes first, which leaves the others half the work
            half = passes.pop()
            passes.insert(0, half._replace(outputs=range(half.length // 2 + 1)))
        values, floor = reference.transform(
            self.x.parts, passes, self.inverse, self.divisor_squared, quick
        )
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
    """The real signal whose spectrum starts with x.

    Along the last of the axes, it has n terms, and x has n // 2 + 1 values.
    """

    n: int

    @property
    def periods(self) -> Shape:
        return tuple(self.shape[axis] for axis in self.axes)

    @property
    def shape(self) -> Shape:
        return self._resized(self.n)

    def solve(self, quick: bool) -> Reference:
        passes = [Pass(axis, n, range(n)) for axis, n in zip(self.axes, self.periods)]
        # Every value but the first, and for even n the last, stands for its conjugate too.
        is_paired = 2 * np.arange(self.n // 2 + 1) % self.n != 0
        passes[-1] = passes[-1]._replace(before=Weights(np.where(is_paired, 4, 1)), part=0)
        # Values that are their own conjugates are real. Large imaginary parts must not cost bits.
        parts = self.x.parts.copy()
        unpaired = [np.flatnonzero(2 * np.arange(n) % n == 0) for n in self.periods]
        np.moveaxis(parts[1:], np.add(self.axes, 1), range(len(self.axes)))[np.ix_(*unpaired)] = 0
        return reference.transform(parts, passes, True, self.divisor_squared, quick)

    def describe(self) -> tuple[str, str]:
        axes, length = ("axis", "n") if len(self.axes) == 1 else ("axes", "s")
        advice = f"check {axes}, and pass {length}, as an odd length always needs"
        return "the inverse transform", advice


def signal(x: Any, axis: Any) -> tuple[Numbers, tuple[int, ...]]:
    """The operand of a transform along one axis, and that axis."""
    numbers = inputs.read(x, "x")
    return _not_empty(numbers, (axis_index(axis, len(numbers.shape)),))


def grid(x: Any, axes: Any) -> tuple[Numbers, tuple[int, ...]]:
    """The operand of a transform over several axes, and those axes."""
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
    numbers, axes = grid(x, axes)
    return Fourier((numbers,), axes, bool(inverse), inputs.normalisation(norm))


def rfft(x: Any, norm: Any = None, axis: Any = -1, layout: Any = "complex") -> Fourier:
    numbers, axes = signal(x, axis)
    _require_real(numbers, "rfft")
    _require_suited(choice(layout, "layout", layouts.LAYOUTS), numbers.shape[axes[0]])
    return Fourier((numbers,), axes, False, inputs.normalisation(norm), layout)


def _require_suited(layout: str, n: int) -> None:
    if not layouts.suits(layout, n):
        raise ValueError(
            f"the packed layout needs an even length, not {n}: an odd one has no last real value, "
            "so its values are as in layout='fftpack'"
        )


def rfftn(x: Any, norm: Any = None, axes: Any = None) -> Fourier:
    if is_sequence(axes):
        require_sequence(axes, "axes")  # their order tells which one is halved
    numbers, axes = grid(x, axes)
    _require_real(numbers, "rfftn")
    return Fourier((numbers,), axes, False, inputs.normalisation(norm), "complex")


def _require_real(numbers: Numbers, name: str) -> None:
    if len(numbers.parts) > 1:
        raise TypeError(
            f"x must be real for {name}: check a transform of complex input with {name[1:]}"
        )


def irfft(
    x: Any, n: Any = None, norm: Any = None, axis: Any = -1, layout: Any = "complex"
) -> RealInverse:
    numbers, axes = signal(x, axis)
    length = None if n is None else integer(n, "n", 1)
    if choice(layout, "layout", layouts.LAYOUTS) != "complex":
        numbers, length = _unpacked(numbers, axes[0], layout, length)
    if length is None:
        length = _even_length(numbers.shape[axes[0]], "n=1")
    return _real_inverse(numbers, axes, [length], norm)


def irfftn(x: Any, s: Any = None, norm: Any = None, axes: Any = None) -> RealInverse:
    """As in NumPy, `s` without `axes` is for the last axes."""
    if is_sequence(axes):
        require_sequence(axes, "axes")  # their order tells which one is halved
    if s is None:
        numbers, axes = grid(x, axes)
        *lengths, given = (numbers.shape[axis] for axis in axes)
        return _real_inverse(numbers, axes, [*lengths, _even_length(given, "s")], norm)
    lengths = [integer(n, "s entry", 1) for n in (entries(s, "s") if is_sequence(s) else [s])]
    if not lengths:
        raise ValueError("s is empty: give a length for each transformed axis, or leave it out")
    numbers, axes = grid(x, range(-len(lengths), 0) if axes is None else axes)
    if len(lengths) != len(axes):
        raise ValueError(f"s has {len(lengths)} lengths for {len(axes)} axes: give one for each")
    return _real_inverse(numbers, axes, lengths, norm)


def _even_length(values: int, remedy: str) -> int:
    """The default length of a real signal whose half spectrum has so many values."""
    if values == 1:
        raise ValueError(f"x has one value along the axis, which gives no terms: pass {remedy}")
    return 2 * (values - 1)


def _unpacked(numbers: Numbers, axis: int, layout: str, n: int | None) -> tuple[Numbers, int]:
    """Half a spectrum from the real numbers of a layout, and how many those are."""
    length = len(numbers.parts) * numbers.shape[axis]
    if len(numbers.parts) > 1 and layout != "packed":
        raise TypeError(f"x must be real in the layout {layout!r}: pass layout='complex'")
    if n not in (None, length):
        raise ValueError(
            f"n is {n}, but x holds {length} real numbers along the axis, and the layout "
            f"{layout!r} has one for each term: leave n out"
        )
    _require_suited(layout, length)
    return numbers._replace(parts=layouts.unpacked(numbers.parts, axis + 1, layout)), length


def _real_inverse(
    numbers: Numbers, axes: tuple[int, ...], lengths: list[int], norm: Any
) -> RealInverse:
    """As in NumPy, x is cropped or padded with zeros to the values that these lengths have."""
    shape = list(numbers.parts.shape)
    for axis, length in zip(axes, lengths):
        shape[axis + 1] = length // 2 + 1 if axis == axes[-1] else length
    passes = [Pass(axis, n, range(n)) for axis, n in zip(axes, lengths)]
    reference.require_room(tuple(shape[1:]), passes)  # before the padding takes any
    shared = tuple(slice(min(old, new)) for old, new in zip(numbers.parts.shape, shape))
    resized = np.zeros(shape, numbers.parts.dtype)
    resized[shared] = numbers.parts[shared]
    return RealInverse(
        operands=(numbers._replace(parts=resized),),
        axes=axes,
        inverse=True,
        norm=inputs.normalisation(norm),
        n=lengths[-1],
    )
