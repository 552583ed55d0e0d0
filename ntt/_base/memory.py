"""Refusing a job that cannot fit, before the system would kill the process for it."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable, Iterator

# Asking the system takes about 0.1 ms. Smaller jobs just allocate, and may fail there, cleanly.
_UNCHECKED_BYTES = 1 << 26

# Called before a job is refused, to drop what is only kept for speed.
releasers: list[Callable[[], None]] = []


def require(size: int, job: str) -> None:
    """Raise MemoryError unless `size` more bytes can be had."""
    if size <= _UNCHECKED_BYTES or size <= available():
        return
    for release in releasers:
        release()
    left = available()
    if size > left:
        raise MemoryError(
            f"{job} needs about {_amount(size)} of memory, but this process can get only "
            f"{_amount(left)}: use smaller input, or free some memory"
        )


def available(root: str = "/") -> int:
    """The least that physical memory, the control groups and the resource limits leave."""
    return max(0, min(sys.maxsize, *_physical(root), *_control_groups(root), *_limits(root)))


def _amount(size: int) -> str:
    if size >> 70:
        return f"2^{size.bit_length() - 1} bytes"
    unit = max(2, (size.bit_length() - 1) // 10)
    return f"{size / 1024**unit:.1f} {' KMGTPE'[unit]}iB"


def _lines(*path: str) -> list[str]:
    try:
        with open(os.path.join(*path), errors="replace") as file:
            return file.read().splitlines()
    except OSError:
        return []


def _figures(*path: str) -> dict[str, int]:
    """The lines of a file that read "name 12" or "name: 12 kB", in bytes."""
    rows = (line.split() for line in _lines(*path))
    return {
        row[0].rstrip(":"): int(row[1]) * (1024 if row[-1] == "kB" else 1)
        for row in rows
        if len(row) > 1 and row[1].isdigit()
    }


def _physical(root: str) -> Iterator[int]:
    figures = _figures(root, "proc/meminfo")
    if "MemAvailable" in figures:
        yield figures["MemAvailable"] + figures.get("SwapFree", 0)
    else:
        with contextlib.suppress(AttributeError, OSError, ValueError):
            yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _control_groups(root: str) -> Iterator[int]:
    for line in _lines(root, "proc/self/cgroup"):
        _, controllers, group = line.split(":", 2)
        if controllers == "":
            mount, names = "sys/fs/cgroup", ("max", "current")
        elif "memory" in controllers.split(","):
            mount, names = "sys/fs/cgroup/memory", ("limit_in_bytes", "usage_in_bytes")
        else:
            continue
        parts = [part for part in group.split("/") if part]
        for depth in range(len(parts) + 1):  # a parent's limit binds its children too
            folder = os.path.join(root, mount, *parts[:depth])
            limit, used = ("".join(_lines(folder, f"memory.{name}")) for name in names)
            if limit.isdigit() and used.isdigit() and int(limit) < 1 << 62:
                stat = _figures(folder, "memory.stat")  # cached files give way when asked
                cached = stat.get("inactive_file", 0) + stat.get("active_file", 0)
                yield int(limit) - int(used) + cached


def _limits(root: str) -> Iterator[int]:
    if sys.platform == "win32":
        return
    import resource

    for kind, figure in (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData"):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - _figures(root, "proc/self/status").get(figure, 0)
