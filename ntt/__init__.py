"""Exact convolution, large integers, polynomials and series by number-theoretic transform.

>>> ntt.convolve([1, 2, 3], [4, 5], 998244353)
[4, 13, 22, 15]
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from ntt._base.namespace import publish
from ntt._base.version import __version__ as __version__

if TYPE_CHECKING:
    from ntt import bitwise, check, fft, integers, matrices, modular, primes, series
    from ntt import distributed as distributed
    from ntt import io as io
    from ntt._api.convolution import convolve, correlate
    from ntt._api.crt import crt
    from ntt._api.poly import GF, Poly
    from ntt._api.series import Series
    from ntt._api.transform import intt, ntt
    from ntt._base.named_rings import QQ
    from ntt._base.workers import set_workers
    from ntt._engines.engines import info
    from ntt.integers import multiply

__all__ = [
    "GF",
    "QQ",
    "Poly",
    "Series",
    "bitwise",
    "check",
    "convolve",
    "correlate",
    "crt",
    "fft",
    "info",
    "integers",
    "intt",
    "matrices",
    "modular",
    "multiply",
    "ntt",
    "primes",
    "series",
    "set_workers",
]

# A star import must neither need Dask nor hide the standard `io`.
publish(globals(), "distributed", "io")

# Everything loads on first use. The other names in __all__ are submodules.
_HOMES = {
    "GF": "ntt._api.poly",
    "Poly": "ntt._api.poly",
    "QQ": "ntt._base.named_rings",
    "Series": "ntt._api.series",
    "convolve": "ntt._api.convolution",
    "correlate": "ntt._api.convolution",
    "crt": "ntt._api.crt",
    "info": "ntt._engines.engines",
    "intt": "ntt._api.transform",
    "multiply": "ntt.integers",
    "ntt": "ntt._api.transform",
    "set_workers": "ntt._base.workers",
}


def _load(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'ntt' has no attribute {name!r}")
    module = importlib.import_module(_HOMES.get(name, f"ntt.{name}"))
    globals()[name] = value = getattr(module, name) if name in _HOMES else module
    return value


if not TYPE_CHECKING:  # so that type checkers still catch a misspelt name
    __getattr__ = _load


def __dir__() -> list[str]:
    """`help` loads each of these, so `distributed` is there only if it can load."""
    from importlib.util import find_spec

    return [*__all__, "io", "__version__", *(["distributed"] if find_spec("dask") else [])]
