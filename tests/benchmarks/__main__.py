"""Compare ntt with its rivals, and print tables in Markdown. Needs the `benchmark` extra.

python tests/benchmarks [--libflint PATH] [--engines A,B] [--beside FOLDER] [--tiny] [SUITE ...]
"""

import argparse
import importlib.metadata
import platform

import cutoffs
import footprint
import gmpy2
import judge
import library_checker
import on_mpmath
import parts
import past_memory
import scale
import sweep
import table
import whole_jobs
from libflint import Flint
from suites import SUITES

import ntt

TABLES = {
    "memory": footprint.table,
    "whole_jobs": whole_jobs.table,
    "first_call": whole_jobs.first_call,
    "mpmath": on_mpmath.table,
    "bundles": judge.table,
    "parts": parts.table,
    "lengths": past_memory.lengths,
    "limits": past_memory.limits,
    "killing": past_memory.killing,
}
REPORTS = {
    "cutoffs": cutoffs.report,
    "judge": judge.report,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    known = [*SUITES, *TABLES, *REPORTS]
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(known)}")
    parser.add_argument("--engines", metavar="A,B", help="instead of the one that ntt picks")
    parser.add_argument(
        "--beside", metavar="FOLDER", help="also time another build, from pip install --target"
    )
    parser.add_argument("--write", metavar="DOCUMENT", help="replace its tables with the new ones")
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
    parser.add_argument(
        "--tiny", action="store_true", help="run everything once at a tiny size, to see it work"
    )
    arguments = parser.parse_args()
    if arguments.tiny:
        if arguments.write:
            parser.error("--tiny gives no figures for --write: leave one of them out")
        scale.make_tiny()
        print("A tiny run: the sizes are not those of the labels, and the times mean nothing.")
    if arguments.sweep:
        return sweep.report(arguments.sweep)
    if arguments.integers:
        return sweep.integers(arguments.integers)
    if arguments.problems:
        return judge.library_checker(arguments.problems, arguments.seconds)
    if arguments.judged:
        return library_checker.report(arguments.judged)
    by_default = table.names_in(arguments.write) if arguments.write else list(SUITES)
    names = arguments.suites or (known if arguments.tiny else by_default)
    engines = arguments.engines.split(",") if arguments.engines else [ntt.info().engine]
    for name in set(names) - set(known):
        parser.error(f"there is no suite {name!r}")
    for engine in set(engines) - set(ntt.info().engines):
        parser.error(f"the engine {engine!r} cannot run here")
    if arguments.write:
        for name in names:
            table.place(arguments.write, name)
    source = [versions(arguments.libflint), table.source()]  # before a table changes the checkout
    print(*source, sep="\n")
    if arguments.write:
        table.write(arguments.write, "source", [". ".join(source)])
    for name in names:
        print(f"\n{name}\n")
        if name in REPORTS:
            with ntt.set_workers(1):
                REPORTS[name]()
            continue
        lines = []
        for line in lines_of(name, engines, arguments):
            print(line, flush=True)
            lines.append(line)
        if arguments.write:
            table.write(arguments.write, name, lines)
    return None


def versions(libflint):
    packages = "numpy", "scipy", "python-flint", "gmpy2", "galois", "acl-cpp-python"
    found = [f"CPython {platform.python_version()}"]
    found += [f"{name} {importlib.metadata.version(name)}" for name in packages]
    found += [gmpy2.mp_version(), *([f"FLINT {Flint(libflint).version}"] if libflint else [])]
    return ", ".join(found)


def lines_of(name, engines, arguments):
    if name in TABLES:
        return TABLES[name](engines)
    return table.table(name, engines, arguments.seconds, arguments.libflint, arguments.beside)


if __name__ == "__main__":  # the workers of a cluster import this file
    main()
