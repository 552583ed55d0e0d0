"""Notes and errors, in which a user's text stays text."""

from __future__ import annotations

import sys

from ntt._base.printable import printable


def quoted(cell: str) -> str:
    """Part of a file for a message: short, and on one line."""
    return repr(cell if len(cell) <= 40 else f"{cell[:24]}...{cell[-8:]}")


def notify(message: str, kind: str = "note") -> None:
    """Print one line on standard error, where it cannot mix with the results."""
    if sys.stderr is not None:
        print(f"ntt: {kind}: {printable(message)}", file=sys.stderr)
