"""Which of the library's names a solution uses, found without running it."""

from __future__ import annotations

import ast
import contextlib
import importlib
import inspect
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import ntt
from ntt._bundle import lookups
from ntt._bundle.targets import TARGETS

Path = tuple[str, ...]  # ("series", "exp") stands for ntt.series.exp, and () for ntt itself
# What each variable may stand for. None is anything that does not come from the library.
Scope = dict[str, set["Path | None"]]

_COMPREHENSIONS = ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef, *_COMPREHENSIONS)


def parse(solution: str, filename: str) -> ast.Module:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(solution)
    except SyntaxError as error:
        raise ValueError(f"{filename}, line {error.lineno or 1}: {error.msg}") from None
    except RecursionError:
        raise ValueError(f"{filename}: it is nested too deeply for Python to compile") from None


def names_used(
    tree: ast.Module, filename: str, target: str, note: Callable[[str], None]
) -> dict[str, str]:
    """The home of each public name in use. One that the target lacks is a ValueError."""
    finder = _Finder(filename, target, note, lookups.words(tree))
    hidden = lookups.first_hidden(tree)
    if hidden:
        lookups.spell_out(tree)
    finder.search(tree)
    if hidden:
        finder.use_everything(hidden, "names that are looked up at run time cannot be checked")
    return {name: finder.homes[name] for name in finder.used}


def _own_nodes(scope: ast.AST) -> Iterator[ast.AST]:
    """The nodes of a scope, without the insides of the scopes within it."""
    pending = list(ast.iter_child_nodes(scope))[::-1]
    while pending:
        node = pending.pop()
        yield node
        if not isinstance(node, _SCOPES):
            pending.extend(list(ast.iter_child_nodes(node))[::-1])


def _meanings(node: ast.AST, scope: Scope) -> set[Path | None]:
    """What a variable, or a chain of attributes on one, may stand for."""
    if isinstance(node, ast.Attribute):
        return {None if p is None else (*p, node.attr) for p in _meanings(node.value, scope)}
    return scope.get(node.id, {None}) if isinstance(node, ast.Name) else {None}


def _in_library(module: str | None) -> Path | None:
    first, *rest = (module or "").split(".")
    return tuple(rest) if first == "ntt" else None


class _Finder:
    def __init__(
        self, filename: str, target: str, note: Callable[[str], None], words: set[str]
    ) -> None:
        self.filename, self.target, self.homes = filename, target, TARGETS[target].homes
        self.used: set[str] = set()
        self._shared: Scope = {}
        self._added: set[str] = set()  # attributes that the solution may give to the library
        self._mentioned = words & set(self.homes)
        self._note, self._noted = note, set[str]()

    def use_everything(self, node: Any, cause: str) -> None:
        """For code that may ask for any name."""
        offered = {*TARGETS[self.target].unseen, *self._mentioned}
        self.used.update(offered)
        lacking = ", ".join(sorted({*ntt.__all__} - offered))
        self._warn(node, f"{cause}, and this {self.target} bundle lacks these: {lacking}")

    def _warn(self, node: Any, message: str) -> None:
        if message not in self._noted:
            self._noted.add(message)
            self._note(f"{self.filename}, line {node.lineno}: {message}")

    def search(self, tree: ast.Module) -> None:
        """A name that is declared global or nonlocal may be bound in any scope, for all."""
        nodes = list(ast.walk(tree))
        shared = {x for n in nodes if isinstance(n, (ast.Global, ast.Nonlocal)) for x in n.names}
        self._added = lookups.attributes_set(nodes)
        self._shared = outer = {k: v for k, v in self._bindings(nodes, {}).items() if k in shared}
        self._search(tree, outer, outer)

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
                paths = _meanings(node, scope)
                self._use(node, paths, calls.get(node))
                # Defaults, decorators and a comprehension's first iterable are read outside.
                outside = _meanings(node, around) | _meanings(node, outer)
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
                paths = _meanings(node.value, {**outer, **scope})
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
                if path and self.homes[path[0]] != alias.name:
                    raise self._fault(node, f"{alias.name} is not a module: use 'from ntt import'")
                first = alias.name.partition(".")[0]
                yield (alias.asname, path) if alias.asname else (first, _in_library(first))
                continue
            module = None if node.level else _in_library(node.module)
            if (node.module, alias.name) == ("numpy", "*"):  # which shares some names with ntt
                yield from ((name, None) for name in importlib.import_module("numpy").__all__)
            elif module is None:
                yield alias.asname or alias.name, None
            elif alias.name == "*":  # its names count, and are checked, where they are used
                self._use(node, {module})
                yield from ((name, (*module, name)) for name in self._resolve(module).__all__)
            else:
                self._use(node, {(*module, alias.name)})
                yield alias.asname or alias.name, (*module, alias.name)

    def _use(self, node: Any, paths: set[Path | None], call: ast.Call | None = None) -> None:
        """Note the meanings that the target has. It is a fault only if no meaning can work."""
        faults = []
        for path in paths - {None, ()}:
            assert path
            if len(path) > 1 and path[0] == "ntt" and path[1] in ntt.__all__:
                self.used.add("ntt")  # the function, serving as the package
                path = path[1:]
            if path in (("__all__",), ("__dict__",)):
                self.use_everything(node, "the names in ntt are listed")
            elif path[-1] in ("__doc__", "__file__", "__path__"):
                self._warn(node, f"a bundle does not keep the library's {path[-1]}")
            try:
                value = self._resolve(path)
                self.used.update({path[0]} & set(self.homes))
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
        if name not in ntt.__all__ and name in self._added:
            return None
        if name not in self.homes:
            others = [other for other in TARGETS if name in TARGETS[other].homes]
            advice = (
                f"use --target {others[0]}" if others else f"it has {', '.join(sorted(self.homes))}"
            )
            raise LookupError(f"the {self.target} target has no ntt.{name}: {advice}")
        value: Any = importlib.import_module(self.homes[name])
        if self.homes[name] != f"ntt.{name}":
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
        if not TARGETS[self.target].is_flat:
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
        return ValueError(f"{self.filename}, line {node.lineno}: {cause}")
