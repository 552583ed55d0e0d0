"""Every example runs: in docstrings, in the manual and in docs/examples."""

import doctest
import functools
import importlib.util
import os
import pkgutil
import re
import struct
import subprocess
import sys
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy

import ntt

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
HAS_DASK = importlib.util.find_spec("dask") is not None


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


def save_files(page, folder):
    """Those that the page tells its reader to save."""
    pattern = r"Save \w+ as `([\w.]+)`:\n\n```python\n(.*?)^```$"
    files = re.findall(pattern, page.read_text("utf-8"), re.M | re.S)
    for name, code in files:
        (folder / name).write_text(code)
    return files


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    pages = [page for page in pages if HAS_DASK or page.stem != "distributed"]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def test_docstrings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = [module.name for module in pkgutil.walk_packages(ntt.__path__, "ntt.")]
    names = [
        name for name in names if "._bundle.runtime" not in name
    ]  # which only a bundle can import
    names = [name for name in names if HAS_DASK or not re.search(r"distributed|_cli\.large", name)]
    finder, runner = doctest.DocTestFinder(), doctest.DocTestRunner()
    for owner in [
        ntt,
        ntt.GF,
        ntt.Poly,
        ntt.Series,
        type(ntt.QQ),
        ntt.integers.Integer,
        ntt.integers.Modulus,
        *(importlib.import_module(n) for n in names if "__" not in n),
    ]:
        for test in finder.find(owner, extraglobs={"ntt": ntt, "np": np}):
            runner.run(test)
    assert runner.failures == 0 and runner.tries > 50


@pages_with("pycon")
def test_python_in_the_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    save_files(page, tmp_path)
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, "", 0
    )
    assert doctest.DocTestRunner().run(test).failed == 0


@pages_with("console")
@pytest.mark.thorough
def test_commands_in_the_manual(page, tmp_path):
    save_files(page, tmp_path)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, expected = step.partition("\n")
        done = subprocess.run(
            command,
            shell=True,
            cwd=tmp_path,
            env={**os.environ, "PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert done.stdout == expected, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\(([\w/.-]+\.\w+)[#)]", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


@pages_with("python")
def test_each_listing_is_a_file_that_an_example_runs(page, tmp_path):
    files = save_files(page, tmp_path)
    assert [code for _, code in files] == blocks(page, "python")
    examples = "".join(blocks(page, "pycon") + blocks(page, "console"))
    assert all(Path(name).stem in examples for name, _ in files)


def test_the_readme_has_no_relative_links():
    """They would lead nowhere on PyPI."""
    assert not re.findall(r"\]\((?!https://)", PAGES[0].read_text("utf-8"))


def test_the_map_has_every_folder():
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    for folder in [*ROOT.glob("ntt/_[a-z]*"), *ROOT.glob("ntt/_cpp/*")]:
        assert not folder.is_dir() or f"`{folder.name}`" in text, folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_source_files_that_a_page_names_exist(page):
    for name in re.findall(
        r"`((?:_|tests/|ntt/)[\w/]+\.(?:py|h|[ch]pp))`", page.read_text("utf-8")
    ):
        assert (ROOT / name).exists() or (ROOT / "ntt" / name).exists(), name


def digits_of_pi(count):
    with mpmath.workdps(count + 20):
        return str(+mpmath.pi)[: count + 2]


def ramanujans_constant(digits):
    with mpmath.workdps(digits):
        return str(mpmath.exp(mpmath.pi * mpmath.sqrt(163)))


@pytest.mark.parametrize(
    "command, expected",
    [
        ("pi.py 4000", digits_of_pi(4000)),
        ("lucas_lehmer.py 9689", "2^9689 - 1 is prime"),
        ("lucas_lehmer.py 11", "2^11 - 1 is composite"),
        ("mpmath_on_integer.py 3000", ramanujans_constant(3000)),
        ("three_steps.py", "[2, -9, 4, 15]"),
        ("partitions.py 1000", str(sympy.partition(1000))),
        ("wildcards.py abracadabra a?a", "[3, 5]"),
        ("progressions.py 200", "2057"),
        ("progressions.py", "250155454"),
    ],
    ids=lambda value: value[:20],
)
@pytest.mark.thorough
def test_example_programs(command, expected):
    output = subprocess.check_output(
        [sys.executable, *command.split()], cwd=ROOT / "docs/examples", text=True
    )
    assert output.strip() == expected


@pytest.mark.thorough
@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(
    ("command", "label"), [("pi.py 4000", b"summing"), ("lucas_lehmer.py 607", b"squaring")]
)
def test_examples_show_progress_only_on_a_terminal(command, label):
    import fcntl
    import termios

    run = functools.partial(subprocess.run, cwd=ROOT / "docs/examples", stdout=subprocess.PIPE)
    piped = run([sys.executable, *command.split()], stderr=subprocess.PIPE, check=True)
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as stderr:
        watched = run([sys.executable, *command.split()], stderr=stderr, check=True)
        stderr.write(b"\n")
        stderr.flush()
        assert label in shown.read(4096)
    assert (piped.stdout, piped.stderr) == (watched.stdout, b"")
