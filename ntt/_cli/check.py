"""`ntt check`."""

from __future__ import annotations

import argparse
import functools
import json
import math
from typing import TYPE_CHECKING, Any

from ntt._base.types import Array
from ntt._cli import options
from ntt._cli.progress import progress
from ntt._cli.readings import check_as_meant
from ntt._math.modes import LINEAR_MODES

if TYPE_CHECKING:
    from ntt.check import Report

_FILE = 'a .npy or text file, - for stdin, or "1 2.5 3"'
_FIELDS = "ok", "max_error", "relative_error", "worst_index", "wrong_after_rounding", "diagnosis"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Check a floating-point result against exact arithmetic.\n"
        "The exit status is 1 if it is wrong."
    )
    parser.epilog = (
        "examples:\n"
        "  ntt check convolution a.npy b.npy result.npy --mode same\n"
        "  ntt check fft x.txt result.txt --json --plot errors.png"
    )
    kinds = parser.add_subparsers(dest="kind", required=True)
    convolution = kinds.add_parser("convolution", help="A B RESULT: a linear convolution")
    convolution.add_argument("a", metavar="A", help=_FILE)
    convolution.add_argument("b", metavar="B", help="likewise")
    convolution.add_argument("--mode", default="full", choices=LINEAR_MODES)
    fft = kinds.add_parser("fft", help="X RESULT: a Fourier transform")
    fft.add_argument("--inverse", action="store_true", help="it is the inverse transform")
    rfft = kinds.add_parser("rfft", help="X RESULT: the first half of the transform of real input")
    for each in fft, rfft:
        each.add_argument("x", metavar="X", help=_FILE)
        each.add_argument("--norm", default="backward", choices=["backward", "ortho", "forward"])
    for each in convolution, fft, rfft:
        each.add_argument("result", metavar="RESULT", help="the values in doubt")
        each.add_argument(
            "--tolerance", type=float, metavar="T", help="the largest relative error that passes"
        )
        each.add_argument("--json", action="store_true", help="print the report as JSON")
        each.add_argument("--plot", metavar="FILE", help="draw the errors in a .png, .svg or .pdf")


def run(args: argparse.Namespace) -> int:
    from ntt._check import plots

    axes = plots.file_axes(args.plot) if args.plot else None
    inputs = {"A": args.a, "B": args.b} if args.kind == "convolution" else {"X": args.x}
    sources = options.operands(**inputs, RESULT=args.result)
    with progress("checking"):
        report = check_as_meant(
            sources, functools.partial(_check, args), args.kind != "convolution"
        )
    if axes is not None:
        options.save_plot(report.plot(axes), args.plot)
    print(
        json.dumps({name: _json(getattr(report, name)) for name in _FIELDS})
        if args.json
        else report
    )
    return int(not report.ok)


def _check(args: argparse.Namespace, *operands: Array) -> Report:
    from ntt import check

    if args.kind == "convolution":
        return check.convolution(*operands, mode=args.mode, tolerance=args.tolerance)
    if args.kind == "rfft":
        return check.rfft(*operands, norm=args.norm, tolerance=args.tolerance)
    return check.fft(*operands, inverse=args.inverse, norm=args.norm, tolerance=args.tolerance)


def _json(value: Any) -> Any:
    """JSON has no infinity."""
    return None if isinstance(value, float) and math.isinf(value) else value
