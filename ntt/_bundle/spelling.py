"""A syntax tree as tight source, the way that contestants write it. Every name stays as it is."""

from __future__ import annotations

import ast
import re
from typing import Any

_STRING = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
_KEYWORD = r"\b(?:return|else|or|and|in|if|from) "
# What stays as it is, or else a sign and the spaces around it.
_KEPT_OR_SIGN = re.compile(rf"{_STRING}|{_KEYWORD}| ?([-+*/%&|^<>=!,:]) ?")
# A string, or else the space between a keyword and a bracket or a string.
_STRING_OR_GAP = re.compile(rf"""{_STRING}|(?<=[)\]'"]) (?=[a-z]{{2}})|(?<=[a-z]) (?=[(\['"])""")
# The head of a block, and its only statement if that is not a block itself.
_SHORT_BLOCK = re.compile(r"(?m)^(\t*)(\S.*:)\n\1\t(\S.*[^:\n])$(?!\n\1\t)")
# Two statements of one block, of which neither is a decorator or opens a block.
_SIMPLE_PAIR = re.compile(r"(\t+)[^\t@].*(?<!:)\n\1([^\t@].*(?<!:))")
_WIDTH = 200


def spelled(statements: list[ast.stmt]) -> str:
    """With a tab for each level, and no empty lines."""
    tree = _Tightener().visit(ast.Module(statements, []))
    text = ast.unparse(tree).replace("\n\n", "\n")
    text = re.sub(r"(?m)^(    )+", lambda indent: "\t" * (len(indent[0]) // 4), text)
    text = _KEPT_OR_SIGN.sub(lambda found: found[1] or found[0], text)
    text = _STRING_OR_GAP.sub(lambda found: found[0].strip(), text)
    return _SHORT_BLOCK.sub(r"\1\2\3", _with_semicolons(text))


def _with_semicolons(text: str) -> str:
    """With neighbouring simple statements of a block on one line, while that stays short."""
    lines: list[str] = []
    for line in text.split("\n"):
        both = f"{lines[-1]}\n{line}" if lines else ""
        if len(both) <= _WIDTH and (pair := _SIMPLE_PAIR.fullmatch(both)):
            lines[-1] += ";" + pair[2]
        else:
            lines.append(line)
    return "\n".join(lines)


def _verbatim(text: str) -> ast.Name:
    return ast.Name(text, ast.Load())  # a name is spelled just as it is


def _without_parentheses(node: ast.expr) -> ast.expr:
    return _verbatim(ast.unparse(ast.Expr(node))[1:-1])


class _Tightener(ast.NodeTransformer):
    def visit_JoinedStr(self, node: ast.JoinedStr) -> Any:
        """From 3.12 on, Python would spell an f-string in ways that an older one does not read."""
        return _verbatim(vars(node)["text"])

    def visit_BoolOp(self, node: ast.BoolOp) -> Any:
        """Python would put each later `not`, and each later `and` in an `or`, in parentheses."""
        self.generic_visit(node)
        tighter = (ast.Not, ast.And) if isinstance(node.op, ast.Or) else ast.Not
        node.values = [
            _verbatim(ast.unparse(x)) if isinstance(getattr(x, "op", None), tighter) else x
            for x in node.values
        ]
        return node

    def generic_visit(self, node: ast.AST) -> Any:
        super().generic_visit(node)
        if isinstance(node, (ast.Assign, ast.Return)) and isinstance(node.value, ast.Tuple):
            node.value = _without_parentheses(node.value) if node.value.elts else node.value
        if isinstance(node, ast.Call) and len(node.args) == 1 and not node.keywords:
            (argument,) = node.args
            is_generator = isinstance(argument, ast.GeneratorExp)
            node.args = [_without_parentheses(argument) if is_generator else argument]
        if getattr(node, "body", None) == [] and not isinstance(node, ast.Module):
            vars(node)["body"] = [ast.Pass()]
        return node
