"""What a bundle declares for ctypes agrees with the C compiler and with the extension."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from judging import RUNS_MACHINE_CODE
from oracles import run_python

import ntt
from ntt._bundle import declarations

pytestmark = pytest.mark.skipif(not RUNS_MACHINE_CODE, reason="needs Linux and AVX2")
HEADER = Path(ntt.__file__).parent / "_cpp/ntt.h"


def in_a_bundle(code):
    path = str(Path(__file__).parent)
    return run_python(f"import as_in_a_bundle\n{code}", PYTHONPATH=path, NTT_ENGINE="").stdout


@pytest.mark.unsanitized
@pytest.mark.skipif(not shutil.which("cc"), reason="needs cc")
def test_the_c_compiler_agrees_on_every_struct_and_constant(tmp_path):
    code = r"""
import ctypes
from ntt._bundle.runtime import header
for name, value in vars(header).items():
    if name.isupper():
        print(f"{name} == {value}")
    elif isinstance(value, type):
        packer = getattr(header, name.replace("ntt_", "pack_")).__self__
        print(f"sizeof({name}) == {ctypes.sizeof(value)} && sizeof({name}) == {packer.size}")
        for field, _ in value._fields_:
            print(f"offsetof({name}, {field}) == {getattr(value, field).offset}")
"""
    claims = in_a_bundle(code).splitlines()
    structs = re.findall(r"(?m)^\} (ntt_\w+);", HEADER.read_text())
    assert structs and all(f"sizeof({name})" in "".join(claims) for name in structs)
    source = "".join(f'_Static_assert({claim}, "");\n' for claim in claims)
    (tmp_path / "a.c").write_text(f'#include "{HEADER}"\n{source}')
    subprocess.run(["cc", "-c", tmp_path / "a.c", "-o", os.devnull], check=True)


def test_ctypes_has_every_method_of_the_extension():
    from ntt import _native

    code = "from ntt._bundle.runtime import binding, naturals\n"
    code += "print(*dir(binding.CtypesEngine))\nprint(*dir(naturals.Naturals))"
    of_multiword_h = {"multiply_long", "weighted"}  # which bundles do without
    for own, line in zip([_native.Engine, _native.Naturals], in_a_bundle(code).splitlines()):
        assert {name for name in dir(own) if name[0] != "_"} <= {*line.split(), *of_multiword_h}


def test_a_new_kernel_needs_no_code_for_bundles():
    header = """
NTT_API ntt_status ntt_halve(ntt_call* call, const ntt_matrix* a, uint64_t modulus,
                             const uint32_t* extra, uint64_t* out);
NTT_API ntt_status ntt_count(ntt_call* call, const uint64_t* words, size_t count);
"""
    stub = """class Engine:
    def halve(self, workers: int, a: Array, mod: int, extra: Array | None, out: Array, /): ...
    def count(self, workers: int, words: Array, /): ...
"""
    code = f"""
import numpy as np, struct
from ntt._bundle.runtime import header
exec({declarations.methods_module(header, stub)!r})
engine = GeneratedMethods()
engine.handle = None
a, out = np.zeros((2, 3), np.uint64), np.zeros(6, np.uint64)

def kernel(call, matrix, mod, extra, target):
    assert struct.unpack("4Q", matrix) == (a.ctypes.data, 2, 3, 3) and target == out.ctypes.data
    print(call.contents.workers, mod, extra)

header.ntt_halve = kernel
engine.halve(5, a, 7, None, out)
print(hasattr(engine, "count"))
"""
    assert in_a_bundle(code) == "5 7 None\nFalse\n"
