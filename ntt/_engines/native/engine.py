"""The engines written in C++, one for each instruction set."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ntt._base import cutoffs
from ntt._base.math.moduli import NARROW_LIMIT, WORD
from ntt._engines.interface import Conversions, Engine, Machine
from ntt._engines.native.kernels import NativeKernels


class Binding(NamedTuple):
    """A way to call _cpp/ntt.h: the extension, or ctypes in a bundle."""

    # By name and fastest first, those that this CPU can run, as the `Engine` of `_native.pyi`.
    usable_engines: Callable[[], dict[str, Any]]
    allocate: Callable[[int], Any]  # a buffer of that many bytes, on a 64-byte boundary
    empty_arena: Callable[[], None]
    conversions: Callable[[Any, NativeKernels], Conversions]  # for one of the usable engines


def build(name: str, binding: Binding) -> Engine:
    compiled = binding.usable_engines()[name]
    kernels = NativeKernels(name, compiled, binding.allocate)
    conversions = binding.conversions(compiled, kernels)
    is_scalar = name == "portable"
    narrow, wide, full = (compiled.lanes(prime)[1] for prime in (3, NARROW_LIMIT, 1 << 50))
    machine = Machine(
        costs=cutoffs.PORTABLE_COSTS if is_scalar else cutoffs.VECTOR_COSTS,
        truncates=True,
        # One scalar transform of 64-bit words is slower than three vectorised ones and the CRT.
        prime_limit=WORD if is_scalar else 1 << 50,
        leaves=(narrow, wide, full),
        integer_footprint=6,
        multiword=conversions.multiword is not None,
        stretch=2,
        midsize=True,
        resizes=True,
    )
    return Engine(name=name, kernels=kernels, conversions=conversions, machine=machine)
