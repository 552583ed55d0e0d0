"""The `ntt` command: finding the subcommand, and ending with the right status and one line.

Each subcommand is a module here with `configure(parser)` and `run(args)`. Only the one that is
asked for gets imported, since starting up is most of the time that a judge measures.
"""

from __future__ import annotations

import argparse
import errno
import gc
import importlib
import io
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from ntt._base.version import __version__
from ntt._cli.signals import Terminated, ending_cleanly
from ntt._text.messages import notify

_COMMANDS = {
    "convolve": ("multiply two polynomials", '"1 2 3" "4 5" --mod 1e9+7'),
    "multiply": ("multiply two integers of any length", "x.txt y.txt -o product.txt"),
    "transform": ("transform a sequence modulo a prime", '"1 2 3 4" --mod 17 --svg steps.svg'),
    "primes": ("find primes that suit a transform", "--bits 30 --order 2^23 --count 3"),
    "check": ("check a transform or a convolution", "convolution a.npy b.npy result.npy"),
    "audit": ("measure the accuracy of a function or a program", "numpy.fft.fft"),
    "bundle": ("make one file to submit to an online judge", "solution.py -o submit.py"),
    "info": ("show the version, the engine and the thread count", ""),
}
_NEGATIVE = r"-(\.?\d|[ij])[-+*^\d\s,;.ijIxXa-fA-F]*"
_REFUSALS = (
    ValueError,
    TypeError,
    ArithmeticError,
    OSError,
    MemoryError,
    ImportError,
    RecursionError,
)
# For a process that a signal ended, a shell reports this plus the number of the signal.
_BY_SIGNAL = 128
_INTERRUPTED, _PIPE_CLOSED = _BY_SIGNAL + 2, _BY_SIGNAL + 13


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"formatter_class": argparse.RawDescriptionHelpFormatter, **options})

    def error(self, message: str) -> NoReturn:
        brief = message if len(message) <= 300 else f"{message[:300]}..."
        raise ValueError(f"{brief} (see '{self.prog} --help')")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if argv is None and isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding != "utf-8":
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may lie outside its code page
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        with ending_cleanly():
            status = _dispatch(words, owns_process=argv is None)
            if sys.stdout is not None:
                sys.stdout.flush()
    except Terminated as ending:
        return _BY_SIGNAL + int(ending.args[0])
    except KeyboardInterrupt:
        return _INTERRUPTED
    except _REFUSALS as error:
        _drop_output()
        if _is_closed_pipe(error):
            return _PIPE_CLOSED
        notify(_describe(error), kind="error")
        return 2
    return status


def _load(name: str, owns_process: bool) -> Any:
    """What imports make lives until exit. Searching it for garbage takes a tenth of a short run."""
    if not owns_process:
        return importlib.import_module(name)
    gc.disable()
    try:
        return importlib.import_module(name)
    finally:
        gc.freeze()
        gc.enable()


def _dispatch(words: list[str], owns_process: bool) -> int:
    # A space in front keeps argparse from taking "-1,2" for an option.
    words = [f" {word}" if re.fullmatch(_NEGATIVE, word) else word for word in words]
    try:
        if not words or words[0] not in _COMMANDS:
            parser = _overview()
            parser.parse_args(words[:1])
            parser.error(f"name a command: {', '.join(_COMMANDS)}")
        command = _load(f"ntt._cli.{words[0]}", owns_process)
        parser = _Parser(prog=f"ntt {words[0]}")
        command.configure(parser)
        args = parser.parse_args(words[1:])
    except SystemExit:  # after --help or --version
        return 0
    status: int = command.run(args)
    return status


def _overview() -> argparse.ArgumentParser:
    listing = "\n".join(
        f"  {name:11}{summary}\n{'':15}ntt {name} {example}".rstrip()
        for name, (summary, example) in _COMMANDS.items()
    )
    parser = _Parser(
        prog="ntt",
        usage="ntt [--help] [--version] COMMAND ...",
        description=f"Exact arithmetic by number-theoretic transform.\n\ncommands:\n{listing}",
        epilog="'ntt COMMAND --help' tells more about a command.",
    )
    parser.add_argument("--version", action="version", version=f"ntt {__version__}")
    parser.add_argument(
        "command", nargs="?", choices=list(_COMMANDS), metavar="COMMAND", help=argparse.SUPPRESS
    )
    return parser


def _is_closed_pipe(error: Exception) -> bool:
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None  # which is how a write to one fails there
    return isinstance(error, BrokenPipeError)


def _describe(error: Exception) -> str:
    if isinstance(error, PermissionError) and error.filename and os.path.isdir(error.filename):
        return f"{error.filename}: {os.strerror(errno.EISDIR)}"  # Windows does not tell them apart
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error) or ("out of memory" if isinstance(error, MemoryError) else repr(error))


def _drop_output() -> None:
    """If standard output is broken, keep Python from trying it again, noisily, at exit."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
