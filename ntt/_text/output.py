"""Writing results, so that a file is either complete or untouched."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from typing import Any

Write = Callable[[bytes], object]

# Names that promise a format which is not plain text.
_OTHER_FORMATS = re.compile(
    "npy|npz|pkl|pickle|pth?|mat|h5|hdf5?|nc|parquet|feather|arrow|xls[xm]?|ods|docx?|db|sqlite3?|"
    "wav|gz|bz2|xz|lz4|zst|zip|7z|tar|tgz|png|jpe?g|gif|webp|bmp|tiff?|pdf|eps|svg"
)
_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?:self|thread-self|(?P<process>\d+))(?:/task/\d+)?)/fd")


def suffix(target: Any) -> str:
    """The end of a path's name after the last point, in lower case. Nothing for an open file."""
    is_path = isinstance(target, (str, os.PathLike))
    return os.path.splitext(os.fsdecode(target))[1][1:].lower() if is_path else ""


def require_fitting_name(target: Any, content: str, *formats: str) -> None:
    """Refuse a name that promises another format than text, or than one of `formats`."""
    ending = suffix(target)
    if _OTHER_FORMATS.fullmatch(ending) and ending not in formats:
        raise ValueError(f"{target}: {content}, not as .{ending}: pick another name")


def is_same_file(first: str, second: str) -> bool:
    """Whether two paths lead to one place, which need not exist yet."""
    if "-" in (first, second):
        return False
    if os.path.isfile(first) and os.path.isfile(second):
        return os.path.samefile(first, second)
    return not os.path.exists(first) and os.path.realpath(first) == os.path.realpath(second)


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
        path = os.fsdecode(target)
        descriptor = _open_descriptor(path)
        with _replacing(path) if descriptor is None else _continuing(descriptor) as write:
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


def _open_descriptor(path: str) -> int | None:
    """The number of this process's open file that a path like /dev/stdout stands for, if any."""
    for _ in range(40):  # as many links as the system follows
        folder, name = os.path.split(path)
        listing = _DESCRIPTOR.fullmatch(os.path.realpath(folder))
        if listing and listing["process"] in (None, str(os.getpid())) and name.isdigit():
            return int(name) if os.path.exists(path) else None
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


@contextlib.contextmanager
def _continuing(descriptor: int) -> Iterator[Write]:
    """Whoever opened the file chose whether to append, and may write more. So write on in it."""
    for stream in sys.stdout, sys.stderr:
        if stream is not None:
            stream.flush()
    with open(descriptor, "wb", closefd=False) as file:
        yield file.write


@contextlib.contextmanager
def _replacing(path: str) -> Iterator[Write]:
    if not os.path.basename(path) or (os.path.exists(path) and not os.path.isfile(path)):
        with open(path, "wb") as file:  # a device or a pipe cannot be replaced
            yield file.write
        return
    try:
        with drafting(path) as draft, open(draft, "wb") as file:
            yield file.write
    except OSError as error:
        error.filename = error.filename or path
        raise


@contextlib.contextmanager
def drafting(path: str) -> Iterator[str]:
    """The full name of an empty file, which takes the place of `path` if the block succeeds."""
    exists = os.path.exists(path)
    if exists and not os.path.isfile(path):
        raise ValueError(f"{path}: it is not a plain file: pick another name")
    if exists and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    final = os.path.realpath(path)  # a link stays a link
    draft = os.path.join(os.path.dirname(final), f".ntt-{os.urandom(8).hex()}.part")
    try:
        open(draft, "xb").close()
        if exists:
            os.chmod(draft, stat.S_IMODE(os.stat(final).st_mode))
        yield draft
        _rename(draft, final)
    except OSError as error:
        if error.filename == draft:
            error.filename, error.filename2 = path, None
        raise
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)


def _rename(draft: str, final: str) -> None:
    try:
        os.replace(draft, final)
    except PermissionError as error:
        if os.name == "nt":
            error.strerror = "it cannot be replaced: close any program that has it open"
        raise
