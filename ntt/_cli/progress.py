"""A sign of life during long work."""

from __future__ import annotations

import contextlib
import itertools
import sys
import time
from collections.abc import Callable, Iterator

DELAY = 2.0  # seconds before anything shows
_INTERVAL = 0.2


@contextlib.contextmanager
def progress(label: str, share_done: Callable[[], float] | None = None) -> Iterator[None]:
    """Show `label`, the time so far and any share that is done, if standard error is a terminal.

    They are erased at the end.
    """
    terminal = sys.stderr
    if terminal is None or not terminal.isatty():
        yield
        return
    import threading

    finished, start = threading.Event(), time.monotonic()

    def show() -> None:
        line, spinner = "", itertools.cycle("|/-\\")
        while not finished.wait(_INTERVAL if line else DELAY):
            line = f"{next(spinner)} {label}: {time.monotonic() - start:.0f} s"
            if share_done:
                with contextlib.suppress(Exception):  # the work itself reports what went wrong
                    line += f", {share_done():4.0%} done"
            print(f"\r{line}", end="", file=terminal, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=terminal, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
