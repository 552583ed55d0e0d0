"""`ntt audit`."""

from __future__ import annotations

import argparse
import math
import os
import pkgutil
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ntt._cli import options
from ntt._cli.progress import progress

if TYPE_CHECKING:
    from ntt._check.audit import Row

_LINE = "{:>8}  {:<10}  {:>8}  {:>8}  {:>8}  {:<12}  {}"
_LARGEST = 1 << 24


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Measure the error of an FFT or a convolution against exact arithmetic, over many sizes\n"
        "and inputs. The exit status is 1 if any result is wrong."
    )
    parser.epilog = (
        "examples:\n"
        "  ntt audit numpy.fft.fft --plot audit.png\n"
        "  ntt audit scipy.signal.fftconvolve --dtype float32"
    )
    add = parser.add_argument
    add("function", metavar="MODULE.FUNCTION", help="like fft(x), rfft(x) or convolve(a, b)")
    add("--inverse", action="store_true", help="it is an inverse transform (implied by 'ifft')")
    add("--norm", default="backward", choices=["backward", "ortho", "forward"])
    add("--dtype", default="float64", choices=["float32", "float64"], help="of the inputs")
    add("--max-size", type=options.number, default=1 << 14, metavar="N", help="default: 2^14")
    add("--plot", metavar="FILE", help="draw error against size in a .png, .svg or .pdf file")


def run(args: argparse.Namespace) -> int:
    from ntt._check import audit, audit_inputs, plots

    if not 4 <= args.max_size <= _LARGEST:
        raise ValueError("--max-size must be from 4 to 2^24")
    axes = plots.file_axes(args.plot) if args.plot else None
    inverse = args.inverse or args.function.replace(":", ".").rpartition(".")[2].startswith("ifft")
    subject = audit.Audit(_load(args.function), inverse, args.norm, args.dtype)
    if subject.is_transform:
        kind, measure = f"{'inverse ' * inverse}{subject.kind}", "relative error"
    else:
        kind, measure = f"{subject.kind} convolution", "largest error / (|a| |b|)"
    title = f"{args.function} as {kind} in {args.dtype}"
    print(f"{title}: {measure} on the worst input")
    print(_LINE.format("size", "", "error", "ntt.fft", "bound", "worst input", "verdict"))
    rows = []
    for size in audit_inputs.sizes(args.max_size):
        with progress(f"size {size}"):
            rows.append(subject.row(size))
        print(_line(rows[-1], audit_inputs.family(size)), flush=True)
    with progress("other lengths"):
        others = [subject.row(n, thorough=n < 4) for n in audit_inputs.other_sizes(args.max_size)]
    taken, others = ([row for row in each if not row.refusal] for each in (rows, others))
    if not taken and not others:
        raise ValueError(f"{args.function} refused every size: {rows[0].refusal}")
    failed = sorted((row for row in taken + others if row.failure), key=lambda row: row.size)
    if failed:
        print(f"FAILED at {_count_failures({'sizes': taken, 'other lengths': others})}")
        for row in dict.fromkeys([failed[0], failed[-1]]):
            print(f"  size {row.size}, {row.failure}")
    else:
        listed = f"all {len(taken)} sizes{' that it takes' * (len(taken) < len(rows))}"
        print(f"ok at {listed}, and at {len(others)} other lengths")
        refusals = [row.unequal_refusal for row in taken + others if row.unequal_refusal]
        if refusals:
            print(f"  It refused some operands of unequal length ({refusals[0]}).")
    if axes is not None and taken:
        points = [(audit_inputs.family(row.size), *row[:4]) for row in taken]
        plots.draw_audit(axes, points, args.function)
        axes.set(title=title, ylabel=measure)
        options.save_plot(axes, args.plot)
    return int(bool(failed))


def _count_failures(groups: dict[str, list[Row]]) -> str:
    counts = {name: sum(bool(row.failure) for row in rows) for name, rows in groups.items()}
    parts = [f"{count} of {len(groups[name])} {name}" for name, count in counts.items() if count]
    return ", and at ".join(parts)


def _line(row: Row, family: str) -> str:
    numbers = ("-" if math.isnan(x) else f"{x:.1e}" for x in (row.error, row.ours, row.bound))
    verdict = f"refused ({row.refusal})" if row.refusal else "FAILED" if row.failure else "ok"
    return _LINE.format(row.size, family, *numbers, row.worst_input, verdict)


def _load(name: str) -> Callable[..., Any]:
    """The function, from an installed module or one in the current folder."""
    sys.path.append(os.getcwd())
    try:
        function: Callable[..., Any] = pkgutil.resolve_name(name)
    except Exception as error:  # importing runs the module's own code
        raise ValueError(
            f"cannot load {name} ({type(error).__name__}: {error}): "
            "name it as MODULE.FUNCTION, like numpy.fft.fft"
        ) from None
    if not callable(function):
        raise TypeError(
            f"{name} is a {type(function).__name__}: name a function, like numpy.fft.fft"
        )
    return function
