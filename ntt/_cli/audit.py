"""`ntt audit`."""

from __future__ import annotations

import argparse
import contextlib
import json
import os
import pkgutil
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ntt._cli import options
from ntt._cli.options import CHECK_CHOICES
from ntt._cli.progress import progress

if TYPE_CHECKING:
    from ntt._check.audits.auditor import Auditor
    from ntt._check.audits.outcome import Audit


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Measure the error of a transform or a convolution against exact arithmetic, over many\n"
        "sizes and inputs. The exit status is 1 if any result is wrong."
    )
    parser.epilog = (
        "A program reads n and then n lines of 're im' from stdin, and prints its result.\n"
        "It may exit with status 77 at a size that it does not take.\n\n"
        "examples:\n"
        "  ntt audit numpy.fft.fft --plot audit.png\n"
        "  ntt audit scipy.signal.correlate --kind correlation --dtype float32\n"
        "  ntt audit --command ./fft --precision q15 --norm forward --json"
    )
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument(
        "function", nargs="?", metavar="MODULE.FUNCTION", help="like fft(x) or convolve(a, b)"
    )
    subject.add_argument("--command", metavar="PROGRAM", help="a program, with any arguments")
    add = parser.add_argument
    add("--kind", metavar="KIND", help="a kind of 'ntt check', such as fft; default: inferred")
    add("--inverse", action="store_const", const=True, help="implied by a name like 'ifft'")
    add("--norm", default="backward", choices=CHECK_CHOICES["norm"])
    add("--mode", choices=CHECK_CHOICES["mode"], help="of a convolution")
    add("--layout", choices=CHECK_CHOICES["layout"], help="of an rfft")
    add("--type", type=int, choices=CHECK_CHOICES["type"], help="of a DCT or a DST")
    add("--dtype", default="float64", choices=["float32", "float64"], help="of the inputs")
    options.add_judging(parser)
    add("--max-size", type=options.number, default=1 << 14, metavar="N", help="default: 2^14")
    add("--timeout", type=float, default=10, metavar="S", help="for a program's run; default: 10")
    add("--json", action="store_true", help="print the outcome as JSON")
    add("--plot", metavar="FILE", help="draw error against size in a .png, .svg or .pdf file")


def run(args: argparse.Namespace) -> int:
    from ntt._check import plots

    axes = plots.file_axes(args.plot) if args.plot else None
    if args.json:
        with contextlib.redirect_stdout(sys.stderr):  # for whatever the function prints
            audit = _carry_out(_auditor(args), lambda _: None)
        print(json.dumps(_as_json(audit)))
    else:
        audit = _carry_out(_auditor(args), lambda text: print(text, flush=True))
    if axes is not None:
        options.save_plot(audit.plot(axes), args.plot)
    return int(not audit.ok)


def _auditor(args: argparse.Namespace) -> Auditor:
    from ntt._check.audits.auditor import Auditor
    from ntt._check.audits.subjects import Subject
    from ntt._cli.program import Program

    precision = args.precision
    if args.command is None:
        subject = Subject(_load(args.function), args.function)
    else:
        subject = Program(args.command, args.timeout)
        # Text has no type of its own, so a program is held to that of its input.
        if args.dtype == "float32" and not any(isinstance(x, str) for x in precision or ()):
            precision = ("float32", *(precision or ()))
    stated = {name: getattr(args, name) for name in ("inverse", "norm", "mode", "layout", "type")}
    return Auditor(subject, args.kind, stated, args.dtype, args.max_size, precision, args.tolerance)


def _carry_out(auditor: Auditor, show: Callable[[str], None]) -> Audit:
    """Each line of the table is shown as soon as it is known."""
    from ntt._check.audits import outcome

    empty, rows = auditor.outcome([]), []
    show(outcome.heading(empty))
    for size, family in auditor.sizes():
        with progress(f"size {size}"):
            rows.append(auditor.row(size, family))
        if family != outcome.UNLISTED:
            show(outcome.line(empty, rows[-1]))
    audit = auditor.outcome(rows)
    show(outcome.summary(audit))
    return audit


def _as_json(audit: Audit) -> dict[str, Any]:
    rows = [
        options.for_json({"ok": row.ok, **{k: v for k, v in vars(row).items() if k != "inputs"}})
        for row in audit.rows
    ]
    return {"ok": audit.ok, "kind": audit.kind, "rows": rows}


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
