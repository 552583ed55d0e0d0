"""What each kind of judge has, and which public names a bundle can offer there."""

from __future__ import annotations

from typing import NamedTuple

from ntt import _HOMES


class Target(NamedTuple):
    needs: str
    homes: dict[str, str]  # the module that defines each name; a submodule is its own home
    is_flat: bool = False  # whether operands have one axis only


_SUBMODULES = "bitwise", "integers", "io", "primes", "series"

TARGETS = {
    "numpy": Target(
        "Python 3.9 or later with NumPy",
        {**_HOMES, **{name: f"ntt.{name}" for name in _SUBMODULES}},
    ),
    "pure": Target(
        "Python 3.9 or later, CPython or PyPy",
        {
            "convolve": "ntt._pure.convolution",
            "intt": "ntt._pure.transform",
            "multiply": "ntt._pure.convolution",
            "ntt": "ntt._pure.transform",
        },
        is_flat=True,
    ),
}
