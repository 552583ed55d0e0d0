"""The kernels as a bundle carries them: as C++, or as machine code."""

from __future__ import annotations

import base64
import gzip
import hashlib
import importlib.util
import posixpath
import re
import sys
import zlib
from pathlib import Path

from ntt._bundle.runtime import compiling

_SOURCE = Path(__file__).parents[1] / "_cpp"
_INSTALLED = "kernels-for-bundles.gz"  # which _cpp/CMakeLists.txt puts beside the extension

# The headers that few solutions need: the functions of ntt.h that call into each, and what takes
# its place in the table of kernels.cpp.
_OPTIONAL_HEADERS = {
    "kernels/bitwise.hpp": ({"ntt_butterflies"}, "constexpr auto butterflies = nullptr;"),
    "kernels/euclid.hpp": ({"ntt_euclid"}, "template <class> constexpr auto euclid = nullptr;"),
    "kernels/recurrence.hpp": ({"ntt_recur"}, "constexpr auto recur = nullptr;"),
    "kernels/resizing.hpp": (
        {"ntt_dot_spectra"},
        "template <class> constexpr auto dot_spectra = nullptr;",
    ),
    "kernels/evaluate.hpp": (
        {"ntt_evaluate"},
        "template <class> constexpr auto evaluate = nullptr;",
    ),
    "kernels/carry.hpp": (
        {"ntt_crt_carry"},
        "template <class> constexpr auto crt_carry = nullptr;",
    ),
    "kernels/rebase.hpp": ({"ntt_rebase"}, "constexpr auto rebase = nullptr;"),
    "naturals/table.hpp": (
        {"ntt_multiply", "ntt_divide", "ntt_lehmer", "ntt_multiply_modulo"},
        "template <class> constexpr ntt::NaturalKernels natural_kernels = {};",
    ),
}

# Included only on systems and by compilers that a bundle's C++ does not run on.
_FOR_OTHER_PLATFORMS = {"platform/windows.hpp", "platform/word_pair.hpp"}


def cpp_files(python: str) -> dict[str, str]:
    """The C++ behind the functions of ntt.h that some Python source names, by its path."""
    called = set(re.findall(r"\bntt_\w+", python))
    pending = ["kernels.cpp", "runtime/arena.cpp", "runtime/crew.cpp"]
    pending += [f"lanes/{engine}.hpp" for engine in compiling.INSTRUCTIONS]
    for path in _SOURCE.glob("api/*.cpp"):
        if called & set(re.findall(r"(?m)^\S.*? (ntt_\w+)\(", path.read_text("utf-8"))):
            pending.append(f"api/{path.name}")
    files: dict[str, str] = {}
    while pending:
        name = pending.pop()
        if name not in files and name not in _FOR_OTHER_PLATFORMS:
            files[name] = _text(name, called)
            included = re.findall(r'(?m)^#include "(.+)"', files[name])
            pending += [posixpath.normpath(f"{name}/../{other}") for other in included]
    return dict(sorted(files.items()))


def _text(name: str, called: set[str]) -> str:
    if name in _OPTIONAL_HEADERS and not called & _OPTIONAL_HEADERS[name][0]:
        return f"// Left out: this solution does not need it.\n{_OPTIONAL_HEADERS[name][1]}\n"
    return (_SOURCE / name).read_text("utf-8")


def key_of(cpp: str) -> str:
    """A short name for the build that the recipe makes of some C++."""
    recipe = Path(compiling.__file__).read_text("utf-8")
    return hashlib.sha256((recipe + cpp).encode()).hexdigest()[:16]


def machine_code() -> bytes:
    """The library for x86-64 Linux: the one that came with the install, or else a new one."""
    extension = importlib.util.find_spec("ntt._native")
    if extension and extension.origin:
        installed = Path(extension.origin).with_name(_INSTALLED)
        if installed.is_file():
            return gzip.decompress(installed.read_bytes())
    return cross_compiled()


def cross_compiled() -> bytes:
    if importlib.util.find_spec("ziglang") is None:
        raise ValueError(
            "this install has no machine code for x86-64 Linux, and no compiler to make it: add "
            "the extra 'binary', as in pip install '.[binary]', or use --target cpp"
        )
    zig, system = [sys.executable, "-m", "ziglang"], ["-target", "x86_64-linux-gnu.2.17"]
    compiler, linker = [*zig, "c++", *system, "-mcpu=baseline"], [*zig, "cc", *system]
    return compiling.compile_with(compiler, linker, [], _SOURCE, compiling.TRAVELLING_ENGINE)


def encoded(code: bytes) -> str:
    """As `runtime/binary.py` reads it. Python takes longer to start if the lines are short."""
    text = base64.b64encode(zlib.compress(code, 9)).decode()
    return "".join(f"{text[i : i + 1000]}\n" for i in range(0, len(text), 1000))
