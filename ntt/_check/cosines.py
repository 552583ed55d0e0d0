"""Cosine and sine transforms as problems, in SciPy's conventions.

Each is the Fourier transform of x continued by its mirror images, over one period. The terms of x
stand at j or at j + 1/2, and the values are taken at k or at k + 1/2. Half places become whole ones
in a transform that is twice as long, with zeros between the terms. A mirror image only adds the
conjugate, so it is enough to transform x itself and take twice the real or imaginary part.
"""

from __future__ import annotations

import dataclasses
import math
from typing import Any, NamedTuple

import numpy as np

from ntt._base.arguments import integer, show
from ntt._base.types import Array, Shape
from ntt._check import inputs, reference, transforms
from ntt._check.inputs import Numbers
from ntt._check.reference import Pass, Reference, Weights


class _Places(NamedTuple):
    """The points (start + j * stride) / stride."""

    start: int
    stride: int

    def among(self, n: int) -> range:
        """Where n of them are in the longer transform."""
        return range(self.start, self.start + (n - 1) * self.stride + 1, self.stride)

    def on_a_mirror(self, n: int, period: int) -> Array:
        """Which of them are their own images, and so count only once."""
        places = self.start + self.stride * np.arange(n)
        return np.asarray(2 * places % (period * self.stride) == 0)


class _Definition(NamedTuple):
    terms: _Places
    values: _Places
    extra: int = 0  # the period is 2 (n + extra)


_FROM_ZERO, _FROM_ONE, _HALVES = _Places(0, 1), _Places(1, 1), _Places(1, 2)
DEFINITIONS = {
    ("dct", 1): _Definition(_FROM_ZERO, _FROM_ZERO, -1),
    ("dct", 2): _Definition(_HALVES, _FROM_ZERO),
    ("dct", 3): _Definition(_FROM_ZERO, _HALVES),
    ("dct", 4): _Definition(_HALVES, _HALVES),
    ("dst", 1): _Definition(_FROM_ONE, _FROM_ONE, 1),
    ("dst", 2): _Definition(_HALVES, _FROM_ONE),
    ("dst", 3): _Definition(_FROM_ONE, _HALVES),
    ("dst", 4): _Definition(_HALVES, _HALVES),
}


@dataclasses.dataclass(frozen=True, eq=False)
class Mirrored(transforms.Transform):
    """A DCT or a DST, of the same type along each of the axes."""

    family: str
    type: int

    @property
    def n(self) -> int:
        """The number of terms in a slice."""
        return math.prod(self.x.shape[axis] for axis in self.axes)

    @property
    def definition(self) -> _Definition:
        """An inverse has the terms where the transform has its values."""
        terms, values, extra = DEFINITIONS[self.family, self.type]
        return _Definition(*((values, terms) if self.inverse else (terms, values)), extra)

    @property
    def periods(self) -> Shape:
        return tuple(2 * (self.x.shape[axis] + self.definition.extra) for axis in self.axes)

    @property
    def shape(self) -> Shape:
        return self.x.shape

    def lengths(self) -> dict[str, int]:
        symbol = {-1: "2n - 2", 0: "2n", 1: "2n + 2"}[self.definition.extra]
        if len(self.axes) > 1:
            symbol = f"the product of {symbol} over the axes"
        return {symbol: math.prod(self.periods), "n": self.n}

    def solve(self, quick: bool) -> Reference:
        # The real and imaginary parts of x go apart, as two members of a batch.
        passes = [self._pass(axis, period) for axis, period in zip(self.axes, self.periods)]
        sums, floor = reference.transform(
            self.x.parts[None], passes, True, self.divisor_squared, quick
        )
        assert floor is not None
        return Reference(sums.holding(sums.limbs[0].swapaxes(0, 1)), floor.max(axis=0))

    def _pass(self, axis: int, period: int) -> Pass:
        terms, values, _ = self.definition
        n = self.x.shape[axis]
        # "ortho" makes the matrix orthogonal: it moves a factor of sqrt(2) at each mirror.
        at_mirror = 2 if self.norm == "ortho" else 1
        after = np.where(values.on_a_mirror(n, period), 1, at_mirror)
        return Pass(
            axis=axis + 1,
            length=period * terms.stride * values.stride,
            outputs=values.among(n),
            inputs=terms.among(n),
            before=Weights(np.where(terms.on_a_mirror(n, period), at_mirror, 4)),
            after=Weights(after, at_mirror) if (after != at_mirror).any() else None,
            part=int(self.family == "dst"),
        )

    def describe(self) -> tuple[str, str]:
        return f"the {self.family.upper()}", "pad x as the transform did"


def checked_type(type: Any) -> int:
    number = integer(type, "type")
    if not 1 <= number <= 4:
        raise ValueError(f"type must be 1, 2, 3 or 4, not {show(number)}")
    return number


def mirrored(
    family: str, x: Any, type: Any = 2, inverse: Any = False, norm: Any = None, axis: Any = -1
) -> Mirrored:
    return _problem(family, *transforms.signal(x, axis), type, inverse, norm)


def mirrored_n(
    family: str, x: Any, type: Any = 2, inverse: Any = False, norm: Any = None, axes: Any = None
) -> Mirrored:
    return _problem(family, *transforms.grid(x, axes), type, inverse, norm)


def _problem(
    family: str, numbers: Numbers, axes: tuple[int, ...], type: Any, inverse: Any, norm: Any
) -> Mirrored:
    problem = Mirrored(
        operands=(numbers,),
        axes=axes,
        inverse=bool(inverse),
        norm=inputs.normalisation(norm),
        family=family,
        type=checked_type(type),
    )
    if not all(problem.periods):
        raise ValueError("x has one term along the axis, but a DCT of type 1 needs at least two")
    return problem
