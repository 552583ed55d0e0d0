"""`ntt info`."""

from __future__ import annotations

import argparse

from ntt._engines.engines import info


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "The version, the engine in use, the engines that this machine can run, and the number\n"
        "of threads. NTT_ENGINE and NTT_NUM_THREADS change the choice."
    )
    parser.epilog = "example:\n  NTT_ENGINE=numpy ntt info"


def run(args: argparse.Namespace) -> int:
    for name, value in info()._asdict().items():
        print(f"{name}: {' '.join(value) if isinstance(value, tuple) else value}")
    return 0
