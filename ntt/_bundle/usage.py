"""Which of the library's names a solution uses, found without running it."""

from __future__ import annotations

import ast
import contextlib
import importlib
import inspect
from collections.abc import Callable, Iterator
from typing import Any

import ntt
from ntt._bundle import lookups
from ntt._bundle.files import File, written_name
from ntt._bundle.targets import TARGETS

Path = tuple[str, ...]  # ("series", "exp") stands for ntt.series.exp, and () for ntt itself
# What each variable may stand for. None is anything that does not come from the library.
Scope = dict[str, set["Path | None"]]

_PUBLIC = {*ntt.__all__, "io"}
_COMPREHENSIONS = ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef, *_COMPREHENSIONS)


def names_used(files: list[File], target: str, note: Callable[[str], None]) -> dict[str, str]:
    """The origin of each public name in use. One that the target lacks is a ValueError."""
    trees = {file: file.live_code() for file in files}
    finder = _Finder(trees, target, note)
    for file in files:
        finder.search(file)
    return {name: finder.origins[name] for name in finder.used}


def _own_nodes(scope: ast.AST) -> Iterator[ast.AST]:
    """The nodes of a scope, without the insides of the scopes within it."""
    pending = list(ast.iter_child_nodes(scope))[::-1]
    while pending:
        node = pending.pop()
        yield node
        if not isinstance(node, _SCOPES):
            pending.extend(list(ast.iter_child_nodes(node))[::-1])


def _in_library(module: str | None) -> Path | None:
    first, *rest = (module or "").split(".")
    return tuple(rest) if first == "ntt" else None


class _Finder:
    def __init__(
        self, trees: dict[File, ast.Module], target: str, note: Callable[[str], None]
    ) -> None:
        self.target, self.origins = target, TARGETS[target].origins
        self.used: set[str] = set()
        self._trees = trees
        self._file = next(iter(trees))  # the one that is being searched
        self._shared: Scope = {}
        self._note, self._noted = note, set[str]()
        nodes = [node for tree in trees.values() for node in ast.walk(tree)]
        self._added = lookups.attributes_set(nodes)  # which the solution may give to the library
        self._mentioned = set(self.origins) & set().union(*map(lookups.words, trees.values()))
        self._globals: dict[str, Scope] = {file.module: {} for file in trees}
        self._find_globals()

    def _find_globals(self) -> None:
        """Local modules pass the library's names on to each other, in any order."""
        for _ in self._trees:  # no chain of imports is longer than this
            before = dict(self._globals)
            for file, tree in self._trees.items():
                self._file = file
                self._globals[file.module] = self._bindings(list(_own_nodes(tree)), {})
            if self._globals == before:
                break

    def use_everything(self, node: Any, cause: str) -> None:
        """For code that may ask for any name."""
        offered = {*TARGETS[self.target].default_names, *self._mentioned}
        self.used.update(offered)
        lacking = ", ".join(sorted(_PUBLIC - offered))
        self._warn(node, f"{cause}, and this {self.target} bundle lacks these: {lacking}")

    def _warn(self, node: Any, message: str) -> None:
        if message not in self._noted:
            self._noted.add(message)
            self._note(f"{self._file.path}, line {node.lineno}: {message}")

    def search(self, file: File) -> None:
        self._file, tree = file, self._trees[file]
        hidden = lookups.first_hidden(tree)
        if hidden:
            lookups.spell_out(tree)
        # A name that is declared global or nonlocal may be bound in any scope, for all.
        nodes = list(ast.walk(tree))
        shared = {x for n in nodes if isinstance(n, (ast.Global, ast.Nonlocal)) for x in n.names}
        self._shared = outer = {k: v for k, v in self._bindings(nodes, {}).items() if k in shared}
        self._search(tree, outer, outer)
        if hidden:
            self.use_everything(hidden, "names that are looked up at run time cannot be checked")

    def _meanings(self, node: ast.AST, scope: Scope) -> set[Path | None]:
        """What a variable, or a chain of attributes on one, may stand for."""
        if not isinstance(node, ast.Attribute):
            return scope.get(node.id, {None}) if isinstance(node, ast.Name) else {None}
        owners = self._meanings(node.value, scope)
        paths: set[Path | None] = {(*path, node.attr) for path in owners if path is not None}
        return paths | self._in_local_module(node) if None in owners else paths

    def _in_local_module(self, node: ast.Attribute) -> set[Path | None]:
        """An owner that is not spelled as one of the local modules may be any of them, or none."""
        if isinstance(node.value, ast.Name) and node.value.id in self._globals:
            return self._globals[node.value.id].get(node.attr, {None})
        others = (scope for module, scope in self._globals.items() if module != "__main__")
        return {None, *(path for scope in others for path in scope.get(node.attr, ()))}

    def _search(self, block: ast.AST, outer: Scope, around: Scope) -> None:
        """`around` is the scope that holds the block. Inside, the names of a class are not seen."""
        nodes = list(_own_nodes(block))
        own = self._bindings(nodes, outer)
        if isinstance(block, ast.ClassDef) and any(() in paths for paths in own.values()):
            self.use_everything(
                block, "ntt is an attribute of a class, and may be asked for anything"
            )
        scope = {**outer, **{name: own[name] | self._shared.get(name, set()) for name in own}}
        calls = {node.func: node for node in nodes if isinstance(node, ast.Call)}
        owners = {node.value for node in nodes if isinstance(node, ast.Attribute)}
        for node in nodes:
            if isinstance(node, _SCOPES):
                self._search(node, outer if isinstance(block, ast.ClassDef) else scope, scope)
            elif isinstance(node, (ast.Name, ast.Attribute)) and isinstance(node.ctx, ast.Load):
                paths = self._meanings(node, scope)
                self._use(node, paths, calls.get(node))
                # Defaults, decorators and a comprehension's first iterable are read outside.
                outside = self._meanings(node, around) | self._meanings(node, outer)
                self._use(node, {None, *outside})
                if () in paths | outside and node not in owners:
                    self.use_everything(node, "ntt is passed on, and may be asked for anything")

    def _bindings(self, nodes: list[ast.AST], outer: Scope) -> Scope:
        scope: Scope = {}
        aliased = set()
        for node in nodes:
            bound: list[tuple[str, Path | None]] = []
            if isinstance(node, (ast.Import, ast.ImportFrom)):
                bound = list(self._imported(node))
            elif isinstance(node, (ast.Assign, ast.AnnAssign, ast.NamedExpr)) and node.value:
                targets = node.targets if isinstance(node, ast.Assign) else [node.target]
                names = [target for target in targets if isinstance(target, ast.Name)]
                aliased.update(names)
                paths = self._meanings(node.value, {**outer, **scope})
                bound = [(name.id, path) for name in names for path in paths]
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                bound = [] if node in aliased else [(node.id, None)]
            elif isinstance(node, ast.arg):
                bound = [(node.arg, None)]
            elif not isinstance(node, ast.alias):  # a definition, or what `except` or `case` takes
                given = getattr(node, "name", None) or getattr(node, "rest", None)
                bound = [(given, None)] if isinstance(given, str) else []
            for name, path in bound:
                scope.setdefault(name, set()).add(path)
        return scope

    def _imported(self, node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Path | None]]:
        for alias in node.names:
            if isinstance(node, ast.Import):
                path = _in_library(alias.name)
                self._use(node, {path})
                if path and self.origins[path[0]] != alias.name:
                    raise self._fault(node, f"{alias.name} is not a module: use 'from ntt import'")
                first = alias.name.partition(".")[0]
                yield (alias.asname, path) if alias.asname else (first, _in_library(first))
                continue
            module = None if node.level else _in_library(node.module)
            if (node.module, alias.name) == ("numpy", "*"):  # which shares some names with ntt
                yield from ((name, None) for name in importlib.import_module("numpy").__all__)
            elif module is None:
                yield from self._passed_on(node, alias)
            elif alias.name == "*":  # its names count, and are checked, where they are used
                self._use(node, {module})
                yield from ((name, (*module, name)) for name in self._resolve(module).__all__)
            else:
                self._use(node, {(*module, alias.name)})
                yield alias.asname or alias.name, (*module, alias.name)

    def _passed_on(self, node: ast.ImportFrom, alias: ast.alias) -> list[tuple[str, Path | None]]:
        """What an import from a module other than the library binds."""
        try:
            scope = self._globals.get(self._file.absolute(written_name(node)), {})
        except ImportError:
            scope = {}
        if alias.name == "*":
            return [(name, path) for name, paths in scope.items() for path in paths]
        # Until `_find_globals` has come to that module, nothing is known of the name.
        return [(alias.asname or alias.name, path) for path in scope.get(alias.name, {None})]

    def _use(self, node: Any, paths: set[Path | None], call: ast.Call | None = None) -> None:
        """Note the meanings that the target has. It is a fault only if no meaning can work."""
        faults = []
        for path in paths - {None, ()}:
            assert path
            if path in (("__all__",), ("__dict__",)):
                self.use_everything(node, "the names in ntt are listed")
            elif path[-1] in ("__doc__", "__file__", "__path__"):
                self._warn(node, f"a bundle does not keep the library's {path[-1]}")
            try:
                value = self._resolve(path)
                self.used.update({path[0]} & set(self.origins))
                if call and not self._added & {*path}:
                    self._check_keywords(path, value, call)
                    self._check_flat(path, call)
            except LookupError as error:
                faults.append(error.args[0])
        if len(faults) == len(paths):
            raise self._fault(node, min(faults))

    def _resolve(self, path: Path) -> Any:
        if not path or path[0].startswith("__"):
            return ntt
        name, *attributes = path
        if name not in _PUBLIC and name in self._added:
            return None
        if name not in self.origins:
            others = [other for other in TARGETS if name in TARGETS[other].origins]
            offered = ", ".join(sorted(self.origins))
            advice = f"use --target {others[0]}" if others else f"it has {offered}"
            raise LookupError(f"the {self.target} target has no ntt.{name}: {advice}")
        value: Any = importlib.import_module(self.origins[name])
        if self.origins[name] != f"ntt.{name}":
            value = getattr(value, name)
        for attribute in attributes:
            if attribute in self._added:
                return None
            if not hasattr(value, attribute):
                raise LookupError(f"there is no ntt.{'.'.join(path)}")
            value = getattr(value, attribute)
        return value

    def _check_keywords(self, path: Path, function: Any, call: ast.Call) -> None:
        keywords = dict.fromkeys(keyword.arg for keyword in call.keywords if keyword.arg)
        with contextlib.suppress(ValueError):  # a built-in need not tell its signature
            try:
                inspect.signature(function).bind_partial(**keywords)
            except TypeError as error:
                name = ".".join(("ntt", *path))
                raise LookupError(f"in the {self.target} target, {name}: {error}") from None

    def _check_flat(self, path: Path, call: ast.Call) -> None:
        if TARGETS[self.target].constants["HAS_NUMPY"]:
            return
        operands = [*call.args, *(keyword.value for keyword in call.keywords)]
        takes_rows = path in (("crt",), ("Poly", "product"))
        if not takes_rows and any(map(lookups.is_nested, operands)):
            fault = "takes flat sequences"
        elif path[0] == "modular" and any(keyword.arg == "dtype" for keyword in call.keywords):
            fault = "has no dtype"
        else:
            return
        name = ".".join(("ntt", *path))
        raise LookupError(f"in the {self.target} target, {name} {fault}: use --target numpy")

    def _fault(self, node: Any, cause: str) -> ValueError:
        return ValueError(f"{self._file.path}, line {node.lineno}: {cause}")
