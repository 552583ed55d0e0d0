"""One build of ntt on one engine, in a process of its own. It times calls when it is told to.

Each runner makes the same rows from the same seeds. Orders and answers are lines of JSON.
"""

import importlib.machinery
import json
import os
import subprocess
import sys

from timing import ByEngine, timed


class Runner:
    """`build` is a folder that holds another `ntt`, or None for the installed one."""

    def __init__(self, suite, libflint, engine, build=None):
        self.engine, self.build = engine, build
        in_use = "numpy" if suite == "fallback" else engine
        environment = {**os.environ, "NTT_ENGINE": in_use, "NTT_NUM_THREADS": "1"}
        self._process = subprocess.Popen(
            [sys.executable, __file__, suite, libflint or "", build or ""],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            text=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.communicate()

    def tell(self, *order):
        print(json.dumps(order), file=self._process.stdin, flush=True)

    def answer(self):
        line = self._process.stdout.readline()
        if not line:
            raise SystemExit(f"the runner for {self.engine} has stopped")
        return json.loads(line)

    def time(self, index, repeats):
        """The seconds per call of the present row: for index 0 ours, and then each rival's."""
        self.tell("time", index, repeats)
        return self.answer()


def _prefer(build):
    """Also over an editable install, which has a finder of its own."""
    sys.path.insert(0, build)
    sys.meta_path.insert(0, importlib.machinery.PathFinder)
    import ntt

    if not ntt.__file__.startswith(os.path.abspath(build)):
        raise SystemExit(f"there is no ntt in {build}")


def _checked(row, engine):
    """The row as plain values, once every rival with the same problem has given our answer."""
    ours, rivals = row.run(), []
    for name, run, target, agrees, own in row.rivals:
        if agrees and not agrees(run(), ours):
            raise SystemExit(f"{row.work}: {name} has another answer")
        if isinstance(target, ByEngine):
            target = getattr(target, engine, None)
        rivals.append({"name": name, "target": target, "own": own})
    return {"work": row.work, "rivals": rivals}


def _serve(suite, libflint, build):
    if build:
        _prefer(os.path.abspath(build))
    if not suite.endswith("threads") and hasattr(
        os, "sched_setaffinity"
    ):  # CPUs may be unevenly loaded
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    from libflint import Flint
    from suites import SUITES

    rows, row = SUITES[suite](Flint(libflint) if libflint else None), None
    for order, *arguments in map(json.loads, sys.stdin):
        if order == "next":
            row = next(rows, None)
            answer = row and _checked(row, os.environ["NTT_ENGINE"])
        else:
            index, repeats = arguments
            answer = timed([row, *row.rivals][index].run, repeats)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
