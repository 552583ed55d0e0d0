"""Which terms of a product a mode keeps, and which terms of the operands those need."""

from __future__ import annotations

LINEAR_MODES = ("full", "same", "valid")
WRAPPING_MODES = ("cyclic", "negacyclic")


def mode_window(m: int, n: int, mode: str) -> slice:
    """The terms that a linear mode keeps, of the full product of m and n terms."""
    if not (m and n):
        return slice(0, 0)
    if mode == "full":
        return slice(0, m + n - 1)
    if mode == "same":
        return slice((n - 1) // 2, (n - 1) // 2 + m)
    return slice(min(m, n) - 1, max(m, n))


def needed_terms(m: int, n: int, start: int, stop: int) -> tuple[slice, slice, int]:
    """Which of m and of n terms show in terms start..stop of their product, and the new start."""
    m, n = min(m, stop), min(n, stop)
    a_skip, b_skip = max(0, start - n + 1), max(0, start - m + 1)
    return slice(a_skip, m), slice(b_skip, n), start - a_skip - b_skip
