"""Interleaved timing: contenders take turns, so that a drift in the machine hits them all."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from scale import is_tiny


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
    """For each timer(repeats), its result in each of at least `rounds` turns.

    A turn is the better of two timings, so that nobody is timed on the caches that another left.
    """
    if is_tiny():
        return [[timer(1)] for timer in timers]
    repeats = [max(1, int(0.002 / timer(1))) for timer in timers]
    turns, deadline = [[] for _ in timers], time.perf_counter() + seconds
    while len(turns[0]) < rounds or time.perf_counter() < deadline:
        for timer, count, results in zip(timers, repeats, turns):
            results.append(min(timer(count), timer(count)))
    return turns


def typical_ratio(theirs, ours):
    """The median over turns. The best times would favour whoever fits into a quiet moment."""
    return statistics.median(x / y for x, y in zip(theirs, ours))


def best_times(calls, seconds=3, rounds=3):
    """The least seconds per call for each."""
    return list(map(min, take_turns([partial(timed, call) for call in calls], seconds, rounds)))
