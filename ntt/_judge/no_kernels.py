"""Stands in for `_backend/native.py` in a `numpy` bundle, where no kernels are missed."""

from __future__ import annotations


def usable() -> list[str]:
    return []
