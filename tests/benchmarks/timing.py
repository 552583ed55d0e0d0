"""Interleaved timing: contenders take turns, so that a drift in the machine hits them all."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple


class ByEngine(NamedTuple):
    """A target that depends on the width of the vectors."""

    avx2: float
    avx512: float


class Rival(NamedTuple):
    name: str
    run: Callable[[], Any]
    target: float | ByEngine | None = None  # how many times faster we mean to be
    # Whether its answer (the first argument) matches ours. None if it solves another problem.
    agrees: Callable[[Any, Any], bool] | None = lambda theirs, ours: theirs == ours
    own: bool = False  # it uses ntt too, so each engine has to time it


class Row(NamedTuple):
    work: str
    run: Callable[[], Any]
    rivals: list[Rival]


def timed(call, repeats):
    """The seconds per call."""
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


def take_turns(timers, seconds, rounds=3):
    """The least result of each timer(repeats), over at least `rounds` turns.

    A turn has two timings, so that nobody is only ever timed on the caches that another left.
    """
    repeats = [max(1, int(0.002 / timer(1))) for timer in timers]
    best, deadline = [float("inf")] * len(timers), time.perf_counter() + seconds
    while rounds > 0 or time.perf_counter() < deadline:
        for i, timer in enumerate(timers):
            best[i] = min(best[i], timer(repeats[i]), timer(repeats[i]))
        rounds -= 1
    return best


def best_times(calls, seconds=3, rounds=3):
    """The least seconds per call for each."""
    return take_turns([partial(timed, call) for call in calls], seconds, rounds)
