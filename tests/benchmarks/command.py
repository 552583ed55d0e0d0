"""The whole process of `ntt convolve --judge` on 2^19 x 2^19 terms, against importing NumPy."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from rows import P, residues
from scale import size
from timing import Rival, Row

import ntt

# `python -m ntt` with the build that this process has, even if an editable install has another.
RUN_NTT = f"""
import importlib.machinery, runpy, sys
sys.path.insert(0, {os.path.dirname(os.path.dirname(ntt.__file__))!r})
sys.meta_path.insert(0, importlib.machinery.PathFinder)
runpy.run_module("ntt", run_name="__main__")
"""


def command(_):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryFile("w+") as source:
        for line in [size(2**19)] * 2, residues(2**19, P), residues(2**19, P):
            print(*line, file=source, flush=True)

        def run(*arguments):
            source.seek(0)
            streams = {"stdin": source, "stdout": subprocess.DEVNULL}
            subprocess.run([sys.executable, *arguments], env=environment, check=True, **streams)

        ours = partial(run, "-c", RUN_NTT, "convolve", "--judge", "--mod", str(P))
        rival = Rival("`import numpy`", partial(run, "-c", "import numpy"), 0.5, None)
        yield Row("`ntt convolve --judge`, 2^19 x 2^19, whole process", ours, [rival])
