"""`ntt check`."""

from __future__ import annotations

import argparse
import functools
import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ntt._cli import options
from ntt._cli.options import CHECK_CHOICES
from ntt._cli.progress import progress
from ntt._cli.readings import Use, check_as_meant, listed
from ntt._text.source import Source

if TYPE_CHECKING:
    from ntt.check import Report

_FILE = 'a .npy or text file, - for stdin, or "1 2.5 3"'
_FIELDS = (
    *("ok", "max_error", "relative_error", "worst_index", "wrong_after_rounding", "diagnosis"),
    *("snr", "predicted_snr"),
)
# For each check: its operands, what it is, and its own options, which are its function's too.
_KINDS = {
    "convolution": ("A B", "a linear, cyclic or causal convolution", "mode axes"),
    "correlation": ("A B", "a cross-correlation", "mode axes"),
    "fft": ("X", "a Fourier transform", "inverse norm axis"),
    "rfft": ("X", "the first half of the transform of real input", "norm axis layout"),
    "irfft": ("X", "the real signal for half a spectrum", "n norm axis layout"),
    "fftn": ("X", "a Fourier transform over several axes", "inverse norm axes"),
    "rfftn": ("X", "the same for real input", "norm axes"),
    "irfftn": ("X", "the real values for half a spectrum over several axes", "s norm axes"),
    "dct": ("X", "a cosine transform", "type inverse norm axis"),
    "dst": ("X", "a sine transform", "type inverse norm axis"),
    "dctn": ("X", "a cosine transform over several axes", "type inverse norm axes"),
    "dstn": ("X", "a sine transform over several axes", "type inverse norm axes"),
    "ntt": ("X", "a transform modulo a prime, in any convention", "mod"),
}
_OVER_SEVERAL_AXES = ("fftn", "rfftn", "irfftn", "dctn", "dstn")
_OPTIONS: dict[str, dict[str, Any]] = {
    "mode": {"default": "full", "choices": CHECK_CHOICES["mode"]},
    "axes": {"type": options.integers, "metavar": "I,J", "help": "default: all"},
    "axis": {"type": int, "default": -1, "metavar": "I", "help": "default: the last"},
    "inverse": {"action": "store_true", "help": "it is the inverse transform"},
    "norm": {"default": "backward", "choices": CHECK_CHOICES["norm"]},
    "layout": {"default": "complex", "choices": CHECK_CHOICES["layout"]},
    "n": {"type": options.number, "help": "the length of the result; default: an even one"},
    "s": {"type": options.integers, "metavar": "M,N", "help": "the lengths of the result"},
    "type": {"type": int, "default": 2, "choices": CHECK_CHOICES["type"], "help": "default: 2"},
    "mod": {"type": options.number, "required": True, "metavar": "P", "help": "a prime"},
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Check a result against exact arithmetic, and name the cause if it is wrong.\n"
        "The exit status is 1 if it is."
    )
    parser.epilog = (
        "examples:\n"
        "  ntt check convolution a.npy b.npy result.npy --mode same\n"
        "  ntt check fft x.txt result.txt --json --plot errors.png\n"
        "  ntt check fft x.txt result.txt --precision q15 --norm forward\n"
        "  ntt check ntt x.txt result.txt --mod 3329"
    )
    kinds = parser.add_subparsers(dest="kind", required=True)
    for kind, (operands, summary, own_options) in _KINDS.items():
        each = kinds.add_parser(kind, help=f"{operands} RESULT: {summary}")
        for name in operands.split():
            each.add_argument(name, help=_FILE)
        each.add_argument("RESULT", help="the values in doubt")
        for name in own_options.split():
            each.add_argument(f"--{name}", **_OPTIONS[name])
        if kind in _OVER_SEVERAL_AXES:
            explanation = "that of the signal, where the files list their values row after row"
            each.add_argument("--shape", type=options.integers, metavar="MxN", help=explanation)
        if kind != "ntt":
            options.add_judging(each)
        options.add_reading(each)
        each.add_argument("--json", action="store_true", help="print the report as JSON")
        each.add_argument("--plot", metavar="FILE", help="draw the errors in a .png, .svg or .pdf")


def run(args: argparse.Namespace) -> int:
    from ntt._check import plots

    axes = plots.file_axes(args.plot) if args.plot else None
    names = [*_KINDS[args.kind][0].split(), "RESULT"]
    sources = options.operands(args, **{name: getattr(args, name) for name in names})
    with progress("checking"):
        report = _check(args, sources)
    if axes is not None:
        options.save_plot(report.plot(axes), args.plot)
    fields = {name: getattr(report, name) for name in _FIELDS}
    print(json.dumps(options.for_json(fields)) if args.json else report)
    return int(not report.ok)


def _check(args: argparse.Namespace, sources: list[Source]) -> Report:
    from ntt import check

    if args.kind == "ntt":
        return check.ntt(options.sequence(sources[0]), options.sequence(sources[1]), args.mod)
    names = [*_KINDS[args.kind][2].split(), "tolerance", "precision"]
    chosen = {name: getattr(args, name) for name in names}
    function = functools.partial(getattr(check, args.kind), **chosen)
    if args.kind in _OVER_SEVERAL_AXES and args.shape is not None:
        return _check_lists(args, sources, function)
    if args.kind in _OVER_SEVERAL_AXES:
        return check_as_meant(sources, function, Use.GRID)
    if "mode" in chosen:
        return check_as_meant(sources, function, Use.PRODUCT)
    return check_as_meant(sources, function, Use.ROWS if args.axis == -1 else Use.GRID)


def _check_lists(
    args: argparse.Namespace, sources: list[Source], function: Callable[..., Report]
) -> Report:
    """The files list the entries of a signal of the shape `--shape`, and those of its transform."""
    from ntt._api.boundary.axes import distinct_axes

    shape = tuple(args.shape)
    if min(shape) < 1:
        raise ValueError("--shape must have lengths of at least 1")
    axes = distinct_axes(args.axes, len(shape))
    half = tuple(n // 2 + 1 if axis == axes[-1] else n for axis, n in enumerate(shape))
    x, result = sources
    if args.kind == "irfftn":
        lengths = args.s or [shape[axis] for axis in axes]
        return function(listed(x, [half]), listed(result, [shape]), s=lengths)
    # A whole spectrum where half was meant gets its diagnosis from the check.
    shapes = [half, shape] if args.kind == "rfftn" else [shape]
    return function(listed(x, [shape]), listed(result, shapes))
