"""`ntt.distributed` against the product in memory, past memory, and with a worker killed.

It needs Linux, 20 GiB of memory, and 40 GiB of disk in the temporary folder.
"""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from unittest import mock

import numpy as np
from scale import size, times
from table import line
from timing import timed, typical_ratio

import ntt

P = 998244353
MOST_GROWTH, MOST_SLOWNESS = 1.5, 8  # the targets
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}


def _terms(log, seed, limit=P):
    return np.random.default_rng(seed).integers(0, limit, size(1 << log), np.uint64)


def _save(folder, log, limit=P):
    for seed, name in enumerate("ab"):
        np.save(f"{folder}/{name}.npy", _terms(log, seed, limit))


def _command(folder, *words):
    """The seconds that it takes, and its greatest memory, as the system counts it."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "ntt", *words, "-o", "c.npy"], cwd=folder)
    peak = 0
    while process.poll() is None:
        with open(f"/proc/{process.pid}/status") as status:
            peak = max([peak, *(int(row.split()[1]) << 10 for row in status if "VmHWM" in row)])
        time.sleep(0.05)
    assert process.returncode == 0
    return time.perf_counter() - start, peak


def _mapped(folder):
    return [np.load(f"{folder}/{name}.npy", "r") for name in "ab"]


def _in_memory(folder):
    """The better of two calls, as the first finds no memory to reuse."""
    a, b = map(np.array, _mapped(folder))
    return min(timed(lambda: ntt.convolve(a, b, P), 1) for _ in range(2))


def _on_threads(folder):
    return timed(lambda: ntt.distributed.convolve(*_mapped(folder), P).persist(), 1)


@contextlib.contextmanager
def _two_workers():
    import distributed

    with (
        mock.patch.dict(os.environ),  # Dask's settings for malloc would slow every later suite
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster,
        distributed.Client(cluster) as client,
    ):
        client.run(_import_ntt)
        yield client


def _import_ntt():
    return ntt.distributed.__name__


def _on_a_cluster(folder):
    from distributed import wait

    with _two_workers():
        return timed(lambda: wait(ntt.distributed.convolve(*_mapped(folder), P).persist()), 1)


def _within(memory):
    words = f"convolve a.npy b.npy --mod {P} --memory {memory}".split()
    return lambda folder: _command(folder, *words)[0]


def lengths(engines):
    """Every contender has all the CPUs. In each of three turns, each has its go at each length."""
    contenders = {
        "Dask's threads": _on_threads,
        "a `LocalCluster` of two processes": _on_a_cluster,
        "the command, `--memory 8GiB`": _within("8GiB"),
        "the command, `--memory 1GiB`": _within("1GiB"),
    }
    logs, seconds, rival = (24, 26, 28), defaultdict(list), defaultdict(list)
    with contextlib.ExitStack() as stack:
        folders = {log: stack.enter_context(tempfile.TemporaryDirectory()) for log in logs}
        for log, folder in folders.items():
            _save(folder, log)
        for log, folder in [*folders.items()] * times(3):
            rival[log].append(_in_memory(folder))
            for name, timer in contenders.items():
                seconds[name, log].append(timer(folder))
        for folder in folders.values():
            expected = ntt.convolve(*_mapped(folder), P)
            assert np.array_equal(np.load(f"{folder}/c.npy", "r"), expected)

    def each_term(turns, log):
        return statistics.median(turns) * 1e9 / (2 << log)

    yield line("on", *(f"ns at 2^{log}" for log in logs), "2^28 over 2^24", "2^26 over in memory")
    yield line("---", *["--:"] * 5)
    rows = {"`ntt.convolve`, in memory": rival}
    rows |= {name: {log: seconds[name, log] for log in logs} for name in contenders}
    for name, turns in rows.items():
        costs = [f"{each_term(turns[log], log):.0f}" for log in logs]
        growth = typical_ratio(turns[28], turns[24]) / 2**4
        slowness = typical_ratio(turns[26], rival[26])
        is_rival = turns is rival
        yield line(
            name,
            *costs,
            f"{growth:.2f}" if is_rival or growth <= MOST_GROWTH else f"**{growth:.2f}**",
            f"{slowness:.1f}" if slowness <= MOST_SLOWNESS else f"**{slowness:.1f}**",
        )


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
            on_disk = sum(entry.stat().st_size for entry in os.scandir(folder))
        amounts = f"{on_disk / 2**30:.0f} GiB", f"{peak / 2**30:.2f} GiB"
        yield line(work, "1 GiB", *amounts, f"{seconds:.0f}")


def killing(engines):
    import distributed
    import psutil

    from ntt._distributed.clusters import tasks_left

    def until_half_is_done(client, result):
        """Whether work is still left by then."""
        most = left = 0
        futures = distributed.futures_of(result)
        while 2 * left >= most and not all(future.done() for future in futures):
            time.sleep(0.05)
            left = tasks_left(client)
            most = max(most, left)
        return left > 0

    yield line("2^26 x 2^26, on two worker processes", "same result", "over the time in memory")
    yield line("---", "---", "--:")
    with tempfile.TemporaryDirectory() as folder:
        _save(folder, 26)
        expected = ntt.convolve(*_mapped(folder), P)
        for kills in False, True:
            in_memory = _in_memory(folder)
            with _two_workers() as client:
                victim = psutil.Process(next(iter(client.run(os.getpid).values())))
                start = time.perf_counter()
                result = ntt.distributed.convolve(*_mapped(folder), P).persist()
                label = "undisturbed"
                if kills:
                    is_midway = until_half_is_done(client, result)
                    label = "one is killed midway" if is_midway else "**one is killed too late**"
                    victim.kill()
                distributed.wait(result)
                ratio = (time.perf_counter() - start) / in_memory
                same = "yes" if np.array_equal(result.compute(), expected) else "**no**"
            yield line(label, same, f"{ratio:.1f}")
