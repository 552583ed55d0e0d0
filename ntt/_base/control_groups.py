"""The limits that Linux puts on a container, in either version of its control groups."""

from __future__ import annotations

import os
from collections.abc import Iterator

_UNLIMITED = 1 << 62  # version 1 writes no limit as a number near 2^63


def memory_left(root: str = "/") -> Iterator[int]:
    """The bytes that each limit on memory leaves."""
    for folder, version in _folders(root, "memory"):
        stat = figures(folder, "memory.stat")
        if version == 2:  # past memory.high a process is not killed, but slowed to a crawl
            limits = _numbers(folder, "memory.max") + _numbers(folder, "memory.high")
            used = _numbers(folder, "memory.current")
        else:  # the second may be that of a parent which a container cannot see
            limits = _numbers(folder, "memory.limit_in_bytes")
            limits.append(stat.get("hierarchical_memory_limit", _UNLIMITED))
            used = _numbers(folder, "memory.usage_in_bytes")
        # Cached files give way when asked. In version 1, only the totals count the children's.
        names = "inactive_file", "active_file"
        cached = sum(stat.get(f"total_{name}", stat.get(name, 0)) for name in names)
        yield from (limit - sum(used) + cached for limit in limits if limit < _UNLIMITED)


def cpus(root: str = "/") -> Iterator[int]:
    """How many CPUs each quota of time can keep busy, rounded up."""
    for folder, version in _folders(root, "cpu"):
        names = ["cpu.max"] if version == 2 else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        found = [number for name in names for number in _numbers(folder, name)]
        if len(found) == 2 and all(found):  # no quota reads "max" or -1
            quota, period = found
            yield (quota + period - 1) // period


def figures(*path: str) -> dict[str, int]:
    """The lines of a file that read "name 12" or "name: 12 kB", in bytes."""
    rows = (line.split() for line in _lines(*path))
    return {
        row[0].rstrip(":"): int(row[1]) * (1024 if row[-1] == "kB" else 1)
        for row in rows
        if len(row) > 1 and row[1].isdigit()
    }


def _folders(root: str, controller: str) -> Iterator[tuple[str, int]]:
    """The folder and version of each group of this process, and of its parents, which bind too."""
    for line in _lines(root, "proc/self/cgroup"):
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and controller not in controllers.split(","):
            continue
        parts = [part for part in group.split("/") if part]
        for mount in {controllers, controller} if controllers else {""}:
            for depth in range(len(parts) + 1):
                folder = os.path.join(root, "sys/fs/cgroup", mount, *parts[:depth])
                yield folder, 1 if controllers else 2


def _numbers(*path: str) -> list[int]:
    return [int(word) for line in _lines(*path) for word in line.split() if word.isdigit()]


def _lines(*path: str) -> list[str]:
    try:
        with open(os.path.join(*path), errors="replace") as file:
            return file.read().splitlines()
    except OSError:
        return []
