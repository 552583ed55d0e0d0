"""The kernels of a `cpp` bundle: built beside it in the judge's compile step, and loaded."""

from __future__ import annotations

import ctypes
import os
import sys
import zlib

from ntt._bundle.runtime import payload

_SECONDS = 18  # of the 20 that the compile step may take
_COMPILERS = "g++", "c++", "clang++"
_SEAL_BYTES = 4


def open_library() -> ctypes.CDLL:
    """It never compiles. An OSError names the cause of a failure."""
    path = _library_path()
    if not os.path.exists(path):
        raise OSError("no compile step ('python Main.py ONLINE_JUDGE') has built them")
    with open(path, "rb") as file:
        data = file.read()
    if data[-_SEAL_BYTES:] != _seal(data[:-_SEAL_BYTES]):  # loading half a library can crash
        raise OSError(f"{path} is not the build of this bundle")
    return ctypes.CDLL(path)


def compile_step() -> None:
    """Build the kernels. A failure must not fail the submission, which can do without them."""
    try:
        code, path = _compiled(), _library_path()
        with open(f"{path}.{os.getpid()}", "wb") as file:
            file.write(code + _seal(code))
        os.replace(file.name, path)
    except OSError as error:
        print(f"ntt: the kernels were not built, so runs will use NumPy: {error}", file=sys.stderr)


def _library_path() -> str:
    folder = os.path.dirname(os.path.realpath(globals()["__loader__"].bundle))
    return os.path.join(folder, f"ntt-kernels-{payload.KEY}.so")


def _seal(code: bytes) -> bytes:
    return zlib.crc32(code, zlib.crc32(payload.KEY.encode())).to_bytes(_SEAL_BYTES, "little")


def _compiled() -> bytes:
    # A timed run need not wait for these.
    import shutil
    import tempfile
    from pathlib import Path

    from ntt._bundle.runtime.compiling import compile_here

    compiler = next(filter(None, map(shutil.which, _COMPILERS)), None)
    if compiler is None:
        raise OSError(f"there is no C++ compiler: none of {', '.join(_COMPILERS)}")
    with tempfile.TemporaryDirectory() as folder:
        for name, text in payload.FILES.items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_text(text, "utf-8")
        return compile_here(compiler, Path(folder), _best_engine(), _SECONDS)


def _best_engine() -> str:
    """There is time for one. Each run tests its own CPU before it uses that."""
    from ntt._bundle.runtime.compiling import INSTRUCTIONS

    wanted = os.environ.get("NTT_ENGINE", "").strip()
    if not os.path.exists("/proc/cpuinfo"):
        return "avx2"
    with open("/proc/cpuinfo") as file:
        features = file.read()
    usable = [name for name, needs in INSTRUCTIONS.items() if all(x in features for x in needs)]
    return wanted if wanted in usable else next(iter(usable), "avx2")
