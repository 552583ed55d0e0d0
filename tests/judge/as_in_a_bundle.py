"""A plugin that makes any tests reach the kernels as a `binary` bundle does, through ctypes.

PYTHONPATH=tests/judge python -m pytest -p as_in_a_bundle ...
"""

import importlib
import sys
import types

import ntt
from ntt._bundle import imports, kernels

payload = sys.modules["ntt._judge.payload"] = types.ModuleType("payload")
payload.MACHINE_CODE = kernels.encoded(kernels.machine_code())
for name in "ntt._judge.header", "ntt._judge.methods":
    generated = sys.modules[name] = types.ModuleType(name)
    exec(imports.source_of(name), vars(generated))
sys.modules["ntt._native"] = None
importlib.import_module("ntt._judge.startup")
assert ntt.info().engines == ("avx2", "numpy")
