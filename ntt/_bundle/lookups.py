"""Ways for a solution to reach the library that its imports and attributes do not show."""

from __future__ import annotations

import ast
import re
from typing import Any

_RUNS_TEXT = "eval", "exec"
_IMPORTS_BY_NAME = "import_module", "__import__"
# Through these, any name can be reached. A pickle names the class that it holds.
_OPEN_FUNCTIONS = *_RUNS_TEXT, *_IMPORTS_BY_NAME
_OPEN_SCOPES = "globals", "locals", "vars"  # only if called, as variables have these names too
_RUNS_STATEMENTS = "timeit", "doctest", "cProfile"
_OPEN_MODULES = "__main__", "builtins", "importlib", "runpy", "pickle", "shelve", *_RUNS_STATEMENTS
# Through these, any attribute can be reached. So it can by `dir`, and by a computed `getattr`.
_OPEN_ATTRIBUTES = {
    "attrgetter",
    "methodcaller",
    "getmembers",
    "__dict__",
    "__all__",
    "__getattribute__",
}
_POWERS = {"pow", "ipow", "__ipow__"}


def attributes_asked_for(tree: ast.Module) -> set[str] | None:
    """Every name that the solution may ask a module or a `Poly` for, or None if that is any."""
    nodes, found = list(ast.walk(tree)), words(tree)
    calls = [node for node in nodes if isinstance(node, ast.Call)]
    by_literal = {call.func for call in calls if any(map(_is_literal, call.args[1:2]))}
    computes = any(_name(node) == "getattr" and node not in by_literal for node in nodes)
    lists = any(_name(call.func) == "dir" for call in calls)
    if computes or lists or first_hidden(tree) or found & _OPEN_ATTRIBUTES:
        return None
    if any(map(_is_generic_class, nodes)):
        found.add("__class_getitem__")
    powers = (node for node in nodes if isinstance(getattr(node, "op", None), ast.Pow))
    by_sign = any(not _is_literal(getattr(node, "left", node)) for node in powers)
    by_name = found & _POWERS or found >= {"numpy", "power"}
    return found | {"__pow__"} if by_sign or by_name else found


def _is_generic_class(node: ast.AST) -> bool:
    """As `Poly[int]` is, by any capitalised name."""
    if not isinstance(node, ast.Subscript):
        return False
    return _name(node.slice) in ("int", "Fraction", "Any") and str(_name(node.value))[0].isupper()


def attributes_set(nodes: list[ast.AST]) -> set[str]:
    """Those that the solution assigns to, on anything."""
    found = set()
    for node in nodes:
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            found.add(node.attr)
        elif isinstance(node, ast.Call) and _name(node.func) == "setattr":
            found.update(str(x.value) for x in node.args[1:2] if isinstance(x, ast.Constant))
    return found


def words(tree: ast.AST) -> set[str]:
    """Those of the names and of the strings."""
    found: set[str] = set()
    for node in ast.walk(tree):
        for _, value in ast.iter_fields(node):
            for each in value if isinstance(value, list) else [value]:
                found.update(re.findall(r"\w+", each) if isinstance(each, str) else ())
    return found


def _is_literal(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant)


def spell_out(tree: ast.Module) -> None:
    """Make the code in literal strings stand as code too, where it would run."""
    _Speller().visit(tree)


def first_hidden(tree: ast.Module) -> ast.AST | None:
    """The first place where names may be looked up at run time, if there is one."""
    own = {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}  # such as `eval`
    found = (x for x in ast.walk(tree) if _is_hidden_lookup(x) and _name(x) not in own)
    return min(found, key=lambda node: getattr(node, "lineno", 0), default=None)


def _is_hidden_lookup(node: ast.AST) -> bool:
    if isinstance(node, ast.Name):
        return node.id in _OPEN_FUNCTIONS
    if isinstance(node, ast.Call):
        return isinstance(node.func, ast.Name) and node.func.id in _OPEN_SCOPES
    if isinstance(node, ast.Import):
        return any(alias.name.partition(".")[0] in _OPEN_MODULES for alias in node.names)
    if isinstance(node, ast.ImportFrom):
        names = [alias.name for alias in node.names]
        return node.module in _OPEN_MODULES or (node.module == "sys" and "modules" in names)
    return isinstance(node, ast.Attribute) and (_name(node.value), node.attr) == ("sys", "modules")


def is_nested(node: ast.AST) -> bool:
    """Whether an expression is plainly a list of lists, or an array made of one."""
    if isinstance(node, ast.Call) and _name(node.func) in ("array", "asarray") and node.args:
        return is_nested(node.args[0])
    if isinstance(node, ast.ListComp):
        return isinstance(node.elt, (ast.List, ast.Tuple, ast.ListComp))
    rows = node.elts if isinstance(node, (ast.List, ast.Tuple)) else []
    return any(isinstance(row, (ast.List, ast.Tuple, ast.ListComp)) for row in rows)


def _name(node: ast.AST) -> str | None:
    if isinstance(node, ast.Attribute):
        return node.attr
    return node.id if isinstance(node, ast.Name) else None


def code_in_literal(node: ast.AST) -> list[ast.stmt]:
    """What a call of `eval`, `exec` or `import_module` on a literal string runs, at its line."""
    if not isinstance(node, ast.Call) or not node.args:
        return []
    literal = node.args[0]
    if not (isinstance(literal, ast.Constant) and isinstance(literal.value, str)):
        return []
    text = literal.value.strip()
    in_place = all(ast.unparse(scope) in ("globals()", "locals()") for scope in node.args[1:])
    if isinstance(node.func, ast.Name) and node.func.id in _RUNS_TEXT and in_place:
        code = text
    elif _name(node.func) in _IMPORTS_BY_NAME:
        code = f"from {text} import __name__" if text.startswith(".") else f"import {text}"
    else:
        return []
    try:
        tree = ast.parse(code)
    except (SyntaxError, ValueError):
        return []
    for part in ast.walk(tree):
        ast.copy_location(part, node)
    return tree.body


class _Speller(ast.NodeTransformer):
    def visit_Try(self, node: ast.Try) -> ast.AST:
        return node  # the solution may be ready for a missing name

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        statements: Any = code_in_literal(node)
        if statements:
            # Not valid Python, but a function of its own is the scope that such code gets.
            scope = ast.Lambda(ast.arguments([], [], None, [], [], None, []), statements)
            node.args.append(ast.copy_location(scope, node))
        return node
