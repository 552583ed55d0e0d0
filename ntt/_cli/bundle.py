"""`ntt bundle`."""

from __future__ import annotations

import argparse
import ast
import importlib.util
import os

from ntt._bundle import bundle, usage
from ntt._bundle.targets import TARGETS
from ntt._cli import options
from ntt._text.output import is_same_file, require_fitting_name, writing
from ntt._text.source import Source, load, notify


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Write one file that holds a solution and the parts of ntt that it uses, to run where\n"
        "ntt is not installed."
    )
    parser.epilog = "example:\n  ntt bundle solution.py --target pure -o submit.py"
    parser.add_argument("solution", metavar="SOLUTION.py", help="a file, or - for stdin")
    parser.add_argument(
        "--target",
        default="numpy",
        choices=list(TARGETS),
        help="numpy (the default) for any judge with NumPy; pure for one without, and for PyPy; "
        "cpp adds C++ for the judge's compile step; binary adds x86-64 machine code",
    )
    parser.add_argument(
        "--source-url", metavar="URL", help="where the library is published, for the header"
    )
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    source = load(args.solution)
    require_fitting_name(args.output, "the bundle is written as Python source")
    if is_same_file(args.solution, args.output):
        raise ValueError(f"{args.output}: the bundle would replace the solution: pick another name")
    solution = _decoded(source)
    data = bundle(solution, source.name, args.target, notify, args.source_url).encode()
    _note_other_imports(solution, source.name, args.target)
    limit = TARGETS[args.target].limit
    if len(data) > limit:
        notify(f"the bundle has {len(data)} bytes, and judges may stop at {limit}")
    with writing(args.output) as write:
        write(data)
    return 0


def _decoded(source: Source) -> str:
    """As Python would read it, or else as UTF-16, which some Windows tools save."""
    if b"\0" in source.data:
        return source.text().content
    try:
        return importlib.util.decode_source(source.data)
    except (SyntaxError, UnicodeDecodeError):
        raise ValueError(f"{source.name}: it is not in UTF-8, or the encoding it names") from None


def _note_other_imports(solution: str, filename: str, target: str) -> None:
    """Tell of modules that are at hand here, but are neither in the bundle nor on the judge."""
    imported: set[str] = set()
    for node in ast.walk(usage.parse(solution, filename)):
        if isinstance(node, ast.Import):
            imported.update(alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            imported.add(node.module.partition(".")[0])
    for module in sorted(imported - {"ntt"}):
        beside = os.path.join(os.path.dirname(filename), module)
        local = os.path.isfile(f"{beside}.py") or os.path.isfile(f"{beside}/__init__.py")
        if local or (target == "pure" and module == "numpy"):
            notify(f"{filename} imports {module}, which the bundle does not hold")
