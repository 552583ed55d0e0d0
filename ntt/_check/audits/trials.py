"""The calls that an audit makes at one size."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ntt._base.math.sizes import power_of_two_at_least
from ntt._base.types import Array, Shape
from ntt._check import inputs, rounding
from ntt._check.audits import signals, views
from ntt._check.audits.kinds import Kind
from ntt._check.audits.subjects import Subject
from ntt._check.precision import SINGLE, Precision
from ntt._core.float_fft import bounds

# What a subject need not take, in the words of the summary.
COMPLEX_OPERANDS = "complex operands"
INTEGER_ARRAYS = "integer arrays"
UNEQUAL_LENGTHS = "some operands of unequal length"
UNEQUAL_SIDES = "some arrays with unequal sides"
_MIXED = "real operands beside complex ones"
_ALIASED = "aliased operands"
_REAL_ARRAYS = "real arrays"
_IGNORED_PARTS = "imaginary parts in the DC and Nyquist bins"
_MISALIGNED = "misaligned arrays"

KEEPS_STATE = "It keeps state between calls, or reads memory that it has not set."
BY_REAL_TYPE = "The same values pass in a complex array, so convert the input to one."
_BY_STRIDES = "The same values pass in a contiguous array, so it ignores or misreads the strides."
_BY_ALIGNMENT = "The same values pass in an aligned array, so it depends on the alignment."
_BY_MAGNITUDE = "Values near 1 pass, so look for an overflow, an underflow or a fixed threshold."
_BY_ROWS = "Single rows pass at this size."

_UNEVEN_UP_TO = 256  # the longest side that is tried along every axis, beside several others
_SHORT = 64  # the longest size that gets the trials for which a short one does as well


def _copies(operands: list[Array]) -> list[Array]:
    return [x.copy() for x in operands]


class Trial(NamedTuple):
    """One call."""

    name: str
    operands: list[Array]
    lengths: Shape  # as `Kind` has them
    arrange: Callable[[list[Array]], list[Array]] = _copies  # gives the arrays that are passed
    cause: str = ""  # what a wrong result shows, given that the trials before it passed
    feature: str = ""  # what it tries, if the subject may refuse that
    builds_on: str = ""  # a feature whose refusal makes this trial pointless
    needs_intact_input: bool = False  # whether it is unfair to a function that works in place

    @property
    def is_stack(self) -> bool:
        return self.operands[0].ndim > len(self.lengths)


@dataclasses.dataclass(frozen=True)
class Trials:
    """The trials for one subject. Their values are of `dtype`, and exact in `precision`."""

    subject: Subject
    kind: Kind
    dtype: np.dtype[Any]
    precision: Precision
    tolerance: float | None
    batch: bool
    most_entries: int  # of an array whose sides are equal
    is_real: bool = False  # whether a complex transform gets only real arrays

    def can_ask_for(self, lengths: Shape) -> bool:
        """Half a spectrum stands for an even length, unless the subject can be told another."""
        is_told = self.kind.length_argument(lengths).keys() <= self.subject.parameters
        is_unclear = self.kind.takes_half_spectrum and lengths[-1] % 2 == 1 and not is_told
        return self.kind.is_defined_for(lengths) and not is_unclear

    def lengths(self, n: int) -> Shape:
        """Those of most trials at this size: n along every axis, unless that is too large."""
        axes = self.kind.dimensions[0]
        return (n,) * axes if axes == 1 or n**axes <= self.most_entries else self.narrow(n)

    def narrow(self, n: int) -> Shape:
        return (*[2] * (self.kind.dimensions[0] - 1), n)

    def first(self, lengths: Shape) -> Trial:
        """Random values, the same each time."""
        return self._trial("random", self._values(signals.noise, lengths, seed=0), lengths)

    def later(self, n: int, is_thorough: bool) -> Iterator[Trial]:
        """The trials that follow the first one. Each counts on those before it having passed."""
        first = self.first(self.lengths(n))
        if self.subject.is_function:
            yield first._replace(name="repeated", cause=f"The first call passed. {KEEPS_STATE}")
        if is_thorough:
            yield from self._of_magnitudes(first)
            yield from self._of_values(first.lengths)
            yield from self._of_faint_noise(first)
        if self.kind.is_product:
            yield from self._of_unequal_lengths(n)
            yield from self._of_complex_operands(n, is_thorough)
        if self.kind.takes_half_spectrum:
            yield from self._of_ignored_parts(first)
        if self.kind.has_several_axes:
            yield from self._of_unequal_sides(n)
        if is_thorough and self.subject.is_function:
            yield from self._of_integer_type(first)
            yield from self._of_views(first)
            yield from self._of_reused_arrays(first)
        if self.batch:
            yield from self._of_stacks(first.lengths, is_thorough)

    def with_complex_operands(self, m: int, n: int) -> Trial:
        random = np.random.default_rng([m, n])
        operands = [random.normal(size=k) + 1j * random.normal(size=k) for k in (m, n)]
        return self._trial("complex", operands, (m,), feature=COMPLEX_OPERANDS)

    def _of_values(self, lengths: Shape) -> Iterator[Trial]:
        for name, signal in signals.SIGNALS.items():
            if name != "whole" or not self.kind.is_product:
                yield self._trial(name, self._values(signal, lengths), lengths)
        if self.kind.is_product:
            yield from self._of_whole_operands(lengths[0])
            yield from self._of_special_kernels(lengths[0])
        if self.kind.is_complex and not self.is_real:
            (z,) = self._values(signals.noise, lengths)
            yield self._trial("real", [z.real + 0j], lengths)
            yield self._trial("imaginary", [1j * z.imag], lengths)
            yield self._trial("nearly real", [z.real + 2.0**-32 * 1j * z.imag], lengths)
            if self.subject.is_function:
                yield self._trial("real-typed", [z.real], lengths)._replace(
                    arrange=_each(views.with_room),
                    cause=BY_REAL_TYPE,
                    feature=_REAL_ARRAYS,
                    needs_intact_input=True,
                )

    def _of_whole_operands(self, n: int) -> Iterator[Trial]:
        """The largest whole numbers that any radix-2 FFT gets right."""
        if self.precision.is_fixed or self.precision.digits < SINGLE.digits:
            return
        digits = min(self.precision.digits, np.finfo(self.dtype).nmant + 1)
        bits = bounds.safe_bits(n, n, 2 * n - 1, bounds.to_nearest(digits))
        largest = 2**bits - 1
        signed = np.random.default_rng(n).integers(-largest, largest + 1, (2, n))
        yield self._trial(f"{bits}-bit whole", [np.full(n, float(largest))] * 2, (n,))
        yield self._trial("whole", list(signed.astype(float)), (n,))

    def _of_special_kernels(self, n: int) -> Iterator[Trial]:
        """One special operand, beside a random one that hides no slip in its shortcut."""
        if n > _SHORT:
            return
        random = np.random.default_rng(n)
        for name in "constant", "impulse", "symmetric", "zero-padded", "zero":
            plain, special = signals.noise(random, n), signals.SIGNALS[name](random, n)
            yield self._trial(name, [plain, special], (n,))
            yield self._trial(name, [special, plain], (n,))

    def _of_magnitudes(self, first: Trial) -> Iterator[Trial]:
        reach = self._reach()
        if reach <= 0:
            return
        exponents = {"tiny": [-reach], "huge": [reach]}
        if self.kind.is_product:
            half = reach // 2
            exponents = {"tiny": [-half, -half], "huge": [half, half], "unbalanced": [half, -half]}
        for name, each in exponents.items():
            operands = [x * 2.0**exponent for x, exponent in zip(first.operands, each)]
            yield self._trial(name, operands, first.lengths, cause=_BY_MAGNITUDE)

    def _of_faint_noise(self, first: Trial) -> Iterator[Trial]:
        """Noise that is only just above the tolerance shows a threshold relative to the peak."""
        if self._reach() <= 0:
            return
        faint = 2.0 ** (9 - self.precision.digits)
        for name in "impulse", "tone":
            strong = self._values(signals.SIGNALS[name], first.lengths)
            operands = [x + faint * noise for x, noise in zip(strong, first.operands)]
            yield self._trial("faint noise", operands, first.lengths)

    def _reach(self) -> int:
        """The exponent of the largest result: its square overflows, but n^2 times it does not.

        A tolerance that admits single precision admits its range too.
        """
        admits_single = self.dtype == np.float32 or (self.tolerance or 0) >= SINGLE.epsilon
        formats = [self.precision, SINGLE] if admits_single else [self.precision]
        return min(-(x.least_exponent + x.digits) for x in formats) - 53

    def _of_unequal_lengths(self, n: int) -> Iterator[Trial]:
        if self.kind.mode == "cyclic":
            return
        random = np.random.default_rng(n)
        filling = power_of_two_at_least(n) - n + 1  # then the result is a power of two long
        shorter = {1, 2, 3, 16, 4 + n % 67, n // 3, n // 2, n - 1, filling, filling + 1}
        # Longer ones come first, and leave their values in any buffer that is not cleared.
        for m in sorted(shorter, reverse=True):
            if 0 < m < n:
                long, short = random.normal(size=n), random.normal(size=m)
                yield self._trial("random", [long, short], (n,), feature=UNEQUAL_LENGTHS)
                yield self._trial("random", [short, long], (n,), feature=UNEQUAL_LENGTHS)

    def _of_complex_operands(self, n: int, is_thorough: bool) -> Iterator[Trial]:
        both = self.with_complex_operands(n, n)
        yield both
        if not is_thorough:
            return
        a, b = both.operands
        for operands in [a.real, b], [a, b.real]:
            yield self._trial(
                "half-complex", operands, (n,), feature=_MIXED, builds_on=COMPLEX_OPERANDS
            )
        if n > 1 and self.kind.mode != "cyclic":
            for pair in (n, n // 2), (n // 2, n):
                trial = self.with_complex_operands(*pair)
                yield trial._replace(feature=UNEQUAL_LENGTHS, builds_on=COMPLEX_OPERANDS)

    def _of_ignored_parts(self, first: Trial) -> Iterator[Trial]:
        ends = {"DC": 0, "Nyquist": -1} if first.lengths[-1] % 2 == 0 else {"DC": 0}
        for name, index in ends.items():
            half = first.operands[0].copy()
            # Along the other axes too, only a frequency of zero is its own negative.
            half[(*[0] * (half.ndim - 1), index)] += 0.5j * abs(half).max()
            cause = f"The same input passes without the imaginary part of the {name} bin."
            yield self._trial("random", [half], first.lengths, cause=cause, feature=_IGNORED_PARTS)

    def _of_unequal_sides(self, n: int) -> Iterator[Trial]:
        uneven: list[Shape] = [(n, 2)]
        if n <= _UNEVEN_UP_TO:
            uneven += [(4, n), (3, n), (n, 3), (1, n), (n, 1), (n, 2, 4), (2, n, 3), (4, 2, n)]
        for lengths in uneven:
            if len(lengths) in self.kind.dimensions and self.can_ask_for(lengths):
                yield self.first(lengths)._replace(feature=UNEQUAL_SIDES)

    def _of_integer_type(self, first: Trial) -> Iterator[Trial]:
        """Integers as wide as the floats, so code that misreads them stays within the array."""
        is_coarse = self.precision.is_fixed or self.precision.digits < SINGLE.digits
        if is_coarse or self.kind.takes_half_spectrum:
            return
        integer_type = np.dtype(f"i{self.dtype.itemsize}")
        yield Trial(
            name="integer-typed",
            operands=[np.rint(x.real).astype(integer_type) for x in first.operands],
            lengths=first.lengths,
            arrange=_each(views.with_room),
            cause="Arrays of floats pass, so convert the input to one.",
            feature=INTEGER_ARRAYS,
            builds_on=_REAL_ARRAYS,
            needs_intact_input=True,
        )

    def _of_views(self, plain: Trial) -> Iterator[Trial]:
        # These come first, since the other views may be misaligned too.
        for view in views.off_by_an_entry, views.off_by_a_float, views.off_by_a_byte:
            yield plain._replace(
                name="misaligned", arrange=_each(view), cause=_BY_ALIGNMENT, feature=_MISALIGNED
            )
        scattered = {"strided": views.strided, "reversed": views.backwards}
        if plain.operands[0].ndim > 1:
            scattered.update(cropped=views.cropped, transposed=views.transposed)
        for name, view in scattered.items():
            trial = plain._replace(name=name, cause=_BY_STRIDES, feature=f"{name} views")
            yield trial._replace(arrange=_each(view))
            if self.kind.is_product:
                yield trial._replace(arrange=_each(view, np.ndarray.copy))
                yield trial._replace(arrange=_each(np.ndarray.copy, view))

    def _of_reused_arrays(self, first: Trial) -> Iterator[Trial]:
        arrays = _copies(first.operands)

        def refilled(operands: list[Array]) -> list[Array]:
            for array, values in zip(arrays, operands):
                array[...] = values
            return arrays

        cause = f"The arrays were those of the call before, with new values. {KEEPS_STATE}"
        second = self._trial("random", self._values(signals.noise, first.lengths), first.lengths)
        yield second._replace(arrange=refilled)
        yield first._replace(name="refilled", arrange=refilled, cause=cause)
        if self.kind.is_product:
            twice = self._trial("equal", [first.operands[0]] * 2, first.lengths)
            yield twice
            yield twice._replace(
                name="aliased",
                arrange=lambda operands: [operands[0].copy()] * 2,
                cause="Two equal arrays pass, but not one array as both operands.",
                feature=_ALIASED,
                needs_intact_input=True,
            )

    def _of_stacks(self, lengths: Shape, is_thorough: bool) -> Iterator[Trial]:
        def stack(count: int, name: str = "stacked", scales: Any = 1) -> Trial:
            operands = self._values(signals.noise, lengths, count=count)
            return self._trial(name, [(x.T * scales).T for x in operands], lengths, cause=_BY_ROWS)

        plain = stack(3)
        yield plain
        if not is_thorough:
            return
        counts = {1, 2}
        if math.prod(lengths) <= _SHORT:  # past a block of rows, with some left over
            counts |= {lengths[-1], 8, 67}
        if math.prod(lengths) in (4, 5, 16):
            counts.add(1031)
        yield from map(stack, sorted(counts))
        yield stack(4, "uneven stack", scales=np.array([1, 2.0**-24, 0, 1]))
        if self.kind.is_product:
            a, b = plain.operands
            if lengths[0] > 1 and self.kind.mode != "cyclic":
                shorter = b[:, : lengths[0] // 2]
                yield plain._replace(operands=[a, shorter], feature=UNEQUAL_LENGTHS)
        if self.subject.is_function:
            yield from self._of_views(plain)
            nested = [x.reshape(2, 3, *x.shape[1:]) for x in stack(6).operands]
            yield plain._replace(operands=nested, feature="stacks of stacks")

    def _values(
        self, signal: signals.Signal, lengths: Shape, seed: int = 1, count: int | None = None
    ) -> list[Array]:
        """The operands of one call, or of a stack of `count` calls."""
        shape = self.kind.input_shape(lengths)
        if count is not None:
            shape = (count, *shape)
        random = np.random.default_rng([seed, *shape])
        x, y = (signal(random, math.prod(shape)).reshape(shape) for _ in range(2))
        if self.kind.is_product:
            return [x, y]
        if self.kind.takes_half_spectrum:
            return [signals.without_ignored_parts(x + 1j * y, lengths)]
        return [x + 1j * y if self.kind.is_complex and not self.is_real else x]

    def _trial(self, name: str, operands: list[Array], lengths: Shape, **more: Any) -> Trial:
        if self.precision.is_fixed:
            operands = self._within_range(operands, lengths)
        return Trial(name, [self._rounded(x) for x in operands], lengths, **more)

    def _within_range(self, operands: list[Array], lengths: Shape) -> list[Array]:
        """The operands, scaled until neither they nor the truth exceed 1/2."""
        operands = [x / (2 * abs(x).max() or 1) for x in operands]
        truth = rounding.nearest(self.kind.problem(operands, lengths).reference.values)
        excess = max(1, 2 * abs(truth).max()) ** (1 / len(operands))
        return [x / excess for x in operands]

    def _rounded(self, values: Array) -> Array:
        parts = inputs.parted(values).astype(float)
        exponents = np.frexp(parts)[1]
        last_place = np.maximum(exponents - self.precision.digits, self.precision.least_exponent)
        rounded = inputs.joined(np.ldexp(np.rint(np.ldexp(parts, -last_place)), last_place))
        if values.dtype.kind == "c":
            return rounded.astype(np.promote_types(self.dtype, np.complex64))
        return rounded.astype(self.dtype)


def _each(*layouts: Callable[[Array], Array]) -> Callable[[list[Array]], list[Array]]:
    """Lay out the operands in turn. A single layout is for all of them."""
    return lambda operands: [layout(x) for x, layout in zip(operands, itertools.cycle(layouts))]
