"""A plugin that makes any tests reach the kernels as a `binary` bundle does, through ctypes.

PYTHONPATH=tests/bundle/runtime python -m pytest -p as_in_a_bundle ...
"""

import importlib
import sys
import types

import ntt
from ntt._bundle import imports, kernels

payload = sys.modules["ntt._bundle.runtime.payload"] = types.ModuleType("payload")
payload.MACHINE_CODE = kernels.encoded(kernels.machine_code())
for name in "ntt._bundle.runtime.header", "ntt._bundle.runtime.methods":
    generated = sys.modules[name] = types.ModuleType(name)
    exec(imports.source_of(name), vars(generated))
sys.modules["ntt._native"] = None
importlib.import_module("ntt._bundle.runtime.startup")
assert ntt.info().engines == ("avx2", "numpy")
