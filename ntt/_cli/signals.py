"""Ending on SIGTERM and SIGHUP as on Ctrl-C, so that every `finally` runs."""

from __future__ import annotations

import contextlib
import signal
import sys
from collections.abc import Iterator
from typing import Any

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Terminated(KeyboardInterrupt):
    """The process was told to end. The argument is the number of the signal."""


@contextlib.contextmanager
def ending_cleanly() -> Iterator[None]:
    """Raise `Terminated` at the first signal. One that is ignored, as under nohup, stays so."""
    is_ending = False

    def end(number: int, frame: object) -> None:
        nonlocal is_ending
        if not is_ending:  # `timeout` and shells send two, and the second must not stop the cleanup
            is_ending = True
            raise Terminated(number)

    def resend(dropped: Any, report: Any = sys.unraisablehook) -> None:
        """Python drops what is raised inside a finalizer, so the signal has to come again."""
        nonlocal is_ending
        if not isinstance(dropped.exc_value, Terminated):
            report(dropped)
            return
        import threading

        is_ending = False
        threading.Timer(0.05, signal.raise_signal, dropped.exc_value.args).start()

    with contextlib.ExitStack() as stack:
        stack.callback(setattr, sys, "unraisablehook", sys.unraisablehook)
        sys.unraisablehook = resend
        for number in _ENDINGS:
            if signal.getsignal(number) == signal.SIG_DFL:
                with contextlib.suppress(ValueError):  # only the main thread may set a handler
                    signal.signal(number, end)
                    stack.callback(signal.signal, number, signal.SIG_DFL)
        yield
