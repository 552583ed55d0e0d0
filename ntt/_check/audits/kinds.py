"""What an audit takes its subject to compute."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import NamedTuple

from ntt._base.types import Array
from ntt._check import convolutions, cosines, transforms
from ntt._check.problem import Problem

# For each check, what makes its problem, and which of an audit's options that takes.
_PROBLEMS: dict[str, tuple[Callable[..., Problem], tuple[str, ...]]] = {
    "fft": (transforms.fft, ("inverse", "norm")),
    "rfft": (transforms.rfft, ("norm", "layout")),
    "irfft": (transforms.irfft, ("norm",)),
    "dct": (functools.partial(cosines.mirrored, "dct"), ("inverse", "norm", "type")),
    "dst": (functools.partial(cosines.mirrored, "dst"), ("inverse", "norm", "type")),
    "convolution": (convolutions.convolution, ("mode",)),
    "correlation": (convolutions.correlation, ("mode",)),
    "fftn": (transforms.fftn, ("inverse", "norm")),
    "rfftn": (transforms.rfftn, ("norm",)),
}
KINDS = tuple(_PROBLEMS)


def options_of(name: str) -> tuple[str, ...]:
    return _PROBLEMS[name][1]


class Kind(NamedTuple):
    """A check and its options. Those that the check lacks keep their defaults."""

    name: str
    norm: str = "backward"
    inverse: bool = False
    mode: str = "full"
    type: int = 2
    layout: str = "complex"
    dimensions: tuple[int, ...] = (1,)  # the numbers of axes that the subject takes

    def __str__(self) -> str:
        if self.is_product:
            return f"{self.mode} {self.name}"
        words = (
            ["inverse"] * self.inverse + [self.layout] * (self.layout != "complex") + [self.name]
        )
        if "type" in options_of(self.name):
            words.append(f"of type {self.type}")
        if self.has_several_axes:
            words.append(f"of {' and '.join(map(str, self.dimensions))} axes")
        return " ".join(words)

    @property
    def is_product(self) -> bool:
        return self.name in ("convolution", "correlation")

    @property
    def has_several_axes(self) -> bool:
        return self.name in ("fftn", "rfftn")

    @property
    def takes_complex(self) -> bool:
        return self.name in ("fft", "fftn", "irfft")

    def has_size(self, n: int) -> bool:
        """Whether the operation is defined for it."""
        is_first_dct = self.name == "dct" and self.type == 1
        return not (is_first_dct and n == 1) and not (self.layout == "packed" and n % 2)

    def problem(self, operands: list[Array], size: int | None = None) -> Problem:
        """Only an inverse real transform needs to be told its size."""
        make, options = _PROBLEMS[self.name]
        more = {"n": size} if self.name == "irfft" else {}
        return make(*operands, **{name: getattr(self, name) for name in options}, **more)
