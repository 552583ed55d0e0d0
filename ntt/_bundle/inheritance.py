"""Which methods can run, where a class only serves as a base and its heirs override some."""

from __future__ import annotations

import ast


class Hierarchy:
    """The classes that are in. They are known by name alone, which keeps too much if anything."""

    def __init__(self) -> None:
        self._classes: list[ast.ClassDef] = []
        self._used: set[str] = set()  # the names that stand anywhere but as a base, or in a test
        self._asked_of_super: set[str] = set()

    def add_class(self, node: ast.ClassDef) -> None:
        self._classes.append(node)
        others = [base for base in node.bases if not isinstance(base, ast.Name)]
        for each in *others, *node.keywords, *node.decorator_list:
            self.add_code(each)

    def add_code(self, root: ast.AST) -> None:
        tested: set[ast.AST] = set()
        for node in ast.walk(root):  # which reaches a call before its arguments
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "isinstance":
                tested.update(node.args[1:])
            elif isinstance(node, ast.Name) and node not in tested:
                self._used.add(node.id)
            elif isinstance(node, ast.alias) and node.asname:
                self._used.add(node.name)
            elif isinstance(node, ast.Attribute):
                self._used.add(node.attr)
                if getattr(getattr(node.value, "func", None), "id", "") == "super":
                    self._asked_of_super.add(node.attr)

    def is_overridden(self, owner: ast.ClassDef, method: str) -> bool:
        """Whether `owner` is a mere base, and each line of its heirs defines the method anew."""
        heirs = self._heirs(owner)
        if not heirs or method in self._asked_of_super or owner.name in self._used:
            return False
        return all(_defines(heir, method) or self.is_overridden(heir, method) for heir in heirs)

    def _heirs(self, owner: ast.ClassDef) -> list[ast.ClassDef]:
        others = (each for each in self._classes if each.name != owner.name)
        return [x for x in others if any(getattr(base, "id", "") == owner.name for base in x.bases)]


def _defines(owner: ast.ClassDef, method: str) -> bool:
    return any(isinstance(x, ast.FunctionDef) and x.name == method for x in owner.body)
