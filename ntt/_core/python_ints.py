"""Many Python ints, which NumPy's and the lists' own allocations know nothing of."""

from __future__ import annotations

from ntt._base import memory, target

_INT_BYTES = 40  # a Python int beside its digits, and the pointer to it


def admit(count: int, bits: int) -> None:
    """Raise MemoryError unless there is room for that many of that size."""
    if target.CHECKS_MEMORY:
        memory.require(count * (_INT_BYTES + bits // 8), "making the Python ints")
