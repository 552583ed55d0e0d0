"""A module's syntax tree without what only readers and type checkers need."""

from __future__ import annotations

import ast
import re
from typing import Any


def trimmed(source: str) -> ast.Module:
    """Without comments, docstrings, annotations, and the statements that have no effect.

    Those are overloads, abstract methods with no code, the base `ABC` that enforces them, and
    assertions that call nothing, which only tell type checkers what the code already knows.
    """
    tree: ast.Module = _Trimmer(source).visit(ast.parse(source))
    return tree


def _names(nodes: list[ast.expr]) -> set[str]:
    """The last part of each, as `dataclass` of `dataclasses.dataclass(frozen=True)`."""
    return {ast.unparse(node).partition("(")[0].rpartition(".")[2] for node in nodes}


def _is_field(node: ast.stmt) -> bool:
    return isinstance(node, ast.AnnAssign) and "ClassVar" not in ast.unparse(node.annotation)


def _is_part(line: str) -> bool:
    """Whether a line of a long string means the same as a part of one f-string."""
    return bool(re.fullmatch(r'f".*"|"[^{}]*"', line))


def _returned_directly(function: ast.FunctionDef) -> list[ast.stmt]:
    """Its last two statements, as one if the first only declares the type of the result."""
    *before, last = ending = function.body[-2:]
    if not (before and isinstance(before[0], ast.AnnAssign) and isinstance(last, ast.Return)):
        return ending
    variable = getattr(before[0].target, "id", None)
    mentions = [x for x in ast.walk(function) if isinstance(x, ast.Name) and x.id == variable]
    if len(mentions) == 2 and last.value in mentions:
        return [ast.Return(before[0].value)]
    return ending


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
        if "overload" in _names(node.decorator_list):
            return None
        node.returns = None
        node.body[-2:] = _returned_directly(node)
        self.generic_visit(node)
        return None if not node.body and "abstractmethod" in _names(node.decorator_list) else node

    def visit_arg(self, node: ast.arg) -> Any:
        return ast.arg(node.arg)

    def visit_ClassDef(self, node: ast.ClassDef) -> Any:
        node.bases = [base for base in node.bases if ast.unparse(base) != "ABC"]
        if not {"NamedTuple", "dataclass"} & _names([*node.bases, *node.decorator_list]):
            return self.generic_visit(node)
        fields = list(filter(_is_field, node.body))
        for field in fields:  # which are fields only as long as they have an annotation
            vars(field)["annotation"] = ast.Name("object", ast.Load())
        node.body = [each for each in node.body if each not in fields]
        self.generic_visit(node)
        node.body[:0] = fields
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Any:
        return node.value and ast.Assign([node.target], self.visit(node.value), lineno=node.lineno)

    def visit_Assert(self, node: ast.Assert) -> Any:
        has_effect = any(isinstance(x, (ast.Call, ast.NamedExpr)) for x in ast.walk(node.test))
        return self.generic_visit(node) if has_effect else None

    def visit_JoinedStr(self, node: ast.JoinedStr) -> Any:
        """`spelling` needs the text of an f-string, on one line."""
        lines = (ast.get_source_segment(self._source, node) or "").split("\n")
        text = "\n".join(map(str.strip, lines))
        if all(_is_part(line.strip()) for line in lines) and text.startswith("f"):
            text = re.sub('"\nf?"', "", text)
        vars(node)["text"] = text.replace("\n", " ")
        return node
