"""A module's syntax tree without what only readers and type checkers need."""

from __future__ import annotations

import ast
import re
from typing import Any

# Foreseeing a need for memory is all that such statements do, so no result depends on them.
_MEMORY_CHECK = re.compile(
    r"(memory\.require|growth\.require_product|\w+\.require_room|forecast)\b"
)


def trimmed(source: str, checks_memory: bool = True) -> ast.Module:
    """Without comments, docstrings, annotations, assertions and abstract methods."""
    tree: ast.Module = _Trimmer(source).visit(ast.parse(source))
    return tree if checks_memory else _WithoutMemoryChecks().visit(tree)


class _WithoutMemoryChecks(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, (ast.Expr, ast.Assign, ast.AugAssign)):
            return None if _MEMORY_CHECK.match(ast.unparse(node)) else node
        self.generic_visit(node)
        return None if isinstance(node, ast.If) and not node.body and not node.orelse else node


class _Trimmer(ast.NodeTransformer):
    def __init__(self, source: str) -> None:
        self._source = source

    def visit_Expr(self, node: ast.Expr) -> Any:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        return None if node.module == "__future__" else node

    def visit_If(self, node: ast.If) -> Any:
        self.generic_visit(node)
        at_run_time = {"TYPE_CHECKING": node.orelse, "not TYPE_CHECKING": node.body}
        return at_run_time.get(ast.unparse(node.test), node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> Any:
        if "abstractmethod" in map(ast.unparse, node.decorator_list):
            return None
        node.returns = None
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> Any:
        return ast.arg(node.arg)

    def visit_ClassDef(self, node: ast.ClassDef) -> Any:
        if "NamedTuple" not in map(ast.unparse, node.bases):
            return self.generic_visit(node)
        fields = [each for each in node.body if isinstance(each, ast.AnnAssign)]
        for field in fields:  # which are fields only as long as they have an annotation
            field.annotation = ast.Name("object", ast.Load())
        node.body = [each for each in node.body if each not in fields]
        self.generic_visit(node)
        node.body[:0] = fields
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Any:
        return node.value and ast.Assign([node.target], self.visit(node.value), lineno=node.lineno)

    def visit_Assert(self, node: ast.Assert) -> Any:
        return None  # they tell type checkers what the code already knows

    def visit_JoinedStr(self, node: ast.JoinedStr) -> Any:
        """`spelling` needs the text of an f-string, on one line."""
        lines = (ast.get_source_segment(self._source, node) or "").split("\n")
        vars(node)["text"] = " ".join(map(str.strip, lines))
        return node
