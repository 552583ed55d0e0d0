"""The `cpp` and `binary` targets: that their kernels run, and every reason why they may not."""

import hashlib
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from judging import OTHER_PYTHONS, RUNS_MACHINE_CODE, Judge
from oracles import run_python

import ntt
from ntt._bundle import bundle, kernels
from ntt._bundle.runtime import compiling

pytestmark = pytest.mark.skipif(not RUNS_MACHINE_CODE, reason="needs Linux and AVX2")
HERE = Path(__file__).parent

# It prints its engine only if the product of all-maximal terms is right.
SOLUTION = """
import ntt
n, mod = map(int, input().split())
assert ntt.convolve([mod - 1] * n, [mod - 1] * n, mod) == [*range(1, n), *range(n, 0, -1)]
print(ntt.info().engine)
"""
INPUT = "5000 1000000007"


def falls_back(judge, cause, **options):
    out, errors = judge.run(stdin=INPUT, **options)
    return out == "numpy\n" and re.fullmatch(f"ntt: .*numpy engine.*{cause}.*\n", errors)


@pytest.fixture(scope="module")
def binary():
    return bundle(SOLUTION, "a.py", "binary")


@pytest.mark.parametrize("python", [sys.executable, *OTHER_PYTHONS])
def test_machine_code_needs_no_compiler_and_writes_nothing(tmp_path, binary, python):
    judge, bare = Judge(tmp_path, python).submit(binary), {"PATH": "", "TMPDIR": "."}
    assert judge.run(stdin=INPUT, environment=bare) == ("avx2\n", "")
    assert judge.run(stdin=INPUT, environment={"NTT_ENGINE": "numpy"}) == ("numpy\n", "")
    judge.submit(f"import os\nvars(os).pop('memfd_create', None)\n{binary}")
    assert judge.run(stdin=INPUT) == ("avx2\n", "")


def forbidding(system_call, flags):
    """Code with which a process denies itself a call whose third argument has any of the flags."""
    return f"""if True:
        import array, binascii, ctypes, numpy, resource, struct, zlib
        load, if_equal, if_any, answer, allow, deny = 0x20, 0x15, 0x45, 6, 0x7FFF0000, 0x50001
        steps = [(load, 0, 0, 0), (if_equal, 0, 3, {system_call}), (load, 0, 0, 32)]
        steps += [(if_any, 0, {int(bool(flags))}, {flags})]
        steps += [(answer, 0, 0, deny), (answer, 0, 0, allow)]
        rules = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *x) for x in steps))
        prctl, word = ctypes.CDLL(None).prctl, ctypes.c_ulong
        assert prctl(38, word(1), word(0), word(0), word(0)) == 0  # no new privileges
        assert prctl(22, word(2), struct.pack("HP", len(steps), ctypes.addressof(rules))) == 0
    \n"""


@pytest.mark.parametrize(
    ("obstacle", "cause"),
    [
        (forbidding(9, 4), "failed to map"),  # mmap with PROT_EXEC
        (forbidding(319, 0), "not permitted"),  # memfd_create
        (f"{forbidding(319, 0)}import os\nvars(os).pop('memfd_create', 0)\n", "not permitted"),
        ("import resource as r\nr.setrlimit(r.RLIMIT_FSIZE, (9999, 9999))\n", "too large"),
        ("import numpy, sys\nsys.platform = 'win32'\n", "for Linux on x86-64"),
        ("import numpy, sys\nsys.modules['zlib'] = None\n", "zlib"),
    ],
    ids=["executable memory", "files in memory", "the same by number", "size", "system", "zlib"],
)
def test_what_is_forbidden_or_missing(tmp_path, binary, obstacle, cause):
    assert falls_back(Judge(tmp_path).submit(obstacle + binary), cause)


def test_machine_code_that_was_changed(tmp_path, binary):
    line = re.findall(r"(?m)^[\w+/]{1000}$", binary)[50]
    for changed in line[::-1], line[1:], "":
        judge = Judge(tmp_path / str(len(changed))).submit(binary.replace(line, changed))
        assert falls_back(judge, "changed after bundling")


@pytest.mark.skipif(not shutil.which("qemu-x86_64"), reason="needs qemu-x86_64")
@pytest.mark.thorough
def test_a_cpu_without_the_instructions(tmp_path, binary):
    # The emulator needs more addresses than a judge gives.
    judge = Judge(tmp_path, memory=1 << 40).submit(binary)
    assert falls_back(judge, "this CPU lacks", before=["qemu-x86_64", "-cpu", "Nehalem"])


def test_the_header_tells_the_machine_code_and_no_other_target_has_any(binary):
    code = kernels.machine_code()
    assert code.startswith(b"\x7fELF") and kernels.encoded(code) in binary
    assert re.search(
        rf"(?s)^#[^\n]*binary.*machine code.*{hashlib.sha256(code).hexdigest()}", binary
    )
    for target in "numpy", "pure", "cpp":
        assert not re.search(r"(?m)^[\w+/]{70}", bundle("import ntt\nntt.convolve", "a.py", target))


def test_machine_code_asks_only_for_what_glibc_2_17_has(tmp_path):
    (tmp_path / "code").write_bytes(kernels.machine_code())
    dump = subprocess.check_output(["readelf", "-dW", "--dyn-syms", tmp_path / "code"], text=True)
    assert not re.search("NEEDED|RELR|VERNEED", dump)
    memory = "free madvise memcpy memmove memset mmap munmap posix_memalign"
    threads = "attr_destroy attr_init attr_setstacksize create join"
    known = {*memory.split(), "clock_gettime", *(f"pthread_{name}" for name in threads.split())}
    assert {"mmap"} <= set(re.findall(r"UND (\w+)", dump)) <= known


@pytest.mark.thorough
def test_the_life_of_a_cpp_bundle(tmp_path):
    judge = Judge(tmp_path).submit(bundle(SOLUTION, "a.py", "cpp"))
    assert falls_back(judge, "no compile step")
    assert os.listdir(judge.folder) == ["Main.py"]

    # With little optimising, which takes most of the time. A slow test below has the real compiler.
    (tmp_path / "g++").write_text(f'#!/bin/sh\nexec {shutil.which("c++")} "$@" -O1\n')
    (tmp_path / "g++").chmod(0o755)
    hasty = {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    assert judge.run("ONLINE_JUDGE", environment=hasty) == ("", "")  # the solution wants input
    (built,) = judge.folder.glob("*.so")
    assert judge.run(stdin=INPUT, environment={"PATH": ""}) == (f"{ntt.info().engines[0]}\n", "")

    elsewhere = "import os, sys\nos.chdir('/')\nsys.argv = []\n"
    judge.submit(bundle(elsewhere + SOLUTION, "a.py", "cpp"))
    assert judge.run(stdin=INPUT) == (f"{ntt.info().engines[0]}\n", "")

    whole = built.read_bytes()
    for damaged in whole[: len(whole) // 2], b"", whole[:9000] + bytes(8) + whole[9008:]:
        built.write_bytes(damaged)
        assert falls_back(judge, "not the build of this bundle")

    # Another solution needs other kernels, and must not take these for its own.
    built.write_bytes(whole)
    program = bundle(f"{SOLUTION}ntt.bitwise.walsh_hadamard", "a.py", "cpp")
    assert falls_back(judge.submit(program), "no compile step")
    key = re.search(r"KEY = '(\w+)'", program)[1]
    built.rename(built.with_name(f"ntt-kernels-{key}.so"))
    assert falls_back(judge, "not the build of this bundle")


@pytest.mark.parametrize(
    ("script", "cause"),
    [(None, r"no C\+\+ compiler"), ("echo 'a.cpp: error: no' >&2; exit 1", "a.cpp: error: no")],
)
@pytest.mark.thorough
def test_a_compile_step_that_fails_does_not_fail_the_submission(tmp_path, script, cause):
    if script:
        (tmp_path / "g++").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "g++").chmod(0o755)
    judge = Judge(tmp_path).submit(bundle(SOLUTION, "a.py", "cpp"))
    out, errors = judge.run("ONLINE_JUDGE", environment={"PATH": str(tmp_path)})
    assert out == "" and re.fullmatch(f"ntt: .*not built.*{cause}.*\n", errors)
    assert falls_back(judge, "no compile step")


def test_a_compiler_that_takes_too_long_is_stopped():
    forever = [sys.executable, "-c", "import time; time.sleep(999)"]
    with pytest.raises(OSError, match="took too long"):
        compiling.compile_with(forever, forever, [], kernels._SOURCE, "avx2", seconds=0.1)


@pytest.mark.slow
def test_only_the_kernels_that_a_solution_needs():
    def has(expression):
        program = bundle(f"import ntt\n{expression}", "a.py", "cpp")
        bodies = "void euclid(", "void butterflies(", "void evaluate_in(", "size_t ntt_spell_words("
        return [bool(re.search(rf"(?m)^(inline )?{re.escape(x)}", program)) for x in bodies]

    assert has("ntt.series.exp") == [False, False, False, False]
    assert has("ntt.Poly.xgcd")[0] and has("ntt.bitwise.convolve")[1]
    assert has("ntt.ntt")[2] and has("ntt.io.write_ints")[3]


def test_the_recipe_gives_each_engine_the_instructions_that_the_package_does():
    build = (HERE.parents[2] / "ntt/_cpp/CMakeLists.txt").read_text()
    assert set(re.findall(r" -m(\w+)(?=[\s)])", build)) == set(compiling.INSTRUCTIONS["avx512"])


def test_random_cases_through_ctypes():
    code = "import as_in_a_bundle, campaign; list(map(campaign.run_case, range(500)))"
    run_python(code, PYTHONPATH=os.pathsep.join([str(HERE), str(HERE.parents[1])]), NTT_ENGINE="")


def test_an_install_without_machine_code_names_the_extra(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(ValueError, match="extra 'binary'"):
        bundle(SOLUTION, "a.py", "binary")


@pytest.mark.slow
def test_machine_code_is_reproducible(tmp_path, monkeypatch):
    source = shutil.copytree(kernels._SOURCE, tmp_path / "elsewhere")
    monkeypatch.setenv("CXXFLAGS", "-march=native -ffast-math")
    assert compiling.compile_here("c++", source, "avx2") == kernels.machine_code()


@pytest.mark.slow
@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_a_compile_step_with_the_fewest_kernels_and_with_all(tmp_path, compiler):
    for tool in compiler, "as", "ld":
        (tmp_path / tool).symlink_to(shutil.which(tool) or pytest.skip(f"needs {tool}"))
    fewest = "assert ntt.series.inverse([1, -1], 999, 7) == [1] * 999"
    for engine, lines in (ntt.info().engines[0], fewest), ("avx2", f"{fewest}\nntt.__all__"):
        program = bundle(f"import ntt\n{lines}\nprint(ntt.info().engine)", "a.py", "cpp")
        judge = Judge(tmp_path / str(len(lines))).submit(program)
        environment = {"PATH": str(tmp_path), "NTT_ENGINE": engine}
        assert judge.run("ONLINE_JUDGE", environment=environment) == ("", "")
        assert judge.run() == (f"{engine}\n", "")


@pytest.mark.slow
@pytest.mark.parametrize("make", [kernels.machine_code, kernels.cross_compiled])
def test_on_glibc_2_17(tmp_path, monkeypatch, make):
    python = os.environ.get("NTT_TEST_OLD_PYTHON") or pytest.skip("needs a Python on glibc 2.17")
    monkeypatch.setattr(kernels, "machine_code", make)
    solution = f"""{SOLUTION}
import os
with ntt.set_workers(2):
    assert ntt.multiply(2**10**7 - 1, 2**10**7 + 1) == 2 ** (2 * 10**7) - 1
print(os.confstr("CS_GNU_LIBC_VERSION"))
"""
    judge = Judge(tmp_path, python).submit(bundle(solution, "a.py", "binary"))
    assert judge.run(stdin=INPUT) == ("avx2\nglibc 2.17\n", "")
