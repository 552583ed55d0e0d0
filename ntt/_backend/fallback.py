"""Telling the user that the numpy engine stands in for the native ones."""

from __future__ import annotations

import warnings


def announce(cause: str) -> None:
    warnings.warn(
        f"ntt is using its much slower numpy engine, as the extension did not load "
        f"({cause}). Install a C++17 compiler and Python's headers, run 'pip cache remove "
        "exact_ntt', and repeat the pip install with '--force-reinstall --no-cache-dir'. In a "
        "source checkout, use 'pip install -e .'. NTT_ENGINE=numpy silences this warning.",
        RuntimeWarning,
        stacklevel=4,
    )
