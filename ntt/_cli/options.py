"""The arguments that several subcommands take."""

from __future__ import annotations

import argparse
import contextlib
import itertools
import math
import os
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ntt._base.math.modes import LINEAR_MODES
from ntt._base.types import Array
from ntt._cli.progress import progress
from ntt._text.messages import quoted
from ntt._text.numbers import read_sequence
from ntt._text.output import writing
from ntt._text.source import RADICES, Hints, Source, load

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
        raise argparse.ArgumentTypeError(f"{quoted(text)} {error}") from None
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
    "mode": (*LINEAR_MODES, "cyclic", "causal"),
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
        help="float16, bfloat16, tf32, float32, float64, q15 or q31, or the number of printed "
        "decimals, or both, as in float32,6",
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


def add_cluster(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for .npy files that are larger than memory")
    either = group.add_mutually_exclusive_group()
    either.add_argument("--memory", metavar="SIZE", help="work here within this much, such as 4GB")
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
    values, _ = read_sequence(source)
    if not values.size:
        raise ValueError(f"{source.name}: it holds no numbers")
    return values


def add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "for text with two readings", "Give a flag once for all operands, or once for each."
    )
    group.add_argument(
        "--column",
        action="append",
        type=_column,
        metavar="N|NAME",
        help="that column of a table, counted from 1 or named by its header; - for none",
    )
    group.add_argument(
        "--radix",
        action="append",
        type=int,
        choices=RADICES,
        help="the base of the numbers that have no prefix",
    )
    group.add_argument(
        "--flat",
        action="store_true",
        help="take every number in reading order; for multiply, join them into one",
    )


def _column(text: str) -> int | str | None:
    word = text.strip()
    if not re.fullmatch(r"[-+]?[0-9]{1,18}", word):
        return None if word == "-" else word
    if int(word) < 1:
        raise argparse.ArgumentTypeError("columns are counted from 1")
    return int(word)


def operands(args: argparse.Namespace, **arguments: str) -> list[Source]:
    """What each argument stands for: a file, standard input, or the numbers in it."""
    if list(arguments.values()).count("-") > 1:
        raise ValueError("standard input can give only one operand: name a file for the other")
    radix_16 = 16 in (args.radix or ())
    sources = [_operand(name, argument, radix_16) for name, argument in arguments.items()]
    is_text = [not source.is_npy for source in sources]
    # Numbers that are typed on one line are no table.
    has_columns = [
        not source.is_npy and (source.name != f"argument {name}" or b"\n" in source.data)
        for name, source in zip(arguments, sources)
    ]
    columns = _for_each("--column", args.column, has_columns)
    radices = _for_each("--radix", args.radix, is_text)
    return [
        source._replace(hints=Hints(column=column, radix=radix, flat=args.flat and takes_flat))
        for source, column, radix, takes_flat in zip(sources, columns, radices, is_text)
    ]


def _for_each(flag: str, values: list[Any] | None, takes_it: list[bool]) -> list[Any]:
    """The value for each operand. One stands for all that take it."""
    if values is None:
        return [None] * len(takes_it)
    if len(values) == len(takes_it):
        return values
    if not any(takes_it):
        raise ValueError(f"{flag} is for text files, and no operand is one")
    if len(values) not in (1, sum(takes_it)):
        raise ValueError(f"give {flag} once, or once for each of the {len(takes_it)} operands")
    remaining = itertools.cycle(values)
    return [next(remaining) if takes else None for takes in takes_it]


def _operand(name: str, argument: str, radix_16: bool) -> Source:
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
    declared = re.search(r"(=\s|\{).*\d", argument, re.S)
    hexadecimal = re.fullmatch(r"[-\s,0-9a-fA-F]+", argument) and (radix_16 or " " in argument)
    if numeric or listed or printed or declared or hexadecimal or not argument:
        return Source(f"argument {name}", os.fsencode(argument.strip()))
    return load(argument)
