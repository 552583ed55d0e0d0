"""How many threads a call may use."""

from __future__ import annotations

import contextlib
import contextvars
import functools
import os
from collections.abc import Iterator
from typing import SupportsIndex

from ntt._base import control_groups
from ntt._base.arguments import integer, show

_MAX_WORKERS = 256
_chosen = contextvars.ContextVar("ntt_workers", default=0)


def _cpus() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _within_quota(count: int) -> int:
    """More threads than a container has time for would only stall each other."""
    return min([count, *control_groups.cpus()])


@functools.cache
def _default() -> int:
    text = os.environ.get("NTT_NUM_THREADS", "").strip()
    if text and not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
        raise ValueError(f"NTT_NUM_THREADS must be a positive whole number, not {text[:40]!r}")
    return min(int(text or _within_quota(_cpus())), _MAX_WORKERS)


def workers() -> int:
    """The count in force for the calling thread."""
    return _chosen.get() or _default()


def set_workers(count: SupportsIndex) -> contextlib.AbstractContextManager[None]:
    """Use up to `count` threads inside a ``with`` block.

    It holds for the calling thread, and for any that inherits its `contextvars`.

    Parameters
    ----------
    count : int
        As in `scipy.fft`, -1 means every CPU that the process may use, and -2 all but one.

    Returns
    -------
    context manager
        It restores the earlier count at the end of the block.

    Examples
    --------
    >>> with ntt.set_workers(1):
    ...     ntt.info().workers
    1
    """
    asked = integer(count, "count")
    resolved = asked if asked >= 0 else _cpus() + 1 + asked
    if resolved < 1:
        raise ValueError(f"count must be positive, or from -1 to -{_cpus()}, not {show(asked)}")
    return _using(min(_within_quota(resolved) if asked < 0 else resolved, _MAX_WORKERS))


@contextlib.contextmanager
def _using(count: int) -> Iterator[None]:
    token = _chosen.set(count)
    try:
        yield
    finally:
        _chosen.reset(token)
