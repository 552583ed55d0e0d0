"""What `dir`, `help` and a star import see of a public module."""

from __future__ import annotations

from typing import Any


class _Starred(list[str]):
    """The names that a star import binds.

    `help` shows a name only if it is `in` a module's `__all__`, while a star import iterates over
    that. So this is the one way to document a name that a star import has to leave out.
    """

    def __init__(self, starred: list[str], public: list[str]) -> None:
        super().__init__(starred)
        self._public = public

    def __contains__(self, name: object) -> bool:
        return name in self._public


def publish(module: dict[str, Any], *not_starred: str) -> None:
    """Show the names of the module's `__all__` and these, and none of its imports."""
    public = sorted([*module["__all__"], *not_starred])
    module["__all__"] = _Starred(module["__all__"], public)
    module["__dir__"] = public.copy
