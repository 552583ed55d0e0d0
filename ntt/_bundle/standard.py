"""The standard modules that a judge has, whichever Python from 3.9 on it runs."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterable

_ADDED_IN = {
    "3.11": "tomllib asyncio.taskgroups asyncio.timeouts importlib.resources.abc wsgiref.types",
    "3.13": "dbm.sqlite3",
    "3.14": "annotationlib compression concurrent.interpreters string.templatelib",
    "3.15": "math.integer profiling",
}
_REMOVED_IN = {
    "3.10": "formatter parser symbol",
    "3.11": "binhex",
    "3.12": "asynchat asyncore distutils imp smtpd",
    "3.13": "aifc audioop cgi cgitb chunk crypt imghdr lib2to3 mailcap msilib nis nntplib "
    "ossaudiodev pipes sndhdr spwd sunau telnetlib uu xdrlib",
}
PYPY_MODULES = "__pypy__", "_continuation", "pypyjit"

# Python has these before it looks in the program's folder, so no file there takes their place.
PRELOADED = {
    *sys.builtin_module_names,
    *("__main__", "abc", "codecs", "encodings", "genericpath", "io", "os", "site", "stat"),
}


def is_standard(module: str) -> bool:
    return module.partition(".")[0] in {*sys.stdlib_module_names, "__main__"}


def version_gap(module: str) -> str | None:
    """Why only some versions of Python have that module, if it is so."""
    for change, table in ("is new in", _ADDED_IN), ("is gone from", _REMOVED_IN):
        for version, names in table.items():
            if any(f"{module}.".startswith(f"{name}.") for name in names.split()):
                return f"{change} Python {version}"
    return None


def loaded_with(modules: Iterable[str]) -> set[str]:
    """All that a new interpreter holds, once it has imported those of the modules that it can."""
    program = """if True:
        import sys
        for name in sys.argv[1:]:
            try:
                __import__(name)
            except ImportError:
                pass
        print(*sys.modules)
    """
    command = [sys.executable, "-I", "-c", program, *modules]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
