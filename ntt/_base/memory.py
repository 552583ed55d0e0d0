"""Refusing a job that cannot fit, before the system would kill the process for it."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable, Iterator

from ntt._base import control_groups
from ntt._base.control_groups import figures

# Asking the system takes about 0.1 ms. Smaller jobs just allocate, and may fail there, cleanly.
_UNCHECKED_BYTES = 1 << 26

# Where the system tells nothing, this is still known: no process has more addresses.
_ADDRESS_SPACE = min(sys.maxsize, 1 << 47)

# Called before a job is refused, to drop what is only kept for speed.
releasers: list[Callable[[], None]] = []


def require(size: int, job: str, remedy: str = "use smaller input") -> None:
    """Raise MemoryError unless `size` more bytes can be had."""
    if size <= _UNCHECKED_BYTES or size <= available():
        return
    for release in releasers:
        release()
    left = available()
    if size > left:
        raise MemoryError(
            f"{job} needs about {amount(size)} of memory, but this process can get only "
            f"{amount(left)}: {remedy}, or free some memory"
        )


def available(root: str = "/") -> int:
    """The least that physical memory, the control groups and the resource limits leave."""
    limits = [_ADDRESS_SPACE, *_physical(root), *control_groups.memory_left(root), *_limits(root)]
    return max(0, min(limits))


def amount(size: int) -> str:
    if size >> 70:
        return f"2^{size.bit_length() - 1} bytes"
    unit = max(2, (size.bit_length() - 1) // 10)
    return f"{size / 1024**unit:.1f} {' KMGTPE'[unit]}iB"


def _physical(root: str) -> Iterator[int]:
    known = figures(root, "proc/meminfo")
    if "MemAvailable" in known:
        yield known["MemAvailable"] + known.get("SwapFree", 0)
    elif hasattr(os, "sysconf"):
        with contextlib.suppress(OSError, ValueError):
            pages = os.sysconf("SC_PHYS_PAGES")
            if pages > 0:  # -1 means unknown
                yield pages * os.sysconf("SC_PAGE_SIZE")
    else:
        yield from _on_windows()


def _on_windows() -> Iterator[int]:
    """What can still be committed, in memory or in the page file."""
    with contextlib.suppress(ImportError, AttributeError, OSError):
        import ctypes

        # MEMORYSTATUSEX: its size and the load in one word, then the total and the available
        # bytes of physical memory, of the page file and of the address space, and a spare word.
        status = (ctypes.c_uint64 * 8)(64)
        if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):  # type: ignore[attr-defined]
            yield status[4]


def _limits(root: str) -> Iterator[int]:
    try:
        import resource
    except ImportError:
        return
    for name, figure in ("RLIMIT_AS", "VmSize"), ("RLIMIT_DATA", "VmData"):
        if hasattr(resource, name):  # bundles: not a method of ours
            # bundles: not a method of ours
            limit = resource.getrlimit(getattr(resource, name))[0]
            if limit != resource.RLIM_INFINITY:
                yield limit - figures(root, "proc/self/status").get(figure, 0)
