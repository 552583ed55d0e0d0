"""A progress bar for the examples that can run long."""

import sys


def progress(steps, label):
    """The same steps. On a terminal, a bar shows how many are done and the time that is left."""
    if not sys.stderr.isatty():
        return steps
    from tqdm import tqdm

    return tqdm(steps, label, leave=False)
