"""A module's syntax tree with its branches on `_base/target.py` decided."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import Any

_JUMPS = ast.Return, ast.Raise, ast.Continue, ast.Break


def decided(tree: ast.Module, constants: Mapping[str, bool]) -> ast.Module:
    """The code that can run where `target` has these constants. It changes the tree."""
    result: ast.Module = _Decider(constants).visit(tree)
    return result


def _truth(node: ast.expr) -> bool | None:
    """The value of a literal True or False, and None for any other expression."""
    if isinstance(node, ast.Constant) and isinstance(node.value, bool):
        return node.value
    return None


def _until_jump(block: list[ast.stmt]) -> list[ast.stmt]:
    for index, statement in enumerate(block):
        if isinstance(statement, _JUMPS):
            return block[: index + 1]
    return block


class _Decider(ast.NodeTransformer):
    def __init__(self, constants: Mapping[str, bool]) -> None:
        self._constants = constants

    def generic_visit(self, node: ast.AST) -> Any:
        super().generic_visit(node)
        for field in "body", "orelse":
            block = getattr(node, field, None)
            if isinstance(block, list):
                setattr(node, field, _until_jump(block))
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        if node.module == "ntt._base.target":
            raise SyntaxError("write 'from ntt._base import target', which bundles can decide")
        if node.module == "ntt._base":
            node.names = [alias for alias in node.names if alias.name != "target"]
        return node if node.names else None

    def visit_Attribute(self, node: ast.Attribute) -> Any:
        is_of_target = isinstance(node.value, ast.Name) and node.value.id == "target"
        if is_of_target and node.attr in self._constants:
            return ast.Constant(self._constants[node.attr])
        return self.generic_visit(node)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> Any:
        """A bundle has the text of an f-string as it was written."""
        if any(f"target.{name}" in ast.unparse(node) for name in self._constants):
            raise SyntaxError("move the use of `target` out of the f-string")
        return node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> Any:
        self.generic_visit(node)
        truth = _truth(node.operand)
        if isinstance(node.op, ast.Not) and truth is not None:
            return ast.Constant(not truth)
        return node

    def visit_BoolOp(self, node: ast.BoolOp) -> Any:
        """Only constants that come first are decided, as other operands may have effects."""
        self.generic_visit(node)
        decisive = isinstance(node.op, ast.Or)
        while len(node.values) > 1 and _truth(node.values[0]) is not None:
            if _truth(node.values[0]) == decisive:
                return node.values[0]
            del node.values[0]
        return node if len(node.values) > 1 else node.values[0]

    def visit_If(self, node: ast.If | ast.IfExp) -> Any:
        self.generic_visit(node)
        truth = _truth(node.test)
        if truth is None:
            return node
        return node.body if truth else node.orelse

    def visit_IfExp(self, node: ast.IfExp) -> Any:
        return self.visit_If(node)
