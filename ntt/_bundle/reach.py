"""The functions, classes and methods of this package that a solution may reach, and their source.

A name at the top of a module is followed to its definition. What an attribute belongs to cannot be
known, so a method goes in if its class does, and any code that is in mentions an attribute of its
name, unless heirs override it wherever it could run. The solution counts too, for a class that it
can name. Special methods need no mention, nor does any once the library computes the name of an
attribute.

That keeps too much rather than too little. Three comments make it keep less, each on or above
the line where it applies. Leaving one out only makes bundles larger.
"""

from __future__ import annotations

import ast
import collections
import functools
from collections.abc import Iterable
from typing import NamedTuple

import ntt
from ntt._base.version import __version__
from ntt._bundle import branches, idle, imports, inheritance, spelling, trimming
from ntt._bundle.targets import Target

_ONLY_USERS_CALL = "# bundles: no other module calls its public methods"  # on a class
_ONLY_IF_USED = "# bundles: only if the solution uses it"  # on a special method
_FOREIGN_NAME = "# bundles: not a method of ours"  # on a lookup by a computed name

# The functions that take names of attributes, and which of their arguments those are.
_LOOKUPS = {
    "getattr": slice(1, 2),
    "hasattr": slice(1, 2),
    "attrgetter": slice(None),
    "methodcaller": slice(1),
}

_ENGINES = "ntt._engines.engines"
_PLUG_IN_KERNELS = "from ntt._bundle.runtime import startup as _startup\n"


def sources(
    origins: dict[str, str], words: set[str] | None, target: Target, also: str = ""
) -> dict[str, str]:
    """The source of each module, for a package `ntt` that has just the names of `origins`.

    `words` are all that the solution may ask of those, or None if it may ask for anything. `also`
    is more code that uses the package.
    """
    search = _Search(words, target)
    front = _front(origins)
    for origin in _imported_by(front):
        search.offer(*origin)
    search.take_in(_imported_by(also))
    if target.constants["HAS_KERNELS"] and _ENGINES in search.modules:
        front = _PLUG_IN_KERNELS + front
        search.take_in(_imported_by(_PLUG_IN_KERNELS))
    found = {
        name: module.source(package=name.rpartition(".")[0])
        for name, module in sorted(search.modules.items())
    }
    return {"ntt": front, **found}


def _front(origins: dict[str, str]) -> str:
    """The module `ntt` of the bundle."""
    listed = sorted(set(origins) & set(ntt.__all__))
    lines = [f"__version__ = {__version__!r}", f"__all__ = {listed}"]
    for name, origin in sorted(origins.items()):
        is_submodule = origin == f"ntt.{name}"
        lines.append(f"from {'ntt' if is_submodule else origin} import {name}")
    return "".join(f"{line}\n" for line in lines)


def _imported_by(source: str) -> list[imports.Origin]:
    statements = imports.separated(ast.parse(source)).body
    return [imports.bound_by(x)[1] for x in statements if isinstance(x, ast.ImportFrom)]


def _defined_by(node: ast.stmt) -> list[str]:
    """Nothing, for a statement that has to run whether or not anything refers to it."""
    if isinstance(node, (ast.Import, ast.ImportFrom)):
        return [imports.bound_by(node)[0]]
    if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
        names = [node.name]
    elif isinstance(node, ast.Assign):
        parts = (part for target in node.targets for part in ast.walk(target))
        names = [part.id for part in parts if isinstance(part, ast.Name)]
    else:
        return []
    return [] if any(name.startswith("__") for name in names) else names


def _variable_set_by(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return node.id
    return node.arg if isinstance(node, ast.arg) else None


class _Module:
    def __init__(self, source: str, target: Target) -> None:
        self._lines = source.split("\n")
        self.tree = imports.separated(branches.decided(trimming.trimmed(source), target.constants))
        self.kept: set[ast.stmt] = set()
        self.definitions = collections.defaultdict(list)
        for node in self.tree.body:
            for name in _defined_by(node):
                self.definitions[name].append(node)
        self.idle = idle.idle_names(self.tree)
        nodes = list(ast.walk(self.tree))
        bindings = (
            imports.bound_by(x) for x in nodes if isinstance(x, (ast.Import, ast.ImportFrom))
        )
        self.aliases = {variable: of.module for variable, of in bindings if of.name is None}
        # One of these may have the name of a module too.
        self.variables = set(map(_variable_set_by, nodes))

    def is_marked(self, node: ast.stmt | ast.expr, mark: str) -> bool:
        """Whether that comment ends the first line of the node, or is the line above."""
        line = self._lines[node.lineno - 1]
        above = self._lines[node.lineno - 2]
        return line.endswith(mark) or above.strip() == mark

    def source(self, package: str) -> str:
        """It takes the tree apart, so it comes last."""
        body = [node for node in self.tree.body if node in self.kept]
        for node in body:
            if isinstance(node, ast.ClassDef):
                node.body = [member for member in node.body if member in self.kept]
            elif isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
                self._shorten_listing(node)
        text = spelling.spelled(imports.tightened(body, package))
        return text and f"{text}\n"

    def _shorten_listing(self, listing: ast.Assign) -> None:
        """A star import fails on a name that was left out."""
        names = ast.literal_eval(listing.value)
        present = [name for name in names if self.kept.intersection(self.definitions[name])]
        listing.value = ast.parse(repr(present), mode="eval").body


class _Method(NamedTuple):
    module: _Module
    owner: ast.ClassDef
    definition: ast.FunctionDef


class _Search:
    def __init__(self, words: set[str] | None, target: Target) -> None:
        self.modules: dict[str, _Module] = {}
        self._parsed: dict[str, _Module | None] = {}  # also those that were only looked at
        self._words = words
        self._target = target
        self._attributes = collections.defaultdict[str, set[_Module]](set)  # and who mentions each
        self._computes_names = False
        self._offered: set[ast.ClassDef] = set()  # the classes that the solution can name
        self._methods: list[_Method] = []  # of the classes that are in
        self._hierarchy = inheritance.Hierarchy()
        self._pending: list[tuple[_Module, ast.stmt]] = []

    def offer(self, module_name: str, name: str | None) -> None:
        """Take in what the solution can name: a definition, or all that it may ask of a module."""
        module = self._need(module_name, name)
        if module is None:
            return
        if name is None:
            for each in filter(self._is_asked_for, list(module.definitions)):
                if not each.startswith("_") and each not in module.aliases:
                    self.offer(module_name, each)
            return
        for node in module.definitions.get(name, []):
            if isinstance(node, ast.ImportFrom):
                self.offer(*imports.bound_by(node)[1])
            elif isinstance(node, ast.ClassDef):
                self._offered.add(node)
                for base in node.bases:
                    self.offer(module_name, ast.unparse(base))

    def take_in(self, origins: Iterable[imports.Origin]) -> None:
        """Take in those definitions, and then all that anything which is in may reach."""
        for origin in origins:
            self._need(*origin)
        while self._pending:
            while self._pending:
                self._follow(*self._pending.pop())
            for method in filter(self._is_wanted, self._methods):
                self._keep(method.module, [method.definition])

    def _need(self, module_name: str, name: str | None) -> _Module | None:
        """Take in a module, and one definition there. Of any other package, nothing is needed."""
        module = self._parse(module_name)
        if module is None:
            return None
        if module_name not in self.modules:
            self.modules[module_name] = module
            idle.drop_calls(module.tree, functools.partial(self._is_idle, module))
            self._keep(module, [node for node in module.tree.body if not _defined_by(node)])
        self._keep(module, module.definitions.get(name or "", []))
        return module

    def _parse(self, module_name: str) -> _Module | None:
        if module_name not in self._parsed:
            source = imports.source_of(module_name)
            self._parsed[module_name] = None if source is None else _Module(source, self._target)
        return self._parsed[module_name]

    def _is_idle(self, module: _Module, dotted: str) -> bool:
        """Whether that name, in that module, surely means something that does nothing."""
        variable, _, rest = dotted.partition(".")
        definitions = module.definitions.get(variable, [])
        if variable in module.variables or len(definitions) != 1:
            return False
        if not isinstance(definitions[0], (ast.Import, ast.ImportFrom)):
            return dotted in module.idle
        origin = imports.bound_by(definitions[0])[1]
        home = self._parse(origin.module)
        return home is not None and self._is_idle(home, ".".join(filter(None, [origin.name, rest])))

    def _is_wanted(self, method: _Method) -> bool:
        module, owner, definition = method
        is_special = definition.name.startswith("__")
        is_public = is_special or not definition.name.startswith("_")
        if self._computes_names:
            return True
        if owner not in self._offered and self._hierarchy.is_overridden(owner, definition.name):
            return False
        if is_special and not module.is_marked(definition, _ONLY_IF_USED):
            return True
        if is_public and owner in self._offered and self._is_asked_for(definition.name):
            return True
        mentioners = self._attributes[definition.name]
        is_property = any(ast.unparse(x).endswith("property") for x in definition.decorator_list)
        if is_public and not is_property and module.is_marked(owner, _ONLY_USERS_CALL):
            return module in mentioners
        return bool(mentioners)

    def _is_asked_for(self, name: str) -> bool:
        return self._words is None or name in self._words

    def _keep(self, module: _Module, statements: list[ast.stmt]) -> None:
        self._pending += [(module, node) for node in statements if node not in module.kept]
        module.kept.update(statements)

    def _follow(self, module: _Module, statement: ast.stmt) -> None:
        if not isinstance(statement, ast.ClassDef):
            self._hierarchy.add_code(statement)
            self._follow_mentions(module, statement)
            return
        self._hierarchy.add_class(statement)
        for node in *statement.bases, *statement.keywords, *statement.decorator_list:
            self._follow_mentions(module, node)
        methods = [x for x in statement.body if isinstance(x, ast.FunctionDef)]
        self._methods += [_Method(module, owner=statement, definition=x) for x in methods]
        others = [x for x in statement.body if x not in methods]
        self._keep(module, others)
        # The body of a class mentions its methods by plain names, as in `__radd__ = add`.
        named = {x.id for other in others for x in ast.walk(other) if isinstance(x, ast.Name)}
        self._keep(module, [method for method in methods if method.name in named])

    def _follow_mentions(self, module: _Module, root: ast.AST) -> None:
        nodes = list(ast.walk(root))
        owners = {node.value for node in nodes if isinstance(node, ast.Attribute)}
        for node in nodes:
            if isinstance(node, (ast.Import, ast.ImportFrom)):
                self._need(*imports.bound_by(node)[1])
            elif isinstance(node, ast.Name):
                self._keep(module, module.definitions.get(node.id, []))
                if node not in owners:
                    self._follow_value(module, node.id)
            elif isinstance(node, ast.Attribute):
                self._follow_attribute(module, node)
            elif isinstance(node, ast.Call):
                self._follow_lookup(module, node)

    def _follow_value(self, module: _Module, variable: str) -> None:
        """A module that is passed on may be asked for anything."""
        is_module = variable in module.aliases and variable not in module.variables
        if is_module and (passed := self._need(module.aliases[variable], None)):
            self._keep(passed, passed.tree.body)

    def _follow_attribute(self, module: _Module, node: ast.Attribute) -> None:
        owner = node.value.id if isinstance(node.value, ast.Name) else ""
        if owner in module.aliases:
            self._need(module.aliases[owner], node.attr)
        if owner not in module.aliases or owner in module.variables:
            self._attributes[node.attr].add(module)

    def _follow_lookup(self, module: _Module, call: ast.Call) -> None:
        function = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
        if function not in _LOOKUPS:
            return
        for name in call.args[_LOOKUPS[function]]:
            if isinstance(name, ast.Constant):
                for part in str(name.value).split("."):
                    self._attributes[part].add(module)
            elif not module.is_marked(call, _FOREIGN_NAME):
                self._computes_names = True
