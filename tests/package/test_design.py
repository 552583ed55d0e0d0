"""What docs/architecture.md says of the tree is true of it. import-linter checks its layers."""

import ast
import collections
import graphlib
import re
from pathlib import Path

import pytest
from oracles import run_python

import ntt
from ntt._base import cutoffs

SOURCE = Path(ntt.__file__).parent
TESTS = Path(__file__).parents[1]
FOLDERS = [
    path.relative_to(SOURCE).parent
    for path in SOURCE.glob("_*/**/__init__.py")
    if path.parent.parent == SOURCE or path.parent.parent.name in ("_algorithms", "_core")
]


def modules():
    for path in SOURCE.rglob("*.py"):
        parts = path.relative_to(SOURCE.parent).with_suffix("").parts
        yield ".".join(parts).removesuffix(".__init__"), ast.parse(path.read_text("utf-8"))


def imports(tree):
    for node in ast.walk(tree):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


def calls_of(function):
    return [
        f"{name}:{node.lineno}"
        for name, tree in modules()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and ast.unparse(node.func) == function
    ]


def test_a_newcomer_meets_few_private_names():
    names = {path.name.partition(".")[0] for path in SOURCE.glob("_[a-z]*")}
    assert len(names) <= 12, names


def test_no_modules_import_each_other_in_a_cycle():
    """import-linter compares siblings. This also sees a cycle through a folder's `__init__`."""
    trees = dict(modules())
    known = {*trees, "ntt._native"}
    graph = {
        name: {each if each in known else each.rpartition(".")[0] for each in imports(tree)}
        for name, tree in trees.items()
    }
    graphlib.TopologicalSorter(graph).prepare()


@pytest.mark.parametrize(("function", "most"), [("engines.current", 12), ("memory.require", 35)])
def test_the_engine_is_fetched_and_memory_checked_in_few_places(function, most):
    assert 0 < len(calls_of(function)) <= most, calls_of(function)


def test_only_the_engines_reach_the_extension():
    for name, tree in modules():
        reaches = any(each.startswith("ntt._native") for each in imports(tree))
        assert name.startswith("ntt._engines.native.") or not reaches, name


def test_the_algorithms_the_list_ring_and_the_planner_run_without_numpy():
    pattern = r"ntt\._algorithms\.(series|polynomial|sets|modular|integer\.crt)"
    names = [name for name, _ in modules() if re.match(pattern, name)]
    run_python(f"""
        import importlib, sys
        sys.modules["numpy"] = None
        for name in {[*names, "ntt._core.product.plan"]}:
            importlib.import_module(name)
        from ntt._algorithms.series import newton
        from ntt._core.rings.lists import ListIntegers
        assert newton.inverse(ListIntegers(None), [1, -1, -1], 40)[-1] == 102334155
    """)


def test_a_shared_class_or_constant_has_one_meaning():
    definitions = collections.defaultdict(list)
    for module, tree in modules():
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                definitions[node.name].append(module)
            elif isinstance(node, ast.Assign):
                definitions[ast.unparse(node.targets[0])].append(module)
    assert not {name: found for name, found in definitions.items() if name[0] != "_" and found[1:]}


@pytest.mark.parametrize("folder", FOLDERS, ids=str)
def test_each_folder_has_its_tests(folder):
    assert list((TESTS / str(folder).removeprefix("_")).rglob("test_*.py"))


def test_each_cutoff_has_its_trial():
    trials = re.findall(r'^    "(\w+)": ', (TESTS / "benchmarks/cutoffs.py").read_text(), re.M)
    constants = [name for name in vars(cutoffs) if name.isupper() and "COSTS" not in name]
    speeds = set(cutoffs.Costs._fields) - {"narrow_limit"}  # which is a fact about the kernels
    assert sorted(trials) == sorted([*constants, *speeds])
