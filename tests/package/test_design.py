"""What docs/architecture.md says of the tree is true of it."""

import ast
import collections
import re
from pathlib import Path

import pytest
from oracles import run_python

import ntt
from ntt._base import cutoffs

SOURCE, TESTS = Path(ntt.__file__).parent, Path(__file__).parents[1]

# A module may import from its own folder, and from the lines above its own.
LAYERS = [
    {"_base"},
    {"_math"},
    {"_native"},
    {"_backend", "_lists"},
    {"_product", "_float_fft"},
    {"_domains"},
    {"_boundary", "_series", "_integer"},
    {"_polynomial"},
    {"_fourier", "_sets", "_modular", "_multivariate", "_online", "_modulus", "_integer_type"},
    {"_check", "_distributed"},
    {"_convolution", "_transform", "_crt", "_poly", "_pure", "_judge", *ntt.__all__} - {"io"},
    {"_text"},
    {"io", "distributed", "_bundle"},
    {"__init__", "_cli"},
    {"__main__"},
]


def modules():
    for path in SOURCE.rglob("*.py"):
        yield path.relative_to(SOURCE), ast.parse(path.read_text("utf-8"))


def imports(tree):
    for node in ast.walk(tree):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


def test_imports_point_down():
    level = {name: i for i, layer in enumerate(LAYERS) for name in layer}
    for path, tree in modules():
        own = path.parts[0].removesuffix(".py")
        for name in imports(tree):
            top = re.match(r"ntt\.(_?[a-z]\w*)", name)
            assert not top or top[1] == own or level[top[1]] < level[own], f"{path} imports {name}"


def test_only_the_backend_reaches_the_extension():
    for path, tree in modules():
        assert path.parts[0] == "_backend" or "ntt._native" not in imports(tree), path


def test_the_algorithms_the_list_domain_and_the_planner_run_without_numpy():
    folders = "_series", "_polynomial", "_sets", "_modular"
    names = [f"{x}.{path.stem}" for x in folders for path in (SOURCE / x).glob("[a-z]*.py")]
    run_python(f"""
        import importlib, sys
        sys.modules["numpy"] = None
        for name in {[*names, "_integer.crt", "_product.plan"]}:
            importlib.import_module("ntt." + name)
        from ntt._domains.lists import ListDomain
        from ntt._series import newton
        assert newton.inverse(ListDomain(None), [1, -1, -1], 40)[-1] == 102334155
    """)


def test_the_integer_algorithms_import_no_numpy():
    for path, tree in modules():
        assert path.parts[0] != "_integer" or "numpy" not in imports(tree), path


def test_a_shared_class_or_constant_has_one_meaning():
    homes = collections.defaultdict(list)
    for path, tree in modules():
        for node in tree.body if path.name != "conversions.py" else ():  # which is a stand-in
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(path)
            elif isinstance(node, ast.Assign):
                homes[ast.unparse(node.targets[0])].append(path)
    assert not {name: paths for name, paths in homes.items() if name[0] != "_" and paths[1:]}


@pytest.mark.parametrize("folder", [x.name for x in SOURCE.glob("_[a-z]*") if x.is_dir()])
def test_each_folder_has_its_tests(folder):
    assert list((TESTS / folder[1:]).glob("test_*.py"))


def test_each_cutoff_has_its_trial():
    trials = re.findall(r'^    "(\w+)": ', (TESTS / "benchmarks/cutoffs.py").read_text(), re.M)
    constants = [name for name in vars(cutoffs) if name.isupper() and "COSTS" not in name]
    speeds = set(cutoffs.Costs._fields) - {"narrow_limit"}  # which is a fact about the kernels
    assert sorted(trials) == sorted([*constants, *speeds])
