"""The scale of a run. With --tiny every benchmark runs once, only to show that it still works.

That is an environment variable, so that it reaches the processes that a benchmark starts.
"""

import os

VARIABLE = "NTT_BENCHMARKS_TINY"
TINY_SIZE = 256


def is_tiny():
    return VARIABLE in os.environ


def make_tiny():
    os.environ[VARIABLE] = "1"
    os.environ["NUMBA_DISABLE_JIT"] = "1"  # galois would compile for longer than all the rest runs


def size(full):
    """The terms, bits or steps to use, for work whose label says `full`."""
    return min(full, TINY_SIZE) if is_tiny() else full


def times(full):
    """How often to repeat a measurement."""
    return 1 if is_tiny() else full
