"""What an editor knows: the types of results in a user's file, and the names of each module."""

import importlib.util
import inspect
import pydoc
import re
import shutil
import subprocess
import sys
import typing
from pathlib import Path

import numpy as np
import pytest
from judging import Judge

import ntt
from ntt._bundle import bundle

USER = Path(__file__).with_name("typed_user.py")
SOURCE = Path(ntt.__file__).parent
MODULES = sorted(path.stem for path in SOURCE.glob("[a-z]*.py"))


def run(*command, folder):
    done = subprocess.run([sys.executable, "-m", *command], cwd=folder, capture_output=True)
    assert done.returncode == 0, (done.stdout + done.stderr).decode()


@pytest.fixture
def project(tmp_path):
    """A user's folder. It has a copy of the package, as no checker follows an editable install."""
    shutil.copytree(SOURCE, tmp_path / "ntt", ignore=shutil.ignore_patterns("_cpp", "__pycache__"))
    shutil.copy(USER, tmp_path)
    return tmp_path


@pytest.mark.typing
def test_mypy_infers_the_results(project):
    pytest.importorskip("mypy")
    run("mypy", "--strict", "--follow-imports=silent", USER.name, folder=project)


@pytest.mark.typing
def test_pyright_infers_the_results(project):
    pytest.importorskip("pyright")
    (project / "pyrightconfig.json").write_text('{"reportUnnecessaryTypeIgnoreComment": true}')
    run("pyright", "--pythonpath", sys.executable, USER.name, folder=project)


@pytest.mark.typing
def test_the_stubs_match_their_modules(project):
    pytest.importorskip("mypy")
    (project / "mypy.ini").write_text("[mypy]\nignore_errors = True\nfollow_imports = silent")
    stubs = [path for path in SOURCE.rglob("*.pyi") if path.with_suffix(".py").exists()]
    names = [".".join(path.relative_to(SOURCE.parent).with_suffix("").parts) for path in stubs]
    assert "ntt.series" in names
    # `Generic` stands for the first. The others are for NumPy, or only explain a refusal.
    (project / "unlisted").write_text(r".*\.__(class_getitem|array_function|array_ufunc|truediv)__")
    options = "--mypy-config-file", "mypy.ini", "--allowlist", "unlisted"
    run("mypy.stubtest", *options, *names, folder=project)


@pytest.mark.skipif(sys.version_info < (3, 11), reason="needs typing.assert_type")
def test_the_inferred_types_are_those_at_run_time():
    checked = []

    def assert_type(value, expected):
        outer = typing.get_origin(expected) or expected
        assert isinstance(value, np.ndarray if expected is Array else outer), expected
        if outer is list and typing.get_args(expected) != (typing.Any,):
            assert {type(term) for term in value} == set(typing.get_args(expected))
        checked.append(value)

    names = {}
    exec(USER.read_text(), names)
    Array = names["Array"]
    names["assert_type"] = assert_type
    names["ordinary_calls"]()
    assert len(checked) == USER.read_text().count("assert_type(")


def test_annotations_run_in_a_bundle(tmp_path):
    solution = "import ntt\np: ntt.Poly[int] = ntt.Poly([1, 1])\nprint(p.coeffs)"
    assert Judge(tmp_path).output(bundle(solution, "a.py", "pure")) == "[1, 1]\n"


def shown_by_help(module):
    text = pydoc.render_doc(module, renderer=pydoc.plaintext)
    sections = text[re.search(r"^(CLASSES|FUNCTIONS)$", text, re.M).start() :]
    return set(re.findall(r"^    (?:class )?([A-Za-z]\w*)(?:\(| = )", sections, re.M))


@pytest.mark.parametrize("name", MODULES)
def test_a_module_shows_what_it_defines_and_nothing_else(name):
    if name == "distributed":
        pytest.importorskip("dask")
    module = importlib.import_module(f"ntt.{name}")
    defined = {
        key
        for key, value in vars(module).items()
        if inspect.isfunction(value) and value.__module__ == module.__name__ and key[0] != "_"
    }
    classes = {"check": "Audit Report", "integers": "Integer Modulus", "series": "Online"}
    public = defined | set(classes.get(name, "").split())
    assert set(dir(module)) == shown_by_help(module) == public


def test_the_package_shows_its_names_and_modules():
    names = {"GF", "Poly", "QQ", "Series", "convolve", "correlate", "crt", "info", "intt"}
    names |= {"multiply", "ntt", "set_workers"}
    modules = {
        name for name in MODULES if name != "distributed" or importlib.util.find_spec("dask")
    }
    assert set(dir(ntt)) == {*names, *modules, "__version__"}
    assert shown_by_help(ntt) == names
