"""The thing under audit: how to run it, and what its ways of failing mean."""

from __future__ import annotations

import enum
import functools
import inspect
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ntt._base.types import Array, Shape
from ntt._check.audits import refusals

LONGEST_MESSAGE = 100  # characters of an exception's text that are shown


class Intent(enum.IntEnum):
    """How sure it is that a call without a result was turned down, and did not go wrong."""

    RUNAWAY = 0  # it had to be stopped. It would again, so no larger size is tried.
    CRASH = 1
    OF_AN_ARRAY = 2  # enough for a type or a layout, such as a KeyError in a table of dtypes
    DOUBTFUL = 3  # enough for lengths, if it comes at all but the powers of two
    DELIBERATE = 4


class NoResult(NamedTuple):
    """A call that gave no result."""

    intent: Intent
    brief: str  # such as "ValueError: n must be even"
    deed: str  # the same as a clause, such as "it crashed with IndexError"


class Subject:
    """A Python function. A program overrides what differs."""

    # A function sees how its arrays lie in memory, may keep state, and survives any call.
    is_function = True
    # The least intent with which it may turn down a type or a layout of array.
    refuses_arrays_by = Intent.OF_AN_ARRAY

    def __init__(self, function: Callable[..., Any], name: str | None = None) -> None:
        self._function = inner = function
        while isinstance(inner, functools.partial):
            inner = inner.func
        self.name = name or str(getattr(inner, "__name__", type(inner).__name__))
        self.keywords = function.keywords if isinstance(function, functools.partial) else {}

    @property
    def own_name(self) -> str:
        """The name without its module, which hints at what the function is meant to be."""
        return self.name.replace(":", ".").rpartition(".")[2]

    @functools.cached_property
    def parameters(self) -> set[str]:
        """The names of all its parameters but the first."""
        try:
            return set(list(inspect.signature(self._function).parameters)[1:])
        except (TypeError, ValueError):  # compiled code may have no signature
            return set()

    def call(self, arrays: list[Array], options: dict[str, Any]) -> Any:
        """The result, or a `NoResult`. It gets those options for which it has a parameter."""
        known = {name: value for name, value in options.items() if name in self.parameters}
        try:
            # The verdict must not depend on whether the caller turns warnings into errors.
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                result = self._function(*arrays, **known)
                return list(result) if isinstance(result, Iterator) else result
        except (Exception, SystemExit) as error:
            brief = f"{type(error).__name__}: {str(error).strip()[:LONGEST_MESSAGE]}"
            intent = _intent(error)
            verb = "raised" if intent is Intent.DELIBERATE else "crashed with"
            return NoResult(intent, brief, deed=f"it {verb} {brief}")

    def shaped(self, result: Any, shape: Shape) -> Any:
        """The result as the checks read it, given the shape that it should have."""
        return result


def _intent(error: BaseException) -> Intent:
    if refusals.is_deliberate(error):
        return Intent.DELIBERATE
    if isinstance(error, (KeyError, AttributeError)):
        return Intent.OF_AN_ARRAY
    if isinstance(error, (*refusals.CRASHES, SystemExit)):
        return Intent.CRASH
    return Intent.DOUBTFUL
