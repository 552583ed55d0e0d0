"""Telling an exception that somebody meant from a crash."""

from __future__ import annotations

import dis
import re

# Nobody turns a size down with these.
CRASHES = LookupError, ArithmeticError, NameError, AttributeError, RecursionError, MemoryError
_ABOUT_SIZE = re.compile(
    r"size|length|power|radix|points|divisible|2 ?(\^|\*\*)|\b(n|len|even|odd|prime|long|short|"
    r"large|small|multiple|supports?|supported|unsupported)\b",
    re.IGNORECASE,
)
# How NumPy and PyTorch report a slip in the arithmetic of indices. These speak of size too.
_SLIP = re.compile(
    r"broadcast|reshape|mismatch|not aligned|must match|inhomogeneous|zero-size|assign sequence|"
    r"boolean array|data points|invalid for input of size|[Ss]izes? of (the )?tensor"
)


def is_deliberate(error: BaseException) -> bool:
    """Whether the function raised it by hand, or its compiled code did and speaks of the size."""
    if isinstance(error, (*CRASHES, SystemExit)):
        return False
    if _is_raised_by_hand(error):
        return True
    if isinstance(error, TypeError):  # Python's own complaint
        return False
    return bool(_ABOUT_SIZE.search(str(error))) and not _SLIP.search(str(error))


def _is_raised_by_hand(error: BaseException) -> bool:
    """Whether a `raise` or `assert` statement is its origin, outside of the array libraries."""
    trace = error.__traceback__
    while trace is not None and trace.tb_next is not None:
        trace = trace.tb_next
    if trace is None:
        return False
    frame = trace.tb_frame
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    instruction = dis.opname[frame.f_code.co_code[trace.tb_lasti]]
    return instruction == "RAISE_VARARGS" and package not in ("numpy", "scipy", "torch")
