"""A bundle keeps the meaning of ordinary Python, so the library has no rules to obey."""

import pytest
from judging import Judge

from ntt._bundle import imports, merging, reach
from ntt._bundle.targets import TARGETS

SHAPE = """
class Shape:{}
    def area(self):
        return 6
    def unused(self):
        return 0
    {}
    def __pow__(self, e):
        return 6
"""
PLAIN = SHAPE.format("", "")


@pytest.fixture
def bundled(monkeypatch):
    """The modules that a solution reaches in a made-up library, by one name of `ntt._top`."""

    def made(top, other=PLAIN, name="f", words=()):
        monkeypatch.setattr(imports, "source_of", {"ntt._top": top, "ntt._other": other}.get)
        return reach.sources({name: "ntt._top"}, {*words}, TARGETS["numpy"])

    return made


@pytest.mark.parametrize(
    "top",
    [
        "from ntt._other import Shape\ndef f(): return Shape().area()",
        "from ntt._other import Shape\ndef f(): return Shape() ** 2",
        "from ntt._other import Shape\ndef f(x='ea'): return getattr(Shape(), 'ar' + x)()",
        "from ntt._other import Shape\nimport operator\n"
        "def f(): return operator.methodcaller('area')(Shape())",
        "import ntt._other as other\ndef g(m): return m.Shape().area()\ndef f(): return g(other)",
        "class A:\n def six(self): return 6\n __call__ = six\nf = A()",
        "def f():\n x = [5, 6, 7]\n assert x.pop()\n return x[-1]",
        "from dataclasses import dataclass\n@dataclass(frozen=True)\nclass A:\n x: int\n"
        "def f(): return A(x=6).x",
        "from abc import abstractmethod\nclass A:\n @abstractmethod\n def g(self): return 6\n"
        "class B(A):\n def g(self): return super().g()\ndef f(): return B().g()",
    ],
)
def test_what_the_library_does_still_works(bundled, tmp_path, top):
    assert_gives_six(bundled(top), tmp_path)


@pytest.mark.parametrize(
    ("top", "other"),
    [
        (
            "from ntt._other import g\n_x = 2\ndef f(): return g() * _x",
            "_x = 3\ndef g(): return _x",
        ),
        ("from ntt import _other\ndef f(): return 2 * _other.f()", "def f(): return 3"),
        ("from ntt import _other\ndef f(g=2): return g * _other.g()", "def g(): return 3"),
        ("from ntt import _other\ndef f(): return f'{_other.X}'", "X = 6"),
        ("from ntt._other import pow as p\ndef f(): return pow(p(), 1)", "def pow(): return 6"),
        ("from ntt._other import g\ndef abs(): return g()\nf = abs", "def g(): return abs(-6)"),
        (
            "from ntt import _other\ndef f(): _other.g(); return _other.x",
            "x = 0\ndef g():\n global x\n x = 6",
        ),
        (
            "from ntt._other import A\ndef f():\n a = A()\n a.g()\n return a.h()",
            "class A:\n def __init__(self): return\n def g(self): return\n def h(self): return 6",
        ),
        ("def f():\n from ntt._other import X\n return X", "X = 6"),
        (
            "import sys, ntt._other as o\ndef f(): return o.X * sys.modules['ntt._other'].X + 2",
            "X = 2",
        ),
        (
            "from ntt._other import g\ndef f(x=[6, 7]):\n g(x.pop())\n return x[-1]",
            "def g(x): return",
        ),
        (
            "from ntt._other import g\nh = g\ndef f(g=print):\n g(6)\n raise SystemExit",
            "def g(x): return",
        ),
        (
            "from ntt._other import A\nclass B(A):\n def g(self): return 2\n"
            "def f(): return A().g() * B().g()",
            "class A:\n def g(self): return 3",
        ),
        (
            "from ntt._other import A\nclass B(A):\n def g(self): return 2\nclass C(A): pass\n"
            "def f(): return B().g() * C().g()",
            "class A:\n def g(self): return 3",
        ),
    ],
)
def test_names_keep_their_meaning_across_modules(bundled, tmp_path, top, other):
    assert_gives_six(bundled(top, other), tmp_path)


def test_what_can_never_act_is_left_out(bundled):
    top = """from ntt._other import Base, Watch, idle
class Heir(Base):
    def area(self): return 6
def helper(): return 1
def f(x):
    idle(x, lambda: helper())
    watch = Watch(x)
    watch.see(x)
    return Heir().area()"""
    other = "class Base:\n def area(self): return 'overridden'\ndef idle(x, y): return"
    other += "\nclass Watch:\n def __init__(self, x): return\n def see(self, x): return"
    text = "".join(bundled(top, other).values())
    assert "area" in text and not any(
        word in text for word in ("idle", "Watch", "helper", "overridden")
    )


def assert_gives_six(modules, tmp_path):
    judge = Judge(tmp_path, numpy=False)
    (judge.folder / "ntt").mkdir()
    for name, source in merging.merged(modules).items():
        stem = name.partition(".")[2] or "__init__"
        (judge.folder / f"ntt/{stem}.py").write_text(source)
    assert judge.output("import ntt\nprint(ntt.f())") == "6\n"


def test_a_solution_gets_the_methods_that_it_names_also_of_a_base(bundled):
    top = "from ntt._other import Shape\nclass Square(Shape): pass"
    other = bundled(top, name="Square", words=["area"])["ntt._other"]
    assert "area" in other and "unused" not in other


def test_each_mark_leaves_out_what_it_says(bundled):
    top = "from ntt._other import Shape\ndef f(x, name): return Shape, x.area, getattr(x, name){}"
    assert "unused" in bundled(top.format(""))["ntt._other"]
    top = top.format("  # bundles: not a method of ours")
    other = bundled(top)["ntt._other"]
    assert "unused" not in other and "area" in other and "__pow__" in other
    marked = SHAPE.format(
        "  # bundles: no other module calls its public methods",
        "# bundles: only if the solution uses it",
    )
    other = bundled(top, marked)["ntt._other"]
    assert "area" not in other and "__pow__" not in other
