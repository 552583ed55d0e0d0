"""The package's own modules: which of them a few names reach, and their text for a bundle."""

from __future__ import annotations

import ast
import collections
import functools
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from ntt._base.version import __version__

_ROOT = Path(__file__).parent.parent.parent
_DEFINITIONS = ast.Module, ast.ClassDef, ast.FunctionDef
# A bundle has no extension by design, so there is no failed import to warn of.
_WITHOUT_EXTENSION = {"ntt._backend.native": "def usable():\n    return []\n"}


def reached(homes: dict[str, str]) -> dict[str, str]:
    """The source of a package `ntt` that has just these names, and of each module it may import."""
    found: dict[str, str] = {}
    pending = [("ntt", _front(homes))]
    while pending:
        name, source = pending.pop()
        found[name] = source
        for module in {name.rpartition(".")[0], *_imports(source)} - {*found, *dict(pending)}:
            path = _path(module)
            if path:
                text = _WITHOUT_EXTENSION.get(module) or stripped(path.read_text("utf-8"))
                pending.append((module, text))
    # What only unused code names is unused too, so this repeats until nothing more goes.
    while True:
        mentions = collections.Counter(re.findall(r"\w+", "\n".join(found.values())))
        pruned = {
            name: _without_unused(source, mentions) if name.startswith("ntt._") else source
            for name, source in sorted(found.items())
        }
        if pruned == found:
            return pruned
        found = pruned


def _without_unused(source: str, mentions: collections.Counter[str]) -> str:
    """A private module without the functions, classes and constants that nothing else names."""
    lines = source.split("\n")
    for name, first, last in reversed(_definitions(source)):
        if mentions[name] == 1:
            while first > 0 and lines[first - 1].startswith("#"):
                first -= 1
            del lines[first:last]
    return re.sub(r"\n{4,}", "\n\n\n", "\n".join(lines)).rstrip("\n") + "\n"


@functools.cache
def _definitions(source: str) -> list[tuple[str, int, int]]:
    """The name of each, and the slice of its lines."""
    found = []
    for node in ast.parse(source).body:
        last = node.end_lineno or node.lineno
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            first = node.decorator_list[0].lineno if node.decorator_list else node.lineno
            found.append((node.name, first - 1, last))
        elif isinstance(node, ast.Assign) and (name := ast.unparse(node.targets[0])).isupper():
            found.append((name, node.lineno - 1, last))
    return found


def _front(homes: dict[str, str]) -> str:
    imports = [
        f"from {'ntt' if home == f'ntt.{name}' else home} import {name}\n"
        for name, home in sorted(homes.items())
    ]
    if "ntt" in homes:  # as in the installed package, the function also serves as the package
        imports.append("ntt.__dict__ = globals()\n")
    return f"__version__ = {__version__!r}\n__all__ = {sorted(homes)}\n{''.join(imports)}"


def _path(module: str) -> Path | None:
    if not module.startswith("ntt."):
        return None
    base = _ROOT.joinpath(*module.split("."))
    return next((p for p in (base / "__init__.py", base.with_suffix(".py")) if p.is_file()), None)


def _imports(source: str) -> Iterator[str]:
    """Whatever may be a module that the source imports, inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def stripped(source: str) -> str:
    """The source without its docstrings, and without what is only there for type checkers.

    This cuts lines out of the text. Printing the syntax tree again would lose the comments, and
    could spell strings in ways that an older Python does not read.
    """
    source = _without_annotations(source)
    lines = source.split("\n")
    for node, alone in sorted(_unneeded(ast.parse(source)), key=lambda cut: -cut[0].lineno):
        end = node.end_lineno or node.lineno
        if not alone and end < len(lines) and not lines[end]:
            end += 1
        lines[node.lineno - 1 : end] = [" " * node.col_offset + "pass"] if alone else []
    text = re.sub(r"  # (type: ignore|noqa).*", "", "\n".join(lines)).strip("\n")
    return f"{text}\n" if text else ""


def _without_annotations(source: str) -> str:
    """Without those of parameters and results. A class may need its own, as a NamedTuple does."""
    data = source.encode()  # columns count bytes
    starts = [0, *itertools.accumulate(map(len, data.splitlines(keepends=True)))]
    cuts = []
    for node in ast.walk(ast.parse(source)):
        mark = b":" if isinstance(node, ast.arg) else b" ->"
        hint = node.annotation if isinstance(node, ast.arg) else getattr(node, "returns", None)
        if hint is not None and hint.lineno == hint.end_lineno:
            line = starts[hint.lineno - 1]
            start = data.rindex(mark, 0, line + hint.col_offset)
            if start >= line:
                cuts.append((start, line + (hint.end_col_offset or 0)))
    for start, end in sorted(cuts, reverse=True):
        data = data[:start] + data[end:]
    return data.decode()


def _unneeded(tree: ast.Module) -> Iterator[tuple[ast.stmt, bool]]:
    """Each statement to cut, and whether it is all that its block holds."""
    for node in ast.walk(tree):
        if isinstance(node, _DEFINITIONS) and ast.get_docstring(node) is not None:
            yield node.body[0], len(node.body) == 1 and node is not tree
    for node in tree.body:
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":  # noqa: SIM102
            if not node.orelse:
                yield node, False
