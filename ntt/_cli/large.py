"""`ntt convolve` and `ntt multiply` with --memory or --scheduler: from files to a file, on Dask."""

from __future__ import annotations

import argparse
import contextlib
import errno
import os
import shutil
from collections.abc import Iterator
from typing import Any

from ntt import distributed
from ntt._base.memory import amount
from ntt._base.types import Lazy
from ntt._cli.progress import progress
from ntt._core.product.blocks import BlockPlan
from ntt._distributed import clusters, expressions, files, fingerprints, graphs, sizing
from ntt._distributed.files import StoredArray
from ntt._text.output import drafting, suffix


def convolve(args: argparse.Namespace, mod: int | None) -> None:
    if args.judge or args.mode != "full":
        raise ValueError("--memory and --scheduler take neither --judge nor a --mode but full")
    a, b = files.opened(args.a), files.opened(args.b)
    with _job(args, a.length + b.length) as job:
        x, y = _lazy(a, b)
        result = distributed.convolve(x, y, mod)
        c = job.save(result, graphs.convolution_plan(x, y, mod), "convolving")
        with job.showing("checking"):
            fingerprints.check_convolution(a, b, c, mod)


def multiply(args: argparse.Namespace) -> None:
    if args.method not in ("auto", "ntt"):
        raise ValueError(f"--memory and --scheduler do not take --method {args.method}")
    a, b = files.opened(args.x), files.opened(args.y)
    with _job(args, a.length + b.length) as job:
        x, y = _lazy(a, b)
        c = job.save(distributed.multiply(x, y), graphs.product_plan(x, y), "multiplying")
        with job.showing("checking"):
            fingerprints.check_product(a, b, c)


def _lazy(a: StoredArray, b: StoredArray) -> tuple[Lazy, Lazy]:
    """A square is read and transformed once."""
    x = a.lazy(graphs.block_terms())
    return x, x if a == b else b.lazy(graphs.block_terms())


class _Job:
    def __init__(self, client: Any, draft: str, spill_folder: str | None) -> None:
        self._client, self._draft, self._spill_folder = client, draft, spill_folder

    def save(self, result: Lazy, plan: BlockPlan, label: str) -> StoredArray:
        values = expressions.as_graph(result)
        _require_disk(os.path.dirname(self._draft), values.nbytes, "the result")
        stored = files.created(self._draft, values.dtype, len(values))
        self._require_scratch(plan.scratch_bytes)
        # A worker that cannot spill a block keeps it in memory, and goes on until that runs out.
        next_block = min(plan.scratch_bytes, 8 * graphs.block_terms())
        with self.showing(label):
            saving = stored.saving(values)
            clusters.finish(self._client, saving, lambda: self._require_scratch(next_block))
        return stored

    def showing(self, label: str) -> contextlib.AbstractContextManager[None]:
        most = 0

        def share_done() -> float:
            nonlocal most
            left = clusters.tasks_left(self._client)
            most = max(most, left)
            return 1 - left / most if most else 0.0

        return progress(label, share_done)

    def _require_scratch(self, size: int) -> None:
        if self._spill_folder:
            _require_disk(self._spill_folder, size, "the scratch data")


@contextlib.contextmanager
def _job(args: argparse.Namespace, terms: int) -> Iterator[_Job]:
    """The output gets its name after the cluster has closed, and only if all went well."""
    if suffix(args.output) != "npy":
        raise ValueError("--memory and --scheduler write a .npy file: name one with -o")
    with drafting(args.output) as draft, clusters.plain_errors():
        if args.scheduler is not None:
            folder, cluster = None, clusters.at(args.scheduler)
        else:
            folder = clusters.spill_folder(os.path.dirname(draft))
            cluster = clusters.local(clusters.memory_limit(args.memory), folder)
        with cluster as client, sizing.for_all_of(client, 8 * terms):
            yield _Job(client, draft, folder)


def _require_disk(folder: str, size: int, purpose: str) -> None:
    free = shutil.disk_usage(folder).free
    if size > free:
        cause = f"the disk is too full: {purpose} needs {amount(size)}, and {amount(free)} is free"
        raise OSError(errno.ENOSPC, cause, folder)
