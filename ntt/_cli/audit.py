"""`ntt audit`."""

from __future__ import annotations

import argparse
import contextlib
import dataclasses
import json
import os
import pkgutil
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ntt._cli import options
from ntt._cli.options import CHECK_CHOICES
from ntt._cli.progress import progress

if TYPE_CHECKING:
    from ntt._check.audits.auditor import Auditor
    from ntt._check.audits.outcome import Audit
    from ntt._check.audits.subjects import Subject


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Measure the error of a transform or a convolution against exact arithmetic, over many\n"
        "sizes and inputs. The exit status is 1 if any result is wrong."
    )
    parser.epilog = (
        "A program reads n and then n lines of 're im' from stdin, and prints its result.\n"
        "It may exit with status 77 for an input that it does not take.\n\n"
        "examples:\n"
        "  ntt audit numpy.fft.fft --plot audit.png\n"
        "  ntt audit scipy.signal.correlate --kind correlation --dtype float32\n"
        "  ntt audit --command ./fft --sizes 16,64,256 --batch\n"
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
    add("--layout", choices=CHECK_CHOICES["layout"], help="of an rfft or an irfft")
    add("--type", type=int, choices=CHECK_CHOICES["type"], help="of a DCT or a DST")
    add("--dtype", default="float64", choices=["float32", "float64"], help="of the inputs")
    options.add_judging(parser)
    add("--max-size", type=options.number, metavar="N", help="default: 2^14, and two longer sizes")
    add("--sizes", type=_sizes, metavar="N,N", help="exactly these sizes, as in 16,64,256")
    add("--batch", action="store_true", help="also try stacks of rows")
    add("--timeout", type=float, default=10, metavar="S", help="for a program's run; default: 10")
    add("--json", action="store_true", help="print the outcome as JSON")
    add("--plot", metavar="FILE", help="draw error against size in a .png, .svg or .pdf file")


def run(args: argparse.Namespace) -> int:
    from ntt._check import plots
    from ntt._check.audits import outcome

    axes = plots.file_axes(args.plot) if args.plot else None
    # JSON is alone on standard output, whatever the function prints.
    with contextlib.redirect_stdout(sys.stderr if args.json else sys.stdout):
        subject = _subject(args)
        audit = _carry_out(_auditor(subject, args), shows_table=not args.json)
    with _inputs_kept(subject, audit) as audit:
        print(json.dumps(_as_json(audit)) if args.json else outcome.summary(audit), flush=True)
    if axes is not None:
        options.save_plot(audit.plot(axes), args.plot)
    return int(not audit.ok)


def _subject(args: argparse.Namespace) -> Subject:
    from ntt._check.audits.kinds import Kind
    from ntt._check.audits.subjects import Subject
    from ntt._cli.program import Program

    if args.command is None:
        return Subject(_load(args.function), args.function)
    axes = 2 if Kind(args.kind).has_several_axes else 1
    return Program(args.command, args.timeout, header_width=axes + args.batch)


def _auditor(subject: Subject, args: argparse.Namespace) -> Auditor:
    from ntt._check.audits.auditor import Auditor

    precision = args.precision
    names_format = any(isinstance(x, str) for x in precision or ())
    if args.command is not None and args.dtype == "float32" and not names_format:
        # Text has no type of its own, so a program is held to that of its input.
        precision = ("float32", *(precision or ()))
    stated = {name: getattr(args, name) for name in ("inverse", "norm", "mode", "layout", "type")}
    return Auditor(
        subject,
        kind=args.kind,
        options=stated,
        dtype=args.dtype,
        max_size=args.max_size,
        sizes=args.sizes,
        batch=args.batch,
        precision=precision,
        tolerance=args.tolerance,
    )


def _carry_out(auditor: Auditor, shows_table: bool) -> Audit:
    """Each line of the table is shown as soon as it is known."""
    from ntt._check.audits import outcome
    from ntt._check.audits.lengths import UNLISTED

    empty, rows = auditor.outcome([]), []
    if shows_table:
        print(outcome.heading(empty), flush=True)
    for row in auditor.rows(watch=lambda size: progress(f"size {size}")):
        rows.append(row)
        if shows_table and row.family != UNLISTED:
            print(outcome.line(empty, row), flush=True)
    return auditor.outcome(rows)


@contextlib.contextmanager
def _inputs_kept(subject: Subject, audit: Audit) -> Iterator[Audit]:
    """The audit, with a file for each input of a program that its summary names.

    The files stay only if the block, which tells the user of them, runs to its end.
    """
    from ntt._check.audits.outcome import named_failures
    from ntt._cli.program import Program

    if audit.ok or not isinstance(subject, Program):
        yield audit
        return
    rows = {row.size: row for row in audit.rows}
    folder = Path(tempfile.mkdtemp(prefix="ntt-audit-"))
    try:
        for row in named_failures(audit.rows):
            path = folder / f"size-{row.size}.txt"
            path.write_bytes(subject.input_for(row.inputs))
            rows[row.size] = dataclasses.replace(row, input_file=str(path))
        yield dataclasses.replace(audit, rows=tuple(rows.values()))
    except BaseException:
        shutil.rmtree(folder)
        raise


def _sizes(text: str) -> list[int]:
    """A list such as 16,64,2^10."""
    return [options.number(word) for word in text.replace(",", " ").split()]


def _as_json(audit: Audit) -> dict[str, Any]:
    rows = [
        options.for_json({"ok": row.ok, **{k: v for k, v in vars(row).items() if k != "inputs"}})
        for row in audit.rows
    ]
    return {"ok": audit.ok, "kind": audit.kind, "untried": audit.untried, "rows": rows}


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
