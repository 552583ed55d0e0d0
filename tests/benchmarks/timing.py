"""Interleaved timing: contenders take turns, so that a drift in the machine hits them all."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, NamedTuple


class Rival(NamedTuple):
    name: str
    run: Callable[[], Any]
    target: float | None = None  # how many times faster we mean to be
    # Whether its answer (the first argument) matches ours. None if it solves another problem.
    agrees: Callable[[Any, Any], bool] | None = lambda theirs, ours: theirs == ours
    firm: bool = False  # the target does not depend on the width of the vectors


class Row(NamedTuple):
    work: str
    run: Callable[[], Any]
    rivals: list[Rival]


def best_times(calls, seconds=3, rounds=3):
    """The least seconds per call for each, over at least `rounds` turns.

    A turn has two timings, so that nobody is only ever timed on the caches that another left.
    """

    def timed(call, repeats):
        start = time.perf_counter()
        for _ in range(repeats):
            call()
        return (time.perf_counter() - start) / repeats

    repeats = [max(1, int(0.002 / timed(call, 1))) for call in calls]
    best, deadline = [float("inf")] * len(calls), time.perf_counter() + seconds
    while rounds > 0 or time.perf_counter() < deadline:
        best = [
            min(least, timed(*turn), timed(*turn)) for least, turn in zip(best, zip(calls, repeats))
        ]
        rounds -= 1
    return best


def compare(row, duration, share):
    """Check the answers, and return a line of Markdown. Targets count at `share`, unless firm."""
    ours = row.run()
    for rival in row.rivals:
        theirs = rival.run()
        if rival.agrees and not rival.agrees(theirs, ours):
            raise SystemExit(f"{row.work}: {rival.name} has another answer")
    del ours
    mine, *others = best_times([row.run, *(rival.run for rival in row.rivals)], duration)
    cells = []
    for rival, seconds in zip(row.rivals, others):
        ratio, goal = seconds / mine, ""
        if rival.target:
            target = rival.target * (1 if rival.firm else share)
            goal = f" (target {target:.3g}{'' if ratio >= target else ', **missed**'})"
        cells.append(f"{ratio:.3g}x {rival.name}{goal}")
    return f"| {row.work} | {1000 * mine:.3g} | {'; '.join(cells)} |"
