"""Where numbers come from: a name for messages, the bytes, and their meaning as text or array."""

from __future__ import annotations

import codecs
import io
import os
import sys
from typing import Any, NamedTuple

import numpy as np

from ntt._base import memory
from ntt._base.types import Array
from ntt._text.messages import notify as notify
from ntt._text.messages import quoted as quoted

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BINARY = {
    b"PK\x03\x04": "a zip archive (.npz, .xlsx)",
    b"\x1f\x8b": "compressed with gzip",
    b"\x80": "a pickle, which could run any code",
}


class Text(NamedTuple):
    """Decoded text, in which every line ends with a line feed alone."""

    name: str
    content: str

    def position(self, offset: int) -> str:
        line = self.content.count("\n", 0, offset) + 1
        column = offset - self.content.rfind("\n", 0, offset)
        return f"{self.name}, line {line}, column {column}"

    def fault(self, offset: int, cause: str) -> ValueError:
        return ValueError(f"{self.position(offset)}: {cause}")


class Source(NamedTuple):
    name: str
    data: bytes

    @property
    def is_npy(self) -> bool:
        return self.data.startswith(b"\x93NUMPY")

    def array(self) -> Array:
        """The contents of a .npy file."""
        stream = io.BytesIO(self.data)
        try:
            values: Array = np.load(stream, allow_pickle=False)
        except Exception as error:  # a damaged header fails in many ways
            pickled = "allow_pickle" in str(error)
            cause = "it holds pickled objects" if pickled else "it is damaged or cut short"
            raise ValueError(f"{self.name}: {cause}: save the numbers again, as text") from None
        if stream.read(1):
            raise ValueError(f"{self.name}: more data follows the array: save one array to a file")
        if values.dtype.kind not in "biufc":
            raise ValueError(f"{self.name}: it holds {values.dtype}, not numbers")
        return values

    def text(self) -> Text:
        content = self._decoded().replace("\ufeff", "").rstrip("\x1a")
        if "\0" in content or self.data.startswith(tuple(_BINARY)):
            kinds = (kind for start, kind in _BINARY.items() if self.data.startswith(start))
            kind = next(kinds, "not text")
            raise ValueError(f"{self.name}: it is {kind}: save the numbers as text or .npy")
        return Text(self.name, content.replace("\r\n", "\n").replace("\r", "\n"))

    def _decoded(self) -> str:
        data = self.data
        memory.require(6 * len(data), f"reading {self.name}")
        encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
        if encoding == "utf-8" and data[:2].count(0) == 1:  # UTF-16 without a mark
            encoding = "utf-16-le" if data[0] else "utf-16-be"
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            # Whichever 8-bit code page it is, the digits are the same.
            return data.decode("cp1252", "replace")


def load(source: Any) -> Source:
    """All of a path, an open file, or standard input for "-"."""
    if isinstance(source, Source):
        return source
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed: name a file instead")
        return _drain(getattr(sys.stdin, "buffer", sys.stdin), "standard input")
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as file:
            memory.require(os.fstat(file.fileno()).st_size, f"reading {file.name}")
            return _drain(file, os.fsdecode(source))
    if not hasattr(source, "read"):
        raise TypeError(f"source must be a path or an open file, not {type(source).__name__}")
    name = getattr(source, "name", None)
    return _drain(source, name if isinstance(name, str) else "the input")


def _drain(file: Any, name: str) -> Source:
    try:
        data = file.read()
    except UnicodeDecodeError as error:
        raise ValueError(f"{name}: it is not {error.encoding} text: open it with 'rb'") from None
    return Source(name, data.encode(errors="replace") if isinstance(data, str) else bytes(data))
