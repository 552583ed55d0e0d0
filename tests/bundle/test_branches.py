"""The bundler decides the branches on `target`, and leaves no trace of it."""

import ast

import pytest

from ntt._base import target
from ntt._bundle.branches import decided
from ntt._bundle.targets import TARGETS

CONSTANTS = {"YES": True, "NO": False}


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("from ntt._base import cache, target", "from ntt._base import cache"),
        ("from ntt._base import target", ""),
        ("if target.YES: a\nelse: b", "a"),
        ("if not target.YES: a\nelif c: b", "if c: b"),
        ("if c: a\nelif target.NO: b", "if c: a"),
        ("x = a if target.NO else b", "x = b"),
        ("if target.NO and c: a", ""),
        ("if target.YES and c and d: a", "if c and d: a"),
        ("if not target.NO or c: a", "a"),
        ("x = f() and target.NO", "x = f() and False"),
        ("def f():\n if target.YES: return a\n return b", "def f(): return a"),
        ("def f():\n if c:\n  if target.YES: raise a\n  b\n d", "def f():\n if c: raise a\n d"),
        ("x = target.size, other.YES", "x = target.size, other.YES"),
    ],
)
def test_only_the_code_that_can_run_is_left(source, expected):
    assert ast.dump(decided(ast.parse(source), CONSTANTS)) == ast.dump(ast.parse(expected))


def test_a_constant_cannot_be_imported_past_the_bundler():
    with pytest.raises(SyntaxError, match="import target"):
        decided(ast.parse("from ntt._base.target import YES"), CONSTANTS)


@pytest.mark.parametrize("name", TARGETS)
def test_each_target_chooses_every_constant(name):
    assert set(TARGETS[name].for_names(set()).constants) == set(filter(str.isupper, vars(target)))


def test_a_constant_cannot_hide_in_an_f_string():
    with pytest.raises(SyntaxError, match="f-string"):
        decided(ast.parse("f'{target.YES}'"), CONSTANTS)
