"""Users' text, made safe for a terminal."""

from __future__ import annotations


def printable(text: str) -> str:
    """The text on one line, with line ends, escape codes and the like spelled as Python does."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
