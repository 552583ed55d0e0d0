"""The engines written in C++, one for each instruction set."""

from __future__ import annotations

import ntt._native as _native
from ntt._backend.interface import Engine, Machine
from ntt._backend.native_conversions import NativeConversions
from ntt._backend.native_kernels import NativeKernels
from ntt._base import cutoffs, memory
from ntt._math.moduli import WORD

memory.releasers.append(_native.empty_arena)


def usable() -> list[str]:
    """The names of those that this CPU can run, fastest first."""
    return list(_native.usable_engines())


def build(name: str) -> Engine:
    compiled = _native.usable_engines()[name]
    kernels, scalar = NativeKernels(name, compiled), name == "portable"
    narrow, wide, full = (compiled.lanes(prime)[1] for prime in (3, 1 << 30, 1 << 50))
    conversions = NativeConversions(compiled, kernels)
    machine = Machine(
        costs=cutoffs.PORTABLE_COSTS if scalar else cutoffs.VECTOR_COSTS,
        truncates=True,
        # One scalar transform of 64-bit words is slower than three vectorised ones and the CRT.
        prime_limit=WORD if scalar else 1 << 50,
        leaves=(narrow, wide, full),
        integer_footprint=6,
        multiword=conversions.multiword is not None,
        stretch=2,
        midsize=True,
    )
    return Engine(name, kernels, conversions, machine)
