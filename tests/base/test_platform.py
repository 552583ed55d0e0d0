"""Systems that lack what Linux has, and containers that have less than their host."""

import ctypes
import functools
import os
import runpy
import sys
import types

import pytest

import ntt
from ntt._base import control_groups, memory, workers


@pytest.fixture
def system(tmp_path):
    def holding(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return str(tmp_path)

    return holding


@pytest.fixture
def bare(monkeypatch, tmp_path):
    """No /proc, no sysconf, no resource and no call of Windows."""
    monkeypatch.delattr(os, "sysconf", raising=False)
    monkeypatch.delattr(ctypes, "windll", raising=False)
    monkeypatch.setitem(sys.modules, "resource", None)
    monkeypatch.setattr(memory, "available", functools.partial(memory.available, str(tmp_path)))


def test_a_system_that_tells_nothing(bare):
    assert ntt.series.inverse([1, -1], 2_000_000, 998244353)[-1] == 1
    with pytest.raises(MemoryError, match="needs about"):
        ntt.integers.power(3, 2**60)


def test_a_sysconf_that_does_not_know(bare, monkeypatch):
    monkeypatch.setattr(os, "sysconf", lambda name: -1, raising=False)
    assert memory.available() > 2**30


def test_a_stand_in_for_the_call_on_windows(bare, monkeypatch):
    def query(status):
        status[2], status[4] = 1000, 4096  # available: physical memory, and with the page file
        return status[0] == ctypes.sizeof(status) == 64

    kernel = types.SimpleNamespace(GlobalMemoryStatusEx=query)
    monkeypatch.setattr(ctypes, "windll", types.SimpleNamespace(kernel32=kernel), raising=False)
    assert memory.available() == 4096


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/job\n\nrubbish\n",
            "sys/fs/cgroup/job/memory.max": "max\n",
            "sys/fs/cgroup/job/memory.high": "5000\n",
            "sys/fs/cgroup/job/memory.current": "904\n",
        },
        {
            "proc/self/cgroup": "4:memory:/\n",
            "sys/fs/cgroup/memory/memory.limit_in_bytes": "10000\n",
            "sys/fs/cgroup/memory/memory.usage_in_bytes": "9904\n",
            "sys/fs/cgroup/memory/memory.stat": "inactive_file 1\nactive_file 2\n"
            "total_inactive_file 3000\ntotal_active_file 1000\n",
        },
        {
            "proc/self/cgroup": "4:memory:/docker/abc\n",
            "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
            "sys/fs/cgroup/memory/memory.usage_in_bytes": "904\n",
            "sys/fs/cgroup/memory/memory.stat": "hierarchical_memory_limit 5000\n",
        },
    ],
)
def test_limits_on_memory(system, files):
    assert memory.available(system(files)) == 4096


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/cpu.max": "250000 100000\n"}, 3),
        ({"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "1000 100000\n"}, 1),
        ({"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "max 100000\n"}, 8),
        *(
            (
                {
                    "proc/self/cgroup": "3:cpuset:/\n2:cpu,cpuacct:/\n",
                    f"sys/fs/cgroup/{mount}/cpu.cfs_quota_us": f"{quota}\n",
                    f"sys/fs/cgroup/{mount}/cpu.cfs_period_us": "100000\n",
                },
                expected,
            )
            for mount in ("cpu", "cpu,cpuacct")
            for quota, expected in ((200_000, 2), (-1, 8))
        ),
    ],
)
def test_quotas_of_cpu_time(system, monkeypatch, files, expected):
    monkeypatch.setattr(
        control_groups, "cpus", functools.partial(control_groups.cpus, system(files))
    )
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(8), raising=False)
    monkeypatch.delenv("NTT_NUM_THREADS", raising=False)
    as_at_the_start = runpy.run_path(workers.__file__)  # a process finds its default only once
    assert as_at_the_start["workers"]() == expected
    for asked, given in (-1, expected), (-8, 1), (6, 6):
        with ntt.set_workers(asked):
            assert ntt.info().workers == given
