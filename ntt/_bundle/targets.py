"""What each kind of judge has, and what a bundle can offer there."""

from __future__ import annotations

from typing import NamedTuple

from ntt import _HOMES


class Target(NamedTuple):
    needs: str
    homes: dict[str, str]  # the module that defines each name; a submodule is its own home
    stand_ins: dict[str, str]  # the modules that others take the place of
    limit: int  # the longest submission that the judges take, in bytes
    size: int | None  # past this many bytes of library, its Python is compressed, if that may be
    unseen: tuple[str, ...]  # the names that a solution gets if it may ask for any, unnamed
    constants: dict[str, bool]  # the values that `_base/target.py` has there
    is_flat: bool = False  # whether operands have one axis only


def _submodules(*names: str) -> dict[str, str]:
    return {name: f"ntt.{name}" for name in names}


_WITH_NUMPY = {**_HOMES, **_submodules("bitwise", "integers", "io", "modular", "primes", "series")}
_PURE_FUNCTIONS = {
    **dict.fromkeys(["convolve", "correlate", "multiply"], "ntt._pure.convolution"),
    **dict.fromkeys(["intt", "ntt"], "ntt._pure.transform"),
}
_WITHOUT_NUMPY = {
    **_PURE_FUNCTIONS,
    **_submodules("bitwise", "modular", "series"),
    **{name: _HOMES[name] for name in ("Poly", "crt")},
}

_ON_LISTS = {
    "ntt._backend.exact": "ntt._pure.exact",
    "ntt._base.foreign": "ntt._pure.foreign",
    "ntt._boundary.raw": "ntt._pure.exact",
    "ntt._boundary.reading": "ntt._pure.exact",
    "ntt._boundary.writing": "ntt._pure.exact",
    "ntt._domains.choice": "ntt._pure.exact",
    "ntt._domains.residues": "ntt._pure.exact",
    "ntt._integer.euclid": "ntt._math.moduli",
    "ntt._multivariate": "ntt._pure.multivariate",
}
_THROUGH_CTYPES = {
    "ntt._native": "ntt._judge.kernels",
    "ntt._backend.native_conversions": "ntt._judge.conversions",
    "ntt._backend.fallback": "ntt._judge.fallback",
}

_ATCODER, _CODEFORCES = 512 << 10, 64 << 10


def _with_numpy(needs: str, size: int, stand_ins: dict[str, str]) -> Target:
    return Target(
        needs=f"Python 3.9 or later with NumPy{needs}",
        homes=_WITH_NUMPY,
        stand_ins=stand_ins,
        limit=_ATCODER,
        size=size,
        unseen=tuple(_WITH_NUMPY),
        constants={
            "IS_BUNDLE": True,
            "HAS_NUMPY": True,
            "HAS_KERNELS": "ntt._native" in stand_ins,
            "CHECKS_MEMORY": True,
        },
    )


TARGETS = {
    "numpy": _with_numpy("", 200_000, {"ntt._backend.native": "ntt._judge.no_kernels"}),
    "pure": Target(
        "Python 3.9 or later, CPython or PyPy",
        _WITHOUT_NUMPY,
        _ON_LISTS,
        _CODEFORCES,
        size=None,  # Codeforces takes only plain source
        unseen=tuple(_PURE_FUNCTIONS),  # all its names together would not fit
        is_flat=True,
        constants={
            "IS_BUNDLE": True,
            "HAS_NUMPY": False,
            "HAS_KERNELS": False,
            "CHECKS_MEMORY": False,
        },
    ),
    "cpp": _with_numpy(
        ", and a compile step",
        400_000,
        {**_THROUGH_CTYPES, "ntt._judge.binary": "ntt._judge.cpp"},
    ),
    "binary": _with_numpy(", on x86-64 Linux", 400_000, _THROUGH_CTYPES),
}
