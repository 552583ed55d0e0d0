"""Compare ntt with its rivals, and print tables in Markdown. Needs the `benchmark` extra.

python tests/benchmarks [--libflint PATH] [--seconds S] [SUITE ...]
"""

import argparse
import importlib.metadata
import platform

import butterfly_rate
import command
import cutoffs
import footprint
import gmpy2
import judge
import large_integers
import library_checker
import past_a_word
import rows
import sweep
from libflint import Flint
from timing import compare

import ntt

SUITES = {
    **rows.SUITES,
    "wide": past_a_word.wide,
    "midsized": large_integers.midsized,
    "jobs": large_integers.jobs,
    "command": command.command,
}
REPORTS = {
    "memory": footprint.report,
    "cutoffs": cutoffs.report,
    "rate": butterfly_rate.report,
    "judge": judge.report,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join([*SUITES, *REPORTS])}")
    parser.add_argument("--libflint", metavar="PATH", help="a libflint built with fft_small")
    parser.add_argument("--sweep", metavar="PICTURE", help="plot time against size instead")
    parser.add_argument("--integers", metavar="PICTURE", help="plot integers against GMP instead")
    parser.add_argument(
        "--problems", metavar="FOLDER", help="time Library Checker's problems instead"
    )
    parser.add_argument(
        "--judged", metavar="FOLDER", help="judge the solutions on all cases of those problems"
    )
    parser.add_argument("--seconds", type=float, default=3, help="time per row; more beats noise")
    arguments = parser.parse_args()
    if arguments.sweep:
        return sweep.report(arguments.sweep)
    if arguments.integers:
        return large_integers.plot(arguments.integers)
    if arguments.problems:
        return judge.library_checker(arguments.problems, arguments.seconds)
    if arguments.judged:
        return library_checker.report(arguments.judged)
    names = arguments.suites or list(SUITES)
    for name in set(names) - {*SUITES, *REPORTS}:
        parser.error(f"there is no suite {name!r}")
    library = Flint(arguments.libflint) if arguments.libflint else None
    packages = "numpy", "scipy", "python-flint", "gmpy2", "galois", "acl-cpp-python"
    versions = [f"{name} {importlib.metadata.version(name)}" for name in packages]
    versions += [gmpy2.mp_version(), *([f"FLINT {library.version}"] if library else [])]
    engine = ntt.info().engine
    print(f"{engine} engine, CPython {platform.python_version()}, {', '.join(versions)}\n")
    if set(names) & set(SUITES):
        print("| work | ms | times as fast as |\n| --- | --- | --- |")
    with ntt.set_workers(1):
        for name in names:
            if name in REPORTS:
                REPORTS[name]()
                continue
            for row in SUITES[name](library):
                print(compare(row, arguments.seconds, 0.6 if engine == "avx2" else 1), flush=True)
    return None


main()
