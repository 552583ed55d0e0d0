"""`ntt convolve` and `ntt multiply` with --memory or --scheduler: from files to a file, on Dask."""

from __future__ import annotations

import argparse
import contextlib
import errno
import os
import shutil
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any

from ntt import distributed
from ntt._base.memory import amount
from ntt._base.types import Lazy
from ntt._cli.progress import progress
from ntt._distributed import clusters, files, fingerprints, graphs
from ntt._distributed.files import StoredArray
from ntt._product.blocks import BlockPlan
from ntt._text.output import drafting, suffix


def convolve(args: argparse.Namespace, mod: int | None) -> None:
    if args.judge or args.mode != "full":
        raise ValueError("--memory and --scheduler take neither --judge nor a --mode but full")
    a, b = files.opened(args.a), files.opened(args.b)
    with _job(args, a.length + b.length) as job:
        x, y = a.lazy(graphs.block_terms()), b.lazy(graphs.block_terms())
        result = distributed.convolve(x, y, mod)
        c = job.save(result, graphs.convolution_plan(x, y, mod), "convolving")
        job.check(lambda: fingerprints.is_convolution(a, b, c, mod))


def multiply(args: argparse.Namespace) -> None:
    if args.method not in ("auto", "ntt"):
        raise ValueError(f"--memory and --scheduler do not take --method {args.method}")
    a, b = files.opened(args.x), files.opened(args.y)
    with _job(args, a.length + b.length) as job:
        x, y = a.lazy(graphs.block_terms()), b.lazy(graphs.block_terms())
        c = job.save(distributed.multiply(x, y), graphs.product_plan(x, y), "multiplying")
        job.check(lambda: fingerprints.is_product(a, b, c))


class _Job:
    def __init__(self, client: Any, draft: str, spill_folder: str | None) -> None:
        self._client, self._draft, self._spill_folder = client, draft, spill_folder

    def save(self, values: Lazy, plan: BlockPlan, label: str) -> StoredArray:
        _require_disk(os.path.dirname(self._draft), values.nbytes, "the result")
        stored = files.created(self._draft, values.dtype, len(values))
        self._require_scratch(plan.scratch_bytes)
        # A worker that cannot spill a block keeps it in memory, and goes on until that runs out.
        next_block = min(plan.scratch_bytes, 8 * graphs.block_terms())
        with progress(label, self._share_done()):
            saving = stored.saving(values)
            clusters.finish(self._client, saving, lambda: self._require_scratch(next_block))
        return stored

    def check(self, is_right: Callable[[], bool]) -> None:
        with progress("checking", self._share_done()):
            if not is_right():
                raise ArithmeticError(
                    "the result failed its check against the operands, and was not kept: if they "
                    "did not change meanwhile, test the memory and the disks, and run it again"
                )

    def _require_scratch(self, size: int) -> None:
        if self._spill_folder:
            _require_disk(self._spill_folder, size, "the scratch data")

    def _share_done(self) -> Callable[[], float]:
        most = 0

        def share() -> float:
            nonlocal most
            left = clusters.tasks_left(self._client)
            most = max(most, left)
            return 1 - left / most if most else 0.0

        return share


@contextlib.contextmanager
def _job(args: argparse.Namespace, terms: int) -> Iterator[_Job]:
    """The output gets its name after the cluster has closed, and only if all went well."""
    if suffix(args.output) != "npy":
        raise ValueError("--memory and --scheduler write a .npy file: name one with -o")
    with _ending_cleanly(), drafting(args.output) as draft, clusters.plain_errors():
        if args.scheduler is not None:
            folder, cluster = None, clusters.at(args.scheduler)
        else:
            folder = clusters.spill_folder(os.path.dirname(draft))
            cluster = clusters.local(args.memory, folder)
        with cluster as client, clusters.chunks_to_suit(client, 8 * terms):
            yield _Job(client, draft, folder)


@contextlib.contextmanager
def _ending_cleanly() -> Iterator[None]:
    """Long jobs get ended by batch systems. Take that like Ctrl-C, so that no large file stays."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def _require_disk(folder: str, size: int, purpose: str) -> None:
    free = shutil.disk_usage(folder).free
    if size > free:
        cause = f"the disk is too full: {purpose} needs {amount(size)}, and {amount(free)} is free"
        raise OSError(errno.ENOSPC, cause, folder)
