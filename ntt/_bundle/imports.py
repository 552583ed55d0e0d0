"""The package's own modules: their source, and their import statements."""

from __future__ import annotations

import ast
import functools
from pathlib import Path
from typing import Any, NamedTuple

from ntt._bundle import declarations

_PACKAGE = Path(__file__).parents[1]


@functools.cache
def source_of(module: str) -> str | None:
    """The source of a module of this package, if it is one."""
    if module == "ntt._bundle.runtime.header":
        return declarations.header_module(_read("_cpp/ntt.h"))
    if module == "ntt._bundle.runtime.methods":
        return declarations.methods_module(_read("_cpp/ntt.h"), _read("_native.pyi"))
    if not module.startswith("ntt."):
        return None
    stem = module.removeprefix("ntt.").replace(".", "/")
    for name in f"{stem}/__init__.py", f"{stem}.py":
        if (_PACKAGE / name).is_file():
            return _read(name)
    return None


def _read(name: str) -> str:
    return (_PACKAGE / name).read_text("utf-8")


class Origin(NamedTuple):
    """What an import binds."""

    module: str
    name: str | None  # in that module, or None for the module itself


def bound_by(node: ast.Import | ast.ImportFrom) -> tuple[str, Origin]:
    """For an import of one name: the variable, and what it stands for."""
    (alias,) = node.names
    if isinstance(node, ast.Import):
        return alias.asname or alias.name, Origin(module=alias.name, name=None)
    origin = Origin(module=f"{node.module}.{alias.name}", name=None)
    if source_of(origin.module) is None:
        origin = Origin(module=str(node.module), name=alias.name)
    return alias.asname or alias.name, origin


def separated(tree: ast.Module) -> ast.Module:
    """The tree with an import of its own for each name."""
    result: ast.Module = _Separator().visit(tree)
    return result


class _Separator(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        return node if isinstance(node, ast.expr) else super().visit(node)  # which holds no import

    def visit_Import(self, node: ast.Import) -> Any:
        return [ast.Import([alias]) for alias in node.names]

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        if node.level:
            raise SyntaxError("bundles follow only absolute imports")
        return [ast.ImportFrom(node.module, [alias], 0) for alias in node.names]


def tightened(statements: list[ast.stmt], package: str) -> list[ast.stmt]:
    """For a module in `package`: relative imports, and one for neighbours of the same source."""
    out: list[Any] = []
    for node in statements:
        if out and _taken_from(node) is not None and _taken_from(node) == _taken_from(out[-1]):
            out[-1].names += vars(node)["names"]
        else:
            out.append(node)
    for each in ast.walk(ast.Module(out, [])):
        if isinstance(each, ast.ImportFrom) and str(each.module).startswith("ntt."):
            is_inside = f"{each.module}.".startswith(f"{package}.")
            each.module = str(each.module).removeprefix(package if is_inside else "ntt")[1:]
            each.level = 1 if is_inside else package.count(".") + 1
    return out


def _taken_from(node: ast.stmt) -> str | None:
    if isinstance(node, ast.ImportFrom):
        return node.module
    return "" if isinstance(node, ast.Import) else None
