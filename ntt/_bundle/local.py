"""Following a solution's imports: its local modules go in, and the judge must have the others.

Each step returns its faults: the imports that would raise ImportError on the judge. They travel
outwards as the error would, through the modules that import each other, until a `try` catches them.
"""

from __future__ import annotations

import ast
import importlib.util
import os
from collections.abc import Iterable
from importlib.machinery import FileFinder, ModuleSpec, SourceFileLoader
from pathlib import Path

from ntt._bundle import lookups, standard
from ntt._bundle.files import File, decoded, written_name
from ntt._bundle.targets import TARGETS

_CATCH_IMPORT_ERRORS = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException"}
_IF_THE_JUDGE_HAS_IT = "import it inside 'try', with 'except ImportError'"


def modules_of(solution: File, folder: str, target: str) -> list[File]:
    """Those that it reaches from its folder. An import that the target lacks is a ValueError."""
    search = _Search(solution, folder, target)
    faults = search.follow([solution.live_code()], solution)
    if faults:
        raise ValueError(faults[0])
    return list(search.modules.values())


def require_own_names(modules: Iterable[File], library: Iterable[str]) -> None:
    """Refuse a local module that would take the place of one that the library's code loads."""
    namesakes = [file for file in modules if _is_for_the_library(file.module)]
    if not namesakes:
        return
    imported: set[str] = set()
    for node in ast.walk(ast.parse("\n".join(library))):
        if isinstance(node, ast.Import):
            imported.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            imported.add(written_name(node))
    loaded = imported | standard.loaded_with(filter(_is_for_the_library, imported))
    for file in namesakes:
        if file.module in loaded:
            raise ValueError(
                f"{file.path}: it hides the module {file.module}, which ntt needs: rename it"
            )


def _is_for_the_library(module: str) -> bool:
    return standard.is_standard(module) or module.partition(".")[0] == "numpy"


class _Search:
    def __init__(self, solution: File, folder: str, target: str) -> None:
        self.modules: dict[str, File] = {}
        self._faults: dict[str, list[str]] = {}  # of each local module
        self._solution, self._folder, self._target = solution, folder, target

    def follow(self, nodes: Iterable[ast.AST], file: File) -> list[str]:
        faults = []
        pending = list(nodes)[::-1]
        while pending:
            node = pending.pop()
            if isinstance(node, ast.Try) and any(map(_catches, node.handlers)):
                faults += self._follow_try(node, file)
            elif isinstance(node, ast.With) and any(map(_suppresses, node.items)):
                self.follow(node.body, file)
            elif isinstance(node, (ast.Import, ast.ImportFrom)):
                faults += self._follow_import(node, file)
            else:
                inside = [*ast.iter_child_nodes(node), *lookups.code_in_literal(node)]
                pending += inside[::-1]
        return faults

    def _follow_try(self, node: ast.Try, file: File) -> list[str]:
        fails = self.follow(node.body, file)
        on_failure = self.follow(node.handlers, file)
        on_success = self.follow(node.orelse, file)
        return (on_failure if fails else on_success) + self.follow(node.finalbody, file)

    def _follow_import(self, node: ast.Import | ast.ImportFrom, file: File) -> list[str]:
        place = f"{file.path}, line {node.lineno}"
        names = [alias.name for alias in node.names]
        if isinstance(node, ast.Import):
            return [fault for name in names for fault in self._import(name, place)]
        try:
            module = file.absolute(written_name(node))
        except ImportError:
            return [f"{place}: this relative import has no package to start from: make it absolute"]
        faults = self._import(module, place)
        if names == ["*"] and module in self.modules:
            names = _listed_names(self.modules[module])
        for submodule in (f"{module}.{name}" for name in names):
            is_folder = module in self.modules and os.path.isdir(self.modules[module].path)
            if is_folder or self._find(submodule) or standard.version_gap(submodule):
                faults += self._import(submodule, place)
        return faults

    def _import(self, module: str, place: str) -> list[str]:
        parent = module.rpartition(".")[0]
        faults = self._import(parent, place) if parent else []
        if spec := self._find(module):
            return faults + self._take_in(spec)
        if parent in self.modules:
            return [*faults, f"{place}: there is no {module} in {self.modules[parent].path}"]
        cause = self._why_lacking(module)
        return [*faults, f"{place}: {cause}"] if cause else faults

    def _take_in(self, spec: ModuleSpec) -> list[str]:
        if spec.name not in self.modules:
            folders = spec.submodule_search_locations or []
            path = os.path.normpath(spec.origin or folders[0])
            source = decoded(Path(path).read_bytes(), path) if spec.origin else ""
            file = File(module=spec.name, path=path, source=source, is_package=bool(folders))
            self.modules[spec.name] = file
            self._faults[spec.name] = self.follow([file.live_code()], file)[:1]
        return self._faults.get(spec.name, [])  # none yet, if modules import each other

    def _find(self, module: str) -> ModuleSpec | None:
        """The local module that Python would load by that name."""
        parent = module.rpartition(".")[0]
        if parent:
            is_in_package = parent in self.modules and self.modules[parent].is_package
            folder = os.path.join(self._folder, *parent.split("."))
            return _spec_in(folder, module) if is_in_package else None
        spec = _spec_in(self._folder, module)
        if spec is None or module in standard.PRELOADED:
            return None
        if spec.origin is None:  # a folder without __init__.py yields to any installed module
            installed = importlib.util.find_spec(module)
            return None if installed and installed.origin else spec
        if module == "ntt":
            self._require_library(spec.origin)
            return None
        return spec

    def _require_library(self, path: str) -> None:
        """A solution may be called ntt.py, and may lie in a checkout of the library."""
        is_solution = os.path.realpath(path) == os.path.realpath(self._solution.path)
        if not is_solution and not Path(path).with_name("_bundle").is_dir():
            raise ValueError(f"{path}: 'import ntt' could mean this or the library: rename it")

    def _why_lacking(self, module: str) -> str | None:
        package = module.partition(".")[0]
        if gap := standard.version_gap(module):
            return f"{module} {gap}, so a judge may lack it: {_IF_THE_JUDGE_HAS_IT}"
        offered = standard.PYPY_MODULES if self._target == "pure" else ("numpy",)
        if package in ("ntt", *offered) or standard.is_standard(module):
            return None
        advice = "use --target numpy" if package == "numpy" else "put it beside the solution"
        return (
            f"the {self._target} target has no {package}, as it is for "
            f"{TARGETS[self._target].needs}: {advice}, or {_IF_THE_JUDGE_HAS_IT}"
        )


def _spec_in(folder: str, module: str) -> ModuleSpec | None:
    return FileFinder(folder, (SourceFileLoader, [".py"])).find_spec(module)


def _listed_names(package: File) -> list[str]:
    """A star import loads the submodules in `__all__`, which any word of the file may be in."""
    words = lookups.words(package.live_code())
    return sorted(words) if "__all__" in words else []


def _catches(handler: ast.ExceptHandler) -> bool:
    return handler.type is None or bool(lookups.words(handler.type) & _CATCH_IMPORT_ERRORS)


def _suppresses(item: ast.withitem) -> bool:
    words = lookups.words(item.context_expr)
    return "suppress" in words and bool(words & _CATCH_IMPORT_ERRORS)
