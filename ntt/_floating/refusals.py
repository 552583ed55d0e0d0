"""Telling a function that refuses a size by design from one that crashes on it."""

from __future__ import annotations

import dis
import re

# Nobody turns a size down with these.
_CRASHES = LookupError, ArithmeticError, NameError, AttributeError, RecursionError, MemoryError
# In the function's own `raise` or `assert`, these need no explanation.
_REFUSALS = ValueError, AssertionError, NotImplementedError
_ABOUT_SIZE = re.compile(
    r"size|len(gth|\b)|power|radix|points|\b(even|odd|prime|long|short|multiple)\b|support", re.I
)
# How Python and NumPy report a slip in the arithmetic of indices. Some of these speak of size too.
_SLIP = re.compile(
    r"broadcast|reshape|mismatch|not aligned|must match exactly|inhomogeneous|zero-size|"
    r"can be converted|has no len|unsized|assign sequence|boolean array|FFT data points"
)


def is_refusal(error: BaseException) -> bool:
    """Whether somebody meant this exception: by its type and origin, or else by its words."""
    if isinstance(error, _CRASHES):
        return False
    if isinstance(error, _REFUSALS) and _is_raised_by_hand(error):
        return True
    return bool(_ABOUT_SIZE.search(str(error)) and not _SLIP.search(str(error)))


def _is_raised_by_hand(error: BaseException) -> bool:
    """Whether a `raise` or `assert` statement is its origin, outside of NumPy and SciPy."""
    trace = error.__traceback__
    while trace is not None and trace.tb_next is not None:
        trace = trace.tb_next
    if trace is None:
        return False
    frame = trace.tb_frame
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    instruction = dis.opname[frame.f_code.co_code[trace.tb_lasti]]
    return instruction == "RAISE_VARARGS" and package not in ("numpy", "scipy")


def brief(error: BaseException) -> str:
    """An exception, on one short line."""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:100]}"
