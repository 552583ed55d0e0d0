"""A bundle holds what its solution reaches and little else, as source that means the same."""

import ast
import doctest
import functools
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest
from judging import PYPY, Judge

import ntt
from ntt._bundle import bundle, merging, reach, spelling, trimming
from ntt._bundle.targets import TARGETS

KB = 1024


def defined(solution, target="pure"):
    return set(re.findall(r"(?m)^\t*(?:def|class) (\w+)", bundle(solution, "a.py", target)))


@pytest.mark.parametrize(
    ("solution", "present", "absent"),
    [
        ("ntt.series.exp", "exp _Known", "log sqrt compose Poly butterflies"),
        ("from ntt.series import *\nsqrt", "sqrt square_root", "exp"),
        ("s = ntt.series\ngetattr(s, 'log')", "log", "exp"),
        ("getattr(ntt.series, input())", "exp log revert", "Poly"),
        ("ntt.Poly, 10**9", "__mul__ __divmod__ __call__", "xgcd interpolate __pow__"),
        ("ntt.Poly([1]).gcd", "gcd reduction", "shift xgcd"),
        ("ntt.Poly, ntt.convolve", "Poly factor", "roots factors"),
        ("ntt.series.multiply", "multiply", "exp _Spreading"),
        ("ntt.series.Online().push", "Online push _close_block", "exp"),
        ("from ntt.modular import inverse", "inverse reciprocals", "cumprod binomial"),
        ("ntt.Poly([1]) ** 2", "__pow__ inverse_modulo", "shift"),
        ("p = ntt.Poly([1])\np **= 2", "__pow__", "shift"),
        ("import operator\noperator.pow, ntt.Poly", "__pow__", "shift"),
        ("from operator import methodcaller\nntt.Poly", "shift xgcd __pow__", "revert"),
        ("'{0.degree}'.format(ntt.Poly)", "degree", "shift"),
        ("for dir in 'inspect': ntt.series.exp", "exp", "log"),
        ("dir(ntt.series)", "exp log", "Poly"),
        ("def eval(p): return ntt.series.exp\neval(1)", "exp", "log"),
        ("getattr(ntt, input())", "convolve correlate ntt intt multiply", "Poly exp"),
        ("ntt.Poly, ntt.series.exp", "Poly", "Series Rationals GF Extension"),
        ("ntt.Series", "Series __truediv__", "Rationals GF exp __pow__"),
        ("from fractions import Fraction\nntt.convolve", "Rationals", "Series GF"),
        ("ntt.GF", "GF Extension", "Series Rationals"),
        ("getattr(ntt, 'crt')", "convolve crt", "Poly"),
    ],
)
@pytest.mark.thorough
def test_what_goes_in(solution, present, absent):
    names = defined(f"import ntt\n{solution}")
    assert names >= set(present.split()) and not names & set(absent.split())


@pytest.mark.thorough
def test_a_bundle_with_numpy_has_no_ring_that_it_does_not_name():
    names = defined("import ntt\nntt.series.exp", "numpy")
    assert "exp" in names and not names & {"Series", "Rationals", "Ratio", "GF", "Extension"}


EVERYTHING = "getattr(ntt, input())"


@pytest.mark.parametrize(
    ("target", "solution", "limit"),
    [
        ("numpy", EVERYTHING, 200 * KB),
        ("cpp", EVERYTHING, 400 * KB),
        ("binary", EVERYTHING, 400 * KB),
        ("pure", EVERYTHING, 32 * KB),
        (
            "pure",
            "ntt.series.exp, ntt.series.log, ntt.series.inverse, ntt.Poly.interpolate",
            48 * KB,
        ),
        ("pure", "ntt.modular.binomial", 64 * KB),
        ("pure", "ntt.Poly.roots", 64 * KB),
        ("pure", "ntt.Poly.from_roots", 48 * KB),
        (
            "pure",
            "from ntt.series import compose, exp, inverse, log, power, sqrt\n"
            "ntt.convolve, ntt.Poly.interpolate",
            64 * KB,
        ),
        ("pure", "x = ntt.Series.x(9, 17)\n(x + x * x / (1 - x)).exp().log()", 64 * KB),
        ("pure", "ntt.series.exp([0, 1], 9, ntt.QQ)", 64 * KB),
        ("pure", "ntt.convolve([1], [1], ntt.GF(2, 7))", 64 * KB),
    ],
)
@pytest.mark.thorough
def test_sizes(target, solution, limit):
    assert len(bundle(f"import ntt\n{solution}", "a.py", target).encode()) < limit


@pytest.mark.thorough
def test_python_is_compressed_only_past_the_size_of_its_target(tmp_path):
    def made(solution):
        notes = []
        program = bundle(f"import ntt\n{solution}", "a.py", "numpy", notes.append)
        header = program.partition("\n\n")[0]
        is_hidden = "\ndef exp(" not in program
        return program, ["zlib" in header, "compressed" in "".join(notes), is_hidden]

    assert made("ntt.series.exp")[1] == [False] * 3
    program, signs = made("print(getattr(ntt, 'ser' + 'ies').exp([0, 1], 4, 7))")
    assert signs == [True] * 3
    assert Judge(tmp_path).output(program) == "[1, 1, 4, 6]\n"


def examples():
    """Each example of a public docstring that runs alone, by the name of its function."""
    owners = {name: getattr(ntt, name) for name in TARGETS["numpy"].origins}
    for name, owner in list(owners.items()):
        members = vars(owner) if name in ("Poly", "Series") else ()
        if inspect.ismodule(owner):
            defined = inspect.getmembers(owner, inspect.isfunction)
            members = [*owner.__all__, *(x for x, f in defined if f.__module__ == owner.__name__)]
        owners.update({f"{name}.{x}": getattr(owner, x) for x in members if x[0] != "_"})
    for name, owner in owners.items():
        found = doctest.DocTestParser().get_examples(owner.__doc__ or "")
        if found and "sympy" not in name:
            yield name, found


def cases():
    for name, _ in examples():
        for target in "numpy", "binary", "pure":
            if name.partition(".")[0] in TARGETS[target].origins:
                yield name, target


@pytest.fixture(scope="module")
def judge_for(tmp_path_factory):
    return functools.cache(lambda numpy: Judge(tmp_path_factory.mktemp("judge"), numpy=numpy))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "target"), list(cases()))
def test_each_function_has_all_that_it_needs_when_bundled_alone(judge_for, name, target):
    if target == "binary" and "avx2" not in ntt.info().engines:
        pytest.skip("needs AVX2")
    lines, steps = ["import ntt, sys"], dict(examples())[name]
    if target == "pure" and name.startswith("series."):
        steps = [step for step in steps if "[[" not in step.source]  # several variables
    for step in steps:
        source = re.sub(r"(?m)^    (ntt.*)", r"    print(\1)", step.source)
        (statement,) = ast.parse(source).body
        shown = isinstance(statement, ast.Expr)
        lines.append(f"sys.displayhook(({ast.unparse(statement)}))" if shown else source)
    program = bundle("\n".join(lines), "a.py", target)
    assert judge_for(target != "pure").output(program) == "".join(step.want for step in steps)


@pytest.mark.thorough
def test_spelling_changes_no_statement():
    def statements(tree):
        return re.sub(r"Pass\(\)|, \w+=\[(Pass\(\))?\]|body=\[(Pass\(\))?\]", "", ast.dump(tree))

    for path in Path(ntt.__file__).parent.rglob("*.py"):
        if path.parent.name in ("_bundle", "_check", "_cli"):  # which no bundle holds
            continue
        tree = trimming.trimmed(path.read_text("utf-8"))
        expected = statements(tree)
        assert statements(ast.parse(spelling.spelled(tree.body))) == expected, path


def test_trimming_keeps_only_code():
    source = '''"""Top."""
def f(a: int = 1) -> int:
    """Only."""
class Pair(NamedTuple):
    x: list[int]
    def g(self):
        y: str = f"{self.x['a']}, " "b"  # c
        return y, -1
'''
    expected = """def f(a=1):pass
class Pair(NamedTuple):
\tx:object
\tdef g(self):y=f"{self.x['a']}, " "b";return y,-1"""
    assert spelling.spelled(trimming.trimmed(source).body) == expected


@pytest.mark.parametrize(
    "target",
    ["pure", "binary", *(pytest.param(x, marks=pytest.mark.slow) for x in ("cpp", "numpy"))],
)
@pytest.mark.thorough
@pytest.mark.parametrize("rings", [set(), {"QQ", "GF", "Series"}], ids=["integers", "all rings"])
def test_modules_are_python_39_and_use_only_names_that_they_have(target, rings):
    left_out = {"QQ", "GF", "Series"} - rings
    origins = {name: home for name, home in TARGETS[target].origins.items() if name not in left_out}
    modules = reach.sources(origins, None, TARGETS[target].for_names(set(origins)))
    parts = merging.merged(modules)
    checker = """if True:
        import ast, builtins, symtable, sys
        def tables(table):
            return [table, *(each for child in table.get_children() for each in tables(child))]
        for name, source in ast.literal_eval(sys.stdin.read()).items():
            compile(source, name, "exec")
            top = symtable.symtable(source, name, "exec")
            known = {x.get_name() for x in top.get_symbols() if x.is_local()} | {*dir(builtins)}
            used = {x.get_name() for t in tables(top) for x in t.get_symbols() if x.is_global()}
            assert used <= known, (name, used - known)
    """
    subprocess.run([sys.executable, "-c", checker], input=repr(modules), text=True, check=True)
    if PYPY:  # which is Python 3.9
        code = "import sys; [compile(x, 'a', 'exec') for x in eval(sys.stdin.read()).values()]"
        subprocess.run([PYPY, "-c", code], input=repr(parts), text=True, check=True)
