"""The import statements of the package's own modules: one name each, and led to the stand-ins."""

from __future__ import annotations

import ast
import functools
from pathlib import Path
from typing import Any, NamedTuple

_ROOT = Path(__file__).parents[2]


@functools.cache
def path_of(module: str) -> Path | None:
    """The source of a module of this package, if it is one."""
    if not module.startswith("ntt."):
        return None
    base = _ROOT.joinpath(*module.split("."))
    return next((p for p in (base / "__init__.py", base.with_suffix(".py")) if p.is_file()), None)


class Origin(NamedTuple):
    """What an import binds."""

    module: str
    name: str | None  # in that module, or None for the module itself


def bound_by(node: ast.Import | ast.ImportFrom) -> tuple[str, Origin]:
    """For an import of one name: the variable, and what it stands for."""
    (alias,) = node.names
    if isinstance(node, ast.Import):
        return alias.asname or alias.name, Origin(alias.name, None)
    submodule = f"{node.module}.{alias.name}"
    origin = Origin(submodule, None) if path_of(submodule) else Origin(str(node.module), alias.name)
    return alias.asname or alias.name, origin


class Separator(ast.NodeTransformer):
    """Makes an import of each name, from the module's stand-in if it has one."""

    def __init__(self, stand_ins: dict[str, str]) -> None:
        self._stand_ins = stand_ins

    def visit(self, node: ast.AST) -> Any:
        return node if isinstance(node, ast.expr) else super().visit(node)  # which holds no import

    def visit_Import(self, node: ast.Import) -> Any:
        return [self._led(ast.Import([alias])) for alias in node.names]

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        return [self._led(ast.ImportFrom(node.module, [alias], 0)) for alias in node.names]

    def _led(self, node: ast.Import | ast.ImportFrom) -> ast.stmt:
        variable, (module, name) = bound_by(node)
        if module not in self._stand_ins:
            return node
        if name is None:
            return ast.Import([ast.alias(self._stand_ins[module], variable)])
        return ast.ImportFrom(self._stand_ins[module], node.names, 0)


def tightened(statements: list[ast.stmt], package: str) -> list[ast.stmt]:
    """For a module in `package`: relative imports, and one for neighbours of the same source."""
    out: list[Any] = []
    for node in statements:
        if out and _source_of(node) is not None and _source_of(node) == _source_of(out[-1]):
            out[-1].names += vars(node)["names"]
        else:
            out.append(node)
    for each in ast.walk(ast.Module(out, [])):
        if isinstance(each, ast.ImportFrom) and str(each.module).startswith("ntt."):
            is_inside = f"{each.module}.".startswith(f"{package}.")
            each.module = str(each.module).removeprefix(package if is_inside else "ntt")[1:]
            each.level = 1 if is_inside else package.count(".") + 1
    return out


def _source_of(node: ast.stmt) -> str | None:
    if isinstance(node, ast.ImportFrom):
        return node.module
    return "" if isinstance(node, ast.Import) else None
