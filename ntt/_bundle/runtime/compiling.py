"""The one recipe for kernels that travel: a library for x86-64 Linux that asks only for libc.

A `cpp` bundle follows it on the judge. The machine code of `binary` bundles comes from it too, when
the package is built. So this file stands alone, and is also a program:

    python compiling.py COMPILER OUTPUT

An OUTPUT that ends in .gz is packed, so that tools do not take it for a library of the package.
No flag comes from the environment, so one compiler always makes the same bytes of the same source.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# The instructions that each engine may use, as in _cpp/CMakeLists.txt. The fastest comes first.
_AVX2 = "avx2", "fma", "bmi", "bmi2"
_AVX512F = (*_AVX2, "avx512f", "avx512dq", "avx512vl")
INSTRUCTIONS = {"avx512": (*_AVX512F, "avx512ifma"), "avx512f": _AVX512F, "avx2": _AVX2}

# Machine code has room in a bundle for one engine. Every judge that we know of can run this one.
TRAVELLING_ENGINE = "avx2"

_COMPILING = [
    *("-c", "-std=c++17", "-O3", "-g0", "-DNDEBUG", "-fPIC", "-fvisibility=hidden"),
    *("-ffp-contract=off", "-fno-fast-math"),  # the bounds of the kernels count each rounding
    *("-fno-exceptions", "-fno-rtti", "-fno-asynchronous-unwind-tables"),  # no C++ runtime
    *("-fno-stack-protector", "-U_FORTIFY_SOURCE"),  # which some systems turn on, and old ones lack
]
_LINKING = ["-shared", "-s", "-Wl,-z,noexecstack", "-Wl,--build-id=none", "-Wl,--hash-style=both"]

# A compiler for this very system would tie the library to its own glibc. Linked against nothing,
# it takes the few functions that it needs from whichever libc the process has. Packed relocations
# need glibc 2.36, and the code that tests the CPU has to run on any x86-64.
_HOST_COMPILING = ["-march=x86-64", "-mtune=generic"]
_HOST_LINKING = ["-nostdlib", "-lgcc", "-Wl,-z,nopack-relative-relocs"]


def compile_here(compiler: str, source: Path, engine: str, seconds: float = 3600) -> bytes:
    """The library, by a GCC or Clang for this system. An OSError names the cause of a failure."""
    commands = [compiler, *_HOST_COMPILING], [compiler]
    return compile_with(*commands, _HOST_LINKING, source, engine, seconds)


def compile_with(
    compiler: list[str],
    linker: list[str],
    link_flags: list[str],
    source: Path,
    engine: str,
    seconds: float = 3600,
) -> bytes:
    """The library with one engine, from the C++ in the folder `source`."""
    deadline = time.monotonic() + seconds
    shared = sorted([*source.glob("api/*.cpp"), *source.glob("runtime/*.cpp")])
    units = [[path.relative_to(source).as_posix(), f"-DNTT_ENGINE_{engine}"] for path in shared]
    units.append(_engine_unit(engine))
    with tempfile.TemporaryDirectory() as folder:
        objects = [os.path.join(folder, f"{i}.o") for i in range(len(units))]
        for unit, made in zip(units, objects):
            _run([*compiler, *_COMPILING, *unit, "-o", made], source, deadline)
        library = Path(folder, "kernels.so")
        _run([*linker, *objects, *_LINKING, *link_flags, "-o", str(library)], source, deadline)
        return library.read_bytes()


def _engine_unit(engine: str) -> list[str]:
    flags = [f"-m{instructions}" for instructions in INSTRUCTIONS[engine]]
    names = [f"-DNTT_KERNELS={engine}_kernels", f'-DNTT_LANES_HEADER="lanes/{engine}.hpp"']
    return ["kernels.cpp", *flags, "-mprefer-vector-width=512", *names]


def _run(command: list[str], folder: Path, deadline: float) -> None:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=deadline - time.monotonic(),
        )
    except subprocess.TimeoutExpired:
        raise OSError(f"{command[0]} took too long") from None
    if done.returncode:
        lines = done.stderr.decode(errors="replace").splitlines()
        cause = next((line for line in lines if "error" in line), f"status {done.returncode}")
        raise OSError(f"{command[0]} failed: {cause}")


if __name__ == "__main__":
    program, output = sys.argv[1:]
    package = next(folder for folder in Path(__file__).parents if (folder / "_cpp").is_dir())
    try:
        code = compile_here(program, package / "_cpp", TRAVELLING_ENGINE)
        if output.endswith(".gz"):
            import gzip

            code = gzip.compress(code, mtime=0)
        Path(output).write_bytes(code)
    except OSError as error:  # the package is of use without it
        print(f"warning: no machine code for binary bundles: {error}", file=sys.stderr)
