"""`ntt convolve`."""

from __future__ import annotations

import argparse
import re

from ntt._api.convolution import convolve
from ntt._base.arguments import modulus, show
from ntt._base.math.modes import LINEAR_MODES
from ntt._base.types import Array
from ntt._cli import options
from ntt._cli.progress import progress
from ntt._engines import engines
from ntt._text.numbers import read_sequence
from ntt._text.printing import require_name_for_integers, write_integers
from ntt._text.source import Hints, Source, load


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "The exact convolution of two sequences, lowest degree first."
    parser.epilog = (
        "examples:\n"
        '  ntt convolve "1 2 3" "4 5"\n'
        "  ntt convolve a.txt b.npy --mod 1e9+7 -o c.txt\n"
        "  ntt convolve --judge --mod 998244353 < case.in\n"
        "  ntt convolve a.npy b.npy --mod 998244353 --memory 4GB -o c.npy"
    )
    parser.add_argument("a", nargs="?", metavar="A", help='a file, - for stdin, or "1 2 3"')
    parser.add_argument("b", nargs="?", metavar="B", help="likewise")
    parser.add_argument(
        "--mod", type=options.number, metavar="M", help="such as 998244353, 1e9+7 or 2**64"
    )
    parser.add_argument("--mode", default="full", choices=[*LINEAR_MODES, "cyclic", "negacyclic"])
    parser.add_argument(
        "--judge", action="store_true", help='read "N M" and then both sequences from stdin'
    )
    options.add_output(parser)
    options.add_reading(parser)
    options.add_cluster(parser)


def run(args: argparse.Namespace) -> int:
    mod = modulus(args.mod)
    require_name_for_integers(args.output)
    if args.judge and args.a is not None:
        raise ValueError("--judge reads standard input, and takes no A or B: use < FILE")
    if args.judge and (args.column or args.radix):
        raise ValueError("--judge reads decimal numbers in order: leave out --column and --radix")
    if not args.judge and args.b is None:
        raise ValueError("convolve needs two sequences A and B, side by side, or --judge")
    if options.asks_for_cluster(args):
        from ntt._cli import large

        large.convolve(args, mod)
    else:
        _in_memory(args, mod)
    return 0


@options.pointing_to_cluster()
def _in_memory(args: argparse.Namespace, mod: int | None) -> None:
    sources = [load("-")] if args.judge else options.operands(args, A=args.a, B=args.b)
    with progress("reading"):
        a, b = _judge_case(sources.pop()) if args.judge else map(options.sequence, sources)
    with progress("convolving"):
        result = convolve(a, b, mod, mode=args.mode)
    with options.writing_progress(args.output):
        write_integers(result, args.output)


def _judge_case(source: Source) -> tuple[Array, Array]:
    # The two lengths settle every doubt about the layout.
    values, widths = read_sequence(source._replace(hints=Hints(flat=True)))
    if values.ndim > 1 or len(values) < 2 or min(values[:2]) < 0:
        raise ValueError(f'{source.name}, line 1: it must start with the two lengths, "N M"')
    n, m = map(int, values[:2])
    if n + m != len(values) - 2:
        raise ValueError(
            f"{source.name}, line 1: the header promises {show(n)} + {show(m)} numbers, "
            f"but {len(values) - 2} follow"
        )
    # In the usual three lines, the total may be right and the split still wrong.
    widths = widths or _plain_widths(b"" if source.is_npy else source.data)
    if len(widths) == 3:
        (_, header), (line, count), _ = widths.items()
        if header == 2 and count != n:
            cause = f"the header promises {n} numbers, not {count}"
            raise ValueError(f"{source.name}, line {line}: {cause}")
    return values[2 : 2 + n], values[2 + n :]


def _plain_widths(text: bytes) -> dict[int, int]:
    """How many numbers each of the first four lines has, blank ones aside."""
    count_cells = engines.current().conversions.count_cells
    widths: dict[int, int] = {}
    line, end = 0, 0
    while len(widths) < 4 and (cell := re.compile(rb"\S").search(text, end)):
        line += 1 + text.count(b"\n", end, cell.start())
        end = text.find(b"\n", cell.start()) + 1 or len(text)
        widths[line] = count_cells(memoryview(text)[cell.start() : end])
    return widths
