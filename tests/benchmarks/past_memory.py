"""`ntt.distributed` against the product in memory, past memory, and with a worker killed.

It needs 20 GiB of memory, and 40 GiB of disk in the temporary folder.
"""

import functools
import os
import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np
from table import line
from timing import timed

import ntt

P = 998244353
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}


def _terms(log, seed, limit=P):
    return np.random.default_rng(seed).integers(0, limit, 1 << log, np.uint64)


def _save(folder, log, limit=P):
    for seed, name in enumerate("ab"):
        np.save(f"{folder}/{name}.npy", _terms(log, seed, limit))


def _command(folder, *words):
    """The seconds that it takes, and the greatest memory of all its processes together."""
    import psutil

    start, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, "-m", "ntt", *words, "-o", "c.npy"], cwd=folder)
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
            process.wait(0.1)
        except (psutil.Error, subprocess.TimeoutExpired):
            pass
    assert process.returncode == 0
    return time.perf_counter() - start, peak


def _on_threads(a, b):
    return ntt.distributed.convolve(a, b, P).compute(scheduler="threads")


def lengths(engines):
    """Every contender has all the CPUs, and gets arrays or files that are in memory already."""
    yield line("each operand", "on", "ns a term", "over 2^24's", "over `ntt.convolve`'s time")
    yield line("---", "---", "--:", "--:", "--:")
    first = {}
    for log in 24, 26, 28:
        with tempfile.TemporaryDirectory() as folder:
            _save(folder, log)
            a, b = _terms(log, 0), _terms(log, 1)
            words = f"convolve a.npy b.npy --mod {P} --memory 8GiB".split()
            calls = {
                "memory": functools.partial(ntt.convolve, a, b, P),
                "Dask's threads": functools.partial(_on_threads, a, b),
                "`--memory 8GiB`": functools.partial(_command, folder, *words),
            }
            turns = [{name: timed(call, 1) for name, call in calls.items()} for _ in range(3)]
            expected = calls["memory"]()
            assert np.array_equal(np.load(f"{folder}/c.npy", "r"), expected)
            assert log > 26 or np.array_equal(_on_threads(a, b), expected)
            del expected
        for name in list(calls)[1:]:
            each = statistics.median(turn[name] for turn in turns) * 1e9 / (2 << log)
            ratio = statistics.median(turn[name] / turn["memory"] for turn in turns)
            growth = each / first.setdefault(name, each)
            yield line(f"2^{log}", name, f"{each:.0f}", f"{growth:.2f}", f"{ratio:.1f}")


def limits(engines):
    """The command's own check has passed, if it ends well."""
    yield line("work", "`--memory`", "operands and result", "peak memory", "s")
    yield line("---", "--:", "--:", "--:", "--:")
    for work, log, limit, words in [
        (f"2^28 x 2^28 mod {P}", 28, P, ["convolve", "--mod", str(P)]),
        ("2^27 x 2^27 limbs", 27, 2**64, ["multiply"]),
    ]:
        with tempfile.TemporaryDirectory() as folder:
            _save(folder, log, limit)
            seconds, peak = _command(folder, *words, "a.npy", "b.npy", "--memory", "1GiB")
            size = sum(entry.stat().st_size for entry in os.scandir(folder))
        yield line(
            work, "1 GiB", f"{size / 2**30:.0f} GiB", f"{peak / 2**30:.2f} GiB", f"{seconds:.0f}"
        )


def killing(engines):
    import distributed
    import psutil

    from ntt._distributed.clusters import tasks_left

    yield line("2^26 x 2^26, on two worker processes", "same result", "over `ntt.convolve`'s time")
    yield line("---", "---", "--:")
    with (
        tempfile.TemporaryDirectory() as folder,
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster,
        distributed.Client(cluster) as client,
    ):
        _save(folder, 26)
        a, b = (np.load(f"{folder}/{name}.npy", "r") for name in "ab")
        expected = ntt.convolve(a, b, P)
        for kills in False, True:
            in_memory, start = timed(lambda: ntt.convolve(a, b, P), 1), time.perf_counter()
            result, most = ntt.distributed.convolve(a, b, P).persist(), 0
            while kills and 2 * (left := tasks_left(client)) >= (most := max(most, left)):
                time.sleep(0.05)
            if kills:
                psutil.Process(next(iter(client.run(os.getpid).values()))).kill()
            distributed.wait(result)
            ratio = (time.perf_counter() - start) / in_memory
            same = "yes" if np.array_equal(result.compute(), expected) else "**no**"
            yield line("one is killed midway" if kills else "undisturbed", same, f"{ratio:.1f}")
            del result
