"""A syntax tree without its calls of functions that do nothing, once the branches are decided."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any

_ACTIONS = ast.Call, ast.NamedExpr, ast.Starred, ast.comprehension, ast.Yield, ast.YieldFrom


def does_nothing(node: ast.stmt) -> bool:
    if not isinstance(node, ast.FunctionDef) or node.decorator_list:
        return False
    return all(isinstance(each, ast.Return) and each.value is None for each in node.body)


def drop_calls(tree: ast.Module, is_idle: Callable[[ast.expr], bool]) -> None:
    """Only calls that are whole statements go, and only if their arguments just read values."""
    _Dropper(is_idle).visit(tree)


def _only_reads(node: ast.AST) -> bool:
    if isinstance(node, ast.Lambda):
        return _only_reads(node.args)
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("isinstance", "len"):
        return all(map(_only_reads, node.args))
    return not isinstance(node, _ACTIONS) and all(map(_only_reads, ast.iter_child_nodes(node)))


class _Dropper(ast.NodeTransformer):
    def __init__(self, is_idle: Callable[[ast.expr], bool]) -> None:
        self._is_idle = is_idle

    def visit(self, node: ast.AST) -> Any:
        return node if isinstance(node, ast.expr) else super().visit(node)

    def visit_Expr(self, node: ast.Expr) -> Any:
        call = node.value
        if isinstance(call, ast.Call) and all(map(_only_reads, ast.iter_child_nodes(call))):
            return None if self._is_idle(call.func) else node
        return node

    def visit_If(self, node: ast.If) -> Any:
        self.generic_visit(node)
        return node if node.body or node.orelse or not _only_reads(node.test) else None

    def visit_Try(self, node: ast.Try) -> Any:
        """A `try` needs its `finally`, if it has no handler."""
        self.generic_visit(node)
        return node if node.handlers or node.finalbody else node.body
