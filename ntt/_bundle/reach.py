"""The functions, classes and methods of this package that a solution may reach, and their source.

A name at the top of a module is followed to its definition. What an attribute belongs to cannot be
known, so a method goes in if its class does, and anything that is in mentions an attribute of its
name. That may keep too much, but never too little. Only its own module calls a public method, as
all others lie below it, though they may read its properties.
"""

from __future__ import annotations

import ast
import collections

import ntt
from ntt._base.version import __version__
from ntt._bundle import branches, imports, spelling, trimming
from ntt._bundle.targets import Target

# Python calls special methods unseen, so they all go in. But this one needs half of _polynomial.
_SEEN_WHEN_CALLED = "__pow__"
_BY_NAME = "getattr", "hasattr"


def sources(
    homes: dict[str, str], words: set[str] | None, target: Target, also: str = ""
) -> dict[str, str]:
    """The source of each module, for a package `ntt` that has just the names of `homes`.

    `words` are all that the solution may ask of those, or None if it may ask for anything. `also`
    is more code that uses the package.
    """
    search = _Search(words, target)
    for node in imports.Separator({}).visit(ast.parse(_front(homes) + also)).body:
        if isinstance(node, ast.ImportFrom):
            search.need(*imports.bound_by(node)[1])
    search.finish()
    found = {
        name: module.source(name.rpartition(".")[0])
        for name, module in sorted(search.modules.items())
    }
    return {"ntt": _front(homes), **found}


def _front(homes: dict[str, str]) -> str:
    listed = sorted(set(homes) & set(ntt.__all__))
    lines = [f"__version__ = {__version__!r}", f"__all__ = {listed}"]
    for name, home in sorted(homes.items()):
        lines.append(f"from {'ntt' if home == f'ntt.{name}' else home} import {name}")
    return "".join(f"{line}\n" for line in lines)


def _defined_by(node: ast.stmt) -> list[str]:
    """Nothing, for a statement that has to run whether or not anything refers to it."""
    if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
        names = [node.name]
    elif isinstance(node, (ast.Import, ast.ImportFrom)):
        names = [imports.bound_by(node)[0]]
    elif isinstance(node, ast.Assign):
        parts = (part for target in node.targets for part in ast.walk(target))
        names = [part.id for part in parts if isinstance(part, ast.Name)]
    else:
        return []
    is_special = any(name.startswith("__") and name != _SEEN_WHEN_CALLED for name in names)
    return [] if is_special and not isinstance(node, ast.ImportFrom) else names


def _variable_set_by(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return node.id
    return node.arg if isinstance(node, ast.arg) else None


class _Module:
    def __init__(self, source: str, target: Target) -> None:
        tree = trimming.trimmed(source, target.constants["CHECKS_MEMORY"])
        tree = branches.decided(tree, target.constants)
        self.tree: ast.Module = imports.Separator(target.stand_ins).visit(tree)
        self.kept: set[ast.stmt] = set()
        self.definitions = collections.defaultdict(list)
        for node in self.tree.body:
            for name in _defined_by(node):
                self.definitions[name].append(node)
        nodes = list(ast.walk(self.tree))
        bindings = (
            imports.bound_by(x) for x in nodes if isinstance(x, (ast.Import, ast.ImportFrom))
        )
        self.aliases = {variable: of.module for variable, of in bindings if of.name is None}
        # One of these may have the name of a module too.
        self.variables = set(map(_variable_set_by, nodes))

    def public_names(self) -> list[str]:
        """A public module has `__all__`, which leaves out what a star import must not bind."""
        defined = (x.name for x in self.tree.body if isinstance(x, (ast.FunctionDef, ast.ClassDef)))
        return [*self._listed_names(), *filter(_is_public, defined)] if self._listing() else []

    def _listed_names(self) -> list[str]:
        listed = self._listing()
        return [] if listed is None else ast.literal_eval(listed.value)

    def _listing(self) -> ast.Assign | None:
        assignments = (node for node in self.tree.body if isinstance(node, ast.Assign))
        return next((x for x in assignments if ast.unparse(x.targets[0]) == "__all__"), None)

    def source(self, package: str) -> str:
        """It takes the tree apart, so it comes last."""
        if listed := self._listing():
            names = [x for x in self._listed_names() if self.definitions[x][0] in self.kept]
            listed.value = ast.parse(repr(names), mode="eval").body
        body = [node for node in self.tree.body if node in self.kept]
        for node in body:
            if isinstance(node, ast.ClassDef):
                node.body = [member for member in node.body if member in self.kept]
        text = spelling.spelled(imports.tightened(body, package))
        return text and f"{text}\n"


class _Search:
    def __init__(self, words: set[str] | None, target: Target) -> None:
        self.modules: dict[str, _Module] = {}
        self._words, self._target = words, target
        self._attributes = collections.defaultdict[str, set[_Module]](set)  # and who mentions each
        self._pending: list[tuple[_Module, ast.stmt]] = []
        self._methods: list[tuple[_Module, ast.FunctionDef, bool]] = []  # and whether it is public

    def need(self, module_name: str, name: str | None) -> None:
        """Take in a module, and one definition there. Of any other package, nothing is needed."""
        path = imports.path_of(module_name)
        if path is None:
            return
        if module_name not in self.modules:
            self.modules[module_name] = new = _Module(path.read_text("utf-8"), self._target)
            self._keep(new, [node for node in new.tree.body if not _defined_by(node)])
            for public in filter(self._is_asked_for, new.public_names()):
                self.need(module_name, public)
        module = self.modules[module_name]
        self._keep(module, module.definitions.get(name or "", []))

    def finish(self) -> None:
        while self._pending:
            while self._pending:
                self._follow(*self._pending.pop())
            for module, method, is_public in self._methods:
                if self._is_wanted(module, method, is_public):
                    self._keep(module, [method])

    def _is_wanted(self, module: _Module, method: ast.FunctionDef, is_public: bool) -> bool:
        if is_public and self._is_asked_for(method.name):
            return True
        mentioners = self._attributes[method.name]
        is_property = "property" in map(ast.unparse, method.decorator_list)
        return module in mentioners if is_public and not is_property else bool(mentioners)

    def _is_asked_for(self, name: str) -> bool:
        return self._words is None or name in self._words

    def _keep(self, module: _Module, statements: list[ast.stmt]) -> None:
        self._pending += [(module, node) for node in statements if node not in module.kept]
        module.kept.update(statements)

    def _follow(self, module: _Module, statement: ast.stmt) -> None:
        if not isinstance(statement, ast.ClassDef):
            self._follow_mentions(module, statement)
            return
        for node in *statement.bases, *statement.decorator_list:
            self._follow_mentions(module, node)
        # A class that is public has `__module__` set to where users find it.
        assignments = (node for node in statement.body if isinstance(node, ast.Assign))
        is_public = any(ast.unparse(node.targets[0]) == "__module__" for node in assignments)
        for member in statement.body:
            if isinstance(member, ast.FunctionDef) and _defined_by(member):
                self._methods.append((module, member, is_public and _is_public(member.name)))
            else:
                self._keep(module, [member])

    def _follow_mentions(self, module: _Module, root: ast.AST) -> None:
        for node in ast.walk(root):
            if isinstance(node, (ast.Import, ast.ImportFrom)):
                self.need(*imports.bound_by(node)[1])
            elif isinstance(node, ast.Name):
                self._keep(module, module.definitions.get(node.id, []))
            elif isinstance(node, ast.Attribute):
                owner = node.value.id if isinstance(node.value, ast.Name) else ""
                if owner in module.aliases:
                    self.need(module.aliases[owner], node.attr)
                if owner not in module.aliases or owner in module.variables:
                    self._attributes[node.attr].add(module)
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in _BY_NAME:
                self._attributes[str(getattr(node.args[1], "value", ""))].add(module)


def _is_public(name: str) -> bool:
    return not name.startswith("_") or name == _SEEN_WHEN_CALLED
