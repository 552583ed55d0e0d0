"""Writing results, so that a file is either complete or untouched."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import stat
import sys
from collections.abc import Callable, Iterator
from typing import Any

Write = Callable[[bytes], object]


@contextlib.contextmanager
def writing(target: Any) -> Iterator[Write]:
    """A function that sends UTF-8 to a path, an open file, or standard output for "-"."""
    if isinstance(target, str) and target == "-":
        if sys.stdout is None:
            raise ValueError("standard output is closed: name a file instead")
        sys.stdout.flush()
        yield _writer(getattr(sys.stdout, "buffer", sys.stdout))
        sys.stdout.flush()
    elif isinstance(target, (str, os.PathLike)):
        with _replacing(os.fsdecode(target)) as write:
            yield write
    elif hasattr(target, "write"):
        yield _writer(target)
    else:
        raise TypeError(f"target must be a path or an open file, not {type(target).__name__}")


def _writer(file: Any) -> Write:
    def write_all(data: bytes) -> None:
        rest = memoryview(data)
        while rest:  # an unbuffered file may take only a part
            rest = rest[file.write(rest) or 0 :]

    if isinstance(file, io.RawIOBase):
        return write_all
    try:
        file.write(b"")
    except TypeError:
        return lambda data: file.write(data.decode())
    write: Write = file.write
    return write


@contextlib.contextmanager
def _replacing(path: str) -> Iterator[Write]:
    exists = os.path.exists(path)
    if not os.path.basename(path) or (exists and not os.path.isfile(path)):
        with open(path, "wb") as file:  # a device or a pipe cannot be replaced
            yield file.write
        return
    if exists and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    final = os.path.realpath(path)  # a link stays a link
    draft = os.path.join(os.path.dirname(final), f".ntt-{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb") as file:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(final).st_mode))
            yield file.write
        os.replace(draft, final)
    except OSError as error:
        if error.filename in (draft, None):
            error.filename, error.filename2 = path, None
        raise
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)
