"""Stands in for _multivariate.py, since a pure bundle has only flat sequences."""

from __future__ import annotations

from typing import Any, NoReturn


def _refuse(*arguments: Any) -> NoReturn:
    raise TypeError("n has several lengths: for more axes, use --target numpy")


multiply = inverse = _refuse
