"""A plugin that makes any tests reach the kernels as a `binary` bundle does, through ctypes.

PYTHONPATH=tests/judge python -m pytest -p as_in_a_bundle ...
"""

import importlib
import sys
import types

import ntt
from ntt._bundle import kernels
from ntt._bundle.targets import TARGETS

payload = sys.modules["ntt._judge.payload"] = types.ModuleType("payload")
payload.MACHINE_CODE = kernels.encoded(kernels.machine_code())
for name, stand_in in TARGETS["binary"].stand_ins.items():
    assert name not in sys.modules
    sys.modules[name] = importlib.import_module(stand_in)
assert ntt.info().engines == ("avx2", "numpy")
