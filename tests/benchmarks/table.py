"""A suite as a table in Markdown. All engines, builds and rivals of a row take turns."""

import contextlib
import platform
import re
import subprocess
from functools import partial
from pathlib import Path

from runner import Runner
from timing import take_turns, typical_ratio


def source():
    """The CPU, and the commit of this checkout."""
    cpu, listing = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    facts = dict(
        re.findall(r"(?m)^(.+?)\s*: (.+)$", listing.read_text() if listing.exists() else "")
    )
    if "cpu family" in facts:  # a virtual machine may have no more of a name than "AMD EPYC"
        cpu = f"{facts['model name']}, family {facts['cpu family']}, model {facts['model']}"
    describe = ["git", "-C", Path(__file__).parent, "describe", "--always", "--dirty"]
    commit = subprocess.run(describe, capture_output=True, text=True).stdout.strip()
    return f"{cpu}; commit `{commit or 'unknown'}`."


def line(*cells):
    return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)


def milliseconds(seconds):
    return f"{1000 * seconds:,.0f}" if seconds > 0.1 else f"{1000 * seconds:.3g}"


def _ratio(theirs, ours, target=None):
    ratio = typical_ratio(theirs, ours)
    if not target:
        return f"{ratio:.3g}"
    return f"{ratio:.3g} ({target:.3g})" if ratio >= target else f"**{ratio:.3g}** ({target:.3g})"


def _row(runners, others, rows, seconds):
    """`rows` has the description that each runner gave. `others` has another build, or nothing."""
    rivals = rows[0]["rivals"]

    def timed_by(runner, index):  # one runner times a foreign rival for all
        return (runner if rivals[index - 1]["own"] else runners[0]), index

    calls = [(runner, 0) for runner in runners + others]
    calls += [timed_by(runner, i + 1) for i in range(len(rivals)) for runner in runners]
    calls = list(dict.fromkeys(calls))
    times = take_turns([partial(runner.time, index) for runner, index in calls], seconds, rounds=5)
    turns = dict(zip(calls, times))
    lines = []
    for i, rival in enumerate(rivals):
        ratios = [
            _ratio(turns[timed_by(runner, i + 1)], turns[runner, 0], row["rivals"][i]["target"])
            for runner, row in zip(runners, rows)
        ]
        lines.append([rival["name"], *ratios])
    if others:
        ratios = [_ratio(turns[other, 0], turns[ours, 0]) for ours, other in zip(runners, others)]
        lines.append(["the other build", *ratios])
    if not lines:  # its only rival needs --libflint
        lines.append([""] * (len(runners) + 1))
    ms = " / ".join(milliseconds(min(turns[runner, 0])) for runner in runners)
    yield line(rows[0]["work"], *lines[0], ms)
    for cells in lines[1:]:
        yield line("", *cells, "")


def table(suite, engines, seconds, libflint=None, beside=None):
    """Yields each line as soon as it is known."""
    yield line("work", "against", *(f"`{engine}`" for engine in engines), "our ms")
    yield line("---", "---", *["--:"] * (len(engines) + 1))
    with contextlib.ExitStack() as stack:

        def start(build):
            return [stack.enter_context(Runner(suite, libflint, name, build)) for name in engines]

        runners, others = start(None), start(beside) if beside else []
        while True:
            for runner in runners + others:
                runner.tell("next")
            rows = [runner.answer() for runner in runners + others]
            if not rows[0]:
                return
            yield from _row(runners, others, rows, seconds)


def names_in(document):
    return re.findall(r"<!-- table (?!source)(\w+) -->", Path(document).read_text("utf-8"))


def place(document, name):
    """The text of a document before and after the table of that name."""
    start, end = f"<!-- table {name} -->\n", "<!-- end -->"
    before, found, rest = Path(document).read_text("utf-8").partition(start)
    if not found or end not in rest:
        raise SystemExit(f"{document} has no lines {start.strip()} and {end}")
    return before + start, rest[rest.index(end) :]


def write(document, name, lines):
    """Without the targets, and the bold of a figure that misses one, which are for developers."""
    before, after = place(document, name)
    figures = re.sub(r"\*\*|(?<=[\d*]) \([\d.]+\)(?= \|)", "", "".join(f"{x}\n" for x in lines))
    Path(document).write_text(before + figures + after, "utf-8")
