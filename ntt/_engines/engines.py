"""The choice of engine, made once, on first use."""

from __future__ import annotations

import contextlib
import functools
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ntt._base import memory, target
from ntt._base.arguments import choice
from ntt._base.version import __version__
from ntt._base.workers import workers
from ntt._engines.interface import Engine
from ntt._engines.native import engine as native

_NAMES = ("avx512", "avx512f", "avx2", "neon", "portable", "numpy")


def _numpy_engine() -> Engine:
    from ntt._engines.numpy import engine as numpy_engine  # which most programs need not wait for

    return numpy_engine.build()


_builders: dict[str, Callable[[], Engine]] = {"numpy": _numpy_engine}  # fastest first
_missing = ""  # why there is no native engine
_current: Engine | None = None


def plug_in(load: Callable[[], native.Binding]) -> None:
    """Offer the native engines of a binding. An ImportError of `load` tells why there are none."""
    global _builders, _missing
    try:
        binding = load()
    except ImportError as error:
        _missing = str(error)
        return
    memory.releasers.append(binding.empty_arena)
    builders: dict[str, Callable[[], Engine]] = {
        name: functools.partial(native.build, name, binding) for name in binding.usable_engines()
    }
    _builders = {**builders, "numpy": _numpy_engine}
    _missing = ""


def _load_extension() -> native.Binding:
    from ntt._engines.native.extension import EXTENSION

    return EXTENSION


if not target.IS_BUNDLE:  # a bundle that has kernels plugs in its own binding
    plug_in(_load_extension)


def current() -> Engine:
    """The engine in use."""
    return _current or _choose()


def _choose() -> Engine:
    global _current
    name = os.environ.get("NTT_ENGINE", "").strip()
    if name and choice(name, "NTT_ENGINE", _NAMES) not in _builders:
        cause = "this CPU or build lacks it"
        if _missing:
            cause = f"the extension did not load ({_missing})"
        usable = ", ".join(_builders)
        raise ValueError(f"NTT_ENGINE={name} cannot run: {cause}. Use one of {usable}")
    fastest = next(iter(_builders))
    _current = _builders[name or fastest]()
    if target.HAS_KERNELS and _missing and not name:
        _announce_fallback()
    return _current


def _announce_fallback() -> None:
    if target.IS_BUNDLE:
        cause = " ".join(_missing.split())
        line = f"ntt: using the slower numpy engine, as the kernels cannot run: {cause}"
        print(line, file=sys.stderr)
        return
    warnings.warn(
        f"ntt is using its much slower numpy engine, as the extension did not load "
        f"({_missing}). Install a C++17 compiler and Python's headers, run 'pip cache remove "
        "exact_ntt', and repeat the pip install with '--force-reinstall --no-cache-dir'. In a "
        "source checkout, use 'pip install -e .'. NTT_ENGINE=numpy silences this warning.",
        RuntimeWarning,
        stacklevel=4,
    )


@contextlib.contextmanager
def using(name: str) -> Iterator[Engine]:
    """For tests and benchmarks: switch the whole process to an engine that is built anew."""
    global _current
    previous = _current
    _current = _builders[name]()
    try:
        yield _current
    finally:
        _current = previous


class Info(NamedTuple):
    version: str
    engine: str
    engines: tuple[str, ...]
    workers: int


def info() -> Info:
    """How the library runs here.

    Returns
    -------
    named tuple
        The ``version``, the ``engine`` in use, the ``engines`` that can run, and the count of
        ``workers``.

    Examples
    --------
    >>> ntt.info().engine in ntt.info().engines
    True
    """
    return Info(
        version=__version__, engine=current().name, engines=tuple(_builders), workers=workers()
    )
