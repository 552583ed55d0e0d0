"""Starting and ending another program, without a shell, on POSIX systems and on Windows."""

from __future__ import annotations

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from typing import IO

_IS_WINDOWS = sys.platform == "win32"
_INTERRUPTIONS = [x for x in signal.Signals if x.name in ("SIGINT", "SIGTERM", "SIGHUP")]
_FIRST_WINDOWS_FAULT = 0xC0000000  # Windows ends a crashed process with a status from here on


def command_words(command: str) -> list[str]:
    """The program and its arguments, which quotes group as in a shell. Nothing is expanded."""
    try:
        words = [command] if os.path.isfile(command) else _split(command)
    except ValueError as error:
        raise ValueError(f"cannot split --command into words: {str(error).lower()}") from None
    if not words:
        raise ValueError("--command is empty: name a program")
    if shutil.which(words[0]) is None:
        cause = "there is no such program"
        if os.path.isfile(words[0]):
            here = os.path.join(os.curdir, words[0])
            cause = f"write {here}" if shutil.which(here) else "it is not executable"
        raise ValueError(f"cannot run {words[0]}: {cause}")
    return words


def _split(command: str) -> list[str]:
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if _IS_WINDOWS:  # where backslashes and apostrophes belong to paths
        lexer.escape, lexer.quotes = "", '"'
    return list(lexer)


def crash(status: int) -> str | None:
    """What ended a process, if it did not exit by itself."""
    if status < 0:
        return f"signal {-status} ({signal.strsignal(-status)})"
    return f"exception 0x{status:X}" if status >= _FIRST_WINDOWS_FAULT else None


@contextlib.contextmanager
def running(
    words: list[str], stdin: IO[bytes], stdout: IO[bytes], stderr: IO[bytes]
) -> Iterator[subprocess.Popen[bytes]]:
    """A process that ends with the block, as do all that it started."""
    with contextlib.ExitStack() as ending:
        with _signals_put_off():  # or else one could strike before the process is known
            process = subprocess.Popen(
                words, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
            )
            ending.callback(process.wait)
            ending.callback(process.kill)
            ending.enter_context(_ending_descendants(process.pid))
        yield process


@contextlib.contextmanager
def _signals_put_off() -> Iterator[None]:
    """Run the handlers of Ctrl-C and the like after the block. A child would inherit a mask."""
    arrived: list[int] = []
    handlers = {}
    if threading.current_thread() is threading.main_thread():  # no other runs handlers
        for number in _INTERRUPTIONS:
            if callable(signal.getsignal(number)):
                handlers[number] = signal.signal(number, lambda which, _: arrived.append(which))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for which in arrived:
            signal.raise_signal(which)


if sys.platform == "win32":

    @contextlib.contextmanager
    def _ending_descendants(pid: int) -> Iterator[None]:
        """What a process starts joins its job, and a job can be ended as a whole."""
        import ctypes

        system, handle = ctypes.WinDLL("kernel32"), ctypes.c_void_p
        system.CreateJobObjectW.restype = system.OpenProcess.restype = handle
        may_set_quota_and_terminate = 0x101
        job = handle(system.CreateJobObjectW(None, None))
        process = handle(system.OpenProcess(may_set_quota_and_terminate, False, pid))
        system.AssignProcessToJobObject(job, process)  # which fails if it has ended already
        system.CloseHandle(process)
        try:
            yield
        finally:
            system.TerminateJobObject(job, 1)
            system.CloseHandle(job)

else:

    @contextlib.contextmanager
    def _ending_descendants(pid: int) -> Iterator[None]:
        try:
            yield
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(pid, signal.SIGKILL)
