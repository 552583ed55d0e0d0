"""`ntt multiply`."""

from __future__ import annotations

import argparse

from ntt import integers
from ntt._cli import options
from ntt._cli.progress import progress
from ntt._text.numbers import read_decimal
from ntt._text.output import require_fitting_name, writing


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "The exact product of two integers of any length."
    parser.epilog = (
        "examples:\n"
        "  ntt multiply 123456789 -987654321\n"
        "  ntt multiply x.txt y.txt -o product.txt\n"
        "  ntt multiply x.npy y.npy --memory 4GB -o product.npy    (uint64 limbs, lowest first)"
    )
    parser.add_argument("x", metavar="X", help="a file of digits, - for stdin, or a number")
    parser.add_argument("y", metavar="Y", help="likewise")
    parser.add_argument(
        "--method",
        default="auto",
        choices=["auto", "ntt", "schonhage-strassen", "fft"],
        help="all give the same result; auto stays in decimal, and is the fastest",
    )
    options.add_output(parser)
    options.add_reading(parser)
    options.add_cluster(parser)


def run(args: argparse.Namespace) -> int:
    if options.asks_for_cluster(args):
        from ntt._cli import large

        large.multiply(args)
    else:
        _in_memory(args)
    return 0


@options.pointing_to_cluster()
def _in_memory(args: argparse.Namespace) -> None:
    require_fitting_name(args.output, "without --memory the product is written as text")
    x, y = map(read_decimal, options.operands(args, X=args.x, Y=args.y))
    with progress("multiplying"):
        if args.method == "auto":
            digits = integers.multiply_decimal(x, y)
        else:
            factors = map(integers.from_decimal, (x, y))
            digits = integers.to_decimal(integers.multiply(*factors, method=args.method))
    with writing(args.output) as write:
        write(digits.encode())
        write(b"\n")
