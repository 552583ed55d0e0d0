"""What each kind of judge has, and what a bundle can offer there."""

from __future__ import annotations

from typing import NamedTuple

from ntt import _HOMES


class Target(NamedTuple):
    needs: str
    origins: dict[str, str]  # the module that defines each name, or the submodule that it is
    default_names: tuple[str, ...]  # what a solution gets if it may ask for any name at run time
    constants: dict[str, bool]  # the values that `_base/target.py` has there
    limit: int  # the longest submission that the judges take, in bytes
    size: int | None  # past this many bytes of library, its Python is compressed, if that may be

    def for_names(self, names: set[str]) -> Target:
        """With the constants that depend on which names a solution has."""
        has_rationals = bool(names & {"QQ", "Fraction"})
        own = {
            "HAS_RATIONALS": has_rationals,
            "HAS_EXTENSIONS": "GF" in names,
            "HAS_FIELDS": has_rationals or "GF" in names,
            "HAS_SERIES": self.constants["HAS_NUMPY"] or "Series" in names,
        }
        return self._replace(constants={**self.constants, **own})


def _submodules(*names: str) -> dict[str, str]:
    return {name: f"ntt.{name}" for name in names}


_WITH_NUMPY = {
    **_HOMES,
    **_submodules("bitwise", "integers", "io", "matrices", "modular", "primes", "series"),
}
_PURE_FUNCTIONS = {
    **dict.fromkeys(["convolve", "correlate", "multiply"], "ntt._bundle.runtime.pure.convolution"),
    **dict.fromkeys(["intt", "ntt"], "ntt._bundle.runtime.pure.transform"),
}
_WITHOUT_NUMPY = {
    **_PURE_FUNCTIONS,
    **_submodules("bitwise", "modular", "series"),
    **{name: _HOMES[name] for name in ("GF", "QQ", "Poly", "Series", "crt")},
}

_ATCODER = 512 << 10
_CODEFORCES = 64 << 10

_NUMPY = Target(
    needs="Python 3.9 or later with NumPy",
    origins=_WITH_NUMPY,
    default_names=tuple(_WITH_NUMPY),
    constants={
        "IS_BUNDLE": True,
        "HAS_NUMPY": True,
        "HAS_KERNELS": False,
        "COMPILES_KERNELS": False,
        "CHECKS_MEMORY": True,
    },
    limit=_ATCODER,
    size=200_000,
)

TARGETS = {
    "numpy": _NUMPY,
    "pure": Target(
        needs="Python 3.9 or later, CPython or PyPy",
        origins=_WITHOUT_NUMPY,
        default_names=tuple(_PURE_FUNCTIONS),  # all its names together would not fit
        constants={**_NUMPY.constants, "HAS_NUMPY": False, "CHECKS_MEMORY": False},
        limit=_CODEFORCES,
        size=None,  # Codeforces takes only plain source
    ),
    "cpp": _NUMPY._replace(
        needs=f"{_NUMPY.needs}, and a compile step",
        constants={**_NUMPY.constants, "HAS_KERNELS": True, "COMPILES_KERNELS": True},
        size=400_000,
    ),
    "binary": _NUMPY._replace(
        needs=f"{_NUMPY.needs}, on x86-64 Linux",
        constants={**_NUMPY.constants, "HAS_KERNELS": True},
        size=400_000,
    ),
}
