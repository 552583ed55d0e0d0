"""`ntt transform`."""

from __future__ import annotations

import argparse

from ntt._api.transform import intt, ntt
from ntt._base.math.number_theory import checked_root
from ntt._cli import butterflies, options
from ntt._cli.progress import progress
from ntt._text.output import is_same_file, require_fitting_name, writing
from ntt._text.printing import require_name_for_integers
from ntt.io import write_ints


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "The number-theoretic transform X[k] = sum(a[j] * w^(j*k)) modulo a prime P. The length\n"
        "n must divide P - 1, and w is g^((P-1)/n) for the least primitive root g, or --root."
    )
    parser.epilog = (
        "examples:\n"
        '  ntt transform "1 2 3 4" --mod 17 --svg steps.svg\n'
        "  ntt transform spectrum.txt --mod 998244353 --inverse\n"
        "  ntt transform f.txt --mod 8380417 --root 1753 --negacyclic --order bit-reversed"
    )
    parser.add_argument("a", metavar="A", help='a file, - for stdin, or "1 2 3 4"')
    parser.add_argument("--mod", required=True, type=options.number, metavar="P", help="a prime")
    parser.add_argument("--inverse", action="store_true", help="undo the transform")
    parser.add_argument(
        "--root",
        type=options.number,
        metavar="R",
        help="the w of the forward transform: of order n, or 2n with --negacyclic",
    )
    parser.add_argument(
        "--negacyclic", action="store_true", help="X[k] = sum(a[j] * w^(j*(2k+1))) instead"
    )
    parser.add_argument(
        "--order",
        choices=("natural", "bit-reversed"),
        default="natural",
        help="the order of X (default: natural)",
    )
    parser.add_argument(
        "--svg",
        metavar="FILE",
        help=f"also draw every step, for a power of two up to {butterflies.MAX_POINTS} points",
    )
    options.add_output(parser)
    options.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    require_name_for_integers(args.output)
    require_fitting_name(args.svg, "the picture is written as SVG", "svg")
    (source,) = options.operands(args, A=args.a)
    with progress("reading"):
        values = options.sequence(source)
    if args.svg is not None:
        if args.negacyclic or args.order != "natural":
            raise ValueError("--svg draws the plain transform: leave out --negacyclic and --order")
        if args.svg == args.output or is_same_file(args.svg, args.output):
            raise ValueError("the picture and the result would go to one place: change --svg or -o")
        if is_same_file(args.svg, args.a) and source.name == args.a:
            raise ValueError(f"{args.svg}: the picture would replace the input: pick another name")
        butterflies.check_drawable(values.shape, args.mod)
    with progress("transforming"):
        result = (intt if args.inverse else ntt)(
            values, args.mod, root=args.root, negacyclic=args.negacyclic, order=args.order
        )
    if args.svg is not None:
        root = checked_root(args.root, len(values), args.mod)
        with writing(args.svg) as write:
            write(butterflies.draw(values.tolist(), args.mod, root, args.inverse).encode())
    with options.writing_progress(args.output):
        write_ints(result, args.output)
    return 0
