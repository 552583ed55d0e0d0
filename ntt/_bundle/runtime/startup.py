"""What a bundle with kernels imports first. It gives the engines their binding."""

from __future__ import annotations

from ntt._engines.engines import plug_in
from ntt._engines.native.engine import Binding


def _load() -> Binding:
    from ntt._bundle.runtime.binding import CTYPES

    return CTYPES


plug_in(_load)
