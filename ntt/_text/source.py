"""Where numbers come from: a name for messages, the bytes, and what the user says of them."""

from __future__ import annotations

import contextlib
import io
import os
import sys
from typing import Any, NamedTuple

from ntt._base import memory

# Of a pipe or a device, which may never end. It holds 10^9 digits, or 10^8 residues of 30 bits.
MAX_STREAM_BYTES = 1 << 30
RADICES = (2, 8, 10, 16)
_CHUNK = 1 << 24
_NPY = b"\x93NUMPY"


class Hints(NamedTuple):
    """The flags that settle how a text is read."""

    column: int | str | None = None
    radix: int | None = None
    flat: bool = False
    spelling: str = r"--\1"  # of the name of a flag, in a message

    @property
    def allow_plain(self) -> bool:
        return self.column is None and self.radix in (None, 10)


class Source(NamedTuple):
    name: str
    data: bytes
    hints: Hints = Hints()

    @property
    def is_npy(self) -> bool:
        return self.data.startswith(_NPY)


def load(source: Any) -> Source:
    """All that is left of a path, an open file, or standard input for "-"."""
    if isinstance(source, Source):
        return source
    is_named = isinstance(source, str) and source in ("-", "/dev/stdin")
    if is_named or source is getattr(sys.stdin, "buffer", "-"):
        return _drain(_standard_input(), "standard input")
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as file:
            return _drain(file, os.fsdecode(source))
    if not hasattr(source, "read"):
        raise TypeError(f"source must be a path or an open file, not {type(source).__name__}")
    name = getattr(source, "name", None)
    return _drain(source, name if isinstance(name, str) else "the input")


def _standard_input() -> Any:
    """Its bytes, unless `input()` or the like has read ahead, and holds some of them as text."""
    stream: Any = sys.stdin
    if stream is None:
        raise ValueError("standard input is closed: name a file instead")
    try:
        # This changes nothing, but a text stream allows it only before its first read.
        stream.reconfigure(encoding=stream.encoding, errors=stream.errors)
    except (AttributeError, io.UnsupportedOperation):
        return stream
    return stream.buffer


def _drain(file: Any, name: str) -> Source:
    size, is_terminal = 0, False
    with contextlib.suppress(AttributeError, OSError):
        size, is_terminal = os.fstat(file.fileno()).st_size, file.isatty()
    chunks: list[bytes] = []
    total = 0
    while total <= size + MAX_STREAM_BYTES:
        need = max(size, total) * _memory_for_each_byte(chunks[0] if chunks else b"")
        memory.require(need - total, f"reading {name}")
        wanted = max(size - total, _CHUNK)
        chunk = _read(file, wanted, name)
        if chunk:
            chunks.append(chunk)
            total += len(chunk)
        if not chunk or (is_terminal and len(chunk) < wanted):  # a terminal tells its end only once
            return Source(name, b"".join(chunks))
    limit = f"{MAX_STREAM_BYTES >> 30} GiB, the limit for a stream"
    raise ValueError(f"{name}: it goes on past {limit}: save it to a file, and name that")


def _memory_for_each_byte(start: bytes) -> int:
    """Two bytes of plain text may become a word. Other text is copied, and becomes objects."""
    is_compact = start.startswith(_NPY) or not start[:4096].translate(None, b"0123456789- \r\n")
    return 5 if is_compact else 64


def _read(file: Any, count: int, name: str) -> bytes:
    try:
        data = file.read(count)
    except UnicodeDecodeError as error:
        raise ValueError(f"{name}: it is not {error.encoding} text: open it with 'rb'") from None
    if data is None:
        raise ValueError(f"{name}: it does not wait for its data: open it in blocking mode")
    return data.encode(errors="replace") if isinstance(data, str) else bytes(data)
