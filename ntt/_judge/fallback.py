"""Stands in for `_backend/fallback.py` in a bundle that has kernels."""

from __future__ import annotations

import sys


def announce(cause: str) -> None:
    line = " ".join(cause.split())
    print(f"ntt: using the slower numpy engine, as the kernels cannot run: {line}", file=sys.stderr)
