"""The thing under audit: how to run it, and what its ways of failing mean."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any

from ntt._base.types import Array, Shape
from ntt._check.audits import refusals


class Hang(Exception):
    """The subject ran out of time. It would again, so the audit ends."""


class Subject:
    """A Python function. A program overrides what differs."""

    # Whether it may be tried with two operands or several axes, when its kind is not stated.
    bears_any_call = True

    def __init__(self, function: Callable[..., Any], name: str | None = None) -> None:
        self._function = inner = function
        while isinstance(inner, functools.partial):
            inner = inner.func
        self.name = name or str(getattr(inner, "__name__", type(inner).__name__))
        self.keywords = function.keywords if isinstance(function, functools.partial) else {}

    @property
    def own_name(self) -> str:
        """Without its module, to tell what it is meant to be."""
        return self.name.replace(":", ".").rpartition(".")[2]

    @functools.cached_property
    def takes_n(self) -> bool:
        """Whether it can be told the length of an inverse real transform."""
        try:
            parameters = list(inspect.signature(self._function).parameters)
        except (TypeError, ValueError):  # compiled code may have no signature
            return False
        return "n" in parameters[1:]

    def call(self, operands: list[Array], **options: Any) -> Any:
        """The result, or the exception. A call of `sys.exit` must not end the audit."""
        try:
            return self._function(*(x.copy() for x in operands), **options)
        except (Exception, SystemExit) as error:
            return error

    def shaped(self, result: Any, shape: Shape) -> Any:
        """The result as the checks read it, given the shape that it should have."""
        return result

    def refuses(self, error: BaseException) -> bool:
        """Whether this says by itself that the size is not taken."""
        return refusals.is_refusal(error)

    def may_refuse(self, error: BaseException) -> bool:
        """Whether it could mean that, if it comes at every size but the powers of two."""
        return isinstance(error, Exception) and not isinstance(error, refusals.CRASHES)

    def brief(self, error: BaseException) -> str:
        return refusals.brief(error)

    def failure(self, error: BaseException) -> str:
        return f"it crashed with {self.brief(error)}"

    def keep(self, operands: list[Array], size: int) -> str | None:
        """Save the input of a failure where the user can get at it, and give the path."""
        return None
