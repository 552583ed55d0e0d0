"""One file that holds a solution and the modules it reaches, for judges that install nothing."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Callable

from ntt._base.version import __version__
from ntt._bundle import loader, sources, usage
from ntt._bundle.targets import TARGETS

_SIGNATURE = "# Made by 'ntt bundle'"


def bundle(
    solution: str, filename: str, target: str, note: Callable[[str], None] = lambda message: None
) -> str:
    """The source of a program that does what `solution` does, where ntt is not installed.

    `note` is told of whatever may still differ there.
    """
    if solution.startswith(_SIGNATURE):
        raise ValueError(f"{filename}: it is a bundle already: bundle the solution it was made of")
    tree = usage.parse(solution, filename)
    if not tree.body:
        raise ValueError(f"{filename}: it holds no code")
    homes = usage.names_used(tree, filename, target, note)
    head, rest = _split_head(solution, tree)
    table = "".join(
        f"\n# ---- {name} ----\n{name!r}: {_literal(source)},\n"
        for name, source in sources.reached(homes).items()
    )
    install = sources.stripped(inspect.getsource(loader.install))
    return (
        f"{_SIGNATURE} (exact-ntt {__version__}) for {TARGETS[target].needs}.\n"
        "# The library comes first, and the solution at the end.\n"
        f"{head}\n{install.replace('def install', 'def _install_ntt', 1)}\n\n"
        f"_install_ntt({{{table}}})\ndel _install_ntt\n\n"
        f"# ---- the solution ----\n{rest.rstrip()}\n"
    )


def _split_head(solution: str, tree: ast.Module) -> tuple[str, str]:
    """The docstring and `__future__` imports, which only work first in a file, and all the rest."""
    lines, head = [line.encode() for line in solution.split("\n")], ""
    docstring = ast.get_docstring(tree, clean=False)
    for node in reversed(tree.body):
        if isinstance(node, ast.ImportFrom) and node.module == "__future__":
            head = f"{ast.unparse(node)}\n{head}"
        elif node is tree.body[0] and docstring is not None:
            head = f"{ast.get_source_segment(solution, node)}\n{head}"
        else:
            continue
        assert node.end_lineno
        before = lines[node.lineno - 1][: node.col_offset]
        after = lines[node.end_lineno - 1][node.end_col_offset :].lstrip(b" ;")
        lines[node.lineno - 1 : node.end_lineno] = [before + after]
    return head, b"\n".join(lines).decode()


def _literal(source: str) -> str:
    """A string literal that shows the source as it is, if any can."""
    for quotes in "'''", '"""':
        if quotes not in source:
            return f"r{quotes}\n{source}{quotes}"
    return repr(source)
