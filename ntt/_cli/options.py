"""The arguments that several subcommands take."""

from __future__ import annotations

import argparse
import contextlib
import math
import os
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ntt._base.types import Array
from ntt._cli.progress import progress
from ntt._math.modes import LINEAR_MODES
from ntt._text.numbers import note_table, read_with_lines
from ntt._text.output import writing
from ntt._text.source import Source, load, quoted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_BITS = 1 << 20  # of a power: far beyond any modulus in use, and still instant to compute

_WHOLE = r"(?:0[xX][0-9a-fA-F]+|[0-9]+)"
_POWER = rf"(?:[0-9]+(?:\.[0-9]+)?[eE]\+?[0-9]+|{_WHOLE}(?:(?:\^|\*\*){_WHOLE})?)"
_TERM = rf"{_POWER}(?:\*{_POWER})*"


def number(text: str) -> int:
    """A sum of products of powers: 998244353, 1e9+7, 10^9+7, 2**64, 119*2^23+1 or 0x3b800001."""
    if text.isascii() and text.isdigit() and len(text) < 100:
        return int(text)
    digits = r"\da-fA-F" if "0x" in text.lower() else r"\d"
    # Underscores may stand between digits, and spaces anywhere else.
    compact = re.sub(
        rf"(?<=[{digits}])_(?=[{digits}])|\s+(?![{digits}])|(?<![{digits}\s])\s+", "", text
    )
    if not re.fullmatch(rf"[-+]?{_TERM}(?:[-+]{_TERM})*", compact):
        raise argparse.ArgumentTypeError(
            f"{quoted(text.strip())} is not a whole number like 998244353, 1e9+7, 10^9+7 or 2**64"
        )
    total = 0
    for sign, term in re.findall(rf"([-+]?)({_TERM})", compact):
        product = -1 if sign == "-" else 1
        for power in re.findall(_POWER, term):
            product *= _power(power)
            _limit(product.bit_length(), term)
        total += product
    return total


def _power(text: str) -> int:
    from ntt._text.numerals import whole

    try:
        base, *exponent = map(whole, re.split(r"\^|\*\*", text.replace("e+", "e")))
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if not exponent:
        return base
    _limit(max(base.bit_length() - 1, 1) * exponent[0], text)
    power: int = base ** exponent[0]
    return power


def _limit(bits: int, text: str) -> None:
    if bits > MAX_BITS:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is too large: the limit is 2^{MAX_BITS}")


def precision(text: str) -> tuple[str | int, ...]:
    """A format, a number of decimals, or both with a comma between them."""
    words = [word.strip().lower() for word in text.split(",")]
    return tuple(int(word) if word.isdecimal() else word for word in words)


def integers(text: str) -> tuple[int, ...]:
    """Axes or lengths, as in 0,1 or 4x8."""
    words = re.split(r"\s*[,x\s]\s*", text.strip())
    if not all(re.fullmatch(r"-?[0-9]{1,18}", word) for word in words):
        raise argparse.ArgumentTypeError(f"{quoted(text.strip())} is not a list like 0,1 or 4x8")
    return tuple(map(int, words))


# The options that `ntt check` and `ntt audit` share. Importing the checks would slow every command.
CHECK_CHOICES: dict[str, tuple[Any, ...]] = {
    "mode": (*LINEAR_MODES, "cyclic"),
    "norm": ("backward", "ortho", "forward"),
    "layout": ("complex", "halfcomplex", "fftpack", "packed"),
    "type": (1, 2, 3, 4),
}


def add_judging(parser: argparse.ArgumentParser) -> None:
    """How a floating-point result is judged."""
    parser.add_argument(
        "--tolerance", type=float, metavar="T", help="the largest relative error that passes"
    )
    parser.add_argument(
        "--precision",
        type=precision,
        metavar="P",
        help="float16, bfloat16, float32, float64, q15 or q31, or the number of printed decimals, "
        "or both, as in float32,6",
    )


def for_json(fields: dict[str, Any]) -> dict[str, Any]:
    """JSON has no infinity and no NaN."""
    return {
        name: None if isinstance(value, float) and not math.isfinite(value) else value
        for name, value in fields.items()
    }


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="FILE",
        help="write here instead of to standard output, once the result is complete",
    )


def byte_count(text: str) -> int:
    """As Dask reads one: 4GB and 4G are 4 * 10^9, and 4GiB is 4 * 2^30."""
    parts = re.fullmatch(r"(\d{1,18}(?:\.\d*)?) ?(?:([kmgt])(i?))?b?", text.strip().lower())
    if not parts:
        raise argparse.ArgumentTypeError(f"{quoted(text.strip())} is not a size like 4GB or 512MiB")
    unit: int = (1024 if parts[3] else 1000) ** " kmgt".index(parts[2] or " ")
    return int(float(parts[1]) * unit)


def add_cluster(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for .npy files that are larger than memory")
    either = group.add_mutually_exclusive_group()
    either.add_argument(
        "--memory", type=byte_count, metavar="SIZE", help="work here within this much, such as 4GB"
    )
    either.add_argument("--scheduler", metavar="ADDRESS", help="work on a running Dask cluster")


def asks_for_cluster(args: argparse.Namespace) -> bool:
    return args.memory is not None or args.scheduler is not None


@contextlib.contextmanager
def pointing_to_cluster() -> Iterator[None]:
    try:
        yield
    except MemoryError as error:
        cause = str(error) or "out of memory"
        raise MemoryError(f"{cause}. For .npy files there is --memory SIZE") from None


def save_plot(axes: Axes, path: str) -> None:
    from ntt._check import plots

    with writing(path) as write:
        write(plots.picture(axes, path))


def writing_progress(output: str) -> contextlib.AbstractContextManager[None]:
    """Progress while writing, unless it would land in the middle of the result."""
    on_screen = output == "-" and sys.stdout is not None and sys.stdout.isatty()
    return contextlib.nullcontext() if on_screen else progress("writing")


def sequence(source: Source) -> Array:
    """The integers of an operand. An empty one is more likely a failed step than meant."""
    values, lines = read_with_lines(source)
    note_table(source.name, values, lines)
    if not values.size:
        raise ValueError(f"{source.name}: it holds no numbers")
    return values


def operands(**arguments: str) -> list[Source]:
    """What each argument stands for: a file, standard input, or the numbers in it."""
    if list(arguments.values()).count("-") > 1:
        raise ValueError("standard input can give only one operand: name a file for the other")
    return [_operand(name, argument) for name, argument in arguments.items()]


def _operand(name: str, argument: str) -> Source:
    numeric = re.fullmatch(r"[-+\d\s,;.eE()\[\]{}]*", argument) and argument.strip(".eE-")
    if argument == "-" or (os.path.lexists(argument) and not numeric):
        return load(argument)
    if os.path.isfile(argument):
        raise ValueError(
            f"{quoted(argument)} is both a number and a file: write ./ before the file's name, "
            "or + before the number"
        )
    # "1 x 3" is a slip in a list, but "1.txt" and "data" are files that are missing.
    listed = re.match(r"\s*[-+(\[{]*\.?\d", argument) and not re.search(r"/|\.[a-z]{2}", argument)
    printed = re.match(r"\s*([\w.]*\(|\[).*[)\]]\s*$|\s*[-+]?[ij](\s*$|[-+\s,;])", argument, re.S)
    if numeric or listed or printed or not argument:
        return Source(f"argument {name}", os.fsencode(argument.strip()))
    return load(argument)
