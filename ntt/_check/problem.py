"""What a result is supposed to be: the part that every kind of floating-point check shares."""

from __future__ import annotations

import dataclasses
import functools
import math
from abc import ABC, abstractmethod
from typing import TypeVar

from ntt._base.types import Array, Shape
from ntt._check.inputs import Numbers
from ntt._check.reference import Reference
from ntt._check.tolerances import Allowance, Steps

_Same = TypeVar("_Same", bound="Problem")


@dataclasses.dataclass(frozen=True, eq=False)
class Problem(ABC):
    """An operation on given operands. Each slice over `axes` is computed apart from the others."""

    operands: tuple[Numbers, ...]
    axes: tuple[int, ...]

    @property
    @abstractmethod
    def shape(self) -> Shape:
        """That of the result."""

    @abstractmethod
    def solve(self, quick: bool) -> Reference:
        """Compute the truth. Use `reference` or `quick_reference`, which keep it."""

    @abstractmethod
    def describe(self) -> tuple[str, str]:
        """What the result is called, and advice for one of the wrong shape."""

    @abstractmethod
    def lengths(self) -> dict[str, int]:
        """The lengths that a normalisation may depend on, by their symbols. One of them is n."""

    @abstractmethod
    def allowance(self) -> Allowance:
        """The errors of a good algorithm in floating point."""

    @abstractmethod
    def steps(self, factor: float) -> Steps:
        """Those in fixed point, of an algorithm that computes `factor` times the truth."""

    @functools.cached_property
    def reference(self) -> Reference:
        return self.solve(quick=False)

    @property
    def quick_reference(self) -> Reference:
        """The truth, to enough bits for judging doubles."""
        return self.reference

    def scales(self, true_norms: Array) -> Array:
        """For each slice, the logarithm of what its rounding errors are proportional to."""
        return true_norms

    @property
    def is_window(self) -> bool:
        """Whether the result is cut from a larger one, whose errors it may share."""
        return False

    def window_scales(self) -> Array | float:
        """The scales that the larger result gives. They are costly, and seldom needed."""
        return -math.inf

    def size_of_terms(self) -> Array | float:
        """For each slice, the logarithm of what may cancel in one entry, beyond the largest one."""
        return -math.inf

    def is_whole(self) -> bool:
        """Whether the result is meant to be rounded to whole numbers."""
        return False

    def most_scaling(self) -> float:
        """By how much an algorithm in fixed point may scale down, to be sure of no overflow."""
        return 1

    def as_given_in(self, result: Numbers) -> Problem:
        """This problem, in the form that `result` has, if it has several."""
        return self

    def on(self: _Same, *parts: Array) -> _Same:
        """The same operation on other `Numbers.parts`."""
        operands = tuple(old._replace(parts=new) for old, new in zip(self.operands, parts))
        return dataclasses.replace(self, operands=operands)
