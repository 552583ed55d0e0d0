"""The whole process of `ntt convolve --judge` on 2^19 x 2^19 terms, against importing NumPy."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from rows import P, residues
from timing import Rival, Row


def command(_):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryFile("w+") as source:
        for line in [2**19] * 2, residues(2**19, P), residues(2**19, P):
            print(*line, file=source, flush=True)

        def run(*arguments):
            source.seek(0)
            streams = {"stdin": source, "stdout": subprocess.DEVNULL}
            subprocess.run([sys.executable, *arguments], env=environment, check=True, **streams)

        ours = partial(run, "-m", "ntt", "convolve", "--judge", "--mod", str(P))
        rival = Rival("`import numpy`", partial(run, "-c", "import numpy"), 0.5, None)
        yield Row("`ntt convolve --judge`, 2^19 x 2^19, whole process", ours, [rival])
