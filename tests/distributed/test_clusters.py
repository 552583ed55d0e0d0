"""Real clusters on loopback, and the command's two flags."""

import contextlib
import errno
import gc
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
import types

import gmpy2
import numpy as np
import pytest
from oracles import P, run_python

import ntt
from ntt._cli import main, progress

dask, distributed = pytest.importorskip("dask"), pytest.importorskip("dask.distributed")
da, psutil = pytest.importorskip("dask.array"), pytest.importorskip("psutil")

from ntt._distributed import clusters, files, fingerprints  # noqa: E402

thorough = pytest.mark.thorough
WHERE = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}


def words(count):
    return np.random.default_rng(count).integers(0, 2**64, count, np.uint64)


def number(limbs):
    return gmpy2.mpz(int.from_bytes(limbs.astype("<u8").tobytes(), "little"))


def soon(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line beside a.npy, b.npy and an old c.npy, and gives (status, stderr)."""
    monkeypatch.chdir(tmp_path)
    for name, count in ("a", 400_000), ("b", 300_001), ("c", 1):
        np.save(name, words(count))
    return lambda line: (main(line.split()), capsys.readouterr().err)


def nothing_changed():
    return sorted(os.listdir()) == ["a.npy", "b.npy", "c.npy"] and len(np.load("c.npy")) == 1


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """Of a scheduler and two workers, each started on its own, with different engines."""
    folder, engines = tmp_path_factory.mktemp("cluster"), ntt.info().engines
    contact = folder / "scheduler.json"
    shared = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    with contextlib.ExitStack() as stack:

        def start(*arguments, **environment):
            command = [
                sys.executable,
                "-m",
                "dask",
                *arguments,
                *shared,
                "--scheduler-file",
                contact,
            ]
            process = subprocess.Popen(
                command, env={**os.environ, **environment}, cwd=folder, stderr=subprocess.DEVNULL
            )
            stack.callback(process.wait)
            stack.callback(process.kill)

        start("scheduler", "--port", "0")
        for engine in engines[0], engines[-1]:
            limits = ["--nthreads", "1", "--memory-limit", "512MiB", "--local-directory", folder]
            start("worker", "--no-nanny", *limits, NTT_ENGINE=engine)
        with distributed.Client(scheduler_file=str(contact), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            assert {info.engine for info in client.run(ntt.info).values()} == {engines[0], "numpy"}
        yield json.loads(contact.read_text())["address"]


def test_the_command_on_a_local_cluster(run):
    assert run(f"convolve a.npy b.npy --mod {P} --memory 512MiB -o c.npy") == (0, "")
    assert np.array_equal(np.load("c.npy"), ntt.convolve(words(400_000), words(300_001), P))
    assert sorted(os.listdir()) == ["a.npy", "b.npy", "c.npy"]


@thorough
def test_the_command_on_workers_with_different_engines(run, address):
    assert run(f"multiply a.npy b.npy --scheduler {address} -o a.npy") == (0, "")
    assert number(np.load("a.npy")) == number(words(400_000)) * number(words(300_001))
    status, errors = run(f"convolve b.npy b.npy --scheduler {address} -o c.npy")
    assert status == 2 and "does not fit int64" in errors and nothing_changed()


@thorough
@pytest.mark.parametrize("method", ["tasks", "p2p"])
def test_either_way_of_rechunking_on_those_workers(address, method):
    a, settings = words(5000), {"array.chunk-size": "16KiB", "array.rechunk.method": method}
    with distributed.Client(address), dask.config.set(settings):
        result = ntt.distributed.convolve(a, a[:3000], 10**9 + 7).compute()
    assert np.array_equal(result, ntt.convolve(a, a[:3000], 10**9 + 7))


@thorough
@pytest.mark.parametrize("mod", [P, None])
def test_slices_of_one_result_that_are_on_a_cluster_together(address, mod):
    a, settings = words(12_000), {"array.chunk-size": "16KiB", "array.rechunk.method": "p2p"}
    places = [slice(i, i + 3) for i in (0, 10_000, 23_000, 15_000)]
    with distributed.Client(address) as client, dask.config.set(settings):
        lazy = ntt.distributed.convolve(a, a, mod) if mod else ntt.distributed.multiply(a, a)
        futures = [client.compute(lazy[place]) for place in places[:3]]
        results = [*client.gather(futures), lazy[places[3]].compute()]
    square = np.frombuffer(int(number(a) ** 2).to_bytes(2 * a.nbytes, "little"), "<u8")
    expected = ntt.convolve(a, a, mod) if mod else square
    assert np.array_equal(results, [expected[place] for place in places])


@thorough
def test_a_mapping_that_is_written_between_two_products(address, tmp_path):
    mapped = np.lib.format.open_memmap(tmp_path / "a.npy", "w+", "i8", (2,))
    with distributed.Client(address):
        kept = []
        for term in 1, 2, 3:
            mapped[:] = term
            kept.append(ntt.distributed.convolve(mapped, [1, 1]).persist())
            assert kept[-1].compute().tolist() == [term, 2 * term, term]


@thorough
def test_a_worker_that_is_killed_midway():
    x, y = words(300_000), words(200_000)
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **WHERE) as cluster,
        distributed.Client(cluster) as client,
        dask.config.set({"array.chunk-size": "512KiB"}),
    ):
        victim = psutil.Process(next(iter(client.run(os.getpid).values())))
        future = client.compute(ntt.distributed.multiply(x, y))
        soon(lambda: clusters.tasks_left(client))
        half = clusters.tasks_left(client) // 2
        soon(lambda: clusters.tasks_left(client) < half)
        victim.kill()
        assert not future.done()
        assert number(future.result()) == number(x) * number(y)


@thorough
@pytest.mark.parametrize(("count", "cause"), [(0, "has no workers"), (1, "limit is too low")])
def test_a_cluster_that_would_never_finish(run, monkeypatch, count, cause):
    monkeypatch.setattr(clusters, "_WAIT", 2)
    with distributed.LocalCluster(n_workers=count, memory_limit="300MiB", **WHERE) as cluster:
        status, errors = run(
            f"multiply a.npy b.npy --scheduler {cluster.scheduler_address} -o c.npy"
        )
    assert status == 2 and cause in errors and nothing_changed()


@thorough
def test_a_scheduler_that_goes_midway(run, monkeypatch):
    def closing(client, work, meanwhile, finish=clusters.finish):
        finish(client, work, cluster.close)

    monkeypatch.setattr(clusters, "finish", closing)
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **WHERE) as cluster:
        status, errors = run(
            f"multiply a.npy b.npy --scheduler {cluster.scheduler_address} -o c.npy"
        )
    assert (status, errors) == (2, "ntt: error: the scheduler has gone, or has cancelled the job\n")
    assert nothing_changed()


@thorough
@pytest.mark.skipif(sys.platform != "linux", reason="needs signals, and a list of sockets")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_it_listens_on_loopback_alone_and_an_ended_job_leaves_nothing(run, tmp_path, ending):
    np.save("a.npy", words(2**24))
    line = "multiply a.npy a.npy --memory 512MiB -o c.npy"
    process = psutil.Popen(
        [sys.executable, "-m", "ntt", *line.split()],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(getattr(signal, ending), signal.SIG_DFL),
    )
    try:
        soon(lambda: any(draft.stat().st_size for draft in tmp_path.glob(".*.part")))
        assert {socket.laddr.ip for socket in process.net_connections()} == {"127.0.0.1"}
        assert not process.children()
    finally:
        process.send_signal(getattr(signal, ending))
    assert (process.communicate(timeout=120)[1], process.returncode) == (
        b"",
        128 + getattr(signal, ending),
    )
    assert nothing_changed()


@contextlib.contextmanager
def started(line, folder, **environment):
    """The command in a process of its own, from when it has begun on its result."""
    command = [sys.executable, "-m", "ntt", *line.split()]
    process = psutil.Popen(command, stderr=subprocess.PIPE, env={**os.environ, **environment})
    try:
        soon(lambda: any(draft.stat().st_size for draft in folder.glob(".*.part")))
        yield process
    finally:
        if process.poll() is None:
            process.kill()


@pytest.mark.skipif(os.name == "nt", reason="needs signals")
def test_a_signal_while_the_cluster_starts_leaves_no_worker(run, monkeypatch):
    made = []

    def interrupted(cluster=distributed.LocalCluster, **options):
        made.append(cluster(**options))
        signal.pthread_kill(threading.main_thread().ident, signal.SIGTERM)
        time.sleep(0.1)
        return made[0]

    monkeypatch.setattr("distributed.LocalCluster", interrupted)
    assert run("multiply a.npy b.npy --memory 512MiB -o c.npy") == (143, "")
    assert made[0].status.name == "closed" and nothing_changed()


@thorough
@pytest.mark.skipif(os.name == "nt", reason="needs signals")
def test_an_ended_job_leaves_no_work_on_a_cluster(run, tmp_path, address):
    np.save("a.npy", words(2**22))
    line = f"multiply a.npy a.npy --scheduler {address} -o c.npy"
    with distributed.Client(address) as client, started(line, tmp_path) as process:
        soon(lambda: clusters.tasks_left(client))
        process.terminate()
        assert (process.communicate(timeout=120)[1], process.returncode) == (b"", 143)
        soon(lambda: not clusters.tasks_left(client))
    assert nothing_changed()


@thorough
@pytest.mark.skipif(os.name == "nt", reason="needs signals")
def test_a_command_that_is_suspended_for_longer_than_a_worker_may_be_silent(run, tmp_path):
    np.save("a.npy", words(2**22))
    line = f"convolve a.npy a.npy --mod {P} --memory 512MiB -o c.npy"
    with started(line, tmp_path, DASK_DISTRIBUTED__SCHEDULER__WORKER_TTL="1s") as process:
        process.suspend()
        time.sleep(7)  # Dask allows at least ten heartbeats, of half a second
        process.resume()
        assert (process.communicate(timeout=120)[1], process.returncode) == (b"", 0)
    assert np.array_equal(np.load("c.npy"), ntt.convolve(words(2**22), words(2**22), P))


FOR_OTHER_WORK = {
    "scheduler": "processes",
    "array.backend": "cupy",
    "array.chunk-size": "1KiB",
    "array.rechunk.method": "p2p",
    "tokenize.ensure-deterministic": True,
    "optimization.fuse.active": False,
    "distributed.scheduler.idle-timeout": "1ms",
    "distributed.scheduler.preload": ["no_such_module"],
    "distributed.worker.preload": ["no_such_module"],
    "distributed.worker.lifetime.duration": "1ms",
    "distributed.worker.memory.max-spill": 1,
}


def test_the_local_cluster_takes_no_settings_from_the_user(run):
    settings = {
        **FOR_OTHER_WORK,
        "scheduler-address": "no://127.0.0.1",
        "distributed.comm.require-encryption": True,
        "distributed.comm.default-scheme": "tls",
        "distributed.client.preload": ["no_such_module"],
    }
    with dask.config.set(settings):
        assert run("multiply a.npy b.npy --memory 512MiB -o c.npy") == (0, "")
        assert {key: dask.config.get(key) for key in settings} == settings
    assert number(np.load("c.npy")) == number(words(400_000)) * number(words(300_001))


@thorough
def test_a_running_cluster_is_reached_as_the_user_has_set(run, address):
    line = f"multiply a.npy b.npy --scheduler {address} -o c.npy"
    with dask.config.set({"distributed.comm.require-encryption": True}):
        status, errors = run(line)
    assert status == 2 and "encryption required" in errors and nothing_changed()
    with dask.config.set(FOR_OTHER_WORK):
        assert run(line) == (0, "")
    assert number(np.load("c.npy")) == number(words(400_000)) * number(words(300_001))


@thorough
def test_query_planning(run, address, monkeypatch):
    monkeypatch.setenv("DASK_ARRAY__QUERY_PLANNING", "True")
    code = f"""
        import dask, dask.array as da, distributed, numpy as np, ntt
        from ntt._cli import main
        dask.config.set({{"array.chunk-size": "16KiB"}})
        def check():
            a, x = da.arange(9000, chunks=1000) + 1, np.arange(9000) + 1
            for n in 3, 9000:
                lazy, c = ntt.distributed.convolve(a, a[:n]), np.convolve(x, x[:n])
                assert isinstance(lazy, da.Array)
                assert (lazy + 1)[5:].sum().compute() == sum(c[5:] + 1)
                assert np.array_equal(ntt.distributed.multiply(a, a[:n]).compute()[:-1], c)
        check()
        with distributed.Client({address!r}):
            check()
        assert main("convolve a.npy b.npy --mod {P} --memory 512MiB -o c.npy".split()) == 0
        assert main("multiply a.npy b.npy --scheduler {address} -o a.npy".split()) == 0
    """
    assert run_python(code).stderr == ""
    assert np.array_equal(np.load("c.npy"), ntt.convolve(words(400_000), words(300_001), P))
    assert number(np.load("a.npy")) == number(words(400_000)) * number(words(300_001))


@thorough
def test_tasks_are_sized_for_the_workers(address):
    """The result is one chunk of Dask's default size, and a task needs several of its chunks."""
    n, mod = 2**23, P
    with distributed.Client(address):
        a, b = (da.full(n, mod - i, chunks=2**20) for i in (1, 2))
        lazy = ntt.distributed.convolve(a, b, mod)
        assert 8 * max(lazy.chunks[0]) <= 16 << 20
        k = da.arange(2 * n - 1, chunks=lazy.chunks)
        assert (lazy == 2 * (da.minimum(k, 2 * n - 2 - k) + 1)).all().compute()


def test_a_worker_with_little_memory_takes_only_small_products():
    one = {"n_workers": 1, "threads_per_worker": 500, "memory_limit": "4GiB", "processes": False}
    loopback = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**one, **loopback) as cluster, distributed.Client(cluster):
        assert ntt.distributed.convolve([1, 2], [3]).compute().tolist() == [3, 6]
        with pytest.raises(ValueError, match="limit is too low"):
            ntt.distributed.convolve(words(10**6), [3], P)


def test_no_two_tasks_write_to_one_page(run, monkeypatch):
    """On NFS, each machine would write back its own copy of that page."""
    page, writes = 65536, []

    def recording(stored, start, values, write=files.StoredArray.write):
        first = stored.offset + 8 * start
        writes.append(range(first // page, (first + values.nbytes - 1) // page + 1))
        write(stored, start, values)

    monkeypatch.setattr(files.StoredArray, "write", recording)
    np.save("a.npy", words(1_234_567))
    assert run(f"convolve a.npy a.npy --mod {P} --memory 512MiB -o c.npy") == (0, "")
    assert len(writes) > 2 and sum(map(len, writes)) == len(set().union(*writes))
    assert np.array_equal(np.load("c.npy"), ntt.convolve(words(1_234_567), words(1_234_567), P))


@pytest.mark.parametrize("job", ["convolve --mod 2", "convolve --mod 2**64", "multiply"])
@pytest.mark.parametrize("bit", [0, 63])
def test_a_wrong_bit_fails_the_check(run, monkeypatch, job, bit):
    def faulty(stored, start, values, write=files.StoredArray.write):
        values = values.copy()
        values.view(np.uint64)[9] ^= np.uint64((start == 0) << bit)
        write(stored, start, values)

    monkeypatch.setattr(files.StoredArray, "write", faulty)
    status, errors = run(f"{job} a.npy b.npy --memory 1GB -o c.npy")
    assert status == 2 and "failed its check" in errors and nothing_changed()


@pytest.mark.parametrize("mod", [None, 2, P, 2**64])
def test_the_check_sees_faults_that_cancel_at_any_point(moved_blocks, tmp_path, mod):
    def stored(name, values):
        np.save(tmp_path / name, values)
        return files.opened(str(tmp_path / f"{name}.npy"))

    a = np.arange(-9000, 9000)
    operand, c = stored("a", a), ntt.convolve(a, a, mod)
    with dask.config.set({"array.chunk-size": "256KiB"}):
        fingerprints.check_convolution(operand, operand, stored("c", c), mod)
        c[20_000:20_002] ^= c.dtype.type((mod or 2) // 2)
        with pytest.raises(ArithmeticError, match="failed its check"):
            fingerprints.check_convolution(operand, operand, stored("c", c), mod)


@pytest.mark.parametrize(
    ("readings", "cause"),
    [([10**6], "the result"), ([10**7] * 2, "the scratch data"), ([10**9] * 2, "the scratch data")],
)
def test_a_disk_that_is_too_full_to_start_or_to_go_on(run, monkeypatch, readings, cause):
    free = iter(readings)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: types.SimpleNamespace(free=next(free, 0)))
    status, errors = run("multiply a.npy b.npy --memory 1GB -o c.npy")
    assert status == 2 and f"too full: {cause} needs" in errors and nothing_changed()


def test_a_disk_that_fills_up(run, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    status, errors = run("multiply a.npy b.npy --memory 1GB -o c.npy")
    assert status == 2 and "a disk filled up" in errors and nothing_changed()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[:-1], "cut short, at"),
        (lambda data: data[:30], "damaged or cut short"),
        (lambda data: data + data, "more data follows"),
        (lambda data: b"1 2 3\n", "not a .npy file"),
        (lambda data: b"", "not a .npy file"),
        (lambda data: data.replace(b"<u8", b"<f8", 1), "holds float64"),
        (lambda data: data.replace(b"(400000,)", b"(2,20000)", 1), "save a flat array"),
        (lambda data: data.replace(b"(400000,)", b"(0,)     ", 1), "no numbers"),
    ],
)
def test_bad_files(run, tmp_path, spoil, cause):
    (tmp_path / "a.npy").write_bytes(spoil((tmp_path / "a.npy").read_bytes()))
    status, errors = run("multiply a.npy b.npy --memory 1GB -o c.npy")
    assert status == 2 and "a.npy: " in errors and cause in errors and nothing_changed()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("convolve a.npy b.npy --memory 1GB", "name one with -o"),
        ("convolve a.npy b.npy --memory 1GB -o c.txt", "name one with -o"),
        ("convolve a.npy b.npy --memory 1GB -o c.json", "write a .npy file"),
        ("multiply a.npy b.npy --memory 1GB -o c.csv", "write a .npy file"),
        ("multiply a.npy b.npy --memory 1e999 -o c.npy", "not a size"),
        ("convolve a.npy b.npy --memory 1GB -o no/c.npy", "no/c.npy: No such file"),
        ("convolve a.npy - --memory 1GB -o c.npy", "has to be a .npy file"),
        ("convolve a.npy b.npy --memory 4 -o c.npy", "at least 512.0 MiB"),
        ("convolve a.npy b.npy --memory much -o c.npy", "not a size"),
        ("convolve a.npy b.npy --memory 1GB --mode same -o c.npy", "--mode"),
        ("convolve a.npy b.npy --memory 1GB --scheduler x -o c.npy", "not allowed with"),
        ("multiply a.npy b.npy --memory 1GB --method fft -o c.npy", "--method fft"),
        ("multiply a.npy b.npy --scheduler no://127.0.0.1 -o c.npy", "cannot reach"),
    ],
)
def test_bad_usage(run, line, cause):
    status, errors = run(line)
    assert status == 2 and cause in errors and nothing_changed()


def test_a_client_that_never_connected_gets_no_later_work(run):
    gc.disable()  # which would hide it
    try:
        assert run("multiply a.npy b.npy --scheduler no://127.0.0.1 -o c.npy")[0] == 2
        with pytest.raises(ValueError, match="No clients found"):
            distributed.default_client()
    finally:
        gc.enable()


def test_a_missing_folder_for_scratch_data(run):
    with dask.config.set({"temporary-directory": "none"}):
        status, errors = run("multiply a.npy b.npy --memory 1GB -o c.npy")
    assert status == 2 and "DASK_TEMPORARY_DIRECTORY" in errors and nothing_changed()


def test_sizes():
    sizes = {"4GB": 4 * 10**9, "4g": 4 * 10**9, "1.5 GiB": 3 << 29, "512Mi": 2**29, "1e9": 10**9}
    assert {text: clusters.memory_limit(text) for text in sizes} == sizes


@thorough
def test_progress_on_a_terminal(run, monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0.01)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status, shown = run("multiply a.npy b.npy --memory 512MiB -o c.npy")
    assert status == 0 and "multiplying" in shown and "% done" in shown and "checking" in shown
