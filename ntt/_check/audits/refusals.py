"""Telling a function that refuses a size by design from one that crashes on it."""

from __future__ import annotations

import dis
import re

# Nobody turns a size down with these.
CRASHES = LookupError, ArithmeticError, NameError, AttributeError, RecursionError, MemoryError
# In the function's own `raise` or `assert`, these need no explanation.
_REFUSALS = ValueError, AssertionError, NotImplementedError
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


def is_refusal(error: BaseException) -> bool:
    """Whether somebody meant this exception: by its type and origin, or else by its words."""
    if isinstance(error, CRASHES):
        return False
    about_size = _ABOUT_SIZE.search(str(error)) is not None
    if _is_raised_by_hand(error):
        return isinstance(error, _REFUSALS) or about_size
    # Compiled code may refuse a size too. A TypeError is Python's own complaint.
    return about_size and not isinstance(error, TypeError) and not _SLIP.search(str(error))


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


def brief(error: BaseException) -> str:
    """An exception, on one short line."""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:100]}"
