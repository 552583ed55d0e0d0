"""The user's Python files: the solution, and the modules that it imports."""

from __future__ import annotations

import ast
import importlib.util
import json
import warnings
from typing import Any, NamedTuple

SIGNATURE = "# Made by 'ntt bundle'"


class File(NamedTuple):
    module: str  # "__main__" for the solution
    path: str
    source: str
    is_package: bool = False

    def parsed(self) -> ast.Module:
        if self.source.startswith(SIGNATURE):
            raise ValueError(
                f"{self.path}: it is a bundle already: bundle the solution it was made of"
            )
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                compile(self.source, self.path, "exec", dont_inherit=True)  # parsing checks less
                return ast.parse(self.source)
        except SyntaxError as error:
            raise ValueError(f"{self.path}, line {error.lineno or 1}: {error.msg}") from None
        except RecursionError:
            raise ValueError(f"{self.path}: it is nested too deeply for Python") from None

    def live_code(self) -> ast.Module:
        """The syntax tree, without the branches that never run in a bundle."""
        known = {
            "TYPE_CHECKING": False,
            "__name__ == '__main__'": self.module == "__main__",
            "'__main__' == __name__": self.module == "__main__",
        }
        tree: ast.Module = _Pruner(known).visit(self.parsed())
        return tree

    def absolute(self, name: str) -> str:
        """The module that an import here means. ImportError if its dots lead out of the package."""
        package = self.module if self.is_package else self.module.rpartition(".")[0]
        return importlib.util.resolve_name(name, package)


def written_name(node: ast.ImportFrom) -> str:
    return "." * node.level + (node.module or "")


def decoded(data: bytes, path: str) -> str:
    """As Python would read it, or else as UTF-16, which some Windows tools save."""
    try:
        if b"\0" in data:
            data = data.decode(json.detect_encoding(data)).encode()
        source = importlib.util.decode_source(data)
    except (SyntaxError, UnicodeError):
        raise ValueError(f"{path}: it is not in UTF-8, or the encoding it names") from None
    if "\0" in source:
        raise ValueError(f"{path}: it is not text: name a Python source file")
    return source


class _Pruner(ast.NodeTransformer):
    def __init__(self, known: dict[str, bool]) -> None:
        self._known = known

    def visit(self, node: ast.AST) -> Any:
        return node if isinstance(node, ast.expr) else super().visit(node)

    def visit_If(self, node: ast.If) -> Any:
        self.generic_visit(node)
        outcome = self._outcome(node.test)
        if outcome is None:
            return node
        return node.body if outcome else node.orelse

    def _outcome(self, test: ast.expr) -> bool | None:
        if isinstance(test, ast.Constant):
            return bool(test.value)
        if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
            outcome = self._outcome(test.operand)
            return None if outcome is None else not outcome
        return self._known.get(test.attr if isinstance(test, ast.Attribute) else ast.unparse(test))
