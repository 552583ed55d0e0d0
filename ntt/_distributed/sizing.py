"""The size of a task, from the memory of the workers that will run it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import dask
import distributed
from dask.utils import parse_bytes

from ntt._base.memory import amount
from ntt._base.types import Lazy

_IDLE_BYTES = 256 << 20  # for Python, Dask and the graph
# A task holds about a third of this many chunks. The rest is for data that waits to be spilled.
_CHUNKS_FOR_A_THREAD = 16
EFFICIENT_CHUNK = 8 << 20  # below it, a task needs no less memory: 48 MiB
_LEAST_CHUNK = 3 << 20  # at which those 48 MiB are all of a thread's share
_TASKS_FOR_A_THREAD = 4  # in each pass, so that no thread waits long for the last
_CHUNK_FOR_UNKNOWN_WORKERS = 32 << 20  # which those of 1 GiB can take


class Worker(NamedTuple):
    memory: int
    threads: int

    @property
    def largest_chunk(self) -> int:
        return (self.memory - _IDLE_BYTES) // (self.threads * _CHUNKS_FOR_A_THREAD)


def fitted(build: Callable[[], Lazy]) -> Lazy:
    """Build a graph under the user's settings of Dask, as far as the current cluster allows."""
    client = _current_client()
    workers = _workers_of(client) if client else []
    settings = {
        "array.chunk-size": _chunk_for(workers),
        "array.backend": "numpy",
        "optimization.fuse.delayed": False,  # which fails on a list of delayed arguments
    }
    if client is None:
        settings["array.rechunk.method"] = "tasks"  # the other one needs a cluster
    with dask.config.set(settings):
        result = build()
    _require_room(workers, result.nbytes)
    return result


def for_all_of(client: Any, result_bytes: int) -> Any:
    """Dask's setting: chunks as large as the smallest worker allows, if each thread has work."""
    workers = _workers_of(client)
    tasks = _TASKS_FOR_A_THREAD * sum(worker.threads for worker in workers)
    even_share = max(EFFICIENT_CHUNK, result_bytes // max(1, tasks))
    return dask.config.set({"array.chunk-size": _within(workers, even_share)})


def _chunk_for(workers: list[Worker]) -> int:
    chunk: int = parse_bytes(dask.config.get("array.chunk-size"))
    default = dask.config.merge(*dask.config.defaults)["array"]["chunk-size"]
    if not workers and chunk == parse_bytes(default):
        return _CHUNK_FOR_UNKNOWN_WORKERS
    return _within(workers, chunk)


def _within(workers: list[Worker], chunk: int) -> int:
    return min([chunk, *(max(_LEAST_CHUNK, worker.largest_chunk) for worker in workers)])


def _current_client() -> Any:
    """The one that `compute` would use. Dask's setting `scheduler` may pass it by."""
    scheduler = dask.config.get("scheduler", None)
    if isinstance(scheduler, distributed.Client):
        return scheduler
    if scheduler not in (None, "distributed", "dask.distributed"):
        return None
    try:
        return distributed.Client.current()
    except ValueError:
        return None


def _workers_of(client: Any) -> list[Worker]:
    """`scheduler_info` lists only the first few, but an asynchronous client cannot wait here."""
    cluster = (
        client.scheduler_info() if client.asynchronous else client.sync(client.scheduler.identity)
    )
    no_limit = distributed.system.MEMORY_LIMIT
    return [
        Worker(memory=worker["memory_limit"] or no_limit, threads=worker["nthreads"])
        for worker in cluster.get("workers", {}).values()
    ]


def _require_room(workers: list[Worker], result_bytes: int) -> None:
    """A worker without it would pause for ever, unless the whole product is small."""
    is_too_low = any(worker.largest_chunk < _LEAST_CHUNK for worker in workers)
    if is_too_low and result_bytes > _LEAST_CHUNK:
        each = amount(_CHUNKS_FOR_A_THREAD * _LEAST_CHUNK)
        raise ValueError(
            f"a worker's memory limit is too low: it needs {amount(_IDLE_BYTES)}, and {each} more "
            "for each of its threads"
        )
