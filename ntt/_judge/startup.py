"""What a bundle with kernels imports first. It gives the engines their binding."""

from __future__ import annotations

from ntt._backend.engines import plug_in
from ntt._backend.native import Binding


def _load() -> Binding:
    from ntt._judge.binding import CTYPES

    return CTYPES


plug_in(_load)
