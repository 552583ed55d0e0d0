"""What a bundle without NumPy changes in the source: some imports, and the checks of memory."""

from __future__ import annotations

import ast
import re
from typing import Any

from ntt._bundle.imports import bound_by

# The module that is imported in place of each of these.
_ON_LISTS = {
    "ntt._backend.exact": "ntt._pure.exact",
    "ntt._base.foreign": "ntt._pure.foreign",
    "ntt._boundary.raw": "ntt._pure.exact",
    "ntt._boundary.reading": "ntt._pure.exact",
    "ntt._boundary.writing": "ntt._pure.exact",
    "ntt._domains.choice": "ntt._pure.exact",
    "ntt._domains.residues": "ntt._pure.exact",
    "ntt._integer.euclid": "ntt._math.moduli",
    "ntt._multivariate": "ntt._pure.multivariate",
}

# Foreseeing a need for memory is all that such statements do, so no result depends on them.
_MEMORY_CHECK = re.compile(
    r"(memory\.require|growth\.require_product|\w+\.require_room|forecast)\b"
)


def adapt(tree: ast.Module) -> None:
    """Change a tree whose imports have one name each."""
    _WithoutMemoryChecks().visit(tree)
    _OnLists().visit(tree)


class _WithoutMemoryChecks(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, (ast.Expr, ast.Assign, ast.AugAssign)):
            return None if _MEMORY_CHECK.match(ast.unparse(node)) else node
        self.generic_visit(node)
        return None if isinstance(node, ast.If) and not node.body and not node.orelse else node


class _OnLists(ast.NodeTransformer):
    def visit_ImportFrom(self, node: ast.Import | ast.ImportFrom) -> ast.stmt:
        variable, (module, name) = bound_by(node)
        if module not in _ON_LISTS:
            return node
        if name is None:
            return ast.Import([ast.alias(_ON_LISTS[module], variable)])
        return ast.ImportFrom(_ON_LISTS[module], node.names, 0)

    visit_Import = visit_ImportFrom
