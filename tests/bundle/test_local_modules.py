"""A solution of several files: it runs on a judge, or is refused. No file is lost."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from judging import PYPY

from ntt._cli import main


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.chdir(tmp_path / "home")


def save(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())


def on_a_judge(solution="s.py", python=sys.executable):
    assert main(["bundle", solution, "--target", "pure", "-o", "../Main.py"]) == 0
    isolation = ["-I", "-S"] if python == sys.executable else ["-I"]
    done = subprocess.run([python, *isolation, "Main.py"], cwd="..", capture_output=True, text=True)
    assert done.stderr == ""
    return done.stdout


SQUARE = "import ntt\ndef square(a):\n    return ntt.convolve(a, a)"
PROGRAMS = {
    "transitive": {
        "s.py": "import helper\nprint(helper.square([1, 1]))",
        "helper.py": "from deeper import square",
        "deeper.py": SQUARE,
    },
    "packages": {
        "s.py": "from lib import *\nprint(inner.square([1, 1]))",
        "lib/__init__.py": "__all__ = ['inner']",
        "lib/inner/__init__.py": "from ..base import square",
        "lib/base.py": SQUARE,
        "lib/unused.py": "import scipy",
    },
    "a folder without __init__": {
        "s.py": "import json, lib.base as b\nfrom lib import base\nprint(b.square([1, 1]))",
        "lib/base.py": SQUARE,
        "json/input.txt": "",
    },
    "names passed on": {
        "s.py": "from a import *\nimport b as c\n"
        "print(lib.convolve(c.series.multiply([1, 1], [1], 2), [1, c.lib.crt([1], [2])]))",
        "a.py": "from b import *",
        "b.py": "import ntt as lib\nfrom ntt import *\nimport a",
    },
    "a method that only the solution names": {
        "s.py": "from helper import p\nprint([*map(int, p.shift(1).coeffs)])",
        "helper.py": "import ntt\np = ntt.Poly([0, 0, 1], 7)",
    },
    "by name": {
        "s.py": "import importlib\nprint(importlib.import_module('lib').m.square([1, 1]))",
        "lib/__init__.py": "import importlib\nm = importlib.import_module('.base', __name__)",
        "lib/base.py": "exec('from helper import square')",
        "helper.py": SQUARE,
    },
    "code that never runs": {
        "s.py": "import typing, helper\nif typing.TYPE_CHECKING:\n    import numpy\n"
        "    from ntt import check\nprint(helper.square([1, 1]))",
        "helper.py": f"{SQUARE}\nif __name__ == '__main__':\n    import pytest\n    ntt.check",
    },
    "try": {
        "s.py": "import contextlib\nwith contextlib.suppress(ImportError):\n    import numpy\n"
        "try:\n    import io\nexcept ImportError:\n    import StringIO\n"
        "try:\n    from fast import square\nexcept ImportError:\n    from slow import square\n"
        "else:\n    import numba\nprint(square([1, 1]))",
        "fast.py": "import numba",
        "slow.py": SQUARE,
    },
    "standard names": {
        "s.py": "import queue, time, os\ntime.time, os.sep\nprint(queue.square([1, 1]))",
        "queue.py": SQUARE,
        "time.py": "import scipy",
        "os.py": "import scipy",
    },
    "any text": {
        "s.py": "import a, b\nassert (a.x, a.__doc__, b.x) == ('\\xe9', 'A', '\\\\')\n"
        "print(a.square([1, 1]))",
        "a.py": b"# coding: latin-1\r\n'''A'''\r\nfrom __future__ import annotations\r\n"
        b'x = """\xe9"""\r\n__file__\r\n' + SQUARE.encode(),
        "b.py": "\ufeffx = '\\\\'",
    },
}


@pytest.mark.parametrize("files", PROGRAMS.values(), ids=PROGRAMS)
def test_local_modules_go_in(files):
    save(files)
    assert on_a_judge() == "[1, 2, 1]\n"


@pytest.mark.thorough
@pytest.mark.skipif(not PYPY, reason="needs PyPy")
@pytest.mark.parametrize("files", PROGRAMS.values(), ids=PROGRAMS)
def test_local_modules_on_pypy(files):
    save(files)
    assert on_a_judge(python=PYPY) == "[1, 2, 1]\n"


@pytest.mark.skipif(os.name == "nt", reason="needs links")
def test_modules_lie_beside_the_file_that_a_link_leads_to():
    save({f"real/{name}": text for name, text in PROGRAMS["transitive"].items()})
    os.symlink("real/s.py", "link.py")
    assert on_a_judge("link.py") == "[1, 2, 1]\n"


def test_a_solution_may_have_the_name_of_the_library():
    save({"ntt.py": f"{SQUARE}\nprint(square([1, 1]))"})
    assert on_a_judge("ntt.py") == "[1, 2, 1]\n"


@pytest.mark.parametrize(
    ("target", "solution", "others", "cause"),
    [
        ("pure", "\nimport numpy as np", {}, "s.py, line 2: the pure target has no numpy"),
        ("numpy", "def f():\n    from scipy.fft import fft", {}, "target has no scipy"),
        ("numpy", "import pypyjit", {}, "has no pypyjit"),
        ("pure", "__import__('sympy')", {}, "has no sympy"),
        ("pure", "import a", {"a.py": "\n\nimport numpy.fft"}, "a.py, line 3: the pure target"),
        ("pure", "import a", {"a.py": "import ntt\nntt.info()"}, "a.py, line 2: the pure target"),
        ("pure", "from a import *\nntt.info()", {"a.py": "import ntt"}, "s.py, line 2: the pure"),
        ("pure", "import a\na.ntt.info()", {"a.py": "import ntt"}, "s.py, line 2: the pure"),
        ("pure", "try:\n    import numpy\nexcept KeyError:\n    pass", {}, "has no numpy"),
        ("pure", "try:\n    import numba\nexcept:\n    import numpy", {}, "line 4"),
        ("pure", "try:\n    import a\nexcept:\n    pass\nimport a", {"a.py": "import x"}, "no x"),
        ("pure", "if not TYPE_CHECKING:\n    import numpy", {}, "has no numpy"),
        ("pure", "import tomllib", {}, "tomllib is new in Python 3.11"),
        ("pure", "from wsgiref import types", {}, "wsgiref.types is new in Python 3.11"),
        ("pure", "import distutils.util", {}, "is gone from Python 3.12"),
        ("pure", "from . import a", {"a.py": ""}, "relative import has no package"),
        ("pure", "import a.b", {"a/b.py": "from .. import c"}, "relative import has no package"),
        ("pure", "import a.b", {"a.py": ""}, "there is no a.b"),
        ("pure", "from a import c", {"a/b.py": ""}, "there is no a.c"),
        ("pure", "import a", {"a.py": "\nreturn"}, "a.py, line 2"),
        ("pure", "import a", {"a.py": b"\xff"}, "a.py: it is not in UTF-8"),
        ("pure", "import ntt", {"ntt.py": ""}, "could mean this or the library"),
        ("pure", f"import numbers\n{SQUARE}", {"numbers.py": ""}, "hides the module numbers"),
        ("pure", "# nothing", {}, "no code"),
        ("pure", "# Made by 'ntt bundle'\npass", {}, "a bundle already"),
    ],
)
def test_a_bundle_that_cannot_run_is_not_written(capsys, target, solution, others, cause):
    save({"s.py": solution, **others})
    assert main(["bundle", "s.py", "--target", target, "-o", "out.py"]) == 2
    assert cause in capsys.readouterr().err
    assert not Path("out.py").exists()


SOURCES = {"s.py": "import lib.a\n", "lib/__init__.py": "", "lib/a.py": "x = 1\n"}


def assert_nothing_lost(message):
    assert "would replace" in message
    assert {name: Path(name).read_text() for name in SOURCES} == SOURCES


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("link", [None, os.link] + [os.symlink] * (os.name != "nt"))
def test_the_output_is_none_of_the_sources(capsys, name, link):
    save(SOURCES)
    if link:
        link(name, "link.py")
    assert main(["bundle", "s.py", "-o", "link.py" if link else f"./{name}"]) == 2
    assert_nothing_lost(capsys.readouterr().err)


@pytest.mark.parametrize("way", ["redirected", "piped", "appended"])
def test_a_source_behind_a_standard_stream_is_kept(way):
    save(SOURCES)
    with open("s.py", "a+") as file:
        file.seek(0)
        arguments, streams = {
            "redirected": (["-", "-o", "s.py"], {"stdin": file}),
            "piped": (["-", "-o", "s.py"], {"input": SOURCES["s.py"]}),
            "appended": (["s.py"], {"stdout": file}),
        }[way]
        command = [sys.executable, "-m", "ntt", "bundle", *arguments]
        done = subprocess.run(command, stderr=subprocess.PIPE, text=True, **streams)
    assert done.returncode == 2
    assert_nothing_lost(done.stderr)
