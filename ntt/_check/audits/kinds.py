"""What an audit takes its subject to compute."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from ntt._base.types import Array, Shape
from ntt._check import convolutions, cosines, transforms
from ntt._check.problem import Problem

# For each check, what makes its problem, and which of an audit's options that takes.
_PROBLEMS: dict[str, tuple[Callable[..., Problem], tuple[str, ...]]] = {
    "fft": (transforms.fft, ("inverse", "norm")),
    "rfft": (transforms.rfft, ("norm", "layout")),
    "dct": (functools.partial(cosines.mirrored, "dct"), ("inverse", "norm", "type")),
    "dst": (functools.partial(cosines.mirrored, "dst"), ("inverse", "norm", "type")),
    "irfft": (transforms.irfft, ("norm", "layout")),
    "convolution": (convolutions.convolution, ("mode",)),
    "correlation": (convolutions.correlation, ("mode",)),
    "fftn": (transforms.fftn, ("inverse", "norm")),
    "rfftn": (transforms.rfftn, ("norm",)),
    "dctn": (functools.partial(cosines.mirrored_n, "dct"), ("inverse", "norm", "type")),
    "dstn": (functools.partial(cosines.mirrored_n, "dst"), ("inverse", "norm", "type")),
    "irfftn": (transforms.irfftn, ("norm",)),
}
KINDS = tuple(_PROBLEMS)


def options_of(name: str) -> tuple[str, ...]:
    return _PROBLEMS[name][1]


class Kind(NamedTuple):
    """A check and its options. Those that the check lacks keep their defaults.

    The `lengths` of a call are those of the signal along the axes that are transformed. These are
    the last axes, and one before them holds a batch.
    """

    name: str
    norm: str = "backward"
    inverse: bool = False
    mode: str = "full"
    type: int = 2
    layout: str = "complex"
    dimensions: tuple[int, ...] = (1,)  # the numbers of axes that the subject transforms

    def __str__(self) -> str:
        if self.is_product:
            return f"{self.mode} {self.name}"
        words = [self.name]
        if self.layout != "complex":
            words.insert(0, self.layout)
        if self.inverse:
            words.insert(0, "inverse")
        if self.is_mirrored:
            words.append(f"of type {self.type}")
        if self.has_several_axes:
            words.append(f"of {' and '.join(map(str, self.dimensions))} axes")
        return " ".join(words)

    @property
    def is_product(self) -> bool:
        return self.name in ("convolution", "correlation")

    @property
    def is_complex(self) -> bool:
        return self.name in ("fft", "fftn")

    @property
    def is_real_inverse(self) -> bool:
        return self.name in ("irfft", "irfftn")

    @property
    def is_mirrored(self) -> bool:
        return self.name in ("dct", "dst", "dctn", "dstn")

    @property
    def has_several_axes(self) -> bool:
        return self.name in ("fftn", "rfftn", "irfftn", "dctn", "dstn")

    @property
    def takes_half_spectrum(self) -> bool:
        return self.is_real_inverse and self.layout == "complex"

    def is_defined_for(self, lengths: Shape) -> bool:
        if self.name in ("dct", "dctn") and self.type == 1:
            return 1 not in lengths
        return self.layout != "packed" or lengths[-1] % 2 == 0

    def input_shape(self, lengths: Shape) -> Shape:
        return (*lengths[:-1], lengths[-1] // 2 + 1) if self.takes_half_spectrum else lengths

    def length_argument(self, lengths: Shape) -> dict[str, Any]:
        """What tells an inverse real transform its lengths, which half a spectrum leaves open."""
        if not self.is_real_inverse:
            return {}
        return {"s": lengths} if self.has_several_axes else {"n": lengths[0]}

    def problem(self, operands: list[Array], lengths: Shape) -> Problem:
        make, names = _PROBLEMS[self.name]
        options = {name: getattr(self, name) for name in names}
        if self.has_several_axes or self.is_product:
            options["axes"] = tuple(range(-len(lengths), 0))
        return make(*operands, **options, **self.length_argument(lengths))
