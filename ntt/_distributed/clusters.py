"""The cluster of one command: started here within some memory, or found at an address."""

from __future__ import annotations

import concurrent.futures
import contextlib
import copy
import errno
import logging
import os
import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import dask
import distributed
from dask.utils import parse_bytes

from ntt._base.memory import amount
from ntt._base.workers import workers
from ntt._distributed import sizing

_LOOPBACK = "127.0.0.1:0"
_WAIT = 30  # seconds, for a scheduler or a first worker to answer
LEAST_MEMORY = 512 << 20
# A user's settings of Dask are for other work, so the command takes only these from them. The
# first cannot change once Dask is imported, and the others tell how to reach a cluster.
_ALWAYS_THE_USERS = ("array.query-planning",)
_FOR_CONNECTING = ("distributed.comm", "distributed.client")


def memory_limit(text: str) -> int:
    """As Dask reads a size: 4GB and 4G are 4 * 10^9 bytes, and 4GiB is 4 * 2^30."""
    try:
        memory: int = parse_bytes(text)
    except (ValueError, OverflowError):
        raise ValueError(f"--memory: {text!r:.40} is not a size like 4GB or 512MiB") from None
    if memory < LEAST_MEMORY:
        raise ValueError(f"--memory must be at least {amount(LEAST_MEMORY)}, not {memory} bytes")
    return memory


@contextlib.contextmanager
def _default_settings(*but: str) -> Iterator[None]:
    kept = {key: dask.config.get(key, None) for key in (*_ALWAYS_THE_USERS, *but)}
    defaults = copy.deepcopy(dask.config.merge(*dask.config.defaults))
    with dask.config.set({**defaults, "scheduler": None}), dask.config.set(kept):
        yield


@contextlib.contextmanager
def local(memory: int, spill_folder: str) -> Iterator[Any]:
    """A client of one worker in this process: no block crosses a socket, no port takes tasks."""
    room = sizing.Worker(memory=memory, threads=1).largest_chunk
    threads = max(1, min(workers(), room // (2 * sizing.EFFICIENT_CHUNK)))
    chunk = sizing.Worker(memory=memory, threads=threads).largest_chunk
    settings: dict[str, Any] = {
        # Nothing is lost within one process, and that may be suspended for any time.
        "distributed.scheduler.worker-ttl": None,
        "distributed.comm.timeouts.connect": "1000 days",
        "distributed.p2p.comm.buffer": chunk,
        "distributed.p2p.storage.buffer": chunk,
        # Tasks go on while blocks are spilled, so spilling starts early.
        "distributed.worker.memory.target": 0.35,
        "distributed.worker.memory.spill": 0.6,
        "distributed.worker.memory.pause": False,  # a lone worker might never resume
        "distributed.scheduler.http.routes": [],
        "distributed.worker.http.routes": [],
    }
    with contextlib.ExitStack() as stack:
        scratch = tempfile.mkdtemp(prefix=".ntt-", dir=spill_folder)
        stack.callback(shutil.rmtree, scratch, ignore_errors=True)
        stack.enter_context(_default_settings())
        stack.enter_context(dask.config.set({**settings, "temporary-directory": scratch}))
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Couldn't detect a suitable IP address")  # when offline
        # A signal raises only in the main thread, and a cluster that is half started cannot close.
        with concurrent.futures.ThreadPoolExecutor(1) as starter:
            client = starter.submit(_start, stack, memory, threads).result()
        yield client


def _start(stack: contextlib.ExitStack, memory: int, threads: int) -> Any:
    cluster = distributed.LocalCluster(
        processes=False,
        n_workers=1,
        threads_per_worker=threads,
        memory_limit=memory,
        # Each has a web server, even with no pages, which would listen on every interface.
        dashboard_address=_LOOPBACK,
        worker_dashboard_address=_LOOPBACK,
        scheduler_kwargs={"dashboard": False},
    )
    stack.enter_context(cluster)
    return stack.enter_context(contextlib.closing(distributed.Client(cluster, timeout=_WAIT)))


@contextlib.contextmanager
def at(address: str) -> Iterator[Any]:
    """A client of a running scheduler that has a worker."""
    with contextlib.ExitStack() as stack:
        stack.enter_context(_default_settings(*_FOR_CONNECTING))
        client = stack.enter_context(contextlib.closing(_connected(address)))
        stack.enter_context(client.as_current())
        try:
            client.wait_for_workers(1, timeout=_WAIT)
        except distributed.TimeoutError:
            raise OSError(f"the scheduler at {address} has no workers: run 'dask worker'") from None
        yield client


def _connected(address: str) -> Any:
    """Not as Dask's default, which it would stay if it failed to connect."""
    try:
        return distributed.Client(address, timeout=_WAIT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise OSError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def spill_folder(output_folder: str) -> str:
    """The system's temporary folder is often in memory, so it is not the default."""
    folder = str(dask.config.get("temporary-directory", None) or output_folder)
    if not os.path.isdir(folder):
        raise ValueError(f"{folder}: there is no such folder, for DASK_TEMPORARY_DIRECTORY")
    return folder


def finish(client: Any, work: Any, meanwhile: Callable[[], None]) -> None:
    """Compute it, with a call every second, which may raise."""
    future = client.compute(work)
    while not future.done():
        meanwhile()
        with contextlib.suppress(distributed.TimeoutError):
            distributed.wait(future, timeout=1)
    future.result()


def tasks_left(client: Any) -> int:
    return int(client.run_on_scheduler(_unfinished))


def _unfinished(dask_scheduler: Any) -> int:
    groups, states = dask_scheduler.task_groups.values(), ("waiting", "queued", "processing")
    return sum(group.states[state] for group in groups for state in states)


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    """Errors that name the cause, for what Dask raises and logs when a job cannot go on."""
    logging.disable()
    try:
        yield
    except distributed.KilledWorker:
        raise MemoryError("a task ended each worker that ran it: give them more memory") from None
    except (RuntimeError, OSError) as error:
        if _is_full_disk(error):
            raise OSError(
                errno.ENOSPC, "a disk filled up, with the result or with scratch data"
            ) from None
        if isinstance(error, OSError):
            raise
        raise OSError(f"the cluster failed: {error}") from None
    except concurrent.futures.CancelledError:
        raise OSError("the scheduler has gone, or has cancelled the job") from None
    finally:
        logging.disable(logging.NOTSET)


def _is_full_disk(error: BaseException | None) -> bool:
    """Dask wraps the error of a write. Those of our own tests of the room name their folder."""
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        return not error.filename
    return error is not None and (
        "OutOfDisk" in type(error).__name__ or _is_full_disk(error.__cause__)
    )
