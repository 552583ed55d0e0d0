"""Bundles, run in interpreters that have neither the package nor SymPy."""

import functools
import pickle
import re
import shutil
import subprocess
import sys
import textwrap

import pytest
from judging import RUNS_MACHINE_CODE, Judge
from oracles import P, run_python

import ntt
from ntt._bundle import bundle
from ntt._bundle.targets import TARGETS
from ntt._cli import main

# Each line checks the library against Python itself, or against a closed form.
CORE = """
import random
P, M = 998244353, 10**9 + 7
random.seed(1)
a, b = ([random.randrange(-(2**40), 2**40) for _ in range(n)] for n in (150, 90))
exact = [sum(x * b[k - i] for i, x in enumerate(a) if 0 <= k - i < 90) for k in range(239)]
assert ntt.convolve(a, b) == exact
for mod in 1, P, M, 2**64, 10**50:
    assert ntt.convolve(a, b, mod) == [c % mod for c in exact]
assert ntt.convolve([M - 1] * 5000, [M - 1] * 5000, M)[:5000] == list(range(1, 5001))
assert ntt.ntt([1, 2, 3], 13) == [6, 8, 2]
assert ntt.intt(ntt.ntt(a, P, n=256), P)[:150] == [x % P for x in a]
assert ntt.multiply(2**3_100_000 - 1, 1 - 2**3_100_000) == 2**3_100_001 - 2**6_200_000 - 1
"""
EXTRAS = """
import io, math
assert ntt.convolve(a, b, method="fft") == exact
assert ntt.series.exp([0, 1], 300, P)[299] * math.factorial(299) % P == 1
assert ntt.series.sqrt([4, 4, 1], 3, P) == [2, 1, 0]
assert ntt.Poly.interpolate([0, 1, 2], [1, 2, 5], P) == ntt.Poly([1, 0, 1], P)
assert ntt.bitwise.convolve([1, 2], [3, 4], op="xor") == [11, 10]
assert ntt.integers.factorial(3000) == math.factorial(3000)
assert ntt.primes.find(30, 2**23) == [P] and ntt.crt([2, 3], [5, 7]) == 17
assert ntt.io.read_ints(io.StringIO("1 2")).tolist() == [1, 2]
"""


@pytest.fixture(scope="module")
def judge(tmp_path_factory):
    """Runs a program with the standard library alone, or with NumPy too."""

    @functools.cache
    def judge_with(python, numpy):
        return Judge(tmp_path_factory.mktemp("judge"), python, numpy)

    def run(program, target, python=sys.executable):
        return judge_with(python, target != "pure").output(program)

    return run


def modules(program):
    return set(re.findall(r"^'(ntt[\w.]*)': ", program, re.MULTILINE))


@pytest.mark.parametrize(
    ("target", "python", "limit"),
    [
        pytest.param("numpy", sys.executable, 200_000, marks=pytest.mark.thorough),
        ("binary", sys.executable, 400_000),
        ("pure", sys.executable, 32_000),
        pytest.param("pure", "pypy3", 32_000, marks=pytest.mark.thorough),
    ],
    ids=["numpy", "binary", "pure", "pure-pypy"],
)
def test_the_command_makes_a_bundle_that_runs(judge, tmp_path, target, python, limit):
    if not shutil.which(python) or (target == "binary" and not RUNS_MACHINE_CODE):
        pytest.skip(f"needs {python}, and a CPU for the target")
    engines = ("avx2", "numpy") if target == "binary" else ("numpy",)
    extras = "" if target == "pure" else f"{EXTRAS}assert ntt.info().engines == {engines}\n"
    solution = f"import ntt\n{CORE}{extras}print('done')\n"
    (tmp_path / "a.py").write_text(solution)
    command = [sys.executable, "-m", "ntt", "bundle", str(tmp_path / "a.py"), "--target", target]
    program = subprocess.run(command, capture_output=True, check=True).stdout
    assert len(program) - len(solution) < limit
    assert judge(program.decode(), target, shutil.which(python)) == "done\n"


@pytest.mark.skipif(RUNS_MACHINE_CODE, reason="is for systems that are unlike a judge")
@pytest.mark.parametrize("target", ["cpp", "binary"])
def test_a_bundle_with_kernels_can_be_tried_anywhere(judge, target):
    program = bundle(f"import ntt\n{CORE}print(ntt.info().engine)", "a.py", target)
    assert re.fullmatch("numpy\nntt: .*numpy engine.*\n", judge(program, target))


@pytest.mark.parametrize("target", TARGETS)
def test_the_header(tmp_path, capsys, target):
    (tmp_path / "a.py").write_text("import ntt")
    url = "https://example.org/coding:latin-1/ntt"
    assert main(["bundle", str(tmp_path / "a.py"), "--target", target, "--source-url", url]) == 0
    header = re.match(r"(#.*\n)+", capsys.readouterr().out)[0]
    for words in f"exact-ntt {ntt.__version__}", f"target {target}", "model-written", url:
        assert words in header
    assert url not in "".join(header.splitlines()[:2])  # where Python looks for an encoding


@pytest.mark.parametrize(
    "url", ["", "example.org", "https://a\nimport os", "https://a\0", "a://b\n"]
)
def test_a_source_url_is_one_url(url):
    with pytest.raises(ValueError, match="--source-url must be a URL"):
        bundle("import ntt", "a.py", "pure", source_url=url)


@pytest.mark.parametrize(
    "solution",
    [
        "import ntt as lib\nexp = lib.series.exp",
        "import ntt.series\nexp = ntt.series.exp",
        "import os, ntt.series as s\nexp = s.exp",
        "from ntt import series as s\nexp = s.exp",
        "from ntt.series import exp",
        "from ntt.series import *",
        "from ntt import *\nexp = series.exp",
        "def exp(*x):\n    import ntt\n    return ntt.series.exp(*x)",
        "import ntt\ndef exp(*x, ntt=ntt.series):\n    return ntt.exp(*x)",
        "def load():\n    global ntt\n    import ntt\nload()\nexp = ntt.series.exp",
        "from ntt import *\nclass A:\n    def series(self):\n        return series.exp",
        "import ntt\nclass A:\n    def ntt(self):\n        return ntt.series.exp",
        "import ntt\nclass A:\n    from ntt import series\n    def f(s=series.exp): pass",
    ],
)
@pytest.mark.parametrize("target", [pytest.param("numpy", marks=pytest.mark.slow), "pure"])
@pytest.mark.thorough
def test_only_what_is_reached(solution, target):
    program = bundle(solution, "a.py", target)
    found = modules(program)
    assert "ntt.series" in found
    assert target == "pure" or "class ListStorage" not in program
    assert not found & {"ntt.bitwise", "ntt.io", "ntt.check"}
    assert "def intt(" not in program and "argparse" not in program


def test_ways_to_import(judge):
    solution = f'''\
        #!/usr/bin/env python3
        """Gr\u00f6\u00dfe, and \'\'\' quotes."""
        from __future__ import annotations; import ntt as lib
        import ntt.bitwise
        from ntt import *
        from ntt.series import exp as e

        def shadow(lib: Undefined, series=[]):
            series.append(lib.real)
            return series

        if __name__ == "__main__":
            print(e([0, 1], 2, {P}), convolve([2], [3]), shadow(4), getattr(lib, "multiply")(2, 4))
    '''
    program = bundle(textwrap.dedent(solution), "a.py", "numpy")
    assert judge(program, "numpy") == "[1, 1] [6] [4] 8\n"


@pytest.mark.parametrize(
    ("target", "solution", "cause"),
    [
        ("pure", "import ntt\nntt.info()", "line 2: the pure target has no ntt.info: use --t"),
        ("pure", "from ntt.primes import find", "line 1: the pure target has no ntt.primes"),
        ("pure", "import ntt\nlib = ntt\ndef f():\n    lib.io", "line 4: .* no ntt.io"),
        ("pure", "from ntt import *\nintegers.isqrt", "line 2: .* no ntt.integers"),
        ("pure", "from ntt import convolve as c\nc([1], [1], axes=0)", "line 2: .*'axes'"),
        ("pure", "import ntt\nc: object = ntt.convolve\nc([1], [1], axes=0)", "line 3: .*'axes'"),
        ("pure", "import ntt\nb = c = ntt.convolve\nc([1], [1], axes=0)", "line 3: .*'axes'"),
        ("numpy", "import ntt\nntt.check.fft", "line 2: the numpy target has no ntt.check"),
        ("numpy", "import ntt\nntt.convolv", "no ntt.convolv"),
        ("numpy", "from ntt import series\nseries.expo", "line 2: there is no ntt.series.expo"),
        ("numpy", "from ntt._core.rings import words", "no ntt._core"),
        ("numpy", "import ntt.convolve", "not a module"),
        ("numpy", "import ntt\nprint(", "line 2"),
        ("pure", "import ntt\n\neval('ntt.io')", "line 3: the pure target has no ntt.io"),
        ("pure", "import ntt\neval('ntt.io', globals())", "line 2: .* no ntt.io"),
        ("pure", "import ntt\nntt.convolve(a=[[1]], b=[[2]])", "line 2: .* flat sequences"),
        ("numpy", "exec('from ntt import check')", "line 1: .* no ntt.check"),
        ("pure", "import importlib\nimportlib.import_module('ntt.io')", "line 2: .* no ntt.io"),
        ("pure", "import ntt\nntt.convolve([[1]], [[2]])", "line 2: .* flat sequences"),
        ("pure", "import ntt\nntt.modular.add(1, 2, 5, dtype=int)", "line 2: .* has no dtype"),
    ],
)
def test_a_missing_name_is_an_error_when_bundling(target, solution, cause):
    with pytest.raises(ValueError, match=f"^a.py, .*{cause}"):
        bundle(solution, "a.py", target)


SAME_ANYWHERE = [
    '"""The doc\u00a0\\\\."""; import ntt\nprint(ascii(__doc__), ntt.multiply(2, 3))',
    "# note\n'ab'\nfrom __future__ import annotations\nimport ntt\nprint(__doc__)",
    "import ntt\n'not a docstring'\nprint(__doc__)",
    "import io\nfrom ntt import *\nprint(io.BytesIO(b'a').read(), convolve([2], [3]), ntt([1], 5))",
    "import ntt\nprint(eval('ntt.intt')([3, 4], 5), eval('ntt.mul' + 'tiply')(2, 3))",
    "import ntt\nprint(*map(eval, ['ntt.multiply(2, 3)']))",
    "import ntt\nfrom sys import modules\nprint(modules['ntt'].multiply(2, 3))",
    "from ntt import *\nprint(globals()['convolve']([2], [3]))",
    "import importlib\nprint(importlib.import_module('ntt').multiply(2, 3))",
    "import array, ntt\nprint(ntt.convolve(array.array('H', [1, 2]), memoryview(b'ab')))",
    "import ntt\nprint(ntt.convolve([1, 2], [3, 4], mode='cyclic', n=[2]))",
    "import ntt\nprint(ntt.Poly.product([[1, 1], [2]]), ntt.crt([[1, 2], [3, 4]], [5, 7]))",
    "import ntt, pickle\nprint(pickle.loads(pickle.dumps(ntt.Poly([1, 9], 7))))",
    "from re import *\nany = vars = exec = 0\nimport ntt, heapq\nprint(ntt.crt([1], [4]))",
    "from ntt import *\ndef f():\n    global primes\n    primes = [2]\nf()\nprint(primes.count(2))",
    "from ntt import *\ntry:\n    crt([1], [])\nexcept ValueError as check:\n    print(check.args)",
    "import ntt\nntt.M = 7\nntt.Poly.X = ntt.Poly([0, 1], ntt.M)\nprint(ntt.Poly.X + 1)",
    "class A:\n    import ntt as lib\nprint(A.lib.convolve([1], [2]))",
    "from ntt import *\nfrom ntt.series import *\nprint(multiply(2, 3), divide([2], [1], 1))",
    "import ntt, operator\nprint(operator.__ipow__(ntt.Poly([1, 1], 7), 3))",
    "import ntt\ntry:\n    ntt.convolve({0: 5}, [1])\nexcept TypeError as error:\n    print(error)",
]
SAME_WITH_NUMPY = """
import numpy as np, ntt
for dtype in np.uint8, np.int8, float, object:
    try:
        print(repr(np.array(ntt.Poly([200, 1]), dtype)))
    except (OverflowError, TypeError) as error:
        print(type(error))
a = np.array([2**62, 3])
for mod in None, 7, 2**63, 2**64, 2**70:
    print(repr(ntt.convolve(a, [1, 1], mod)), repr(ntt.convolve([4], a, mod)))
print(repr(ntt.ntt(a, 7)), repr(ntt.intt(a[:0], 7)), repr(ntt.convolve(a > 3, a[:0])))
print(repr(ntt.series.inverse(a, 3, 7)), repr(ntt.Poly(a)(a)), repr(np.array(ntt.Poly(a, 7))))
print(repr(ntt.crt(np.array([a, a]), [5, 7], signed=True)), repr(ntt.bitwise.walsh_hadamard(a)))
"""


@pytest.mark.parametrize("target", [pytest.param("numpy", marks=pytest.mark.slow), "pure", "pypy3"])
@pytest.mark.parametrize("solution", SAME_ANYWHERE, ids=range(len(SAME_ANYWHERE)))
@pytest.mark.thorough
def test_a_bundle_does_what_the_library_does(judge, solution, target):
    python = shutil.which(target) if target == "pypy3" else sys.executable
    if not python:
        pytest.skip(f"needs {target}")
    target = target.replace("pypy3", "pure")
    assert judge(bundle(solution, "a.py", target), target, python) == run_python(solution).stdout


def test_a_pure_bundle_gives_arrays_for_arrays(judge):
    program = bundle(SAME_WITH_NUMPY, "a.py", "pure")
    assert judge(program, "numpy") == run_python(SAME_WITH_NUMPY).stdout


def test_a_pure_bundle_refuses_several_variables_when_it_meets_them(judge):
    solution = "import ntt\na = [[1, 1], [1, 0]]\nntt.series.inverse(a, (2, 2))"
    assert "TypeError: n has several lengths" in judge(bundle(solution, "a.py", "pure"), "pure")


def test_the_names_of_numpy_hide_those_of_ntt_and_of_python(judge):
    solution = "from ntt import *\nfrom numpy import *\nprint(fft.rfft([1]), crt([2], [3]))"
    assert judge(bundle(solution, "a.py", "numpy"), "numpy") == "[1.+0.j] 2\n"


def test_what_a_case_captures_is_not_the_library():
    solution = "from ntt import *\nmatch x:\n    case [*io, {**info}]:\n        io.count, info.keys"
    assert modules(bundle(solution, "a.py", "pure")) == {"ntt"}


@pytest.mark.thorough
def test_names_that_only_strings_reach(judge):
    solution = "import ntt, pickle\nprint(eval('ntt.crt')([1], [2]), pickle.loads(%r))"
    program = bundle(solution % pickle.dumps(ntt.Poly([5])), "a.py", "numpy")
    assert judge(program, "numpy") == "1 Poly([5])\n"


@pytest.mark.parametrize(
    ("solution", "words"),
    [
        ("import ntt\neval(input())", "line 2: names that are looked up at run time"),
        (
            "import ntt\ngetattr(ntt, 'crt')",
            "this pure bundle lacks these: GF, Poly, QQ, Series, bitwise, check, fft",
        ),
        ("import ntt\ntry:\n    eval('ntt.io')\nexcept AttributeError:\n    pass", "line 3"),
        ("import ntt\nprint(ntt.convolve.__doc__)", "does not keep the library's __doc__"),
        ("import ntt\nvars = ntt.convolve(p.eval('x'), modules)", None),
    ],
)
def test_what_may_differ_gets_a_note(solution, words):
    notes = []
    bundle(solution, "a.py", "pure", notes.append)
    assert words in notes[0] if words else not notes


def test_a_pure_bundle_without_the_decimal_module_in_c(judge):
    solution = f"import sys\nsys.modules['_decimal'] = None\nimport ntt\n{CORE}"
    program = bundle(f"{solution}print('decimal' in sys.modules)", "a.py", "pure")
    assert judge(program, "pure") == "False\n"
