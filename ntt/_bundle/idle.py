"""A syntax tree without its calls of functions that do nothing, once the branches are decided."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any

_ACTIONS = ast.Call, ast.NamedExpr, ast.Starred, ast.comprehension, ast.Yield, ast.YieldFrom


def idle_names(tree: ast.Module) -> set[str]:
    """The functions that do nothing, such classes, and their methods as `Class.method`."""
    names = set(_idle_functions(tree))
    for node in tree.body:
        if isinstance(node, ast.ClassDef) and not (node.bases or node.decorator_list):
            members = {getattr(each, "name", "__") for each in node.body}
            special = {name for name in members if name.startswith("__")}
            methods = _idle_functions(node)
            if special == {"__init__"} and "__init__" in methods:
                names |= {node.name, *(f"{node.name}.{method}" for method in methods)}
    return names


def _idle_functions(owner: ast.Module | ast.ClassDef) -> list[str]:
    plain = [x for x in owner.body if isinstance(x, ast.FunctionDef) and not x.decorator_list]
    return [x.name for x in plain if all(map(_is_bare_return, x.body))]


def _is_bare_return(node: ast.stmt) -> bool:
    return isinstance(node, ast.Return) and node.value is None


def drop_calls(tree: ast.Module, is_idle: Callable[[str], bool]) -> None:
    """Only calls that are whole statements go, and only if their arguments just read values."""
    _Dropper(is_idle).visit(tree)


def _callee(node: ast.AST | None) -> str:
    """What a call with such arguments names, with `Class.method` for `Class(...).method`."""
    if not (isinstance(node, ast.Call) and all(map(_only_reads, [*node.args, *node.keywords]))):
        return ""
    if isinstance(node.func, ast.Attribute) and isinstance(node.func.value, ast.Call):
        return f"{_callee(node.func.value)}.{node.func.attr}"
    return ast.unparse(node.func)


def _only_reads(node: ast.AST) -> bool:
    if isinstance(node, ast.Lambda):
        return _only_reads(node.args)
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("isinstance", "len"):
        return all(map(_only_reads, node.args))
    return not isinstance(node, _ACTIONS) and all(map(_only_reads, ast.iter_child_nodes(node)))


class _Dropper(ast.NodeTransformer):
    def __init__(self, is_idle: Callable[[str], bool]) -> None:
        self._is_idle = is_idle
        self._dropped: set[ast.Expr] = set()

    def visit(self, node: ast.AST) -> Any:
        return node if isinstance(node, ast.expr) else super().visit(node)

    def visit_Expr(self, node: ast.Expr) -> Any:
        return None if node in self._dropped or self._is_idle(_callee(node.value)) else node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> Any:
        for each in list(node.body):
            if isinstance(each, ast.Assign) and self._is_idle(_callee(each.value)):
                self._drop_object(node, each)
        return self.generic_visit(node)

    def _drop_object(self, function: ast.FunctionDef, creation: ast.Assign) -> None:
        """An idle object goes, if its variable serves only for calls of idle methods."""
        variable, *others = creation.targets
        nodes = list(ast.walk(function))
        if others or not isinstance(variable, ast.Name):
            return
        if any(isinstance(x, (ast.Global, ast.Nonlocal)) for x in nodes):
            return
        calls = {x: _callee(x.value).partition(".") for x in nodes if isinstance(x, ast.Expr)}
        idle = [
            call
            for call, (owner, _, method) in calls.items()
            if owner == variable.id and self._is_idle(f"{_callee(creation.value)}.{method}")
        ]
        mentions = [x for x in nodes if variable.id in (getattr(x, "id", 0), getattr(x, "arg", 0))]
        if len(mentions) == 1 + len(idle):
            function.body.remove(creation)
            self._dropped.update(idle)

    def visit_If(self, node: ast.If) -> Any:
        self.generic_visit(node)
        return node if node.body or node.orelse or not _only_reads(node.test) else None

    def visit_Try(self, node: ast.Try) -> Any:
        """A `try` needs its `finally`, if it has no handler."""
        self.generic_visit(node)
        return node if node.handlers or node.finalbody else node.body
