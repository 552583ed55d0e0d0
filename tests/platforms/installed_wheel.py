"""Fails unless a wheel has a vector engine, machine code for bundles and its licence notices."""

import importlib.metadata
import sys

import ntt
from ntt._bundle import kernels

assert ntt.info().engine in ("avx512", "avx512f", "avx2", "neon"), ntt.info()
assert ntt.multiply(2**10**6 - 1, 2**10**6 + 1) == 2 ** (2 * 10**6) - 1
assert kernels.machine_code().startswith(b"\x7fELF")

notices = {"nanobind": "Wenzel Jakob", "robin-map": "MIT License"}
if sys.platform != "darwin":
    notices["gcc-runtime"] = "GCC RUNTIME LIBRARY EXCEPTION"
if sys.platform == "win32":
    notices["mingw-w64"] = "Lockless Inc"  # which the notice of its threads names
wheel = importlib.metadata.distribution("exact-ntt")
for name, words in notices.items():
    assert words in (wheel.read_text(f"licenses/{name}.txt") or ""), name
print(ntt.info().engine)
