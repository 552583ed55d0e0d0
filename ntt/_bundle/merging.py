"""The private modules that load with `ntt`, joined into a few parts, which saves their imports.

No name changes. A part takes modules in the order that they load, until one of them means something
else by a global name. The next part starts with a star import of it. A module that only a function
imports stays apart, and still loads at its first use.
"""

from __future__ import annotations

import ast
import builtins
import importlib.util
from collections.abc import Iterator
from typing import Any

from ntt._bundle import imports, spelling, trimming
from ntt._bundle.files import written_name
from ntt._bundle.imports import Origin

_Meanings = dict[str, Origin]  # where each global name is defined
_IMPORTS = ast.Import, ast.ImportFrom
# As it loads, it calls a function that imports more, which must not meet a part that is half done.
_STARTUP = "ntt._bundle.runtime.startup"


def merged(sources: dict[str, str]) -> dict[str, str]:
    """The source of each module, for a package whose public modules behave the same."""
    trees = {module: _parsed(module, source) for module, source in sources.items()}
    reassigned = {name for tree in trees.values() for name in _reassigned_in(tree)}
    for module in trees.keys() - {"ntt"}:
        _drop_qualifiers(trees[module], reassigned, private=set(filter(_may_merge, trees)))
    parts = _Parts()
    for module in list(filter(_may_merge, _loaded_with("ntt", trees, seen=set()))):
        parts.add(module, trees.pop(module))
    result = {}
    for module, tree in (trees | parts.trees).items():
        body = _Redirector(parts).visit(tree).body
        package = module.rpartition(".")[0] or "ntt"
        text = spelling.spelled(imports.tightened(body, package))
        result[module] = text and f"{text}\n"
    return result


def _may_merge(module: str) -> bool:
    return module.startswith("ntt._") and module != _STARTUP


def _parsed(module: str, source: str) -> ast.Module:
    tree = trimming.trimmed(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            node.module = importlib.util.resolve_name(written_name(node), module.rpartition(".")[0])
            node.level = 0
    return imports.separated(tree)


def _loaded_with(module: str, trees: dict[str, ast.Module], seen: set[str]) -> Iterator[str]:
    """The module, after all that it imports at its top level."""
    if module in trees and module not in seen:
        seen.add(module)
        for origin in _imported_by(trees[module]).values():
            yield from _loaded_with(origin.module, trees, seen)
        yield module


def _imported_by(tree: ast.Module) -> _Meanings:
    return dict(imports.bound_by(node) for node in tree.body if isinstance(node, _IMPORTS))


def _reassigned_in(tree: ast.Module) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Global):
            yield from node.names
        elif isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load):
            yield node.attr


def _names_bound(node: ast.AST, inner_scopes: bool) -> Iterator[str]:
    if isinstance(node, _IMPORTS):
        yield imports.bound_by(node)[0].partition(".")[0]
    elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        yield node.id
    elif isinstance(node, ast.arg):
        yield node.arg
    elif isinstance(node, (ast.FunctionDef, ast.ClassDef, ast.ExceptHandler)) and node.name:
        yield node.name
    if inner_scopes or not isinstance(node, (ast.FunctionDef, ast.ClassDef, ast.Lambda)):
        for child in ast.iter_child_nodes(node):
            yield from _names_bound(child, inner_scopes)


def _drop_qualifiers(tree: ast.Module, reassigned: set[str], private: set[str]) -> None:
    """Write `name` for `module.name` and import that, where it can mean nothing else."""
    nodes = list(ast.walk(tree))
    bound = list(_names_bound(tree, inner_scopes=True))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    attributes = {node.value: node for node in nodes if isinstance(node, ast.Attribute)}
    in_strings = {x for node in nodes if isinstance(node, ast.JoinedStr) for x in ast.walk(node)}
    taken = {*bound, *(name.id for name in names), *reassigned}
    dropped: set[ast.expr] = set()
    body: list[ast.stmt] = []
    for statement in tree.body:
        body.append(statement)
        if not isinstance(statement, _IMPORTS):
            continue
        variable, origin = imports.bound_by(statement)
        if origin.name or origin.module not in private or bound.count(variable) > 1:
            continue
        uses = {name for name in names if name.id == variable}
        if not uses or uses & in_strings or not uses <= attributes.keys():
            continue
        wanted = {attributes[use].attr for use in uses}
        if not wanted & taken:
            taken |= wanted
            dropped |= uses
            body[-1:] = [_import_of(name, Origin(origin.module, name)) for name in sorted(wanted)]
    tree.body = body
    _Unqualifier(dropped).visit(tree)


def _import_of(variable: str, origin: Origin) -> ast.ImportFrom:
    package, _, last = origin.module.rpartition(".")
    module, name = (origin.module, origin.name) if origin.name else (package, last)
    return ast.ImportFrom(module, [ast.alias(name, None if name == variable else variable)], 0)


class _Unqualifier(ast.NodeTransformer):
    def __init__(self, qualifiers: set[ast.expr]) -> None:
        self._qualifiers = qualifiers

    def visit_Attribute(self, node: ast.Attribute) -> Any:
        if node.value in self._qualifiers:
            return ast.Name(node.attr, ast.Load())
        return self.generic_visit(node)


class _Parts:
    def __init__(self) -> None:
        self.trees: dict[str, ast.Module] = {}
        self.homes: dict[str, str] = {}  # the part of each module
        self._meanings: dict[str, _Meanings] = {}  # of each module
        self._relied_on: _Meanings = {}  # by the modules of the last part
        self._present: _Meanings = {}  # in the last part, with all that it inherits

    def add(self, module: str, tree: ast.Module) -> None:
        """All that the module imports at its top level has been added before."""
        self._meanings[module] = meanings = self._meanings_in(module, tree)
        if not self.trees or any(self._relied_on.get(x, y) != y for x, y in meanings.items()):
            self._start_part()
        self.homes[module] = part = list(self.trees)[-1]
        used_builtins = [name for name, origin in meanings.items() if origin.module == "builtins"]
        hidden = [_import_of(x, meanings[x]) for x in used_builtins if x in self._present]
        self.trees[part].body += [x for x in hidden + tree.body if self._is_needed(x, meanings)]
        self._relied_on |= meanings
        bound = set(_names_bound(ast.Module([*hidden, *tree.body], []), inner_scopes=False))
        self._present |= {name: meanings[name] for name in bound}

    def _meanings_in(self, module: str, tree: ast.Module) -> _Meanings:
        nodes = list(ast.walk(tree))
        mentioned = {node.id for node in nodes if isinstance(node, ast.Name)}
        meanings = {name: Origin("builtins", name) for name in sorted(mentioned & {*dir(builtins)})}
        own = [name for node in nodes if isinstance(node, ast.Global) for name in node.names]
        for node in tree.body:
            if isinstance(node, _IMPORTS):
                variable, origin = imports.bound_by(node)
                first = self._meanings.get(origin.module, {}).get(origin.name or "", origin)
                meanings[variable.partition(".")[0]] = first
            else:
                own += _names_bound(node, inner_scopes=False)
        return meanings | {name: Origin(module, name) for name in own}

    def _start_part(self) -> None:
        inherited = [_import_of("*", Origin(part, "*")) for part in list(self.trees)[-1:]]
        self.trees[f"ntt._part{len(self.trees) + 1}"] = ast.Module([*inherited], [])
        self._relied_on = {}
        self._present = {x: y for x, y in self._present.items() if not x.startswith("_")}

    def _is_needed(self, node: ast.stmt, meanings: _Meanings) -> bool:
        if isinstance(node, _IMPORTS):
            variable = imports.bound_by(node)[0]
            return variable not in self._present or self._present[variable] != meanings[variable]
        return list(_names_bound(node, inner_scopes=False)) != ["__all__"]  # which narrows a star


class _Redirector(ast.NodeTransformer):
    """Puts the part in the place of each merged module, also as a key of `sys.modules`."""

    def __init__(self, parts: _Parts) -> None:
        self._homes = parts.homes

    def visit_ImportFrom(self, node: ast.Import | ast.ImportFrom) -> Any:
        variable, origin = imports.bound_by(node)
        if origin.module not in self._homes:
            return node
        return _import_of(variable, origin._replace(module=self._homes[origin.module]))

    def visit_Import(self, node: ast.Import) -> Any:
        return self.visit_ImportFrom(node)

    def visit_Constant(self, node: ast.Constant) -> Any:
        is_merged = isinstance(node.value, str) and node.value in self._homes
        return ast.Constant(self._homes[str(node.value)]) if is_merged else node
