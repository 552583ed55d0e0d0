"""`ntt bundle`."""

from __future__ import annotations

import argparse
import os
import stat
import sys
from pathlib import Path
from typing import Any

from ntt._bundle import bundle, local
from ntt._bundle.files import File, decoded
from ntt._bundle.targets import TARGETS
from ntt._cli import options
from ntt._text.messages import notify
from ntt._text.output import require_fitting_name, writing
from ntt._text.source import load


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Write one file that holds a solution, its local modules and the parts of ntt that they\n"
        "use, to run where ntt is not installed."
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
    solution = File(module="__main__", path=source.name, source=decoded(source.data, source.name))
    modules = local.modules_of(solution, _folder_of(args.solution), args.target)
    if _holds_solution(args.output, args.solution, source.data):
        raise ValueError(f"{args.output}: the bundle would replace the solution: pick another name")
    for module in modules:
        if _is_output(args.output, _status(module.path, sys.stdin)):
            raise ValueError(
                f"{module.path}: the bundle would replace this module of the solution: pick "
                "another name"
            )
    program = bundle(solution.source, source.name, args.target, notify, args.source_url, modules)
    data = program.encode()
    limit = TARGETS[args.target].limit
    if len(data) > limit:
        notify(f"the bundle has {len(data)} bytes, and judges may stop at {limit}")
    with writing(args.output) as write:
        write(data)
    return 0


def _folder_of(solution: str) -> str:
    """Where Python looks for its modules: beside the file that a link leads to, or else here."""
    if solution == "-" or not os.path.isfile(solution):
        return os.curdir
    path = os.path.realpath(solution) if os.path.islink(solution) else solution
    return os.path.dirname(path) or os.curdir


def _holds_solution(output: str, solution: str, data: bytes) -> bool:
    """A pipe does not tell which file it comes from, so there the contents decide."""
    status = _status(solution, sys.stdin)
    if status:
        return _is_output(output, status)
    if output == "-" or not os.path.isfile(output) or os.path.getsize(output) != len(data):
        return False
    return Path(output).read_bytes() == data


def _is_output(output: str, status: os.stat_result | None) -> bool:
    written = _status(output, sys.stdout)
    return bool(status and written and os.path.samestat(status, written))


def _status(path: str, stream: Any) -> os.stat_result | None:
    """That of the plain file at a path, or behind the stream for "-", if there is one."""
    try:
        status = os.stat(stream.fileno() if path == "-" else path)
    except (OSError, ValueError, AttributeError):  # the stream may be closed, or be no file
        return None
    return status if stat.S_ISREG(status.st_mode) else None
